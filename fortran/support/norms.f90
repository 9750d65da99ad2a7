!> Norms, written as reductions that the compiler vectorizes.
module norms
   use constants, only: dp
   implicit none(type, external)
   private
   public :: largest, frobenius, one_norm, absolute_sum, is_finite
contains
   !> The largest magnitude, or NaN if any entry is not finite.
   pure real(dp) function largest(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: top, poison
      integer :: i, j

      top = 0
      poison = 0
      do j = 1, size(a, 2)
         !$omp simd reduction(max:top) reduction(+:poison) simdlen(8)
         do i = 1, size(a, 1)
            top = max(top, abs(a(i, j)))
            poison = poison + 0*a(i, j)
         end do
      end do
      largest = top + poison
   end function largest

   elemental logical function is_finite(x)
      real(dp), intent(in) :: x
      is_finite = abs(x) <= huge(x)
   end function is_finite

   !> For matrices that have been scaled to moderate size: the squares are not protected.
   pure real(dp) function frobenius(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: total
      integer :: i, j

      total = 0
      do j = 1, size(a, 2)
         !$omp simd reduction(+:total) simdlen(8)
         do i = 1, size(a, 1)
            total = total + a(i, j)**2
         end do
      end do
      frobenius = sqrt(total)
   end function frobenius

   pure real(dp) function absolute_sum(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: total
      integer :: i, j

      total = 0
      do j = 1, size(a, 2)
         !$omp simd reduction(+:total) simdlen(8)
         do i = 1, size(a, 1)
            total = total + abs(a(i, j))
         end do
      end do
      absolute_sum = total
   end function absolute_sum

   pure real(dp) function one_norm(a)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      one_norm = 0
      do j = 1, size(a, 2)
         one_norm = max(one_norm, absolute_sum(a(:, j:j)))
      end do
   end function one_norm
end module norms
