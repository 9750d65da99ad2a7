!> What is computed from Cholesky factors: the solution itself, and singular values of their products.
module products_driver
   use blas, only: gemm
   use constants, only: dp, status_no_convergence, status_no_memory, status_ok, status_overflow
   use lapack, only: dgesvd
   use norms, only: largest
   use scaling, only: normalize, restore_size
   use solved_equations, only: gram
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: square_factor, product_singular_values
contains
   !> x = op(u)' op(u). u is destroyed.
   subroutine square_factor(transposed, u, x, status)
      logical, intent(in) :: transposed
      real(dp), intent(inout) :: u(:, :), x(:, :)
      integer, intent(inout) :: status
      integer :: power

      call normalize(u, power)
      call gram(transposed, 1.0_dp, u, x)
      call restore_exactly(2*power, x, status)
   end subroutine square_factor

   !> The singular values of left middle right, in one column. The three are destroyed.
   subroutine product_singular_values(left, middle, right, values, status)
      real(dp), contiguous, intent(inout) :: left(:, :), right(:, :)
      real(dp), contiguous, intent(inout), optional :: middle(:, :)
      real(dp), contiguous, intent(out) :: values(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: product(:, :), work(:)
      real(dp) :: unused(1, 2)
      integer :: m, n, powers(3), info

      m = size(left, 1)
      n = size(right, 2)
      call reserve(product, m, n, status)
      call reserve(work, 70*(m + n), status)
      if (status == status_no_memory) return
      powers = 0
      call normalize(left, powers(1))
      call normalize(right, powers(3))
      if (present(middle)) then
         call normalize(middle, powers(2))
         call gemm('N', 'N', 1.0_dp, left, middle, 0.0_dp, product)
         left = product
      end if
      call gemm('N', 'N', 1.0_dp, left, right, 0.0_dp, product)
      call dgesvd('N', 'N', m, n, product, m, values, unused(:, 1), 1, unused(:, 2), 1, work, size(work), info)
      if (info /= 0) status = status_no_convergence
      if (status == status_ok) call restore_exactly(sum(powers), values, status)
   end subroutine product_singular_values

   pure subroutine restore_exactly(power, a, status)
      integer, intent(in) :: power
      real(dp), intent(inout) :: a(:, :)
      integer, intent(inout) :: status
      real(dp) :: scale_factor

      call restore_size(power, largest(a), a, scale_factor, status)
      if (scale_factor < 1) status = status_overflow
   end subroutine restore_exactly
end module products_driver
