!> SB03QD and SB03SD once the Schur form is there, and their extension to an E, to factors and to the sharp estimator.
module estimate_driver
   use accuracy, only: estimate_condition, estimate_error
   use constants, only: dp, flag_scaled, flag_sharp, flag_want_condition, flag_want_error, has, report_error, report_length, &
                        report_rcond, report_separation, status_no_memory, status_perturbed
   use inverse_operators, only: direct, inverse_operator, prepare_inverse
   use norms, only: largest, one_norm
   use scaling, only: rescale
   use schur_forms, only: schur_form
   use solvability, only: test_singularity
   use solved_equations, only: solved_equation
   implicit none(type, external)
   private
   public :: estimate_accuracy
contains
   !> Spends the equation.
   subroutine estimate_accuracy(flags, form, equation, report, status)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: form
      type(solved_equation), intent(inout) :: equation
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(inverse_operator), target :: inverse
      real(dp) :: inverse_norm, separation, rcond, error
      logical :: sharp, settled, singular

      sharp = has(flags, flag_sharp)
      separation = 0
      rcond = 0
      error = 1
      settled = .false.
      if (.not. (sharp .or. allocated(equation%e))) call try_special_cases(equation, separation, rcond, error, settled)
      if (.not. settled) then
         call prepare_inverse_of(equation, form, has(flags, flag_scaled), sharp, inverse, status)
         if (status == status_no_memory) return
         call test_singularity(form, inverse%directions(direct)%pencil, report, singular, status)
         inverse_norm = 0
         if (has(flags, flag_want_condition) .or. sharp) then
            call estimate_condition(equation, inverse, sharp, inverse_norm, separation, rcond, status)
         end if
         ! The reduction's errors were made in other units, and cannot be weighed against this norm.
         if (has(flags, flag_scaled)) inverse_norm = 0
         if (has(flags, flag_want_error)) call estimate_error(equation, inverse, sharp, inverse_norm, error, status)
         if (status == status_no_memory) return
         if (singular) status = status_perturbed
      end if
      if (has(flags, flag_want_condition)) report(report_separation) = separation
      if (has(flags, flag_want_condition)) report(report_rcond) = rcond
      if (has(flags, flag_want_error)) report(report_error) = error
   end subroutine estimate_accuracy

   !> The inverse of the equation at its own size. A `scaled` form has a size of its own, and its q takes up the difference.
   subroutine prepare_inverse_of(equation, form, scaled, sharp, inverse, status)
      type(solved_equation), intent(in) :: equation
      type(schur_form), intent(in) :: form
      logical, intent(in) :: scaled, sharp
      type(inverse_operator), intent(out) :: inverse
      integer, intent(inout) :: status

      if (scaled) then
         call prepare_inverse(form, equation%discrete, equation%transposed, 2, sharp, inverse, status)
         call rescale((equation%size%operator_power - inverse%directions(direct)%pencil%size%operator_power)/2, inverse%form%q)
      else
         call prepare_inverse(form, equation%discrete, equation%transposed, 2, sharp, inverse, status, equation%size)
      end if
   end subroutine prepare_inverse_of

   !> SLICOT gives fixed figures for A = 0 and A = I. One of the two is singular, and the other has the solution in sight.
   subroutine try_special_cases(equation, separation, rcond, error, settled)
      type(solved_equation), intent(inout) :: equation
      real(dp), intent(inout) :: separation, rcond, error
      logical, intent(out) :: settled
      real(dp) :: diagonal, multiple, x_norm
      integer :: j

      settled = .false.
      diagonal = scale(equation%a(1, 1), equation%size%a_power)
      if (diagonal /= 0 .and. diagonal /= 1) return
      do j = 1, size(equation%a, 2)
         if (equation%a(j, j) /= equation%a(1, 1) .or. any(equation%a(:j - 1, j) /= 0) .or. any(equation%a(j + 1:, j) /= 0)) return
      end do
      settled = .true.
      if (equation%discrete .eqv. diagonal == 1) return

      ! The scaled operator is this multiple of the identity.
      multiple = merge(-equation%size%identity**2, 2*equation%a(1, 1), equation%discrete)
      separation = merge(1, 2, equation%discrete)
      rcond = merge(1, 0, largest(equation%x) > 0)
      x_norm = one_norm(equation%x)
      equation%c(:, :) = equation%x - equation%c/multiple
      error = one_norm(equation%c)
      if (error > 0) error = error/max(error, x_norm)
   end subroutine try_special_cases
end module estimate_driver
