!> SB03MD, SG03AD and Sylvester equations, once the Schur forms are there: the solution, and SLICOT's separation with its
!> error estimate.
module solve_driver
   use accuracy, only: separation_from_norm
   use classic_norm, only: estimate_classic_norm, lower_outside_blocks, upper_triangle
   use constants, only: dp, eps, flag_discrete, flag_lower, flag_transposed, flag_want_separation, flag_want_solution, has, &
                        report_error, report_length, report_scale, report_separation, status_no_memory, status_ok, &
                        status_overflow, status_perturbed, status_singular
   use inverse_operators, only: apply_inverse, direct, forward_norm, forward_power, inverse_operator, is_sylvester, left, &
                                prepare_inverse, test_operator
   use linear_maps, only: inverse_map, linear_map, prepare_map
   use norms, only: largest
   use rearrange, only: mirror
   use scaling, only: magnitude, rescale, restore_size, retry_limit, retry_step, safe_size, zero_magnitude
   use schur_forms, only: schur_form
   implicit none(type, external)
   private
   public :: solve_equation, find_solution, note_singularity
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
      if (has(flags, flag_want_solution)) then
         block
            type(inverse_operator) :: inverse

            call prepare_inverse(form, has(flags, flag_discrete), has(flags, flag_transposed), 1, .false., inverse, status)
            call test_operator(inverse, report, singular, status)
            call find_solution(flags, inverse, c, x, report, status)
         end block
      end if
      if (has(flags, flag_want_separation) .and. status == status_ok) call find_separation(flags, form, report, singular, status)
      call note_singularity(singular, status)
   end subroutine solve_equation

   pure subroutine note_singularity(singular, status)
      logical, intent(in) :: singular
      integer, intent(inout) :: status

      if (singular .and. status /= status_no_memory) status = merge(status_perturbed, status_singular, status == status_ok)
   end subroutine note_singularity

   !> A solution that would overflow comes out smaller, by the report's scale.
   subroutine find_solution(flags, inverse, c, x, report, status)
      integer, intent(in) :: flags
      type(inverse_operator), intent(inout) :: inverse
      real(dp), contiguous, intent(in) :: c(:, :)
      real(dp), contiguous, intent(out) :: x(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      real(dp) :: top
      integer :: c_power, operator_power, shrink

      if (status == status_no_memory) return
      operator_power = forward_power(inverse)
      call load_right_side()
      c_power = magnitude(x)
      ! For data of moderate size this choice saves scaling the solution back.
      if (c_power == zero_magnitude .or. abs(c_power - operator_power) < 30) c_power = operator_power
      do shrink = 0, retry_limit, retry_step
         if (shrink > 0) call load_right_side()
         call rescale(-c_power - shrink, x)
         call apply_inverse(inverse, direct, .not. is_sylvester(inverse), x)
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
         if (.not. is_sylvester(inverse)) call mirror(merge('L', 'U', has(flags, flag_lower)), x)
      end subroutine load_right_side
   end subroutine find_solution

   !> Both routines estimate on the triangular equation, so the figures depend on which Schur form was found.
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

      call prepare_inverse(schur_form(form%n, form%s, form%t, eigenvalues=form%eigenvalues), has(flags, flag_discrete), &
                           has(flags, flag_transposed), 2, .false., inverse, status)
      call prepare_map(inverse_map, .true., inverse, map, status)
      if (status == status_no_memory) return
      associate (pencil => inverse%directions(direct, left)%pencil)
         call test_operator(inverse, report, singular, status)
         triangle = merge(upper_triangle, lower_outside_blocks, associated(form%t) .or. has(flags, flag_transposed))
         call estimate_classic_norm(map, triangle, norm, status)
         report(report_separation) = separation_from_norm(norm, pencil%size%operator_power)
         if (.not. has(flags, flag_want_solution)) return
         if (allocated(pencil%e)) then
            bound = forward_norm(inverse)
         else
            bound = merge(pencil%a_norm**2, pencil%a_norm, pencil%discrete)
         end if
         report(report_error) = min(eps*bound*norm, huge(norm))
      end associate
   end subroutine find_separation
end module solve_driver
