!> The Sylvester functions of native/lyapunov4j.h. They only give shapes to the C pointers and call a driver.
module sylvester_interface
   use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_int64_t, c_null_ptr, c_ptr
   use c_interface, only: view, view_form, view_pencil
   use constants, only: dp, flag_discrete, has, report_error, report_length, report_power, status_declined, status_ok
   use extended_residual, only: find_extended_residual
   use hessenberg_driver, only: prepare_hessenberg, solve_by_hessenberg
   use owned_forms, only: compute_owned_form, owned_form
   use pencil_sizes, only: pencil_view
   use schur_driver, only: obtain_form
   use schur_forms, only: schur_form
   use solved_equations, only: load_sylvester_equation, relative_residual, solved_equation
   use sylvester_driver, only: estimate_sylvester_accuracy, solve_sylvester_equation
   implicit none(type, external)
   private
   public :: sylvester_side, lyapunov4j_sylvester_solve, lyapunov4j_sylvester_estimate, lyapunov4j_sylvester_residual
   public :: lyapunov4j_sylvester_extended_residual, lyapunov4j_hessenberg_prepare, lyapunov4j_hessenberg_solve

   type, bind(C) :: sylvester_side
      integer(c_int64_t) :: flags, n
      type(c_ptr) :: a = c_null_ptr, e = c_null_ptr
      type(c_ptr) :: s = c_null_ptr, t = c_null_ptr, q = c_null_ptr, z = c_null_ptr, eigenvalues = c_null_ptr
   end type sylvester_side
contains
   integer(c_int) function lyapunov4j_sylvester_solve(sides, c, x, report) bind(C) result(status)
      type(sylvester_side), intent(in) :: sides(2)
      type(c_ptr), value, intent(in) :: c, x
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: forms(2)
      real(dp), pointer, contiguous :: c_view(:, :), x_view(:, :)
      integer :: flags(2)

      call view(c, int(sides(1)%n), int(sides(2)%n), c_associated(x), c_view)
      call view(x, int(sides(1)%n), int(sides(2)%n), c_associated(x), x_view)
      call read_forms(sides, flags, forms, report, status)
      if (status == status_ok) call solve_sylvester_equation(flags, forms, c_view, x_view, report, status)
   end function lyapunov4j_sylvester_solve

   integer(c_int) function lyapunov4j_sylvester_estimate(sides, c, x, report) bind(C) result(status)
      type(sylvester_side), intent(in) :: sides(2)
      real(dp), intent(in) :: c(sides(1)%n, sides(2)%n), x(sides(1)%n, sides(2)%n)
      real(dp), intent(inout) :: report(report_length)
      type(schur_form) :: forms(2)
      type(solved_equation) :: equation
      integer :: flags(2)

      call read_forms(sides, flags, forms, report, status)
      if (status /= status_ok) return
      call load_sylvester_equation(has(flags(1), flag_discrete), pencils_of(sides), c, x, equation, status)
      call estimate_sylvester_accuracy(flags, forms, equation, report, status)
   end function lyapunov4j_sylvester_estimate

   integer(c_int) function lyapunov4j_sylvester_residual(sides, c, x, report) bind(C) result(status)
      type(sylvester_side), intent(in) :: sides(2)
      real(dp), intent(in) :: c(sides(1)%n, sides(2)%n), x(sides(1)%n, sides(2)%n)
      real(dp), intent(inout) :: report(report_length)
      type(solved_equation) :: equation

      status = status_ok
      call load_sylvester_equation(has(int(sides(1)%flags), flag_discrete), pencils_of(sides), c, x, equation, status)
      if (status == status_ok) call relative_residual(equation, report(report_error), status)
   end function lyapunov4j_sylvester_residual

   integer(c_int) function lyapunov4j_sylvester_extended_residual(sides, c, x, change, r, report) bind(C) result(status)
      type(sylvester_side), intent(in) :: sides(2)
      real(dp), intent(in) :: c(sides(1)%n, sides(2)%n), x(sides(1)%n, sides(2)%n)
      type(c_ptr), value, intent(in) :: change
      real(dp), intent(out) :: r(sides(1)%n, sides(2)%n)
      real(dp), intent(inout) :: report(report_length)
      real(dp), pointer, contiguous :: change_view(:, :)
      integer :: power

      status = status_ok
      call view(change, size(x, 1), 2*size(x, 2), c_associated(change), change_view)
      call find_extended_residual(int(sides(1)%flags), pencils_of(sides), c, x, change_view, r, power, status)
      report(report_power) = power
   end function lyapunov4j_sylvester_extended_residual

   integer(c_int) function lyapunov4j_hessenberg_prepare(flags, n, m, a, tau, b, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      real(dp), intent(in) :: b(m, m)
      real(dp), intent(inout) :: a(n, n), report(report_length)
      real(dp), intent(out) :: tau(n)
      type(owned_form), target :: small
      logical :: found

      status = status_declined
      call compute_owned_form(b, owner=small, found=found, status=status)
      if (found) status = status_ok
      if (found) call prepare_hessenberg(has(flags, flag_discrete), a, tau, small%form, report, status)
   end function lyapunov4j_hessenberg_prepare

   integer(c_int) function lyapunov4j_hessenberg_solve(flags, n, m, a, tau, b, x, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      real(dp), intent(in) :: a(n, n), tau(n), b(m, m)
      real(dp), intent(inout) :: x(n, m), report(report_length)
      type(owned_form), target :: small
      logical :: found

      status = status_declined
      call compute_owned_form(b, owner=small, found=found, status=status)
      if (found) status = status_ok
      if (found) call solve_by_hessenberg(has(flags, flag_discrete), a, tau, small%form, x, report, status)
   end function lyapunov4j_hessenberg_solve

   subroutine read_forms(sides, flags, forms, report, status)
      type(sylvester_side), intent(in) :: sides(2)
      integer, intent(out) :: flags(2), status
      type(schur_form), intent(out) :: forms(2)
      real(dp), intent(inout) :: report(report_length)
      integer :: k

      flags = int(sides%flags)
      do k = 1, 2
         associate (side => sides(k))
            forms(k) = view_form(flags(k), int(side%n), side%s, side%t, side%q, side%z, side%eigenvalues)
         end associate
         call obtain_form(flags(k), forms(k), report, status)
         if (status /= status_ok) return
      end do
   end subroutine read_forms

   function pencils_of(sides) result(pencils)
      type(sylvester_side), intent(in) :: sides(2)
      type(pencil_view) :: pencils(2)
      integer :: k

      do k = 1, 2
         pencils(k) = view_pencil(int(sides(k)%flags), int(sides(k)%n), sides(k)%a, sides(k)%e)
      end do
   end function pencils_of
end module sylvester_interface
