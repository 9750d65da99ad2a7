!> Products with M = z E - A, and solves with it, for many complex vectors at once. Vector k has its own z(k), and is the
!> columns 2k - 1 and 2k of a real matrix: its real and its imaginary part.
!>
!> A solve is x = R (L'M R) \ L'r. The matrix in the middle is triangular for every z if L and R are the bases of a Schur
!> form. Without a form they are diagonal, and Gaussian elimination factors it for one z at a time.
module shifted_pencils
   use blas, only: gemm
   use constants, only: dp, status_no_memory
   use lu, only: divide, eliminate
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: shifted_pencil, prepare, factor_at, find_image, find_terms, to_form, solve_in_form, from_form

   !> e and t are null for the identity. Without a form, s and left are null and right is one column.
   type :: shifted_pencil
      real(dp), pointer, contiguous :: a(:, :) => null(), e(:, :) => null(), s(:, :) => null(), t(:, :) => null()
      real(dp), pointer, contiguous :: left(:, :) => null(), right(:, :) => null()
      real(dp), allocatable :: scratch(:, :), panel(:, :), factors(:, :), row_scales(:), stacked(:, :)
      integer, allocatable :: pivots(:)
   end type shifted_pencil

   integer, parameter :: panel_width = 48
contains
   !> For up to so many vectors at once.
   subroutine prepare(pencil, vectors, status)
      type(shifted_pencil), intent(inout) :: pencil
      integer, intent(in) :: vectors
      integer, intent(inout) :: status
      integer :: n

      n = size(pencil%a, 1)
      call reserve(pencil%scratch, n, 2*vectors, status)
      call reserve(pencil%panel, n, min(n, panel_width), status)
      if (associated(pencil%s) .or. status == status_no_memory) return
      call reserve(pencil%factors, 2*n, 2*n, status)
      call reserve(pencil%stacked, 2*n, vectors, status)
      call reserve(pencil%row_scales, n, status)
      call reserve(pencil%pivots, 2*n, status)
   end subroutine prepare

   !> For a pencil without a form. The complex matrix is factored as [re -im; im re], with rows of equal size.
   subroutine factor_at(pencil, z)
      type(shifted_pencil), intent(inout) :: pencil
      complex(dp), intent(in) :: z
      integer :: n, j

      n = size(pencil%a, 1)
      associate (m => pencil%factors, scales => pencil%row_scales, e => pencil%scratch(:, 1))
         scales = 0
         do j = 1, n
            e = 0
            e(j) = 1
            if (associated(pencil%e)) e = pencil%e(:, j)
            m(:n, j) = (real(z)*e - pencil%a(:, j))*pencil%right(j, 1)
            m(n + 1:, j) = aimag(z)*e*pencil%right(j, 1)
            scales = max(scales, abs(m(:n, j)), abs(m(n + 1:, j)))
         end do
         scales = 1/max(scales, tiny(1.0_dp))
         do j = 1, n
            e = scales*m(:n, j)
            m(:n, j) = e
            m(n + 1:, n + j) = e
            e = scales*m(n + 1:, j)
            m(n + 1:, j) = e
            m(:n, n + j) = -e
         end do
         call eliminate(m, pencil%pivots)
      end associate
   end subroutine factor_at

   !> image = M x
   subroutine find_image(pencil, z, x, image)
      type(shifted_pencil), intent(inout) :: pencil
      complex(dp), intent(in) :: z(:)
      real(dp), contiguous, intent(in) :: x(:, :)
      real(dp), contiguous, intent(out) :: image(:, :)

      if (associated(pencil%e)) then
         call shift(z, x, pencil%scratch(:, :size(x, 2)))
         call gemm('N', 'N', 1.0_dp, pencil%e, pencil%scratch(:, :size(x, 2)), 0.0_dp, image)
      else
         call shift(z, x, image)
      end if
      call gemm('N', 'N', -1.0_dp, pencil%a, x, 1.0_dp, image)
   end subroutine find_image

   pure subroutine shift(z, x, product)
      complex(dp), intent(in) :: z(:)
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: product(:, :)
      integer :: k

      do k = 1, size(z)
         product(:, 2*k - 1) = real(z(k))*x(:, 2*k - 1) - aimag(z(k))*x(:, 2*k)
         product(:, 2*k) = real(z(k))*x(:, 2*k) + aimag(z(k))*x(:, 2*k - 1)
      end do
   end subroutine shift

   !> Column k of `terms` is (|z| |E| + |A|) |x| for vector k.
   subroutine find_terms(pencil, z, x, terms)
      type(shifted_pencil), intent(inout) :: pencil
      complex(dp), intent(in) :: z(:)
      real(dp), contiguous, intent(in) :: x(:, :)
      real(dp), contiguous, intent(out) :: terms(:, :)
      integer :: k

      associate (moduli => pencil%scratch(:, :size(z)))
         do k = 1, size(z)
            moduli(:, k) = abs(x(:, 2*k - 1)) + abs(x(:, 2*k))
         end do
         if (associated(pencil%e)) then
            terms = 0
            call add_absolute_product(pencil%e, moduli, pencil%panel, terms)
         else
            terms = moduli
         end if
         do k = 1, size(z)
            terms(:, k) = abs(z(k))*terms(:, k)
         end do
         call add_absolute_product(pencil%a, moduli, pencil%panel, terms)
      end associate
   end subroutine find_terms

   subroutine add_absolute_product(a, x, panel, total)
      real(dp), contiguous, intent(in) :: a(:, :), x(:, :)
      real(dp), contiguous, intent(out) :: panel(:, :)
      real(dp), contiguous, intent(inout) :: total(:, :)
      integer :: first, last

      do first = 1, size(a, 2), panel_width
         last = min(size(a, 2), first + panel_width - 1)
         panel(:, :last - first + 1) = abs(a(:, first:last))
         call gemm('N', 'N', 1.0_dp, panel(:, :last - first + 1), x(first:last, :), 1.0_dp, total)
      end do
   end subroutine add_absolute_product

   !> y = L'r
   subroutine to_form(pencil, r, y)
      type(shifted_pencil), intent(in) :: pencil
      real(dp), contiguous, intent(in) :: r(:, :)
      real(dp), contiguous, intent(out) :: y(:, :)

      if (associated(pencil%s)) then
         call gemm('T', 'N', 1.0_dp, pencil%left, r, 0.0_dp, y)
      else
         call scale_rows(pencil%row_scales, r, y)
      end if
   end subroutine to_form

   !> x = R y
   subroutine from_form(pencil, y, x)
      type(shifted_pencil), intent(in) :: pencil
      real(dp), contiguous, intent(in) :: y(:, :)
      real(dp), contiguous, intent(out) :: x(:, :)

      if (associated(pencil%s)) then
         call gemm('N', 'N', 1.0_dp, pencil%right, y, 0.0_dp, x)
      else
         call scale_rows(pencil%right(:, 1), y, x)
      end if
   end subroutine from_form

   pure subroutine scale_rows(scales, from, to)
      real(dp), intent(in) :: scales(:), from(:, :)
      real(dp), intent(out) :: to(:, :)
      integer :: k

      do k = 1, size(from, 2)
         to(:, k) = scales*from(:, k)
      end do
   end subroutine scale_rows

   !> y = (L'M R) \ y. A vector whose z is an eigenvalue comes out not finite, and does no harm to the others.
   subroutine solve_in_form(pencil, z, y)
      type(shifted_pencil), intent(inout) :: pencil
      complex(dp), intent(in) :: z(:)
      real(dp), contiguous, intent(inout) :: y(:, :)
      integer :: n, first, last, k

      n = size(y, 1)
      if (.not. associated(pencil%s)) then
         do k = 1, size(z)
            pencil%stacked(:n, k) = y(:, 2*k - 1)
            pencil%stacked(n + 1:, k) = y(:, 2*k)
         end do
         call divide(pencil%factors, pencil%pivots, pencil%stacked(:, :size(z)))
         do k = 1, size(z)
            y(:, 2*k - 1) = pencil%stacked(:n, k)
            y(:, 2*k) = pencil%stacked(n + 1:, k)
         end do
         return
      end if
      last = n
      do while (last > 0)
         first = block_start(pencil%s, max(1, last - panel_width + 1))
         do k = 1, size(z)
            call substitute(pencil%s, pencil%t, z(k), first, last, y(:, 2*k - 1), y(:, 2*k))
         end do
         call gemm('N', 'N', 1.0_dp, pencil%s(:first - 1, first:last), y(first:last, :), 1.0_dp, y(:first - 1, :))
         if (associated(pencil%t) .and. first > 1) then
            associate (shifted => pencil%scratch(first:last, :size(y, 2)))
               call shift(z, y(first:last, :), shifted)
               call gemm('N', 'N', -1.0_dp, pencil%t(:first - 1, first:last), shifted, 1.0_dp, y(:first - 1, :))
            end associate
         end if
         last = first - 1
      end do
   end subroutine solve_in_form

   !> The first row of the diagonal block that holds this one.
   pure integer function block_start(s, row)
      real(dp), intent(in) :: s(:, :)
      integer, intent(in) :: row

      block_start = row
      if (row > 1) block_start = merge(row - 1, row, s(row, row - 1) /= 0)
   end function block_start

   !> Back substitution in the rows from `top` to `bottom`.
   pure subroutine substitute(s, t, z, top, bottom, re, im)
      real(dp), contiguous, intent(in) :: s(:, :)
      real(dp), contiguous, intent(in), optional :: t(:, :)
      complex(dp), intent(in) :: z
      integer, intent(in) :: top, bottom
      real(dp), contiguous, intent(inout) :: re(:), im(:)
      complex(dp) :: x(2), known
      integer :: first, last, j

      last = bottom
      do while (last >= top)
         first = block_start(s, last)
         x(1) = cmplx(re(first), im(first), dp)
         x(2) = cmplx(re(last), im(last), dp)
         if (first == last) x(1) = x(1)/at(last, last)
         if (first < last) call solve_block(at(first, first), at(first, last), at(last, first), at(last, last), x)
         do j = first, last
            known = x(j - first + 1)
            re(j) = real(known)
            im(j) = aimag(known)
            re(top:first - 1) = re(top:first - 1) + real(known)*s(top:first - 1, j)
            im(top:first - 1) = im(top:first - 1) + aimag(known)*s(top:first - 1, j)
            if (.not. present(t)) cycle
            re(top:first - 1) = re(top:first - 1) - real(z*known)*t(top:first - 1, j)
            im(top:first - 1) = im(top:first - 1) - aimag(z*known)*t(top:first - 1, j)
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
end module shifted_pencils
