!> C (z E - A) \ B from a Schur form L'(A, E) R = (S, T), at a cost of order n^2 for each point z and each input.
!> The form's rounding errors would move the slow resonances of a stiff model, so the values are refined against A and E.
module transfer_function
   use blas, only: gemm
   use constants, only: dp, status_no_memory
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: evaluate_transfer_function

   !> Points are taken together until the products have about this many columns.
   integer, parameter :: batch_columns = 128
   integer, parameter :: most_steps = 8
   !> After a correction under this share of the value, the next one would be at the level of rounding.
   real(dp), parameter :: small_change = 1e-8_dp
contains
   !> A row of `points` holds a real and an imaginary part. Each point has the m columns of its real part in `values`,
   !> and then those of its imaginary part.
   subroutine evaluate_transfer_function(a, e, s, t, left, right, b, c, points, values, status)
      real(dp), contiguous, intent(in) :: a(:, :), s(:, :), left(:, :), right(:, :), b(:, :), c(:, :), points(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :), t(:, :)
      real(dp), contiguous, intent(out) :: values(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: x(:, :), residual(:, :), work(:, :), change(:, :)
      integer :: m, batch, first

      m = size(b, 2)
      if (size(values) == 0) return
      batch = min(size(points, 1), max(1, batch_columns/(2*m)))
      call reserve(x, size(a, 1), 2*m*batch, status)
      call reserve(residual, size(a, 1), 2*m*batch, status)
      call reserve(work, size(a, 1), 2*m*batch, status)
      call reserve(change, size(c, 1), 2*m*batch, status)
      if (status == status_no_memory) return
      do first = 1, size(points, 1), batch
         call evaluate_batch(first - 1, min(batch, size(points, 1) - first + 1))
      end do
   contains
      subroutine evaluate_batch(offset, count)
         integer, intent(in) :: offset, count
         real(dp) :: last_change(batch_columns), this_change
         logical :: going(batch_columns)
         integer :: step, k, width, re, im

         width = 2*m*count
         x(:, :width) = 0
         going = .true.
         last_change = huge(1.0_dp)
         do step = 0, most_steps
            call find_residual(offset, count, step == 0)
            call gemm('T', 'N', 1.0_dp, left, residual(:, :width), 0.0_dp, work(:, :width))
            do k = 1, count
               re = 2*m*(k - 1)
               im = re + m
               if (going(k)) call substitute(s, t, point(offset + k), work(:, re + 1:im), work(:, im + 1:im + m))
            end do
            call gemm('N', 'N', 1.0_dp, right, work(:, :width), 0.0_dp, residual(:, :width))
            call gemm('N', 'N', 1.0_dp, c, residual(:, :width), 0.0_dp, change(:, :width))
            do k = 1, count
               if (.not. going(k)) cycle
               re = 2*m*(k - 1)
               associate (value => values(:, 2*m*offset + re + 1:2*m*(offset + k)), delta => change(:, re + 1:re + 2*m))
                  this_change = sum(abs(delta))
                  going(k) = step == 0 .or. this_change < last_change(k)/2
                  if (.not. going(k)) cycle
                  if (step == 0) value = 0
                  value = value + delta
                  x(:, re + 1:re + 2*m) = x(:, re + 1:re + 2*m) + residual(:, re + 1:re + 2*m)
                  if (step > 0) last_change(k) = this_change
                  going(k) = step == 0 .or. this_change > small_change*sum(abs(value))
               end associate
            end do
            if (.not. any(going(:count))) return
         end do
      end subroutine evaluate_batch

      !> B - (z E - A) x
      subroutine find_residual(offset, count, x_is_zero)
         integer, intent(in) :: offset, count
         logical, intent(in) :: x_is_zero
         integer :: k, j, width
         complex(dp) :: z

         width = 2*m*count
         if (x_is_zero) then
            residual(:, :width) = 0
         else
            call gemm('N', 'N', 1.0_dp, a, x(:, :width), 0.0_dp, residual(:, :width))
         end if
         if (present(e) .and. .not. x_is_zero) then
            call gemm('N', 'N', 1.0_dp, e, x(:, :width), 0.0_dp, work(:, :width))
         else
            work(:, :width) = x(:, :width)
         end if
         do k = 1, count
            z = point(offset + k)
            do j = 2*m*(k - 1) + 1, 2*m*(k - 1) + m
               residual(:, j) = residual(:, j) + b(:, j - 2*m*(k - 1)) - (real(z)*work(:, j) - aimag(z)*work(:, j + m))
               residual(:, j + m) = residual(:, j + m) - (real(z)*work(:, j + m) + aimag(z)*work(:, j))
            end do
         end do
      end subroutine find_residual

      pure complex(dp) function point(k)
         integer, intent(in) :: k

         point = cmplx(points(k, 1), points(k, 2), dp)
      end function point
   end subroutine evaluate_transfer_function

   pure subroutine substitute(s, t, z, re, im)
      real(dp), contiguous, intent(in) :: s(:, :)
      real(dp), contiguous, intent(in), optional :: t(:, :)
      complex(dp), intent(in) :: z
      real(dp), contiguous, intent(inout) :: re(:, :), im(:, :)
      complex(dp) :: x(2), zx
      integer :: first, last, input, j

      last = size(s, 1)
      do while (last > 0)
         first = last
         if (last > 1) first = merge(last - 1, last, s(last, last - 1) /= 0)
         do input = 1, size(re, 2)
            x(1) = cmplx(re(first, input), im(first, input), dp)
            x(2) = cmplx(re(last, input), im(last, input), dp)
            if (first == last) x(1) = x(1)/at(last, last)
            if (first < last) call solve_block(at(first, first), at(first, last), at(last, first), at(last, last), x)
            do j = first, last
               associate (known => x(j - first + 1))
                  re(j, input) = real(known)
                  im(j, input) = aimag(known)
                  re(:first - 1, input) = re(:first - 1, input) + real(known)*s(:first - 1, j)
                  im(:first - 1, input) = im(:first - 1, input) + aimag(known)*s(:first - 1, j)
                  zx = z*known
               end associate
               if (.not. present(t)) cycle
               re(:first - 1, input) = re(:first - 1, input) - real(zx)*t(:first - 1, j)
               im(:first - 1, input) = im(:first - 1, input) - aimag(zx)*t(:first - 1, j)
            end do
         end do
         last = first - 1
      end do
   contains
      pure complex(dp) function at(i, j)
         integer, intent(in) :: i, j

         at = merge(z, (0.0_dp, 0.0_dp), i == j) - s(i, j)
         if (present(t)) at = z*t(i, j) - s(i, j)
      end function at
   end subroutine substitute

   !> [a b; c d] \ x, with the larger pivot.
   pure subroutine solve_block(a, b, c, d, x)
      complex(dp), intent(in) :: a, b, c, d
      complex(dp), intent(inout) :: x(2)
      complex(dp) :: pivot_row(3), other(3)
      logical :: in_order

      in_order = abs(real(a)) + abs(aimag(a)) >= abs(real(c)) + abs(aimag(c))
      pivot_row = merge([a, b, x(1)], [c, d, x(2)], in_order)
      other = merge([c, d, x(2)], [a, b, x(1)], in_order)
      other(2:) = other(2:) - (other(1)/pivot_row(1))*pivot_row(2:)
      x(2) = other(3)/other(2)
      x(1) = (pivot_row(3) - pivot_row(2)*x(2))/pivot_row(1)
   end subroutine solve_block
end module transfer_function
