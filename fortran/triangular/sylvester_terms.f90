!> The one equation that every triangular solve comes down to: a sum of two terms weight L' X R equals C.
module sylvester_terms
   use constants, only: wp => dp
   implicit none(type, external)
   private
   public :: sylvester_term, cut_into_tiles, first_coupled_row

   !> A tile has at most this many pairs of rows. A pair is a 2x2 block, two 1x1 blocks, or a 1x1 block alone.
   integer, parameter, public :: lanes = 8
   !> A pivot under this counts as zero. The data have been scaled to size one.
   real(wp), parameter, public :: vanishing_pivot = 2.0_wp**62*tiny(1.0_wp)

   !> L and R are upper quasi-triangular, with true zeros below; an absent one is the identity.
   !> All three arrays are indexed by the row and column numbers of X.
   type :: sylvester_term
      real(wp) :: weight = 1
      real(wp), pointer :: left(:, :) => null(), right(:, :) => null()
      !> X R, present exactly when both L and R are. On entry it holds the share of the columns solved before.
      real(wp), pointer :: product(:, :) => null()
      !> Where they are known, the first row with an entry in column j of L or R, or in a later column.
      integer, pointer :: left_tops(:) => null(), right_tops(:) => null()
   end type sylvester_term
contains
   !> The first of the rows from `first` on that can have an entry to the right of the cut. A diagonal or block-diagonal
   !> form has none up to the cut, and its equation then takes no work of order n^3.
   pure integer function first_coupled_row(tops, first, cut)
      integer, pointer, intent(in) :: tops(:)
      integer, intent(in) :: first, cut

      first_coupled_row = first
      if (associated(tops)) first_coupled_row = max(first, tops(cut + 1))
   end function first_coupled_row

   !> Tile k is rows cuts(k) + 1 to cuts(k + 1), for k up to `tiles`. No tile ends inside a 2x2 block.
   pure subroutine cut_into_tiles(a, cuts, tiles)
      real(wp), intent(in) :: a(:, :)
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
