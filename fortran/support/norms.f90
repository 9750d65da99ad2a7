!> Norms. Each keeps a row of partial results, which the compiler can vectorize without reordering a sum.
module norms
   use, intrinsic :: iso_fortran_env, only: int64
   use constants, only: dp
   implicit none(type, external)
   private
   public :: largest, frobenius, safe_frobenius, one_norm, infinity_norm, absolute_sum, is_finite

   integer, parameter :: width = 8
contains
   !> The largest magnitude, or NaN if any entry is not finite.
   pure real(dp) function largest(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: top, poison
      integer(int64) :: bits, of_column
      integer :: i, j

      top = 0
      poison = 0
      if (size(a, 1) <= width .and. size(a, 2) <= width) then
         ! The bits of magnitudes are ordered as their values are, and a NaN comes last.
         bits = 0
         do j = 1, size(a, 2)
            of_column = 0
            do i = 1, size(a, 1)
               of_column = max(of_column, iand(transfer(a(i, j), bits), huge(bits)))
            end do
            bits = max(bits, of_column)
         end do
         top = transfer(bits, top)
         poison = 0*top
      else if (is_contiguous(a)) then
         call scan_entries(size(a), a, top, poison)
      else
         do j = 1, size(a, 2)
            call scan_entries(size(a, 1), a(:, j), top, poison)
         end do
      end if
      largest = top + poison
   end function largest

   !> Four entries at a time share each step of the two reductions, whose latency would set the pace.
   pure subroutine scan_entries(n, x, top, poison)
      integer, intent(in) :: n
      real(dp), intent(in) :: x(n)
      real(dp), intent(inout) :: top, poison
      integer :: quarter, i

      quarter = n/4
      !$omp simd reduction(max:top) reduction(+:poison)
      do i = 1, quarter
         top = max(top, max(abs(x(i)), abs(x(i + quarter))), max(abs(x(i + 2*quarter)), abs(x(i + 3*quarter))))
         poison = poison + ((0*x(i) + 0*x(i + quarter)) + (0*x(i + 2*quarter) + 0*x(i + 3*quarter)))
      end do
      do i = 4*quarter + 1, n
         top = max(top, abs(x(i)))
         poison = poison + 0*x(i)
      end do
   end subroutine scan_entries

   elemental logical function is_finite(x)
      real(dp), intent(in) :: x
      is_finite = abs(x) <= huge(x)
   end function is_finite

   !> For matrices that have been scaled to moderate size: the squares are not protected.
   pure real(dp) function frobenius(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: total(width)
      integer :: i, j, whole

      if (size(a, 1) < width) then
         frobenius = sqrt(sum(a**2))
         return
      end if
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

   !> For matrices of any size.
   pure real(dp) function safe_frobenius(a)
      real(dp), intent(in) :: a(:, :)
      real(dp) :: top

      top = max(largest(a), tiny(top))
      safe_frobenius = top*sqrt(sum((a/top)**2))
   end function safe_frobenius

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
