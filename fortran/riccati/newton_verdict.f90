!> The verdict on a step of Newton's method, from its sizes and those of the step before.
!>
!> At a simple root the steps shrink faster and faster. If a pole of the limit lies on the boundary they only halve, however
!> small they get, and each moves that pole by a good part of its distance. That tells a slow pole from a marginal one.
module newton_verdict
   use constants, only: dp, eps
   implicit none(type, external)
   private
   public :: step_sizes, judge_step

   !> After a `contracting` step the closed loop has moved so little that its Schur form serves once more. A `stalled`
   !> iteration has run out of digits before its loop has come to rest.
   integer, parameter, public :: converged = 0, contracting = 1, superlinear = 2, slow = 3, stalled = 4

   type :: step_sizes
      !> Over X, in a measure that no change of units alters. It is negative before the first step.
      real(dp) :: relative = -1
      !> The largest entries of the changes of X and of K, and of those two themselves, in the caller's coordinates.
      real(dp) :: changes(2) = 0, results(2) = 0
      !> The change of the closed loop, over one that is far too small to reach the boundary.
      real(dp) :: move = 0
      !> Those of the residual.
      integer :: words = 2
   end type step_sizes

   !> Well under the half that a double root gives.
   real(dp), parameter :: superlinear_ratio = 0.125_dp
   !> A first step this small, or a later one that has also shrunk by this ratio, has moved no pole as far as the boundary.
   real(dp), parameter :: small_step = 2.0_dp**(-22), contracting_ratio = 1e-3_dp
   !> Steps this small are near the rounding errors of X's two words, so their ratios say nothing.
   real(dp), parameter, public :: rounding_level = 2.0_dp**(-80)
contains
   !> X is wanted to the relative tolerance, and the caller's X and K to their last digits.
   pure integer function judge_step(this, last, tolerance) result(verdict)
      type(step_sizes), intent(in) :: this, last
      real(dp), intent(in) :: tolerance
      logical :: is_first, at_rounding_level, is_small, has_stalled(2)

      is_first = last%relative < 0
      at_rounding_level = this%relative <= rounding_level
      ! The solver of an equation that needs three words can take back a tiny share of some error. Its steps then stay the same,
      ! far under the tolerance, so they must go on shrinking to the end.
      is_small = this%words == 2 .and. this%relative <= min(tolerance, superlinear_ratio*last%relative)
      ! A result that is zero has no digits to find, so its changes only have to stop shrinking.
      has_stalled = at_rounding_level .and. last%words == 3 .and. this%changes > last%changes/2
      if ((at_rounding_level .or. is_small) .and. this%move <= 1 .and. all(this%changes <= eps*this%results .or. has_stalled)) then
         verdict = converged
      else if (all(has_stalled)) then
         verdict = stalled
      else if (this%relative <= small_step .and. &
               (is_first .or. (this%relative <= contracting_ratio*last%relative .and. this%move <= 1))) then
         verdict = contracting
      else if (is_first .or. at_rounding_level .or. this%relative <= superlinear_ratio*last%relative) then
         verdict = superlinear
      else
         verdict = slow
      end if
   end function judge_step
end module newton_verdict
