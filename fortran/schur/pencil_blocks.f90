!> Brings the diagonal blocks of a generalized Schur form into LAPACK's standard shape.
module pencil_blocks
   use constants, only: dp
   use lapack, only: dlagv2, dlartg
   use schur_forms, only: pencil_block_eigenvalues, schur_form
   implicit none(type, external)
   private
   public :: standardize_blocks
contains
   !> On entry s and t are block triangular alike. On exit t is triangular with a non-negative diagonal, and the 2x2
   !> blocks that remain have complex eigenvalues and a diagonal t.
   subroutine standardize_blocks(form)
      type(schur_form), intent(inout) :: form
      real(dp) :: cosine, sine, length, pair(2, 3)
      integer :: j

      do j = 1, form%n - 1
         if (form%t(j + 1, j) /= 0) then
            call dlartg(form%t(j, j), form%t(j + 1, j), cosine, sine, length)
            call rotate_rows(form, j, cosine, sine)
            form%t(j + 1, j) = 0
         end if
         if (form%s(j + 1, j) /= 0 .and. form%t(j, j + 1) /= 0) call standardize_block(form, j)
         if (form%s(j + 1, j) == 0) cycle
         ! A nearly double eigenvalue can turn real under the rotation itself.
         call pencil_block_eigenvalues(form%s(j:j + 1, j:j + 1), form%t(j:j + 1, j:j + 1), pair)
         if (pair(1, 2) == 0) call standardize_block(form, j)
         if (form%s(j + 1, j) == 0) cycle
         if (pair(1, 2) == 0) call pencil_block_eigenvalues(form%s(j:j + 1, j:j + 1), form%t(j:j + 1, j:j + 1), pair)
         if (pair(1, 2) == 0) call split_block(form, j, pair(1, 1), pair(1, 3))
      end do
      do j = 1, form%n
         if (form%t(j, j) >= 0) cycle
         form%s(:min(j + 1, form%n), j) = -form%s(:min(j + 1, form%n), j)
         form%t(:j, j) = -form%t(:j, j)
         form%z(:, j) = -form%z(:, j)
      end do
   end subroutine standardize_blocks

   subroutine standardize_block(form, j)
      type(schur_form), intent(inout) :: form
      integer, intent(in) :: j
      real(dp) :: s(2, 2), t(2, 2), unused(2, 3), left_cosine, left_sine, cosine, sine

      s = form%s(j:j + 1, j:j + 1)
      t = form%t(j:j + 1, j:j + 1)
      call dlagv2(s, 2, t, 2, unused(:, 1), unused(:, 2), unused(:, 3), left_cosine, left_sine, cosine, sine)
      call rotate_rows(form, j, left_cosine, left_sine)
      call rotate(form%s(:j - 1, j), form%s(:j - 1, j + 1), cosine, sine)
      call rotate(form%t(:j - 1, j), form%t(:j - 1, j + 1), cosine, sine)
      call rotate(form%z(:, j), form%z(:, j + 1), cosine, sine)
      form%s(j:j + 1, j:j + 1) = s
      form%t(j:j + 1, j:j + 1) = t
   end subroutine standardize_block

   !> For a real eigenvalue alpha / beta that DLAGV2 takes for a complex one. Its vector becomes the first of the two.
   subroutine split_block(form, j, alpha, beta)
      type(schur_form), intent(inout) :: form
      integer, intent(in) :: j
      real(dp), intent(in) :: alpha, beta
      real(dp) :: singular(2, 2), cosine, sine, length
      integer :: row

      associate (s => form%s(j:j + 1, j:j + 1), t => form%t(j:j + 1, j:j + 1))
         singular = beta*s - alpha*t
         row = merge(1, 2, sum(abs(singular(1, :))) >= sum(abs(singular(2, :))))
         call dlartg(singular(row, 2), -singular(row, 1), cosine, sine, length)
         call rotate(form%s(:j + 1, j), form%s(:j + 1, j + 1), cosine, sine)
         call rotate(form%t(:j + 1, j), form%t(:j + 1, j + 1), cosine, sine)
         call rotate(form%z(:, j), form%z(:, j + 1), cosine, sine)
         ! The two first columns are now parallel, and the larger term knows their direction better.
         if (abs(beta)*sum(abs(s)) >= abs(alpha)*sum(abs(t))) then
            call dlartg(t(1, 1), t(2, 1), cosine, sine, length)
         else
            call dlartg(s(1, 1), s(2, 1), cosine, sine, length)
         end if
         call rotate_rows(form, j, cosine, sine)
         s(2, 1) = 0
         t(2, 1) = 0
      end associate
   end subroutine split_block

   subroutine rotate_rows(form, j, cosine, sine)
      type(schur_form), intent(inout) :: form
      integer, intent(in) :: j
      real(dp), intent(in) :: cosine, sine

      call rotate(form%s(j, j:), form%s(j + 1, j:), cosine, sine)
      call rotate(form%t(j, j:), form%t(j + 1, j:), cosine, sine)
      call rotate(form%q(:, j), form%q(:, j + 1), cosine, sine)
   end subroutine rotate_rows

   pure subroutine rotate(x, y, cosine, sine)
      real(dp), intent(inout) :: x(:), y(:)
      real(dp), intent(in) :: cosine, sine
      real(dp) :: rotated
      integer :: i

      do i = 1, size(x)
         rotated = cosine*x(i) + sine*y(i)
         y(i) = cosine*y(i) - sine*x(i)
         x(i) = rotated
      end do
   end subroutine rotate
end module pencil_blocks
