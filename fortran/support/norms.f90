!> Norms. Each keeps a row of partial results, which the compiler can vectorize without reordering a sum.
module norms
   use constants, only: dp
   implicit none(type, external)
   private
   public :: largest, frobenius, one_norm, infinity_norm, absolute_sum, is_finite

   integer, parameter :: width = 8
contains
   !> The largest magnitude, or NaN if any entry is not finite.
   pure real(dp) function largest(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: top(width), poison(width)
      integer :: j

      top = 0
      poison = 0
      do j = 1, size(a, 2)
         call scan_column(size(a, 1), a(:, j), top, poison)
      end do
      largest = max(top(1), top(2), top(3), top(4), top(5), top(6), top(7), top(8)) + sum(poison)
   end function largest

   pure subroutine scan_column(n, x, top, poison)
      integer, intent(in) :: n
      real(dp), intent(in) :: x(n)
      real(dp), intent(inout) :: top(width), poison(width)
      integer :: start, i

      do start = 0, n - width, width
         !$omp simd
         do i = 1, width
            top(i) = merge(abs(x(start + i)), top(i), abs(x(start + i)) > top(i))
            poison(i) = poison(i) + 0*x(start + i)
         end do
      end do
      do i = n - mod(n, width) + 1, n
         top(1) = max(top(1), abs(x(i)))
         poison(1) = poison(1) + 0*x(i)
      end do
   end subroutine scan_column

   elemental logical function is_finite(x)
      real(dp), intent(in) :: x
      is_finite = abs(x) <= huge(x)
   end function is_finite

   !> For matrices that have been scaled to moderate size: the squares are not protected.
   pure real(dp) function frobenius(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: total(width)
      integer :: i, j, whole

      total = 0
      whole = size(a, 1) - mod(size(a, 1), width)
      do j = 1, size(a, 2)
         do i = 1, whole, width
            total = total + a(i:i + width - 1, j)**2
         end do
         total(1) = total(1) + sum(a(whole + 1:, j)**2)
      end do
      frobenius = sqrt(sum(total))
   end function frobenius

   pure real(dp) function absolute_sum(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: total(width)
      integer :: i, j, whole

      total = 0
      whole = size(a, 1) - mod(size(a, 1), width)
      do j = 1, size(a, 2)
         do i = 1, whole, width
            total = total + abs(a(i:i + width - 1, j))
         end do
         total(1) = total(1) + sum(abs(a(whole + 1:, j)))
      end do
      absolute_sum = sum(total)
   end function absolute_sum

   pure real(dp) function one_norm(a)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      one_norm = 0
      do j = 1, size(a, 2)
         one_norm = max(one_norm, absolute_sum(a(:, j:j)))
      end do
   end function one_norm

   pure real(dp) function infinity_norm(a)
      real(dp), intent(in) :: a(:, :)
      integer :: i

      infinity_norm = 0
      do i = 1, size(a, 1)
         infinity_norm = max(infinity_norm, sum(abs(a(i, :))))
      end do
   end function infinity_norm
end module norms
