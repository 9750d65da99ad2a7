!> Sylvester equations, once the two Schur forms are there. Flags come in pairs, for the left and the right side of X.
module sylvester_driver
   use constants, only: dp, flag_discrete, flag_scaled, flag_transposed, has, report_length, status_no_memory
   use estimate_driver, only: estimate_with_inverse
   use inverse_operators, only: inverse_operator, prepare_sylvester_inverse, test_operator
   use pencil_sizes, only: pencil_size, pencil_view, sizes_of_both
   use schur_forms, only: schur_form
   use solve_driver, only: find_solution, note_singularity
   use solved_equations, only: solved_equation
   implicit none(type, external)
   private
   public :: solve_sylvester_equation, estimate_sylvester_accuracy
contains
   !> Without c and x, it only tests for singularity.
   subroutine solve_sylvester_equation(flags, forms, c, x, report, status)
      integer, intent(in) :: flags(2)
      type(schur_form), intent(in) :: forms(2)
      real(dp), contiguous, intent(in), optional :: c(:, :)
      real(dp), contiguous, intent(out), optional :: x(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(inverse_operator) :: inverse
      logical :: singular

      call prepare(flags, forms, 1, sizes_of_forms(flags(1), forms), inverse, status)
      call test_operator(inverse, report, singular, status)
      if (present(x)) call find_solution(flags(1), inverse, c, x, report, status)
      call note_singularity(singular, status)
   end subroutine solve_sylvester_equation

   subroutine estimate_sylvester_accuracy(flags, forms, equation, report, status)
      integer, intent(in) :: flags(2)
      type(schur_form), intent(in) :: forms(2)
      type(solved_equation), intent(in) :: equation
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(inverse_operator), target :: inverse
      type(pencil_size) :: sizes(2)

      if (status == status_no_memory) return
      sizes = equation%sides%size
      if (has(flags(1), flag_scaled)) sizes = sizes_of_forms(flags(1), forms)
      call prepare(flags, forms, 2, sizes, inverse, status)
      call estimate_with_inverse(flags(1), inverse, equation, report, status)
   end subroutine estimate_sylvester_accuracy

   subroutine prepare(flags, forms, directions, sizes, inverse, status)
      integer, intent(in) :: flags(2), directions
      type(schur_form), intent(in) :: forms(2)
      type(pencil_size), intent(in) :: sizes(2)
      type(inverse_operator), intent(out) :: inverse
      integer, intent(inout) :: status
      logical :: transposed(2)

      transposed = iand(flags, flag_transposed) /= 0
      call prepare_sylvester_inverse(forms, has(flags(1), flag_discrete), transposed, directions, sizes, inverse, status)
   end subroutine prepare

   !> The forms are the default engine's, so they have true zeros below.
   function sizes_of_forms(flags, forms) result(sizes)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: forms(2)
      type(pencil_size) :: sizes(2)

      sizes = sizes_of_both(has(flags, flag_discrete), pencil_view(.false., forms(1)%s, forms(1)%t), &
                            pencil_view(.false., forms(2)%s, forms(2)%t))
   end function sizes_of_forms
end module sylvester_driver
