!> Newton's method on a Riccati equation (Kleinman, 1968; Hewer, 1971), with X in two words and its residual in extra
!> precision. Each step is a Lyapunov solve on the closed loop, whose Schur form also proves that X stabilizes.
!>
!> At a simple root the steps shrink faster and faster. If a pole of the limit lies on the boundary they only halve, however
!> small they get, and that tells a slow pole from a marginal one.
module newton
   use blas, only: gemm
   use closed_loops, only: bears, close_loop, closed_loop, safe_gap, serves, survives_rounding
   use constants, only: dp, eps, report_length, report_scale, status_no_memory, status_ok
   use extended_products, only: accumulate, renormalize
   use inverse_operators, only: forward_norm, forward_power
   use lu, only: divide
   use norms, only: largest
   use rearrange, only: add_to_diagonal
   use riccati_equations, only: riccati_equation
   use riccati_residual, only: evaluate, feedback
   use solve_driver, only: find_solution
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: refine_by_newton

   !> How it ends. It has `stalled` if it has converged, but the user's units magnify the noise in a result that is zero or
   !> tiny. After `creeping` steps it has lost the closed loop's stability, which other units may keep. If they go on to the
   !> precision of X, the solution is `marginal`. In those three cases another start would lead to the same end.
   integer, parameter, public :: converged = 0, stalled = 1, failed = 2, creeping = 3, marginal = 4

   !> From a rough start the steps first halve, and 53 of those would reach the last bit.
   integer, parameter :: most_steps = 100
   !> The last step must be under this share of the one before.
   real(dp), parameter :: superlinear = 0.125_dp
   !> After a first step this small, the old closed loop goes on serving while the steps shrink by this factor. They would not
   !> shrink at all if the change had moved a pole as far as the boundary.
   real(dp), parameter :: small_step = 2.0_dp**(-22), contraction = 1e-3_dp
   !> So many slower steps, each under `near` of X, are creeping.
   integer, parameter :: creeping_steps = 6
   real(dp), parameter :: near = 2.0_dp**(-12)
   !> A step this small, relative to X, is near the noise of the residual.
   real(dp), parameter :: noise = 2.0_dp**(-80)
   !> Steps that do not shrink to this share of the last one are noise, which is harmless under this share of the result.
   real(dp), parameter :: progress = 0.75_dp, harmless = 2.0_dp**(-48)
   !> An entry of X counts as at least this share of the largest, since one that is zero has no digits to find.
   real(dp), parameter :: least_entry = 2.0_dp**(-24)
   !> Under this gap the rounding errors of a residual of two words can reach the last bits of X.
   real(dp), parameter :: gap_for_two_words = 2.0_dp**24
contains
   !> On success `found` has the gain of the new x, and `loop` serves it. On entry each is empty, or else that of the old x.
   subroutine refine_by_newton(equation, x, found, loop, ending, status, widest_gap)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(inout) :: x(:, :, :)
      type(feedback), intent(inout) :: found
      type(closed_loop), target, intent(inout) :: loop
      integer, intent(out) :: ending
      integer, intent(inout) :: status
      real(dp), intent(inout), optional :: widest_gap
      real(dp), allocatable :: step(:, :), gain_step(:, :)
      real(dp) :: own, last_own, given(2), last_given(2), first_given(2), results(2)
      integer :: count, words, slow_steps
      logical :: solved, settled, still, contracts

      ending = failed
      settled = .false.
      contracts = .false.
      slow_steps = 0
      call reserve(step, equation%n, equation%n, status)
      call reserve(gain_step, equation%m, equation%n, status)
      words = 2
      last_own = 0
      first_given = 0
      last_given = huge(given)
      do count = 1, most_steps
         if (status == status_no_memory) return
         if (count > 1 .or. .not. found%exists) call evaluate(equation, x, words, found, status)
         if (.not. found%exists) return
         if (.not. (contracts .or. serves(loop, equation, found%gain))) call close_loop(equation, found%gain, loop, status)
         if (.not. loop%stable .or. loop%gap == 0) return
         if (present(widest_gap)) widest_gap = max(widest_gap, loop%gap)
         call find_step(equation, found, loop, step, gain_step, solved, status)
         if (.not. solved) return
         own = size_in_own_units(equation, loop, x(:, :, 1), step)
         given = [size_as_given(equation%rows, step, equation%rows, .false.), &
                  size_as_given(equation%inputs, gain_step, equation%states, .true.)]
         results = [size_as_given(equation%rows, x(:, :, 1), equation%rows, .false.), &
                    size_as_given(equation%inputs, found%gain, equation%states, .true.)]
         still = bears(loop, equation, gain_step)
         found%gain(:, :) = found%gain + gain_step
         call accumulate(step, x)
         call renormalize(x)

         settled = own <= min(eps, superlinear*last_own) .or. (own <= noise .and. (settled .or. count == 1))
         if (own <= min(near, last_own) .and. .not. settled) slow_steps = slow_steps + 1
         if (slow_steps >= creeping_steps) ending = merge(marginal, creeping, own <= noise .and. .not. settled)
         ! A result that is exactly zero stays as large as its steps, however fast they shrink.
         if (count == 1) first_given = given
         results = max(results, eps**2*first_given)
         if (settled .and. still .and. all(given <= eps*results .or. (words == 3 .and. given > progress*last_given))) then
            ending = merge(converged, stalled, all(given <= harmless*results))
            if (.not. survives_rounding(loop, equation, found%gain, status)) ending = creeping
            if (count <= creeping_steps) return
            if (.not. survives_noise(equation, x(:, :, 1), found, loop, step, gain_step, status)) ending = creeping
            return
         end if
         if (ending == marginal) return
         last_given = merge(given, huge(given), words == 3)
         if (count > 1 .and. own <= sqrt(eps) .and. own > superlinear*last_own) words = 3
         if (loop%gap < gap_for_two_words .or. settled) words = 3
         contracts = loop%gap > safe_gap .and. own <= small_step .and. (count == 1 .or. own <= contraction*last_own) &
                     .and. (still .or. count == 1)
         last_own = own
      end do
   end subroutine refine_by_newton

   !> The rounding errors of a step act like a tiny weight on every state, which can hold a marginal pole just inside the
   !> boundary. So a weight well above them must leave the loop as it is.
   logical function survives_noise(equation, x, found, loop, step, gain_step, status) result(survives)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: x(:, :)
      type(feedback), intent(inout) :: found
      type(closed_loop), target, intent(inout) :: loop
      real(dp), contiguous, intent(out) :: step(:, :), gain_step(:, :)
      integer, intent(inout) :: status
      real(dp), parameter :: tiny_weight = 2.0_dp**(-135)

      found%residual(:, :) = 0
      call add_to_diagonal(tiny_weight*largest(x)*max(largest(loop%a), merge(1.0_dp, 0.0_dp, equation%discrete)), found%residual)
      call find_step(equation, found, loop, step, gain_step, survives, status)
      if (survives) survives = bears(loop, equation, gain_step)
   end function survives_noise

   !> The changes of X and of the gain that cancel the residual, to first order. They are undefined unless it is `solved`.
   subroutine find_step(equation, found, loop, step, gain_step, solved, status)
      type(riccati_equation), intent(in) :: equation
      type(feedback), intent(inout) :: found
      type(closed_loop), target, intent(inout) :: loop
      real(dp), contiguous, intent(out) :: step(:, :), gain_step(:, :)
      logical, intent(out) :: solved
      integer, intent(inout) :: status
      real(dp) :: report(report_length)
      integer :: outcome

      outcome = status_ok
      call find_solution(0, loop%inverse, found%residual, step, report, outcome)
      solved = outcome == status_ok .and. report(report_scale) == 1
      if (.not. solved) return
      step = -step
      call follow_with_gain(equation, found, loop, step, gain_step, status)
      solved = status /= status_no_memory
   end subroutine find_step

   !> To first order the gain changes by V \ B' step E, or in discrete time by V \ B' step (A - B K).
   subroutine follow_with_gain(equation, found, loop, step, gain_step, status)
      type(riccati_equation), intent(in) :: equation
      type(feedback), intent(in) :: found
      type(closed_loop), intent(in) :: loop
      real(dp), intent(in) :: step(:, :)
      real(dp), intent(out) :: gain_step(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: half(:, :)

      call reserve(half, equation%m, equation%n, status)
      if (status == status_no_memory) return
      call gemm('T', 'N', 1.0_dp, equation%plant(:, equation%n + 1:, 1), step, 0.0_dp, half)
      if (equation%discrete) then
         call gemm('N', 'N', 1.0_dp, half, loop%a, 0.0_dp, gain_step)
      else if (allocated(equation%e)) then
         call gemm('N', 'N', 1.0_dp, half, equation%e(:, :, 1), 0.0_dp, gain_step)
      else
         gain_step = half
      end if
      call divide(found%factors, found%pivots(:equation%m), gain_step)
   end subroutine follow_with_gain

   !> The largest entry of the step over sqrt(X_ii X_jj), which no change of units alters. Where the terms of the equation
   !> cancel, X may be zero, and then counts as their rounding error.
   pure real(dp) function size_in_own_units(equation, loop, x, step) result(ratio)
      type(riccati_equation), intent(in) :: equation
      type(closed_loop), intent(in) :: loop
      real(dp), intent(in) :: x(:, :), step(:, :)
      real(dp) :: floor, root
      integer :: i, j

      floor = scale(eps*largest(equation%weights(:equation%n, :equation%n, 1))/forward_norm(loop%inverse), &
                    -forward_power(loop%inverse))
      floor = max(least_entry*max(largest(x), floor), tiny(floor))
      ratio = 0
      do j = 1, size(x, 2)
         root = sqrt(abs(x(j, j)))
         do i = 1, j
            ratio = max(ratio, abs(step(i, j))/max(sqrt(abs(x(i, i)))*root, abs(x(i, j)), floor))
         end do
      end do
   end function size_in_own_units

   !> The largest entry, with the rows multiplied by `left`, and the columns multiplied or divided by `right`.
   pure real(dp) function size_as_given(left, matrix, right, divides) result(top)
      real(dp), intent(in) :: left(:), matrix(:, :), right(:)
      logical, intent(in) :: divides
      real(dp) :: factor
      integer :: i, j

      top = 0
      do j = 1, size(matrix, 2)
         factor = merge(1/right(j), right(j), divides)
         do i = 1, size(matrix, 1)
            top = max(top, abs(matrix(i, j))*(left(i)*factor))
         end do
      end do
   end function size_as_given
end module newton
