!> Drives every entry point over the grid of equations, on exactly sized arrays, so that the run-time checks and
!> AddressSanitizer see every path. The orders lie on both sides of the tile, panel and LAPACK block sizes.
program fortran_tests
   use, intrinsic :: ieee_arithmetic, only: ieee_get_rounding_mode, ieee_nearest, ieee_round_type, operator(==)
   use, intrinsic :: iso_c_binding, only: c_loc
   use c_interface, only: lyapunov4j_estimate, lyapunov4j_factor, lyapunov4j_residual, lyapunov4j_singular_values, &
                          lyapunov4j_solve, lyapunov4j_square
   use qr_tests, only: test_fallback, test_hessenberg_panels, test_low_rank, test_qr_algorithm
   use refinement_tests, only: test_equilibration, test_extended_residual, test_form_check, test_hankel_errors
   use constants, only: dp, flag_discrete, flag_factors, flag_form_supplied, flag_generalized, flag_sharp, flag_transposed, &
                        flag_want_condition, flag_want_error, flag_want_separation, flag_want_solution, has, report_error, &
                        report_length, report_rcond, report_route, report_scale, route_divide_by_a, route_divide_by_e, &
                        route_classic_qz, route_qz, route_shifted, route_symmetric
   use riccati_tests, only: test_riccati
   use sharing_tests, only: enter_with_threads, leave, test_sharing
   use steering_tests, only: test_steering
   use sylvester_tests, only: test_sylvester
   use systems_tests, only: test_systems
   use test_support, only: check, finish, identity, kronecker_solution, op, random_matrix, residual, skip_without_kernel, &
                           stable_pencil
   use tiny_tests, only: test_tiny
   implicit none(type, external)

   integer, parameter :: orders(*) = [1, 2, 3, 4, 5, 7, 8, 15, 16, 17, 23, 24, 33, 48, 49, 76, 95, 97, 100, 129]
   real(dp), allocatable, target :: a(:, :), e(:, :), s(:, :), t(:, :), q(:, :), z(:, :), eigenvalues(:, :), x(:, :)
   real(dp) :: report(report_length)
   type(ieee_round_type) :: rounding
   integer :: flags, k, n

   call skip_without_kernel()
   call enter_with_threads(6)
   do flags = 0, flag_discrete + flag_transposed + flag_generalized
      do k = 1, size(orders)
         call start(orders(k))
         call stable_pencil(flags, a, e)
         call test_solve()
         call test_factor(1)
         call test_factor(merge(n + 3, 3, mod(k, 2) == 0))
      end do
      call test_hard_blocks()
      do k = 1, 9, 4
         call test_equilibration(flags, k)
         call test_extended_residual(flags, k)
      end do
   end do
   flags = flag_generalized
   call test_routes(20)
   call test_routes(90)
   flags = 0
   call test_overflow()
   call test_tiny()
   call test_extended_residual(flags, 32)
   call test_extended_residual(flags, 33)
   call test_extended_residual(flags, 258)
   call test_hankel_errors()
   call test_form_check()
   call test_qr_algorithm()
   call test_systems()
   call test_sylvester()
   call test_hessenberg_panels()
   call test_fallback()
   call test_low_rank()
   call test_steering()
   call test_riccati()
   call test_sharing()
   call leave()
   call ieee_get_rounding_mode(rounding)
   call check('rounding mode', flags, n, merge(0.0_dp, 1.0_dp, rounding == ieee_nearest), 0.0_dp)
   deallocate (a, e, s, t, q, z, eigenvalues, x)
   call finish()
contains
   subroutine start(order)
      integer, intent(in) :: order

      n = order
      if (allocated(a)) deallocate (a, e, s, t, q, z, eigenvalues, x)
      allocate (a(n, n), e(n, n), s(n, n), t(n, n), q(n, n), z(n, n), eigenvalues(n, 3), x(n, n))
   end subroutine start

   subroutine expect_success(name, status)
      character(*), intent(in) :: name
      integer, intent(in) :: status
      call check(name//' status', flags, n, real(status, dp), 0.0_dp)
   end subroutine expect_success

   integer function solve(job, c)
      integer, intent(in) :: job
      real(dp), target, intent(in) :: c(n, n)

      s(:, :) = a
      t(:, :) = e
      solve = lyapunov4j_solve(flags + job, n, c_loc(s), c_loc(t), c_loc(q), c_loc(z), c_loc(eigenvalues), c_loc(c), &
                               c_loc(x), report)
   end function solve

   subroutine test_solve()
      real(dp), target :: c(n, n)

      c = random_matrix(n, n)
      c = c + transpose(c)
      call expect_success('solve', solve(flag_want_solution + flag_want_separation, c))
      call check('solve residual', flags, n, residual(flags, op(flags, a), op(flags, e), c, x), 2e-15_dp)
      call check('symmetry', flags, n, maxval(abs(x - transpose(x))), 0.0_dp)
      if (n <= 8) call check('solve error', flags, n, &
                             norm2(x - kronecker_solution(flags, op(flags, a), op(flags, e), c))/norm2(x), 1e-14_dp)
      if (n > 50) return
      call test_estimate(0, 0, c, x)
      call test_estimate(flag_sharp, 0, c, x)
   end subroutine test_solve

   subroutine test_estimate(mode, m, c, solution)
      integer, intent(in) :: mode, m
      real(dp), target, intent(in) :: c(*), solution(*)

      report(report_scale) = 1
      call expect_success('estimate', lyapunov4j_estimate(flags + mode + flag_form_supplied + flag_want_condition + &
                          flag_want_error, n, m, c_loc(s), c_loc(t), c_loc(q), c_loc(z), c_loc(eigenvalues), c_loc(a), &
                          c_loc(e), c_loc(c), c_loc(solution), report))
      call check('condition', flags, n, 1/report(report_rcond), 1e4_dp)
      call check('error bound', flags, n, report(report_error), 1e-10_dp)
      call expect_success('residual', lyapunov4j_residual(flags + mode, n, m, c_loc(a), c_loc(e), c_loc(c), &
                                                          c_loc(solution), report))
      call check('reported residual', flags, n, report(report_error), 1e-14_dp)
   end subroutine test_estimate

   !> Checks the factor for op(B), and leaves it in x.
   subroutine check_factor(name, op_b)
      character(*), intent(in) :: name
      real(dp), intent(in) :: op_b(:, :)
      real(dp), allocatable, target :: b(:, :)

      allocate (b, source=op(flags, op_b))
      s(:, :) = a
      t(:, :) = e
      call expect_success(name, lyapunov4j_factor(flags, n, size(op_b, 1), c_loc(s), c_loc(t), c_loc(q), c_loc(z), &
                                                  c_loc(eigenvalues), c_loc(b), x, report))
      call check(name, flags, n, residual(flags, op(flags, a), op(flags, e), -matmul(transpose(op_b), op_b), &
                                          matmul(transpose(op(flags, x)), op(flags, x))), 3e-15_dp)
   end subroutine check_factor

   subroutine test_factor(m)
      integer, intent(in) :: m
      real(dp) :: b(m, n), u(n, n), gramian(n, n), values(n, 1), left(n, n)

      b = random_matrix(m, n)
      call check_factor('factor', b)
      if (n > 24) return
      call test_estimate(flag_sharp + flag_factors, m, op(flags, b), x)
      u = x
      call expect_success('square', lyapunov4j_square(flags, n, u, gramian))
      call check('square', flags, n, norm2(gramian - matmul(transpose(op(flags, x)), op(flags, x)))/norm2(gramian), 1e-15_dp)
      left = x
      u = x
      t(:, :) = e
      call expect_success('singular values', lyapunov4j_singular_values(flags, n, n, left, c_loc(t), u, values))
      call check('singular values', flags, n, abs(norm2(values)/norm2(matmul(x, matmul(e, x))) - 1), 1e-14_dp)
   end subroutine test_factor

   !> Complex pairs that are nearly real, nearly defective or nearly unstable, with a B of rank one or nearly so.
   subroutine test_hard_blocks()
      real(dp) :: b(3, 6), small(1, 3), pole
      integer :: trial, j

      call start(6)
      do trial = 1, 300
         a(:, :) = random_matrix(n, n)
         e(:, :) = identity(n)
         do j = 1, n, 2
            small = 10**(-3*(random_matrix(1, 3) + sqrt(3.0_dp)))
            pole = merge((1 - small(1, 1))*(-1)**(trial + j/2), -small(1, 1), has(flags, flag_discrete))
            if (mod(trial, 5) == 0 .and. has(flags, flag_discrete)) pole = 0
            a(j:, j:j + 1) = 0
            a(j, j:j + 1) = [pole, small(1, 2)]
            a(j + 1, j:j + 1) = [-small(1, 3)*small(1, 1), pole]
            if (has(flags, flag_generalized)) e(j, j + 1:) = a(j, n)
            if (has(flags, flag_generalized)) e(j, j) = 2**(-mod(trial, 8)*1.0_dp)
         end do
         a(:, :) = matmul(e, a)
         b = matmul(random_matrix(3, 1), random_matrix(1, n)) + 10.0_dp**(-mod(trial, 20))*random_matrix(3, n)
         if (mod(trial, 7) == 0) b(:, 1) = 0
         call check_factor('hard blocks', b(:1 + mod(trial, 3), :))
      end do
   end subroutine test_hard_blocks

   subroutine test_routes(order)
      integer, intent(in) :: order
      real(dp) :: grading(order, order), dense(order, order)
      integer :: j

      call start(order)
      call stable_pencil(flags, a, e)
      call expect_route(route_divide_by_e)
      dense = a
      grading = 0
      do j = 1, n
         grading(j, j) = 1e-4_dp**(real(j - 1, dp)/(n - 1))
      end do
      a(:, :) = dense + transpose(dense)
      e(:, :) = e + transpose(e)
      call expect_route(route_symmetric)
      a(:, :) = dense
      e(:, :) = grading
      call expect_route(route_divide_by_a)
      a(:, :) = matmul(grading, matmul(dense, grading))
      e(:, :) = matmul(grading(n:1:-1, n:1:-1), grading(n:1:-1, n:1:-1)) + 1e-3_dp
      call expect_route(route_shifted)
      e(:, :) = matmul(identity(n) + 0.1_dp*dense, matmul(grading, dense))
      a(:, :) = matmul(dense, matmul(grading, dense))
      call expect_route(merge(route_qz, route_classic_qz, n > 75))
   end subroutine test_routes

   subroutine expect_route(route)
      integer, intent(in) :: route
      integer :: status

      status = solve(flag_want_solution, identity(n))
      call check('route', route, n, abs(report(report_route) - route), 0.0_dp)
      call check('backward error of A', route, n, norm2(matmul(q, matmul(s, transpose(z))) - a)/norm2(a), 1e-14_dp)
      call check('backward error of E', route, n, norm2(matmul(q, matmul(t, transpose(z))) - e)/norm2(e), 1e-14_dp)
   end subroutine expect_route

   !> A Jordan block whose solution passes overflow in the third tile.
   subroutine test_overflow()
      integer :: j

      call start(60)
      e(:, :) = identity(n)
      a(:, :) = -1e-4_dp*e
      do j = 2, n
         a(j - 1, j) = 1
      end do
      call expect_success('overflow', solve(flag_want_solution, -e))
      call check('scale', flags, n, report(report_scale), 1e-100_dp)
      call check('first entry', flags, n, abs(x(1, 1)/report(report_scale)/5e3_dp - 1), 1e-15_dp)
      call check('overflow residual', flags, n, residual(flags, a, e, -1e-200_dp*report(report_scale)*e, 1e-200_dp*x), 1e-15_dp)
   end subroutine test_overflow
end program fortran_tests
