!> Division by a matrix, by recursive Gaussian elimination with partial pivoting (Toledo, SIAM J. Matrix Anal. Appl. 18,
!> 1997). Unlike DGESV, it shares its work with our threads.
module lu
   use blas, only: divide_by_triangle, gemm
   use constants, only: dp, status_no_memory
   use rearrange, only: copy_op
   use storage, only: reserve
   use tiny_blas, only: divides_at_once, eliminates_at_once
   implicit none(type, external)
   private
   public :: eliminate, divide, solve_linear

   integer, parameter :: narrow = 8, short = 16, strip = 64
contains
   !> Replaces b by op(a) \ b, which is not finite if a is singular.
   subroutine solve_linear(trans, a, b, status)
      character, intent(in) :: trans
      real(dp), intent(in) :: a(:, :)
      real(dp), intent(inout) :: b(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: factors(:, :)
      integer, allocatable :: pivots(:)

      call reserve(factors, size(a, 1), size(a, 1), status)
      call reserve(pivots, size(a, 1), status)
      if (status == status_no_memory) return
      call copy_op(trans == 'T', a, factors)
      call eliminate(factors, pivots(:size(a, 1)))
      call divide(factors, pivots(:size(a, 1)), b)
   end subroutine solve_linear

   !> Replaces b by e \ b, for an e that has been through `eliminate`. A singular e leaves b not finite.
   subroutine divide(e, pivots, b)
      real(dp), intent(in) :: e(:, :)
      integer, intent(in) :: pivots(:)
      real(dp), intent(inout) :: b(:, :)
      integer :: n, width, first, last, reach

      n = size(e, 1)
      if (size(b) == 0) return
      if (divides_at_once(e, pivots, b)) return
      ! The factors of a banded e go by strips, each as far as it has entries.
      width = merge(n, strip, e(n, 1) /= 0 .or. e(1, n) /= 0)
      call exchange_rows(pivots, b)
      do first = 1, n, width
         last = min(first + width - 1, n)
         do reach = n, last + 1, -1
            if (any(e(reach, first:last) /= 0)) exit
         end do
         call divide_by_triangle('L', e(first:last, first:last), b(first:last, :))
         call gemm('N', 'N', -1.0_dp, e(last + 1:reach, first:last), b(first:last, :), 1.0_dp, b(last + 1:reach, :))
      end do
      do last = n, 1, -width
         first = max(last - width + 1, 1)
         do reach = 1, first - 1
            if (any(e(reach, first:last) /= 0)) exit
         end do
         call divide_by_triangle('U', e(first:last, first:last), b(first:last, :))
         call gemm('N', 'N', -1.0_dp, e(reach:first - 1, first:last), b(first:last, :), 1.0_dp, b(reach:first - 1, :))
      end do
   end subroutine divide

   !> Replaces the square or tall a by its L and U. Step k exchanges row k with row pivots(k).
   recursive subroutine eliminate(a, pivots)
      real(dp), intent(inout) :: a(:, :)
      integer, intent(out) :: pivots(:)
      integer :: half

      if (eliminates_at_once(a, pivots)) return
      if (size(a, 2) <= narrow .or. size(a, 1) <= short) then
         call eliminate_narrow(a, pivots)
         return
      end if
      half = narrow*((size(a, 2) + narrow)/(2*narrow))
      call eliminate(a(:, :half), pivots(:half))
      call exchange_rows(pivots(:half), a(:, half + 1:))
      call divide_by_triangle('L', a(:half, :half), a(:half, half + 1:))
      call gemm('N', 'N', -1.0_dp, a(half + 1:, :half), a(:half, half + 1:), 1.0_dp, a(half + 1:, half + 1:))
      call eliminate(a(half + 1:, half + 1:), pivots(half + 1:))
      call exchange_rows(pivots(half + 1:), a(half + 1:, :half))
      pivots(half + 1:) = pivots(half + 1:) + half
   end subroutine eliminate

   pure subroutine eliminate_narrow(a, pivots)
      real(dp), intent(inout) :: a(:, :)
      integer, intent(out) :: pivots(:)
      real(dp) :: top, factor
      integer :: i, j, k, best

      do k = 1, size(a, 2)
         best = k
         top = -1
         do i = k, size(a, 1)
            if (abs(a(i, k)) > top) then
               best = i
               top = abs(a(i, k))
            end if
         end do
         pivots(k) = best
         do j = 1, merge(0, size(a, 2), best == k)
            factor = a(best, j)
            a(best, j) = a(k, j)
            a(k, j) = factor
         end do
         if (top > 0) a(k + 1:, k) = a(k + 1:, k)/a(k, k)
         do j = k + 1, size(a, 2)
            factor = a(k, j)
            !$omp simd
            do i = k + 1, size(a, 1)
               a(i, j) = a(i, j) - factor*a(i, k)
            end do
         end do
      end do
   end subroutine eliminate_narrow

   pure subroutine exchange_rows(pivots, a)
      integer, intent(in) :: pivots(:)
      real(dp), intent(inout) :: a(:, :)
      real(dp) :: kept
      integer :: j, k

      do j = 1, size(a, 2)
         do k = 1, size(pivots)
            kept = a(k, j)
            a(k, j) = a(pivots(k), j)
            a(pivots(k), j) = kept
         end do
      end do
   end subroutine exchange_rows
end module lu
