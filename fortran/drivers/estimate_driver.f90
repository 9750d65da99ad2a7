!> SB03QD and SB03SD once the Schur form is there, and their extension to an E, to factors and to the sharp estimator.
module estimate_driver
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use accuracy, only: estimate_condition, estimate_error
   use constants, only: dp, flag_scaled, flag_sharp, flag_want_condition, flag_want_error, has, report_error, report_gap, &
                        report_length, report_rcond, report_separation, status_no_memory, status_ok, status_perturbed
   use inverse_operators, only: direct, forward_power, inverse_operator, left, prepare_inverse, test_operator
   use norms, only: largest, one_norm
   use parallel_tasks, only: run_tasks, thread_limit
   use scaling, only: rescale
   use schur_forms, only: schur_form
   use single_precision_maps, only: suits_single_precision
   use solved_equations, only: solved_equation
   implicit none(type, external)
   private
   public :: estimate_accuracy, estimate_with_inverse

   !> Between these orders SLICOT's condition and error are estimated side by side. Under them a helper's start costs more
   !> than it saves. Over them the products keep all threads busy as it is, and the memory would count.
   integer, parameter :: side_by_side_orders(2) = [48, 2000]

   type :: estimates
      type(solved_equation), pointer :: equation
      type(inverse_operator), pointer :: inverse
      real(dp) :: inverse_norm = 0, separation = 0, rcond = 0, error = 1
      integer :: statuses(0:1) = status_ok
   end type estimates
contains
   !> Spends the equation.
   subroutine estimate_accuracy(flags, form, equation, report, status)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: form
      type(solved_equation), intent(inout) :: equation
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(inverse_operator), target :: inverse
      real(dp) :: separation, rcond, error
      logical :: sharp, done

      sharp = has(flags, flag_sharp)
      if (.not. (sharp .or. allocated(equation%sides(left)%e))) then
         call try_special_cases(equation, separation, rcond, error, done)
         if (done) call report_figures(flags, separation, rcond, error, report)
         if (done) return
      end if
      if (has(flags, flag_scaled)) then
         call prepare_inverse(form, equation%discrete, equation%transposed, 2, sharp, inverse, status)
      else
         call prepare_inverse(form, equation%discrete, equation%transposed, 2, sharp, inverse, status, equation%sides(left)%size)
      end if
      call estimate_with_inverse(flags, inverse, equation, report, status)
   end subroutine estimate_accuracy

   !> With flag_scaled the inverse has a size of its own, and the forms' q take up the difference.
   subroutine estimate_with_inverse(flags, inverse, equation, report, status)
      integer, intent(in) :: flags
      type(inverse_operator), target, intent(inout) :: inverse
      type(solved_equation), target, intent(in) :: equation
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(estimates), target :: found
      logical :: sharp, singular, side_by_side
      integer :: side

      if (status == status_no_memory) return
      sharp = has(flags, flag_sharp)
      do side = left, merge(inverse%right, 0, has(flags, flag_scaled))
         call rescale((equation%sides(left)%size%operator_power - forward_power(inverse))/2, inverse%forms(side)%q)
      end do
      call test_operator(inverse, report, singular, status)
      inverse%steers_in_single = suits_single_precision(inverse, report(report_gap)) .and. .not. has(flags, flag_scaled)
      side_by_side = has(flags, flag_want_condition) .and. has(flags, flag_want_error) .and. .not. sharp .and. &
                     size(equation%x, 1) >= side_by_side_orders(1) .and. size(equation%x, 1) <= side_by_side_orders(2)
      if (side_by_side) side_by_side = thread_limit() > 1
      if (side_by_side) then
         found = estimates(equation, inverse)
         call run_tasks(2, c_funloc(estimate_part), c_loc(found))
         if (any(found%statuses == status_no_memory)) status = status_no_memory
      else
         if (has(flags, flag_want_condition) .or. sharp) then
            call estimate_condition(equation, inverse, sharp, found%inverse_norm, found%separation, found%rcond, status)
         end if
         ! The Schur form's errors were made in other units, and cannot be weighed against this norm.
         if (has(flags, flag_scaled)) found%inverse_norm = 0
         if (has(flags, flag_want_error)) call estimate_error(equation, inverse, sharp, found%inverse_norm, found%error, status)
      end if
      if (status == status_no_memory) return
      if (singular) status = status_perturbed
      call report_figures(flags, found%separation, found%rcond, found%error, report)
   end subroutine estimate_with_inverse

   !> The condition takes longer, so it stays with the caller, whose products a helper that is done can then share.
   subroutine estimate_part(address, task) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: task
      type(estimates), pointer :: job
      type(inverse_operator), target :: own

      call c_f_pointer(address, job)
      associate (equation => job%equation, status => job%statuses(task))
         if (task == 0) then
            call estimate_condition(equation, job%inverse, .false., job%inverse_norm, job%separation, job%rcond, status)
         else
            ! An inverse holds the workspace of its solves.
            call prepare_inverse(job%inverse%forms(left), equation%discrete, equation%transposed, 2, .false., own, status, &
                                 job%inverse%directions(direct, left)%pencil%size)
            own%steers_in_single = job%inverse%steers_in_single
            call estimate_error(equation, own, .false., 0.0_dp, job%error, status)
         end if
      end associate
   end subroutine estimate_part

   pure subroutine report_figures(flags, separation, rcond, error, report)
      integer, intent(in) :: flags
      real(dp), intent(in) :: separation, rcond, error
      real(dp), intent(inout) :: report(report_length)

      if (has(flags, flag_want_condition)) report(report_separation) = separation
      if (has(flags, flag_want_condition)) report(report_rcond) = rcond
      if (has(flags, flag_want_error)) report(report_error) = error
   end subroutine report_figures

   !> SLICOT gives fixed figures for A = 0 and A = I. One of the two is singular, and the other has the solution in sight.
   subroutine try_special_cases(equation, separation, rcond, error, done)
      type(solved_equation), intent(inout) :: equation
      real(dp), intent(out) :: separation, rcond, error
      logical, intent(out) :: done
      real(dp) :: diagonal, multiple, x_norm
      integer :: j

      done = .false.
      separation = 0
      rcond = 0
      error = 1
      associate (a => equation%sides(left)%a, sizes => equation%sides(left)%size)
         diagonal = scale(a(1, 1), sizes%a_power)
         if (diagonal /= 0 .and. diagonal /= 1) return
         do j = 1, size(a, 2)
            if (a(j, j) /= a(1, 1) .or. any(a(:j - 1, j) /= 0) .or. any(a(j + 1:, j) /= 0)) return
         end do
         ! The scaled operator is this multiple of the identity.
         multiple = merge(-sizes%identity**2, 2*a(1, 1), equation%discrete)
      end associate
      done = .true.
      if (equation%discrete .eqv. diagonal == 1) return

      separation = merge(1, 2, equation%discrete)
      rcond = merge(1, 0, largest(equation%x) > 0)
      x_norm = one_norm(equation%x)
      equation%c(:, :) = equation%x - equation%c/multiple
      error = one_norm(equation%c)
      if (error > 0) error = error/max(error, x_norm)
   end subroutine try_special_cases
end module estimate_driver
