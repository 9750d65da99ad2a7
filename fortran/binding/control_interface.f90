!> The functions of native/lyapunov4j.h for Riccati equations and sampling.
module control_interface
   use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_ptr
   use c_interface, only: view
   use constants, only: dp, flag_discrete, has, report_length, status_ok
   use definiteness, only: is_semidefinite
   use riccati_driver, only: find_closed_loop, judge_riccati, solve_riccati
   use riccati_equations, only: riccati_data
   use sampling_driver, only: find_finite_gramian, hold_input
   implicit none(type, external)
   private
   public :: lyapunov4j_riccati_solve, lyapunov4j_riccati_judge, lyapunov4j_riccati_closed_loop, lyapunov4j_hold_input
   public :: lyapunov4j_finite_gramian, lyapunov4j_test_semidefinite
contains
   integer(c_int) function lyapunov4j_riccati_solve(flags, n, m, a, b, q, r, e, s, x, gain, update, mode, report) bind(C) &
      result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      type(c_ptr), value, intent(in) :: a, b, q, r, e, s, update
      real(dp), intent(out) :: x(n, n), gain(m, n)
      complex(dp), intent(inout) :: mode
      real(dp), intent(inout) :: report(report_length)
      real(dp), pointer, contiguous :: update_view(:, :)

      status = status_ok
      call view(update, m, n, c_associated(update), update_view)
      call solve_riccati(view_data(flags, n, m, a, b, q, r, e, s), x, gain, update_view, mode, report, status)
   end function lyapunov4j_riccati_solve

   integer(c_int) function lyapunov4j_riccati_judge(flags, n, m, a, b, q, r, e, s, x, gain, update, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      type(c_ptr), value, intent(in) :: a, b, q, r, e, s, update
      real(dp), intent(in) :: x(n, n)
      real(dp), intent(out) :: gain(m, n)
      real(dp), intent(inout) :: report(report_length)
      real(dp), pointer, contiguous :: update_view(:, :)

      status = status_ok
      call view(update, m, n, c_associated(update), update_view)
      call judge_riccati(flags, view_data(flags, n, m, a, b, q, r, e, s), x, gain, update_view, report, status)
   end function lyapunov4j_riccati_judge

   integer(c_int) function lyapunov4j_riccati_closed_loop(flags, n, m, a, b, q, r, e, s, loop) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      type(c_ptr), value, intent(in) :: a, b, q, r, e, s
      real(dp), intent(out) :: loop(n, n, 2)

      status = status_ok
      call find_closed_loop(view_data(flags, n, m, a, b, q, r, e, s), loop, status)
   end function lyapunov4j_riccati_closed_loop

   integer(c_int) function lyapunov4j_test_semidefinite(n, a, tolerance, answer) bind(C) result(status)
      integer(c_int), value, intent(in) :: n
      real(dp), intent(in) :: a(n, n)
      real(dp), value, intent(in) :: tolerance
      real(dp), intent(out) :: answer

      status = status_ok
      answer = merge(1, 0, is_semidefinite(a, tolerance, status))
   end function lyapunov4j_test_semidefinite

   integer(c_int) function lyapunov4j_hold_input(n, m, a, e, b, time) bind(C) result(status)
      integer(c_int), value, intent(in) :: n, m
      real(dp), intent(inout) :: a(n, n), b(n, m)
      type(c_ptr), value, intent(in) :: e
      real(dp), value, intent(in) :: time
      real(dp), pointer, contiguous :: e_view(:, :)

      status = status_ok
      call view(e, n, n, c_associated(e), e_view)
      call hold_input(a, e_view, b, time, status)
   end function lyapunov4j_hold_input

   integer(c_int) function lyapunov4j_finite_gramian(flags, n, m, a, e, b, horizon, gramian) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m
      real(dp), intent(in) :: a(n, n), b(n, m)
      type(c_ptr), value, intent(in) :: e
      real(dp), value, intent(in) :: horizon
      real(dp), intent(out) :: gramian(n, n)
      real(dp), pointer, contiguous :: e_view(:, :)

      status = status_ok
      call view(e, n, n, c_associated(e), e_view)
      call find_finite_gramian(has(flags, flag_discrete), a, e_view, b, horizon, gramian, status)
   end function lyapunov4j_finite_gramian

   function view_data(flags, n, m, a, b, q, r, e, s) result(given)
      integer, intent(in) :: flags, n, m
      type(c_ptr), intent(in) :: a, b, q, r, e, s
      type(riccati_data) :: given

      given%discrete = has(flags, flag_discrete)
      call view(a, n, n, .true., given%a)
      call view(b, n, m, .true., given%b)
      call view(q, n, n, .true., given%q)
      call view(r, m, m, .true., given%r)
      call view(e, n, n, c_associated(e), given%e)
      call view(s, n, m, c_associated(s), given%s)
   end function view_data
end module control_interface
