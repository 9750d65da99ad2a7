!> Riccati equations: equilibrate, find a first solution, and refine it by Newton's method. The first solution only
!> proposes. Whatever is returned has converged on the caller's own data, with a stable closed loop.
module riccati_driver
   use closed_loops, only: close_loop, closed_loop
   use constants, only: dp, eps, flag_want_condition, flag_want_error, has, report_detail, report_error, report_gap, &
                        report_length, report_rcond, report_residual, report_separation, status_marginal, &
                        status_no_convergence, status_no_memory, status_ok, status_overflow, status_unreachable, status_unstable
   use doubling, only: solve_by_doubling
   use extended_products, only: reserve_zero
   use newton, only: converged, creeping, failed, marginal, refine_by_newton, stalled
   use norms, only: is_finite, largest, safe_frobenius
   use obstacles, only: find_boundary_mode, find_unreachable_mode
   use riccati_condition, only: estimate_riccati_condition
   use riccati_equations, only: equilibrate_riccati, given_units, nearest_units, riccati_data, riccati_equation, unit_free
   use riccati_residual, only: evaluate, feedback, find_update_gain
   use scaling, only: scale_both
   use stable_subspace, only: solve_by_subspace
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: solve_riccati, judge_riccati, explain_riccati

   !> The first solutions, from the cheapest on. The even ones add this share of the data's size to Q, so that it sees every
   !> mode and moves every pole off the boundary.
   integer, parameter :: last_doubling = 2, starts = 4
   real(dp), parameter :: extra_share = sqrt(eps)
   !> Rounding alone does not move a pole from the boundary to this gap.
   real(dp), parameter :: clear_gap = 1e6_dp
contains
   !> The report gets the error, the gap of the closed loop, and as its detail how many first solutions have failed.
   !> If there is no solution, it gets the widest gap of any closed loop on the way.
   subroutine solve_riccati(given, x, gain, update, report, status)
      type(riccati_data), intent(in) :: given
      real(dp), contiguous, intent(out) :: x(:, :), gain(:, :)
      real(dp), contiguous, intent(out), optional :: update(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(riccati_equation) :: equation
      type(feedback) :: found
      type(closed_loop), target :: loop
      real(dp), allocatable :: words(:, :, :)
      real(dp) :: extra_weight, widest_gap
      integer :: units, start, ending
      logical :: solved, answered

      answered = .false.
      widest_gap = 0
      each_scaling: do units = nearest_units, given_units
         call equilibrate_riccati(given, units, equation, status)
         do start = 1, starts
            call reserve_zero(words, equation%n, equation%n, 2, status)
            if (status == status_no_memory) return
            extra_weight = merge(extra_weight_of(equation), 0.0_dp, mod(start, 2) == 0)
            if (start <= last_doubling) call solve_by_doubling(equation, extra_weight, words(:, :, 1), solved, status)
            if (start > last_doubling) call solve_by_subspace(equation, extra_weight, words(:, :, 1), solved, status)
            ending = failed
            found%exists = .false.
            loop%stable = .false.
            if (solved) call refine_by_newton(equation, words, found, loop, ending, status, widest_gap)
            if (status == status_no_memory) return
            ! In bad units, rounding can make a marginal pole look well damped.
            if (units /= given_units .and. .not. answered) report(report_gap) = widest_gap
            if (ending == marginal) exit each_scaling
            if (ending == creeping) cycle each_scaling
            if (ending == failed) cycle
            report(report_gap) = loop%gap
            report(report_detail) = starts*(units - 1) + start - 1
            call scale_both(equation%rows, words(:, :, 1), equation%rows, x)
            report(report_error) = relative_error(equation%rows, words, x)
            call return_gains(equation, words, found, gain, update, status)
            if (status == status_ok .and. .not. is_finite(largest(x))) status = status_overflow
            if (ending == converged .or. status /= status_ok) return
            ! Other units may resolve a result that these cannot tell from zero.
            answered = .true.
            cycle each_scaling
         end do
      end do each_scaling
      if (.not. answered) status = status_no_convergence
   end subroutine solve_riccati

   subroutine return_gains(equation, x, found, gain, update, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(in) :: x(:, :, :)
      type(feedback), intent(inout) :: found
      real(dp), contiguous, intent(out) :: gain(:, :)
      real(dp), contiguous, intent(out), optional :: update(:, :)
      integer, intent(inout) :: status
      integer :: j

      do j = 1, equation%n
         gain(:, j) = (equation%inputs(:equation%m)/equation%states(j))*found%gain(:, j)
      end do
      if (.not. is_finite(largest(gain))) status = status_overflow
      if (.not. present(update)) return
      call find_update_gain(equation, x, found, update, status)
      do j = 1, equation%n
         update(:, j) = (equation%inputs(:equation%m)*equation%rows(j))*update(:, j)
      end do
   end subroutine return_gains

   !> The gains and the residual of an X from anywhere, and the figures that the flags ask for. It is status_unstable if X has
   !> no gain, or if a figure is asked for and the gain does not stabilize.
   subroutine judge_riccati(flags, given, x, gain, update, report, status)
      integer, intent(in) :: flags
      type(riccati_data), intent(in) :: given
      real(dp), contiguous, intent(in) :: x(:, :)
      real(dp), contiguous, intent(out) :: gain(:, :)
      real(dp), contiguous, intent(out), optional :: update(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(riccati_equation) :: equation
      type(feedback) :: found
      type(closed_loop), target :: loop
      real(dp), allocatable :: words(:, :, :), scratch(:, :), reciprocals(:)
      integer :: ending

      call equilibrate_riccati(given, nearest_units, equation, status)
      call reserve_zero(words, equation%n, equation%n, 2, status)
      call reserve(scratch, equation%n, equation%n, status)
      call reserve(reciprocals, equation%n, status)
      if (status == status_no_memory) return
      reciprocals(:) = 1/equation%rows
      call scale_both(reciprocals, x, reciprocals, words(:, :, 1))
      call evaluate(equation, words, 2, found, status)
      if (found%exists) then
         call return_gains(equation, words, found, gain, update, status)
         reciprocals(:) = 1/equation%states
         call scale_both(reciprocals, found%residual, reciprocals, scratch)
         report(report_residual) = relative_residual(given, x, gain, scratch)
         if (.not. (has(flags, flag_want_condition) .or. has(flags, flag_want_error))) return
         call close_loop(equation, found%gain, loop, status)
      end if
      if (status == status_ok .and. .not. loop%stable) status = status_unstable
      if (status /= status_ok) return
      report(report_gap) = loop%gap
      if (has(flags, flag_want_condition)) call estimate_riccati_condition(equation, words(:, :, 1), found, loop, &
                                                                           report(report_separation), report(report_rcond), status)
      if (.not. has(flags, flag_want_error)) return
      call refine_by_newton(equation, words, found, loop, ending, status)
      report(report_error) = 1
      if (ending <= stalled) report(report_error) = relative_error(equation%rows, words, x)
   end subroutine judge_riccati

   !> The Frobenius norm of the residual, over the sum of the bounds on its terms.
   pure real(dp) function relative_residual(given, x, gain, residual)
      type(riccati_data), intent(in) :: given
      real(dp), intent(in) :: x(:, :), gain(:, :), residual(:, :)
      real(dp) :: a_norm, e_norm, x_norm, w_norm, bound

      a_norm = safe_frobenius(given%a)
      x_norm = safe_frobenius(x)
      e_norm = 1
      if (associated(given%e)) e_norm = safe_frobenius(given%e)
      w_norm = safe_frobenius(given%b)*x_norm*merge(a_norm, e_norm, given%discrete)
      if (associated(given%s)) w_norm = w_norm + safe_frobenius(given%s)
      bound = merge(a_norm*x_norm*a_norm + e_norm*x_norm*e_norm, 2*a_norm*x_norm*e_norm, given%discrete) &
              + w_norm*safe_frobenius(gain) + safe_frobenius(given%q)
      relative_residual = safe_frobenius(residual)/max(bound, tiny(bound))
   end function relative_residual

   !> The largest error of x, relative to the largest entry of the two words of the exact solution.
   pure real(dp) function relative_error(rows, exact, x) result(error)
      real(dp), intent(in) :: rows(:), exact(:, :, :), x(:, :)
      real(dp) :: top, factor
      integer :: i, j

      top = max(largest(x), tiny(top))
      error = 0
      do j = 1, size(x, 2)
         do i = 1, j
            factor = rows(i)*rows(j)
            top = max(top, abs(factor*exact(i, j, 1)))
            error = max(error, abs((factor*exact(i, j, 1) - x(i, j)) + factor*exact(i, j, 2)))
         end do
      end do
      error = error/top
   end function relative_error

   !> For an equation that could not be solved. The status gives the cause, if one is found, and `mode` its eigenvalue.
   !> A gain that has stabilized with a clear gap proves that no mode is out of reach, however weak its coupling.
   subroutine explain_riccati(given, widest_gap, mode, status)
      type(riccati_data), intent(in) :: given
      real(dp), intent(in) :: widest_gap
      complex(dp), intent(out) :: mode
      integer, intent(inout) :: status
      type(riccati_equation) :: equation
      logical :: found

      mode = 0
      call equilibrate_riccati(given, unit_free, equation, status)
      if (status == status_no_memory) return
      found = .false.
      if (widest_gap < clear_gap) call find_unreachable_mode(equation, mode, found, status)
      if (status /= status_ok) return
      if (found) then
         status = status_unreachable
      else
         call find_boundary_mode(equation, mode, found, status)
         if (status == status_ok) status = merge(status_marginal, status_no_convergence, found)
      end if
   end subroutine explain_riccati

   pure real(dp) function extra_weight_of(equation)
      type(riccati_equation), intent(in) :: equation

      associate (n => equation%n)
         extra_weight_of = extra_share*max(largest(equation%plant(:, :n, 1)), largest(equation%weights(:n, :n, 1)))
      end associate
   end function extra_weight_of
end module riccati_driver
