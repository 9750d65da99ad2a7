!> Newton's method on a Riccati equation (Kleinman, 1968; Hewer, 1971), with X in two words and its residual in extra
!> precision. Each step is a Lyapunov solve on the closed loop, whose Schur form also proves that X stabilizes.
module newton
   use blas, only: gemm
   use closed_loops, only: close_loop, closed_loop, least_gap, move_of, serves
   use constants, only: dp, eps, report_length, report_scale, safe_gap, status_no_memory, status_ok
   use extended_products, only: accumulate, renormalize
   use inverse_operators, only: forward_norm, forward_power
   use lu, only: divide
   use newton_verdict, only: contracting, converged, judge_step, slow, stalled, step_sizes
   use norms, only: largest
   use rearrange, only: add_to_diagonal
   use riccati_equations, only: riccati_equation, sizes_as_given
   use riccati_residual, only: evaluate, feedback
   use solve_driver, only: find_solution
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: iterate, refine_by_newton

   !> X in two words, with its gain and its closed loop. Those are either empty or belong to X.
   type :: iterate
      real(dp), allocatable :: x(:, :, :)
      type(feedback) :: found
      type(closed_loop) :: loop
      logical :: has_converged = .false.
   end type iterate

   !> From a rough start the steps first halve, and 53 of those would reach the last bit.
   integer, parameter :: most_steps = 100
   !> A residual of two words is too short under this gap, and for an equation that is hard enough to need more steps.
   real(dp), parameter :: gap_for_two_words = 2.0_dp**24
   integer, parameter :: steps_in_two_words = 3
   !> An entry of X counts as at least this share of the largest, since one that is zero has no digits to find.
   real(dp), parameter :: least_entry = 2.0_dp**(-24)
contains
   !> Unless it is `patient`, it gives up at the first slow step.
   subroutine refine_by_newton(equation, patient, tolerance, state, status)
      type(riccati_equation), intent(in) :: equation
      logical, intent(in) :: patient
      real(dp), intent(in) :: tolerance
      type(iterate), target, intent(inout) :: state
      integer, intent(inout) :: status
      real(dp), allocatable :: step(:, :), gain_step(:, :)
      type(step_sizes) :: this, last
      real(dp) :: least_results(2)
      integer :: count, verdict
      logical :: solved, was_slow

      state%has_converged = .false.
      verdict = slow
      was_slow = .false.
      least_results = 0
      call reserve(step, equation%n, equation%n, status)
      call reserve(gain_step, equation%m, equation%n, status)
      associate (found => state%found, loop => state%loop)
         do count = 1, most_steps
            if (status == status_no_memory) return
            if (allocated(equation%left) .or. count > steps_in_two_words .or. (count > 1 .and. loop%gap < gap_for_two_words)) &
               this%words = 3
            if (count > 1 .or. .not. found%exists) call evaluate(equation, state%x, this%words, found, status)
            if (.not. found%exists) return
            if (verdict /= contracting .or. loop%gap <= safe_gap) then
               if (.not. serves(loop, equation, found%gain)) call close_loop(equation, found, loop, status)
            end if
            call find_step(equation, found, loop, step, gain_step, solved, status)
            if (.not. solved) return
            this%relative = size_in_own_units(equation, loop, state%x(:, :, 1), step)
            this%changes = sizes_as_given(equation, step, gain_step, status)
            this%results = sizes_as_given(equation, state%x(:, :, 1), found%gain, status)
            ! A result that is exactly zero stays as large as its steps, however fast they shrink.
            if (count == 1) least_results = eps**2*this%changes
            this%results = max(this%results, least_results)
            this%move = move_of(loop, equation, gain_step)
            found%gain(:, :) = found%gain + gain_step
            call accumulate(step, state%x)
            call renormalize(state%x)

            verdict = judge_step(this, last, tolerance)
            if (verdict == converged .or. verdict == stalled .or. (verdict == slow .and. .not. patient)) exit
            was_slow = was_slow .or. verdict == slow
            last = this
         end do
      end associate
      state%has_converged = verdict == converged .and. status /= status_no_memory
      if (state%has_converged .and. this%words == 3) &
         state%has_converged = withstands_rounding(equation, was_slow, state, step, gain_step, status)
   end subroutine refine_by_newton

   !> Rounding errors act like a tiny weight on every state, so the step for such a weight shows two ways in which an iteration can
   !> seem to converge. If the iteration `was_slow`, a weight that moves the loop may be all that holds a marginal pole inside the
   !> boundary. And if the weight is magnified by 1 / eps beyond what the slowest pole explains, the solver may have no digit in
   !> that direction, and its steps would then say nothing of the error.
   logical function withstands_rounding(equation, was_slow, state, step, gain_step, status) result(withstands)
      type(riccati_equation), intent(in) :: equation
      logical, intent(in) :: was_slow
      type(iterate), target, intent(inout) :: state
      real(dp), contiguous, intent(out) :: step(:, :), gain_step(:, :)
      integer, intent(inout) :: status
      !> Well above the rounding errors of three words, relative to the terms of the equation.
      real(dp), parameter :: tiny_weight = 2.0_dp**(-135)

      associate (loop => state%loop)
         state%found%residual(:, :) = 0
         call add_to_diagonal(scale(forward_norm(loop%inverse), forward_power(loop%inverse)), state%found%residual)
         call find_step(equation, state%found, loop, step, gain_step, withstands, status)
         if (withstands .and. was_slow) withstands = tiny_weight*largest(state%x(:, :, 1))*move_of(loop, equation, gain_step) <= 1
         if (.not. withstands .or. 4*eps*largest(step)*min(1.0_dp, loop%gap/least_gap) <= 1) return
      end associate
      withstands = takes_back(equation, state, step, gain_step, status)
   end function withstands_rounding

   !> Whether a step takes back most of a small error in this direction, which is destroyed.
   logical function takes_back(equation, state, direction, gain_step, status)
      type(riccati_equation), intent(in) :: equation
      type(iterate), target, intent(inout) :: state
      real(dp), contiguous, intent(inout) :: direction(:, :)
      real(dp), contiguous, intent(out) :: gain_step(:, :)
      integer, intent(inout) :: status
      !> Far above the last bit of two words, and with a negligible square.
      real(dp), parameter :: share = 2.0_dp**(-70)
      type(feedback) :: before, after
      real(dp), allocatable :: moved(:, :, :), step(:, :)

      takes_back = .false.
      call reserve(moved, equation%n, equation%n, 2, status)
      call reserve(step, equation%n, equation%n, status)
      if (status == status_no_memory) return
      direction = direction*(share*largest(state%x(:, :, 1))/largest(direction))
      moved(:, :, :) = state%x
      step(:, :) = direction
      call accumulate(step, moved)
      call evaluate(equation, state%x, 3, before, status)
      call evaluate(equation, moved, 3, after, status)
      if (.not. (before%exists .and. after%exists)) return
      after%residual(:, :) = after%residual - before%residual
      call find_step(equation, after, state%loop, step, gain_step, takes_back, status)
      if (.not. takes_back) return
      step(:, :) = step + direction
      takes_back = 4*largest(step) <= largest(direction)
   end function takes_back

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

      solved = loop%stable .and. loop%gap > 0
      if (.not. solved) return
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
end module newton
