!> Riccati equations by each route and with each refusal, and sampling.
module riccati_tests
   use constants, only: dp, flag_discrete, flag_want_condition, flag_want_error, report_retries, report_error, report_length, &
                        report_rcond, report_residual, status_marginal, status_ok, status_unreachable
   use newton_verdict, only: contracting, converged, judge_step, slow, stalled, step_sizes, superlinear
   use riccati_driver, only: find_closed_loop, judge_riccati, solve_riccati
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
      call test_verdicts()
      call test_high_gain(.false.)
      call test_high_gain(.true.)
      call test_sum_in_companion_form()
   end subroutine test_riccati

   subroutine test_verdicts()
      type(step_sizes), parameter :: none = step_sizes()

      call expect('a large first step', superlinear, step(1e-2_dp), none)
      call expect('a small first step', contracting, step(1e-9_dp), none)
      call expect('a first step, however small, could be half of the one before', contracting, step(1e-18_dp), none)
      call expect('a quadratic step', superlinear, step(1e-4_dp), step(1e-2_dp))
      call expect('a small quadratic step', contracting, step(1e-8_dp), step(1e-4_dp))
      call expect('the last step', converged, step(1e-18_dp), step(1e-9_dp))
      call expect('the same in a hard equation, where an error can hide', contracting, step(1e-18_dp, words=3), step(1e-9_dp))
      call expect('its last step', converged, step(1e-27_dp, words=3), step(1e-18_dp, words=3))
      call expect('a double root', slow, step(1e-18_dp), step(2e-18_dp))
      call expect('a loop that still moves', superlinear, step(1e-18_dp, move=2.0_dp), step(1e-9_dp))
      call expect('a gain that lacks digits', contracting, step(1e-18_dp, gain=1e-6_dp), step(1e-9_dp))
      call expect('a gain of zero', converged, step(1e-30_dp, gain=1e-60_dp), step(1e-30_dp, gain=1e-60_dp, words=3))
      call expect('no digits left', stalled, step(1e-30_dp, move=2.0_dp), step(1e-30_dp, words=3))
   contains
      pure type(step_sizes) function step(relative, move, gain, words)
         real(dp), intent(in) :: relative
         real(dp), intent(in), optional :: move, gain
         integer, intent(in), optional :: words

         step = step_sizes(relative, [relative, relative], [1, 1], 0, 2)
         if (present(words)) step%words = words
         if (present(move)) step%move = move
         if (present(gain)) step%results(2) = gain
      end function step

      subroutine expect(name, verdict, this, last)
         character(*), intent(in) :: name
         integer, intent(in) :: verdict
         type(step_sizes), intent(in) :: this, last

         call check(name, verdict, 0, real(abs(judge_step(this, last, epsilon(1.0_dp)) - verdict), dp), 0.0_dp)
      end subroutine expect
   end subroutine test_verdicts

   !> One input against many unstable poles, which needs other bases. Without a Q the loop mirrors them.
   subroutine test_high_gain(with_e)
      logical, intent(in) :: with_e
      integer, parameter :: n = 16
      real(dp), target :: a(n, n), e(n, n), b(n, 1), q(n, n), r(1, 1)
      real(dp) :: x(n, n), gain(1, n), loop(n, n, 2), report(report_length), poles(n)
      type(riccati_data) :: given
      complex(dp) :: mode
      integer :: status, k

      e = 2*identity(n)
      a = 0
      do k = 1, n
         a(k, k) = merge(2*k, k, with_e)
      end do
      b = merge(2, 1, with_e)
      q = 0
      r = 1
      given = riccati_data(.false., a, b, q, r, null(), null())
      if (with_e) given%e => e
      status = status_ok
      report = 0
      call solve_riccati(given, x, gain, mode=mode, report=report, status=status)
      call find_closed_loop(given, loop, status)
      call check('high gain: status', 0, n, real(abs(status - status_ok), dp), 0.0_dp)
      call check('high gain: another basis', 0, n, 2 - report(report_retries), 0.0_dp)
      poles = [(real(k, dp), k=1, n)]
      do k = 1, n
         call check('high gain: K', 0, k, abs(gain(1, k)*product(k - poles, poles /= k)/product(k + poles) - 1), 1e-14_dp)
      end do
      call check('high gain: sum of the poles', 0, n, abs(sum([(loop(k, k, 2), k=1, n)]) + sum(poles)), 1e-10_dp)
   end subroutine test_high_gain

   subroutine test_equation(discrete, general, n, m)
      logical, intent(in) :: discrete, general
      integer, intent(in) :: n, m
      real(dp), allocatable, target :: a(:, :), b(:, :), q(:, :), r(:, :), e(:, :), s(:, :)
      real(dp) :: x(n, n), gain(m, n), update(m, n), report(report_length)
      type(riccati_data) :: given
      complex(dp) :: mode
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
         call check('a singular R by doubling', flags, n, 1 - report(report_retries), 0.0_dp)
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
         call solve_riccati(given, x, gain, update, mode, report, status)
         call judge_riccati(flag_want_condition + flag_want_error, given, x, gain, update, report, status)
         call check('Riccati status', flags, n, real(abs(status - status_ok), dp), 0.0_dp)
         call check('Riccati residual and error', flags, n, max(report(report_residual), report(report_error)), 1e-15_dp)
         call check('Riccati condition', flags, n, 1/report(report_rcond), 1e10_dp)
      end subroutine solve_and_judge

      subroutine expect_refusal(cause)
         integer, intent(in) :: cause

         status = status_ok
         report = 0
         call solve_riccati(given, x, gain, mode=mode, report=report, status=status)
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

   !> The powers of this companion form of (z - 31/32)^10 cancel, which takes a Schur basis. Its first state is known.
   subroutine test_sum_in_companion_form()
      integer, parameter :: n = 10, steps = 4000
      real(dp), parameter :: pole = 31.0_dp/32
      real(dp) :: a(n, n), b(n, 1), gramian(n, n), coefficient, response, energy
      integer :: status, k

      a = eoshift(identity(n), 1, dim=2)
      coefficient = -1
      do k = 1, n
         coefficient = -(coefficient*(n + 1 - k)/k)
         a(1, k) = coefficient*pole**k
      end do
      b = 0
      b(1, 1) = 1
      response = 1
      energy = 0
      do k = 1, steps
         energy = energy + response**2
         response = response*pole*(k + n - 1)/k
      end do
      status = status_ok
      call find_finite_gramian(.true., a, b=b, horizon=real(steps, dp), gramian=gramian, status=status)
      call check('sum in companion form', flag_discrete, n, abs(status - status_ok) + abs(gramian(1, 1)/energy - 1), 1e-12_dp)
   end subroutine test_sum_in_companion_form
end module riccati_tests
