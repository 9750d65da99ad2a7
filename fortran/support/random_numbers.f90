!> Pseudo-random probes from a fixed seed, so that equal calls give equal results.
module random_numbers
   use, intrinsic :: iso_fortran_env, only: int64
   use constants, only: dp
   implicit none(type, external)
   private
   public :: advance, fill_uniformly

   integer(int64), parameter, public :: first_seed = 88172645463325252_int64
contains
   !> Marsaglia's xorshift.
   pure subroutine advance(seed)
      integer(int64), intent(inout) :: seed

      seed = ieor(seed, shiftl(seed, 13))
      seed = ieor(seed, shiftr(seed, 7))
      seed = ieor(seed, shiftl(seed, 17))
   end subroutine advance

   !> Entries of either sign, with magnitudes from 1/2 to 3/2, so that none hides its column.
   pure subroutine fill_uniformly(v)
      real(dp), intent(out) :: v(:)
      integer(int64) :: seed
      integer :: i

      seed = first_seed
      do i = 1, size(v)
         call advance(seed)
         v(i) = real(seed, dp)*2.0_dp**(-63)
         v(i) = v(i) + sign(0.5_dp, v(i))
      end do
   end subroutine fill_uniformly
end module random_numbers
