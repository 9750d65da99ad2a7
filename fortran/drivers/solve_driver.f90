!> SB03MD and SG03AD, once the Schur form is there: the solution, and the separation with its error estimate.
module solve_driver
   use accuracy, only: separation_from_norm
   use classic_norm, only: estimate_classic_norm, lower_outside_blocks, upper_triangle
   use constants, only: dp, eps, flag_discrete, flag_lower, flag_transposed, flag_want_separation, flag_want_solution, has, &
                        report_error, report_length, report_scale, report_separation, status_no_memory, status_ok, &
                        status_overflow, status_perturbed, status_singular
   use inverse_operators, only: apply_inverse, direct, inverse_operator, prepare_inverse
   use linear_maps, only: inverse_map, linear_map, prepare_map
   use norms, only: largest
   use rearrange, only: mirror
   use scaling, only: magnitude, rescale, restore_size, retry_limit, retry_step, safe_size, zero_magnitude
   use schur_forms, only: schur_form
   use solvability, only: test_singularity
   use triangular_pencils, only: operator_norm
   implicit none(type, external)
   private
   public :: solve_equation, note_singularity
contains
   !> c and x are absent unless the solution is wanted.
   subroutine solve_equation(flags, form, c, x, report, status)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: form
      real(dp), contiguous, intent(in), optional :: c(:, :)
      real(dp), contiguous, intent(out), optional :: x(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      logical :: singular

      singular = .false.
      if (has(flags, flag_want_solution)) call find_solution(flags, form, c, x, report, singular, status)
      if (has(flags, flag_want_separation) .and. status == status_ok) call find_separation(flags, form, report, singular, status)
      call note_singularity(singular, status)
   end subroutine solve_equation

   pure subroutine note_singularity(singular, status)
      logical, intent(in) :: singular
      integer, intent(inout) :: status

      if (singular .and. status /= status_no_memory) status = merge(status_perturbed, status_singular, status == status_ok)
   end subroutine note_singularity

   subroutine find_solution(flags, form, c, x, report, singular, status)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: form
      real(dp), contiguous, intent(in) :: c(:, :)
      real(dp), contiguous, intent(out) :: x(:, :)
      real(dp), intent(inout) :: report(report_length)
      logical, intent(inout) :: singular
      integer, intent(inout) :: status
      type(inverse_operator) :: inverse
      real(dp) :: top
      integer :: c_power, operator_power, shrink

      call prepare_inverse(form, has(flags, flag_discrete), has(flags, flag_transposed), 1, .false., inverse, status)
      if (status /= status_no_memory) call test_singularity(form, inverse%directions(direct)%pencil, report, singular, status)
      if (status == status_no_memory) return
      operator_power = inverse%directions(direct)%pencil%size%operator_power
      call load_right_side()
      c_power = magnitude(x)
      ! For data of moderate size this choice saves scaling the solution back.
      if (c_power == zero_magnitude .or. abs(c_power - operator_power) < 30) c_power = operator_power
      do shrink = 0, retry_limit, retry_step
         if (shrink > 0) call load_right_side()
         call rescale(-c_power - shrink, x)
         call apply_inverse(inverse, direct, .true., x)
         top = largest(x)
         if (top <= safe_size) then
            call restore_size(c_power + shrink - operator_power, top, x, report(report_scale), status)
            return
         end if
      end do
      status = status_overflow
   contains
      subroutine load_right_side()
         x = c
         call mirror(merge('L', 'U', has(flags, flag_lower)), x)
      end subroutine load_right_side
   end subroutine find_solution

   !> Both routines estimate on the reduced equation, so the figures depend on which Schur form was found.
   subroutine find_separation(flags, form, report, singular, status)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: form
      real(dp), intent(inout) :: report(report_length)
      logical, intent(inout) :: singular
      integer, intent(inout) :: status
      type(inverse_operator), target :: inverse
      type(linear_map) :: map
      real(dp) :: norm, bound
      integer :: triangle

      call prepare_inverse(schur_form(form%n, form%s, form%t), has(flags, flag_discrete), has(flags, flag_transposed), &
                           2, .false., inverse, status)
      call prepare_map(inverse_map, .true., inverse, map, status)
      if (status == status_no_memory) return
      associate (pencil => inverse%directions(direct)%pencil)
         call test_singularity(form, pencil, report, singular, status)
         triangle = merge(upper_triangle, lower_outside_blocks, associated(form%t) .or. has(flags, flag_transposed))
         call estimate_classic_norm(map, triangle, norm, status)
         report(report_separation) = separation_from_norm(norm, pencil%size%operator_power)
         if (.not. has(flags, flag_want_solution)) return
         if (allocated(pencil%e)) then
            bound = operator_norm(pencil%discrete, pencil%a_norm, pencil%e_norm)
         else
            bound = merge(pencil%a_norm**2, pencil%a_norm, pencil%discrete)
         end if
         report(report_error) = min(eps*bound*norm, huge(norm))
      end associate
   end subroutine find_separation
end module solve_driver
