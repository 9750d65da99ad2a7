!> What is computed from Cholesky factors: the solution itself, and singular values of their products.
module products_driver
   use blas, only: multiply_by_upper
   use constants, only: dp, status_no_convergence, status_no_memory, status_ok, status_overflow
   use graded_svd, only: decompose_graded, is_graded
   use lapack, only: dgesvd
   use low_rank, only: compress_rows
   use norms, only: largest
   use rearrange, only: transpose_into
   use scaling, only: normalize, restore_size
   use solved_equations, only: gram
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: square_factor, product_singular_values, find_singular_values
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

   !> The singular values of left middle right, in one column, where right is upper triangular, and so is left if there
   !> is a middle. The three are destroyed. Past the numerical rank of a large product they are zero.
   subroutine product_singular_values(left, middle, right, values, status)
      real(dp), contiguous, intent(inout) :: left(:, :), right(:, :)
      real(dp), contiguous, intent(inout), optional :: middle(:, :)
      real(dp), contiguous, intent(out) :: values(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: basis(:, :), rows(:, :)
      integer :: powers(4), rank
      logical :: square, graded

      powers = 0
      call normalize(left, powers(1))
      call normalize(right, powers(3))
      if (present(middle)) then
         call normalize(middle, powers(2))
         call multiply_by_upper('L', left, middle)
         left = middle
      end if
      call multiply_by_upper('R', right, left)
      call normalize(left, powers(4))
      rank = 0
      square = size(left, 1) == size(right, 1)
      graded = square
      if (square) graded = is_graded(left)
      if (square .and. .not. graded) call compress_rows(left, right, basis, rows, rank, status)
      values = 0
      if (graded) then
         call decompose_graded(left, values(:, 1), status)
      else if (rank > 0) then
         call transpose_into(rows(:rank, :), basis(:, :rank))
         call find_singular_values(basis(:, :rank), values, status)
      else
         call find_singular_values(left, values, status)
      end if
      if (status == status_ok) call restore_exactly(sum(powers), values, status)
   end subroutine product_singular_values

   subroutine find_singular_values(a, values, status)
      real(dp), contiguous, intent(inout) :: a(:, :), values(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      real(dp) :: unused(1, 2)
      integer :: m, n, info

      m = size(a, 1)
      n = size(a, 2)
      ! The blocked code wants 64 columns of the longer side, but does with one where that side is very long.
      call reserve(work, 70*min(m, n) + max(m, n) + 64*min(max(m, n), 100000), status)
      if (status == status_no_memory) return
      call dgesvd('N', 'N', m, n, a, m, values, unused(:, 1), 1, unused(:, 2), 1, work, size(work), info)
      if (info /= 0) status = status_no_convergence
   end subroutine find_singular_values

   pure subroutine restore_exactly(power, a, status)
      integer, intent(in) :: power
      real(dp), intent(inout) :: a(:, :)
      integer, intent(inout) :: status
      real(dp) :: scale_factor

      call restore_size(power, largest(a), a, scale_factor, status)
      if (scale_factor < 1) status = status_overflow
   end subroutine restore_exactly
end module products_driver
