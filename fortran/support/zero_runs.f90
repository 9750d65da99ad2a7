!> Finds the entries of a column that may be nearly all zeros, as those of modal and banded models are. A run of zeros is
!> passed over by whole vectors.
module zero_runs
   use constants, only: dp
   implicit none(type, external)
   private
   public :: first_entry, last_entry

   integer, parameter :: run = 8
contains
   !> The first place from `from` on that is not zero, or n + 1.
   pure integer function first_entry(from, n, x) result(i)
      integer, value, intent(in) :: from, n
      real(dp), intent(in) :: x(n)

      i = from
      if (i > n) return
      if (x(i) /= 0) return
      do while (i + run - 1 <= n)
         if (.not. are_zero(x(i:i + run - 1))) exit
         i = i + run
      end do
      do i = i, n
         if (x(i) /= 0) return
      end do
   end function first_entry

   !> The last place after `least` that is not zero, or `least`.
   pure integer function last_entry(least, n, x) result(i)
      integer, value, intent(in) :: least, n
      real(dp), intent(in) :: x(n)

      i = max(n, least)
      do while (i - run >= least)
         if (.not. are_zero(x(i - run + 1:i))) exit
         i = i - run
      end do
      do i = i, least + 1, -1
         if (x(i) /= 0) return
      end do
   end function last_entry

   pure logical function are_zero(x)
      real(dp), intent(in) :: x(run)
      real(dp) :: sums(2)

      sums = (abs(x(1:2)) + abs(x(3:4))) + (abs(x(5:6)) + abs(x(7:8)))
      are_zero = sums(1) + sums(2) == 0
   end function are_zero
end module zero_runs
