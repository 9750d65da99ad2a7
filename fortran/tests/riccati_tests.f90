!> Riccati equations by each route and with each refusal, and sampling.
module riccati_tests
   use constants, only: dp, flag_discrete, flag_want_condition, flag_want_error, report_detail, report_error, report_gap, &
                        report_length, report_rcond, report_residual, status_marginal, status_ok, status_unreachable
   use riccati_driver, only: explain_riccati, judge_riccati, solve_riccati
   use riccati_equations, only: riccati_data
   use sampling_driver, only: find_finite_gramian, hold_input
   use test_support, only: check, identity, random_matrix
   implicit none(type, external)
   private
   public :: test_riccati
contains
   subroutine test_riccati()
      integer, parameter :: orders(*) = [1, 2, 5, 18]
      integer :: k, form

      do k = 1, size(orders)
         do form = 0, 3
            call test_equation(mod(form, 2) == 1, form > 1, orders(k), orders(k)/2 + 1)
         end do
         call test_sampling(orders(k))
      end do
   end subroutine test_riccati

   subroutine test_equation(discrete, general, n, m)
      logical, intent(in) :: discrete, general
      integer, intent(in) :: n, m
      real(dp), allocatable, target :: a(:, :), b(:, :), q(:, :), r(:, :), e(:, :), s(:, :)
      real(dp) :: x(n, n), gain(m, n), update(m, n), report(report_length)
      type(riccati_data) :: given
      integer :: flags, status

      flags = merge(flag_discrete, 0, discrete)
      allocate (a(n, n), b(n, m), q(n, n), r(m, m), e(n, n), s(n, m))
      a(:, :) = random_matrix(n, n)
      b(:, :) = random_matrix(n, m)
      q(:, :) = identity(n)
      r(:, :) = identity(m)
      e(:, :) = identity(n) + random_matrix(n, n)/(4*n)
      s(:, :) = random_matrix(n, m)/(4*n)
      given = riccati_data(discrete, a, b, q, r, null(), null())
      if (general) given = riccati_data(discrete, a, b, q, r, e, s)
      call solve_and_judge()
      s(:, :) = 0
      if (discrete .and. m < n) then
         r(:, :) = 0
         call solve_and_judge()
         call check('a singular R by doubling', flags, n, 2 - report(report_detail), 0.0_dp)
         r(:, :) = identity(m)
      end if

      e(:, :) = identity(n)
      a(n, :) = 0
      a(:, n) = 0
      a(n, n) = merge(1, 0, discrete)
      q(n, n) = 0
      call expect_refusal(status_marginal)
      a(n, n) = 2
      b(n, :) = 0
      call expect_refusal(status_unreachable)
   contains
      subroutine solve_and_judge()
         status = status_ok
         report = 0
         call solve_riccati(given, x, gain, update, report, status)
         call judge_riccati(flag_want_condition + flag_want_error, given, x, gain, update, report, status)
         call check('Riccati status', flags, n, real(abs(status - status_ok), dp), 0.0_dp)
         call check('Riccati residual and error', flags, n, max(report(report_residual), report(report_error)), 1e-15_dp)
         call check('Riccati condition', flags, n, 1/report(report_rcond), 1e10_dp)
      end subroutine solve_and_judge

      subroutine expect_refusal(cause)
         integer, intent(in) :: cause
         complex(dp) :: mode

         status = status_ok
         report = 0
         call solve_riccati(given, x, gain, report=report, status=status)
         call check('a solution where there is none', flags, n, merge(1.0_dp, 0.0_dp, status == status_ok), 0.0_dp)
         status = status_ok
         call explain_riccati(given, report(report_gap), mode, status)
         call check('cause of a refusal', flags, n, abs(status - cause) + abs(mode - a(n, n)), 1e-6_dp)
      end subroutine expect_refusal
   end subroutine test_equation

   !> Equal lags, with an E, over times that take one, two and three words.
   subroutine test_sampling(n)
      integer, intent(in) :: n
      real(dp) :: a(n, n), e(n, n), b(n, 2), g(n, 2), gramian(n, n), time
      integer :: k, status

      e = identity(n) + random_matrix(n, n)/(4*n)
      g = random_matrix(n, 2)
      status = status_ok
      do k = 0, 2
         time = 1e7_dp**k
         a = -e
         b = matmul(e, g)
         call find_finite_gramian(.false., a, e, b, time, gramian, status)
         call check('finite Gramian', 0, n, maxval(abs(gramian - matmul(g, transpose(g))*(1 - exp(-2*time))/2)), 1e-13_dp)
         call hold_input(a, e, b, time, status)
         call check('hold', 0, n, maxval(abs(a - exp(-time)*identity(n))) + maxval(abs(b - g*(1 - exp(-time)))), 1e-13_dp)
      end do
      call find_finite_gramian(.true., -e, e, matmul(e, g), 11.0_dp, gramian, status)
      call check('finite sum', flag_discrete, n, maxval(abs(gramian - 11*matmul(g, transpose(g)))), 1e-12_dp)
   end subroutine test_sampling
end module riccati_tests
