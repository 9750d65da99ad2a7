!> The decisions of the QR algorithm: where a Hessenberg matrix has split, and which shifts come next.
!> The matrix has been scaled to size one.
module francis_steps
   use constants, only: dp, eps
   implicit none(type, external)
   private
   public :: find_split, shift_pair, trailing_shifts, exceptional_shifts, first_column

   !> An entry under this is zero, whatever its neighbours are.
   real(dp), parameter, public :: negligible = 2.0_dp**(-960)

   !> Two real shifts, or with an imaginary part a conjugate pair.
   type :: shift_pair
      real(dp) :: first = 0, second = 0, imaginary = 0
   end type shift_pair
contains
   !> The block that ends in row `high` starts in row `low`. The entry that splits it off is set to zero.
   !> An entry must be small against the diagonal, and move the eigenvalue next to it by less than a rounding error, which
   !> keeps the small eigenvalues of a graded matrix (Ahues and Tisseur, LAPACK Working Note 122, 1997).
   !> With a diagonal near zero that may never happen. For an iteration that has `stalled`, it is enough to be small against
   !> the entries around.
   pure subroutine find_split(h, high, stalled, low)
      real(dp), contiguous, intent(inout) :: h(:, :)
      integer, intent(in) :: high
      logical, intent(in) :: stalled
      integer, intent(out) :: low
      real(dp) :: below, above, diagonal, gap, size

      do low = high, 2, -1
         below = abs(h(low, low - 1))
         if (below <= negligible) exit
         diagonal = abs(h(low - 1, low - 1)) + abs(h(low, low))
         if (diagonal == 0 .or. stalled) then
            if (low > 2) diagonal = diagonal + abs(h(low - 1, max(low - 2, 1)))
            if (low < high) diagonal = diagonal + abs(h(low + 1, low))
         end if
         if (below > eps*diagonal) cycle
         if (stalled) exit
         above = abs(h(low - 1, low))
         gap = abs(h(low - 1, low - 1) - h(low, low))
         ! Both sides are over this, so that neither product underflows.
         size = max(below, above, gap, abs(h(low, low)))
         if (min(below, above)*(max(below, above)/size) <= &
             max(negligible, eps*min(gap, abs(h(low, low)))*(max(gap, abs(h(low, low)))/size))) exit
      end do
      if (low > 1) h(low, low - 1) = 0
   end subroutine find_split

   !> The eigenvalues of the 2x2 block that ends in row `high`. If they are real, the one nearer to the corner twice.
   pure type(shift_pair) function trailing_shifts(h, high) result(shifts)
      real(dp), contiguous, intent(in) :: h(:, :)
      integer, intent(in) :: high
      real(dp) :: half_gap, lift, coupling, discriminant, pivot

      half_gap = (h(high - 1, high - 1) - h(high, high))/2
      lift = lift_of(abs(half_gap) + abs(h(high - 1, high)) + abs(h(high, high - 1)))
      coupling = (lift*h(high - 1, high))*(lift*h(high, high - 1))
      discriminant = (lift*half_gap)**2 + coupling
      if (discriminant < 0) then
         shifts%first = h(high, high) + half_gap
         shifts%imaginary = sqrt(-discriminant)*(1/lift)
      else
         pivot = lift*half_gap + sign(sqrt(discriminant), half_gap)
         shifts%first = h(high, high)
         if (pivot /= 0) shifts%first = shifts%first - (coupling/pivot)*(1/lift)
      end if
      shifts%second = shifts%first
   end function trailing_shifts

   !> Shifts near h(row, row) that break a cycle. Their angle differs from one attempt to the next.
   pure type(shift_pair) function exceptional_shifts(h, row, reach, attempt) result(shifts)
      real(dp), contiguous, intent(in) :: h(:, :)
      integer, intent(in) :: row, attempt
      real(dp), intent(in) :: reach
      real(dp), parameter :: golden = 0.6180339887498949_dp
      real(dp) :: cosine

      cosine = 1.8_dp*(attempt*golden - aint(attempt*golden)) - 0.3_dp
      cosine = merge(cosine, cosine - 1.8_dp, cosine < 0.9_dp)
      shifts%first = h(row, row) + reach*cosine
      shifts%second = shifts%first
      shifts%imaginary = reach*sqrt(1 - cosine**2)
   end function exceptional_shifts

   !> A multiple of the first column of (H - s1)(H - s2), for the block that starts in row `low` and has three rows or more.
   pure function first_column(h, low, shifts) result(column)
      real(dp), contiguous, intent(in) :: h(:, :)
      integer, intent(in) :: low
      type(shift_pair), intent(in) :: shifts
      real(dp) :: column(3), lift, below

      lift = lift_of(abs(h(low, low) - shifts%second) + abs(shifts%imaginary) + abs(h(low + 1, low)))
      below = lift*h(low + 1, low)
      column(1) = (h(low, low) - shifts%first)*(lift*(h(low, low) - shifts%second)) + &
                  shifts%imaginary*(lift*shifts%imaginary) + below*h(low, low + 1)
      column(2) = below*((h(low, low) - shifts%first) + (h(low + 1, low + 1) - shifts%second))
      column(3) = below*h(low + 2, low + 1)
   end function first_column

   !> A factor that keeps the products of numbers of this size from underflow. Most need none, and wait for no division.
   pure real(dp) function lift_of(size) result(lift)
      real(dp), intent(in) :: size

      lift = 1
      if (size < 2.0_dp**(-60)) lift = 1/max(size, tiny(size))
   end function lift_of
end module francis_steps
