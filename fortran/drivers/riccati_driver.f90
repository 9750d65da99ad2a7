!> Riccati equations: the results of the search in the caller's coordinates, and the figures of a given X.
module riccati_driver
   use closed_loops, only: close_loop, find_loop_matrix
   use constants, only: dp, eps, flag_want_condition, flag_want_error, has, report_retries, report_error, report_gap, &
                        report_length, report_rcond, report_residual, report_separation, status_no_convergence, &
                        status_no_memory, status_ok, status_overflow, status_unstable
   use extended_algebra, only: divide_from_left, multiply_from_right, word_precision
   use extended_products, only: reserve_zero, round_to
   use newton, only: iterate, refine_by_newton
   use newton_verdict, only: rounding_level
   use norms, only: is_finite, largest, safe_frobenius
   use rearrange, only: copy
   use riccati_bases, only: transform_symmetric
   use riccati_condition, only: estimate_riccati_condition
   use riccati_equations, only: equilibrate_riccati, riccati_data, riccati_equation
   use riccati_residual, only: evaluate, find_update_gain
   use riccati_search, only: search
   use scaling, only: scale_both
   use schur_basis, only: change_to_schur_basis
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: solve_riccati, find_closed_loop, judge_riccati

   !> The second Schur basis takes up what the first has left under the diagonal.
   integer, parameter :: bases_for_poles = 2
contains
   !> The report gets the error, the gap of the closed loop, and as its detail the number of further tries. If a mode is in the
   !> way, the status says how.
   subroutine solve_riccati(given, x, gain, update, mode, report, status)
      type(riccati_data), intent(in) :: given
      real(dp), contiguous, intent(out) :: x(:, :), gain(:, :)
      real(dp), contiguous, intent(out), optional :: update(:, :)
      complex(dp), intent(inout) :: mode
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(riccati_equation) :: equation
      type(iterate), target :: state
      integer :: retries

      call search(given, eps, equation, state, mode, retries, status)
      if (status /= status_ok) return
      report(report_gap) = state%loop%gap
      report(report_retries) = retries
      call return_gains(equation, state, gain, update, status)
      if (allocated(equation%left)) call transform_symmetric(equation%left, 2, state%x, status)
      if (status /= status_ok) return
      call scale_both(equation%rows, state%x(:, :, 1), equation%rows, x)
      report(report_error) = relative_error(equation%rows, state%x, x)
      if (.not. is_finite(largest(x))) status = status_overflow
   end subroutine solve_riccati

   subroutine return_gains(equation, state, gain, update, status)
      type(riccati_equation), intent(in) :: equation
      type(iterate), intent(inout) :: state
      real(dp), contiguous, intent(out) :: gain(:, :)
      real(dp), contiguous, intent(out), optional :: update(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: words(:, :, :)
      integer :: j

      if (allocated(equation%right)) then
         call evaluate_again(equation, state, status)
         if (status == status_ok) call multiply_from_right(state%found%extended_gain, equation%right, 3, status)
         if (status /= status_ok) return
         call round_to(state%found%extended_gain, state%found%gain)
      end if
      do j = 1, equation%n
         gain(:, j) = (equation%inputs(:equation%m)/equation%states(j))*state%found%gain(:, j)
      end do
      if (.not. is_finite(largest(gain))) status = status_overflow
      if (.not. present(update)) return
      call find_update_gain(equation, state%x, state%found, words, status)
      if (allocated(equation%left)) call multiply_from_right(words, equation%left, 3, status)
      if (status == status_no_memory) return
      call round_to(words, update)
      do j = 1, equation%n
         update(:, j) = (equation%inputs(:equation%m)*equation%rows(j))*update(:, j)
      end do
   end subroutine return_gains

   !> The last step of Newton's method has corrected only the first word of the gain.
   subroutine evaluate_again(equation, state, status)
      type(riccati_equation), intent(in) :: equation
      type(iterate), intent(inout) :: state
      integer, intent(inout) :: status

      call evaluate(equation, state%x, 3, state%found, status)
      if (status == status_ok .and. .not. state%found%exists) status = status_no_convergence
   end subroutine evaluate_again

   !> Two matrices that are similar to the closed loop. A loop of high gain magnifies the last bits of K, so they are formed from
   !> all the words of X. The first is rounded as it is, which keeps any grading, and the second in its Schur basis.
   subroutine find_closed_loop(given, loop, status)
      type(riccati_data), intent(in) :: given
      real(dp), contiguous, intent(out) :: loop(:, :, :)
      integer, intent(inout) :: status
      type(riccati_equation) :: equation
      type(iterate), target :: state
      real(dp), allocatable :: words(:, :, :), basis(:, :, :)
      complex(dp) :: mode
      real(dp) :: error
      integer :: k
      logical :: found

      mode = 0
      call search(given, rounding_level, equation, state, mode, k, status)
      if (status == status_ok) call evaluate_again(equation, state, status)
      if (status /= status_ok) return
      call find_loop_matrix(equation, state%found, words, status)
      if (allocated(equation%e)) call divide_from_left(equation%e, words, word_precision**3, error, status)
      if (status /= status_ok) return
      call copy(words(:, :, 1), loop(:, :, 1))
      do k = 1, bases_for_poles
         call change_to_schur_basis(words, basis, found, status)
      end do
      if (status == status_ok) call copy(words(:, :, 1), loop(:, :, 2))
   end subroutine find_closed_loop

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
      type(iterate), target :: state
      real(dp), allocatable :: scratch(:, :), reciprocals(:)

      call equilibrate_riccati(given, .false., equation, status)
      call reserve_zero(state%x, equation%n, equation%n, 2, status)
      call reserve(scratch, equation%n, equation%n, status)
      call reserve(reciprocals, equation%n, status)
      if (status == status_no_memory) return
      reciprocals(:) = 1/equation%rows
      call scale_both(reciprocals, x, reciprocals, state%x(:, :, 1))
      call evaluate(equation, state%x, 2, state%found, status)
      if (state%found%exists) then
         call return_gains(equation, state, gain, update, status)
         reciprocals(:) = 1/equation%states
         call scale_both(reciprocals, state%found%residual, reciprocals, scratch)
         report(report_residual) = relative_residual(given, x, gain, scratch)
         if (.not. (has(flags, flag_want_condition) .or. has(flags, flag_want_error))) return
         call close_loop(equation, state%found, state%loop, status)
      end if
      if (status == status_ok .and. .not. state%loop%stable) status = status_unstable
      if (status /= status_ok) return
      report(report_gap) = state%loop%gap
      if (has(flags, flag_want_condition)) then
         call estimate_riccati_condition(equation, state%x(:, :, 1), state%found, state%loop, &
                                         report(report_separation), report(report_rcond), status)
      end if
      if (.not. has(flags, flag_want_error)) return
      call refine_by_newton(equation, .true., eps, state, status)
      report(report_error) = 1
      if (state%has_converged) report(report_error) = relative_error(equation%rows, state%x, x)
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
end module riccati_driver
