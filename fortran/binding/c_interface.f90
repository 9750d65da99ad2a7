!> The functions of native/lyapunov4j.h. They only give shapes to the C pointers and call a driver.
module c_interface
   use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int, c_ptr
   use equilibrate_driver, only: find_scale_factors
   use constants, only: dp, flag_discrete, flag_factors, flag_generalized, flag_triangular, flag_scaled, flag_transposed, &
                        flag_want_solution, has, report_error, report_length, report_power, report_scale, &
                        status_no_memory, status_ok
   use estimate_driver, only: estimate_accuracy
   use extended_residual, only: find_extended_residual
   use factor_driver, only: factor_equation
   use hankel_errors, only: find_hankel_errors
   use pencil_sizes, only: pencil_view
   use products_driver, only: product_singular_values, square_factor
   use rearrange, only: clear_below
   use schur_driver, only: obtain_form
   use schur_forms, only: schur_form
   use solvability, only: test_singularity
   use solve_driver, only: note_singularity, solve_equation
   use solved_equations, only: load_equation, relative_residual, solved_equation
   use triangular_pencils, only: prepare_pencil, triangular_pencil
   implicit none(type, external)
   private
   public :: lyapunov4j_schur, lyapunov4j_test_singularity, lyapunov4j_solve, lyapunov4j_factor, lyapunov4j_estimate
   public :: lyapunov4j_equilibrate, lyapunov4j_residual, lyapunov4j_square, lyapunov4j_singular_values
   public :: lyapunov4j_extended_residual, lyapunov4j_hankel_errors, view, view_form, view_pencil
contains
   integer(c_int) function lyapunov4j_schur(flags, n, s, t, q, z, eigenvalues, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      type(c_ptr), value, intent(in) :: s, t, q, z, eigenvalues
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: form

      form = view_form(flags, n, s, t, q, z, eigenvalues)
      call obtain_form(flags, form, report, status)
   end function lyapunov4j_schur

   integer(c_int) function lyapunov4j_test_singularity(flags, n, s, t, eigenvalues, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      type(c_ptr), value, intent(in) :: s, t, eigenvalues
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: form
      type(triangular_pencil) :: pencil
      logical :: singular

      status = status_ok
      form = view_form(ior(flags, flag_triangular), n, s, t, s, t, eigenvalues)
      call prepare_pencil(form, has(flags, flag_discrete), .false., pencil, status)
      if (status == status_no_memory) return
      call test_singularity(form, pencil, report, singular, status)
      call note_singularity(singular, status)
   end function lyapunov4j_test_singularity

   integer(c_int) function lyapunov4j_solve(flags, n, s, t, q, z, eigenvalues, c, x, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      type(c_ptr), value, intent(in) :: s, t, q, z, eigenvalues, c, x
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: form
      real(dp), pointer, contiguous :: c_view(:, :), x_view(:, :)

      form = view_form(flags, n, s, t, q, z, eigenvalues)
      call view(c, n, n, has(flags, flag_want_solution), c_view)
      call view(x, n, n, has(flags, flag_want_solution), x_view)
      call obtain_form(flags, form, report, status)
      if (status == status_ok) call solve_equation(flags, form, c_view, x_view, report, status)
   end function lyapunov4j_solve

   integer(c_int) function lyapunov4j_factor(flags, n, m, s, t, q, z, eigenvalues, b, u, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      type(c_ptr), value, intent(in) :: s, t, q, z, eigenvalues, b
      real(dp), intent(out) :: u(n, n)
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: form
      real(dp), pointer, contiguous :: b_view(:, :)

      form = view_form(flags, n, s, t, q, z, eigenvalues)
      call view_right_side(ior(flags, flag_factors), n, m, b, b_view)
      call obtain_form(flags, form, report, status)
      if (status == status_ok) call factor_equation(flags, form, b_view, u, report, status)
   end function lyapunov4j_factor

   integer(c_int) function lyapunov4j_estimate(flags, n, m, s, t, q, z, eigenvalues, a, e, c, x, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      type(c_ptr), value, intent(in) :: s, t, q, z, eigenvalues, a, e, c, x
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: form
      type(solved_equation) :: equation

      form = view_form(flags, n, s, t, q, z, eigenvalues)
      call obtain_form(flags, form, report, status)
      if (status /= status_ok) return
      if (has(flags, flag_triangular)) then
         call clear_below(1, form%s)
         call view_equation(flags, n, m, s, t, c, report(report_scale), x, equation, status)
      else
         call view_equation(flags, n, m, a, e, c, report(report_scale), x, equation, status)
      end if
      if (status == status_ok) call estimate_accuracy(flags, form, equation, report, status)
   end function lyapunov4j_estimate

   integer(c_int) function lyapunov4j_residual(flags, n, m, a, e, c, x, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      type(c_ptr), value, intent(in) :: a, e, c, x
      real(dp), intent(inout) :: report(report_length)
      type(solved_equation) :: equation

      status = status_ok
      call view_equation(flags, n, m, a, e, c, 1.0_dp, x, equation, status)
      if (status == status_ok) call relative_residual(equation, report(report_error), status)
   end function lyapunov4j_residual

   integer(c_int) function lyapunov4j_extended_residual(flags, n, m, a, e, c, x, change, r, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      real(dp), intent(in) :: x(n, n)
      type(c_ptr), value, intent(in) :: a, e, c, change
      real(dp), intent(out) :: r(n, n)
      real(dp), intent(inout) :: report(report_length)
      real(dp), pointer, contiguous :: c_view(:, :), change_view(:, :)
      type(pencil_view) :: pencil(1)
      integer :: power

      status = status_ok
      pencil(1) = view_pencil(flags, n, a, e)
      call view_right_side(flags, n, m, c, c_view)
      call view(change, n, 2*n, c_associated(change), change_view)
      call find_extended_residual(flags, pencil, c_view, x, change_view, r, power, status)
      report(report_power) = power
   end function lyapunov4j_extended_residual

   integer(c_int) function lyapunov4j_equilibrate(flags, n, a, e, powers) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      type(c_ptr), value, intent(in) :: a, e
      real(dp), intent(out) :: powers(n, 2)
      real(dp), pointer, contiguous :: a_view(:, :), e_view(:, :)

      status = status_ok
      call view(a, n, n, .true., a_view)
      call view(e, n, n, has(flags, flag_generalized), e_view)
      call find_scale_factors(flags, a_view, e_view, powers, status)
   end function lyapunov4j_equilibrate

   integer(c_int) function lyapunov4j_hankel_errors(n, left, e, right, left_error, right_error, errors, tolerances) &
      bind(C) result(status)
      integer(c_int), value, intent(in) :: n
      real(dp), intent(inout) :: left(n, n), e(n, n), right(n, n), left_error(n, n, 2), right_error(n, n, 2)
      real(dp), intent(out) :: errors(n, 2), tolerances(2)

      status = status_ok
      call find_hankel_errors(left, e, right, left_error, right_error, errors, tolerances, status)
   end function lyapunov4j_hankel_errors

   integer(c_int) function lyapunov4j_square(flags, n, u, x) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      real(dp), intent(inout) :: u(n, n), x(n, n)

      status = status_ok
      call square_factor(has(flags, flag_transposed), u, x, status)
   end function lyapunov4j_square

   integer(c_int) function lyapunov4j_singular_values(flags, n, m, left, e, right, values) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      real(dp), intent(inout) :: left(m, n), right(n, n)
      type(c_ptr), value, intent(in) :: e
      real(dp), intent(out) :: values(min(m, n), 1)
      real(dp), pointer, contiguous :: e_view(:, :)

      status = status_ok
      call view(e, n, n, has(flags, flag_generalized), e_view)
      call product_singular_values(left, e_view, right, values, status)
   end function lyapunov4j_singular_values

   function view_form(flags, n, s, t, q, z, eigenvalues) result(form)
      integer, intent(in) :: flags, n
      type(c_ptr), intent(in) :: s, t, q, z, eigenvalues
      type(schur_form) :: form

      form%n = n
      call view(s, n, n, .true., form%s)
      call view(t, n, n, has(flags, flag_generalized), form%t)
      call view(q, n, n, .not. has(flags, flag_triangular), form%q)
      form%z => form%q
      if (has(flags, flag_generalized + flag_scaled)) call view(z, n, n, .not. has(flags, flag_triangular), form%z)
      call view(eigenvalues, n, 3, .true., form%eigenvalues)
   end function view_form

   function view_pencil(flags, n, a, e) result(pencil)
      integer, intent(in) :: flags, n
      type(c_ptr), intent(in) :: a, e
      type(pencil_view) :: pencil

      pencil%transposed = has(flags, flag_transposed)
      call view(a, n, n, .true., pencil%a)
      call view(e, n, n, has(flags, flag_generalized), pencil%e)
   end function view_pencil

   subroutine view_equation(flags, n, m, a, e, c, c_factor, x, equation, status)
      integer, intent(in) :: flags, n, m
      type(c_ptr), intent(in) :: a, e, c, x
      real(dp), intent(in) :: c_factor
      type(solved_equation), intent(out) :: equation
      integer, intent(inout) :: status
      real(dp), pointer, contiguous :: a_view(:, :), e_view(:, :), c_view(:, :), x_view(:, :)

      call view(a, n, n, .true., a_view)
      call view(e, n, n, has(flags, flag_generalized), e_view)
      call view_right_side(flags, n, m, c, c_view)
      call view(x, n, n, .true., x_view)
      call load_equation(flags, a_view, e_view, c_view, c_factor, x_view, equation, status)
   end subroutine view_equation

   !> C, or the B for which op(B) is m by n.
   subroutine view_right_side(flags, n, m, address, matrix)
      integer, intent(in) :: flags, n, m
      type(c_ptr), intent(in) :: address
      real(dp), pointer, contiguous, intent(out) :: matrix(:, :)

      if (.not. has(flags, flag_factors)) then
         call view(address, n, n, .true., matrix)
      else if (has(flags, flag_transposed)) then
         call view(address, n, m, .true., matrix)
      else
         call view(address, m, n, .true., matrix)
      end if
   end subroutine view_right_side

   subroutine view(address, rows, columns, referenced, matrix)
      type(c_ptr), intent(in) :: address
      integer, intent(in) :: rows, columns
      logical, intent(in) :: referenced
      real(dp), pointer, contiguous, intent(out) :: matrix(:, :)
      integer :: extents(2)

      extents(1) = rows
      extents(2) = columns
      matrix => null()
      if (referenced) call c_f_pointer(address, matrix, extents)
   end subroutine view
end module c_interface
