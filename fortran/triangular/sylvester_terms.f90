!> The one equation that every triangular solve comes down to: a sum of two terms weight L' X R equals C.
module sylvester_terms
   use constants, only: dp
   implicit none(type, external)
   private
   public :: sylvester_term, cut_into_tiles

   !> A tile has at most this many pairs of rows. A pair is a 2x2 block, two 1x1 blocks, or a 1x1 block alone.
   integer, parameter, public :: lanes = 8
   !> A pivot under this counts as zero. The data have been scaled to size one.
   real(dp), parameter, public :: vanishing_pivot = 2.0_dp**(-960)

   !> L and R are upper quasi-triangular, with true zeros below; an absent one is the identity.
   !> All three arrays are indexed by the row and column numbers of X.
   type :: sylvester_term
      real(dp) :: weight = 1
      real(dp), pointer :: left(:, :) => null(), right(:, :) => null()
      !> X R, present exactly when both L and R are. On entry it holds the share of the columns solved before.
      real(dp), pointer :: product(:, :) => null()
   end type sylvester_term
contains
   !> Tile k is rows cuts(k) + 1 to cuts(k + 1), for k up to `tiles`. No tile ends inside a 2x2 block.
   pure subroutine cut_into_tiles(a, cuts, tiles)
      real(dp), intent(in) :: a(:, :)
      integer, intent(out) :: cuts(:), tiles
      integer :: n, last, pair

      n = size(a, 1)
      last = 0
      tiles = 0
      cuts(1) = 0
      do while (last < n)
         do pair = 1, lanes
            last = min(last + 2, n)
            if (last == n) exit
            if (a(last + 1, last) /= 0) last = last - 1
         end do
         tiles = tiles + 1
         cuts(tiles + 1) = last
      end do
   end subroutine cut_into_tiles
end module sylvester_terms
