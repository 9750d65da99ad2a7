!> H Y + Y S = C, or H Y S - Y = C, for a Hessenberg H and a small Schur form S (Golub, Nash and Van Loan, IEEE Trans.
!> Automat. Control 24, 1979). Each eigenvalue of S, or each complex pair, takes one shifted solve with H.
module hessenberg_sylvester
   use blas, only: gemm
   use constants, only: dp, status_no_memory
   use schur_forms, only: block_end
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: solve_with_hessenberg

   complex(dp), parameter :: zero = (0, 0), one = (1, 0)
   !> The columns of a shifted solve's workspace. A complex vector takes two.
   integer, parameter :: solution = 1, carried = 3, multipliers = 5, exchanged = 7
contains
   !> Overwrites C with Y, which is not finite if a pivot is zero. Nothing under the subdiagonal of h is read, and the
   !> 2x2 blocks of s are in standard form.
   subroutine solve_with_hessenberg(discrete, h, s, y, status)
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(in) :: h(:, :), s(:, :)
      real(dp), contiguous, intent(inout) :: y(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:, :), known(:, :)
      real(dp) :: weights(2)
      complex(dp) :: eigenvalue
      integer :: first, last, j

      call reserve(work, size(h, 1), exchanged, status)
      call reserve(known, size(h, 1), 2, status)
      if (status == status_no_memory) return
      last = 0
      do while (last < size(s, 1))
         first = last + 1
         last = block_end(s, first)
         call gemm('N', 'N', 1.0_dp, y(:, :first - 1), s(:first - 1, first:last), 0.0_dp, known(:, :last - first + 1))
         ! The block has the eigenvector (weights(1), i weights(2)).
         weights = [1, 0]
         if (last > first) weights = [sign(sqrt(abs(s(first, last))), s(first, last)), sqrt(abs(s(last, first)))]
         eigenvalue = cmplx(s(first, first), abs(product(weights)), dp)
         work(:, solution + 1) = 0
         do j = 0, last - first
            if (discrete) call multiply_in_place(h, known(:, j + 1), work(:, carried))
            work(:, solution + j) = weights(j + 1)*(y(:, first + j) - known(:, j + 1))
         end do
         if (discrete) call solve_shifted(eigenvalue, h, -one, work)
         if (.not. discrete) call solve_shifted(one, h, eigenvalue, work)
         do j = 0, last - first
            y(:, first + j) = work(:, solution + j)/weights(j + 1)
         end do
      end do
   end subroutine solve_with_hessenberg

   pure subroutine multiply_in_place(h, x, scratch)
      real(dp), contiguous, intent(in) :: h(:, :)
      real(dp), contiguous, intent(inout) :: x(:)
      real(dp), contiguous, intent(out) :: scratch(:)
      integer :: j, last

      scratch = 0
      do j = 1, size(x)
         last = min(j + 1, size(x))
         scratch(:last) = scratch(:last) + x(j)*h(:last, j)
      end do
      x = scratch
   end subroutine multiply_in_place

   !> Solves with alpha H + beta I. Elimination by columns from the last one on, with partial pivoting, gives the triangular
   !> factor in the order in which substitution needs it, so it is never stored (Henry, Cornell report CTC94TR163, 1994).
   pure subroutine solve_shifted(alpha, h, beta, work)
      complex(dp), intent(in) :: alpha, beta
      real(dp), contiguous, intent(in) :: h(:, :)
      real(dp), contiguous, intent(inout) :: work(:, :)
      complex(dp) :: own, next, multiplier, x, pivot_shares(2), rest_shares(2)
      logical :: exchanges
      integer :: n, k

      n = size(h, 1)
      work(:, carried) = real(alpha)*h(:, n)
      work(:, carried + 1) = aimag(alpha)*h(:, n)
      call put(work, n, carried, get(work, n, carried) + beta)
      do k = n, 2, -1
         ! The pivot column, and the one that goes on, each have a share of the carried column and one of column k - 1.
         own = get(work, k, carried)
         next = alpha*h(k, k - 1)
         exchanges = abs(real(next)) + abs(aimag(next)) > abs(real(own)) + abs(aimag(own))
         multiplier = merge(own, next, exchanges)/merge(next, own, exchanges)
         x = get(work, k, solution)/merge(next, own, exchanges)
         pivot_shares = merge([zero, x], [x, zero], exchanges)
         rest_shares = merge([one, -multiplier], [-multiplier, one], exchanges)
         call combine(pivot_shares(1), alpha*pivot_shares(2), rest_shares(1), alpha*rest_shares(2), h(:k - 1, k - 1), &
                      work(:, carried), work(:, carried + 1), work(:, solution), work(:, solution + 1))
         call put(work, k - 1, solution, get(work, k - 1, solution) - beta*pivot_shares(2))
         call put(work, k - 1, carried, get(work, k - 1, carried) + beta*rest_shares(2))
         call put(work, k, solution, x)
         call put(work, k, multipliers, multiplier)
         work(k, exchanged) = merge(1, 0, exchanges)
      end do

      ! Undoes the column operations. x is the weight of the carried column.
      x = get(work, 1, solution)/get(work, 1, carried)
      do k = 2, n
         next = get(work, k, solution) - get(work, k, multipliers)*x
         call put(work, k - 1, solution, merge(next, x, work(k, exchanged) > 0))
         if (work(k, exchanged) == 0) x = next
      end do
      call put(work, n, solution, x)
   end subroutine solve_shifted

   !> r = r - a v - b h, and then v = c v + d h.
   pure subroutine combine(a, b, c, d, h, v_re, v_im, r_re, r_im)
      complex(dp), value, intent(in) :: a, b, c, d
      real(dp), contiguous, intent(in) :: h(:)
      real(dp), contiguous, intent(inout) :: v_re(:), v_im(:), r_re(:), r_im(:)
      real(dp) :: re, im
      integer :: i

      do i = 1, size(h)
         re = v_re(i)
         im = v_im(i)
         r_re(i) = r_re(i) - (real(a)*re - aimag(a)*im + real(b)*h(i))
         r_im(i) = r_im(i) - (real(a)*im + aimag(a)*re + aimag(b)*h(i))
         v_re(i) = real(c)*re - aimag(c)*im + real(d)*h(i)
         v_im(i) = real(c)*im + aimag(c)*re + aimag(d)*h(i)
      end do
   end subroutine combine

   pure complex(dp) function get(work, row, column)
      real(dp), intent(in) :: work(:, :)
      integer, intent(in) :: row, column
      get = cmplx(work(row, column), work(row, column + 1), dp)
   end function get

   pure subroutine put(work, row, column, value)
      real(dp), intent(inout) :: work(:, :)
      integer, intent(in) :: row, column
      complex(dp), intent(in) :: value
      work(row, column:column + 1) = [real(value), aimag(value)]
   end subroutine put
end module hessenberg_sylvester
