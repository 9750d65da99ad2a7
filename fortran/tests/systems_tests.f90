!> The entry points of model reduction, on exactly sized arrays.
module systems_tests
   use, intrinsic :: iso_c_binding, only: c_loc, c_null_ptr
   use constants, only: dp, flag_form_supplied, flag_generalized, has, report_order, report_length
   use systems_interface, only: lyapunov4j_balancing_bases, lyapunov4j_divide, lyapunov4j_order_columns, lyapunov4j_product_error, &
                                lyapunov4j_reorder, lyapunov4j_respond
   use test_support, only: check, identity, random_matrix
   implicit none(type, external)
   private
   public :: test_systems
contains
   subroutine test_systems()
      real(dp), allocatable :: s(:, :), t(:, :)
      integer :: flags, n

      do flags = 0, flag_generalized, flag_generalized
         do n = 4, 40, 18
            s = upper(n, 1.0_dp)
            s(3, 2:3) = [-1.0_dp, s(2, 2)]
            s(2, 3) = 1
            t = merge(upper(n, 0.01_dp), identity(n), has(flags, flag_generalized))
            t(2, 3) = 0
            call test_response(flags + flag_form_supplied, s, t, 1)
            call test_response(flags + flag_form_supplied, s, t, 70)
            call test_response(flags, s, t, 3)
            call test_reordering(flags, s, t)
            call test_bases(flags, t, 0.0_dp)
         end do
         call test_bases(flags, identity(260), 1.0_dp)
      end do
      call test_quotient_and_rank(9)
      call test_product_error()
      call test_graded_values()
   end subroutine test_systems

   !> Its diagonal is 1 + step, 1 + 2 step, and so on.
   function upper(n, step) result(u)
      integer, intent(in) :: n
      real(dp), intent(in) :: step
      real(dp) :: u(n, n)
      integer :: j

      u = random_matrix(n, n)/n
      do j = 1, n
         u(j:, j) = 0
         u(j, j) = 1 + j*step
      end do
   end function upper

   !> The form is off by 1e-5, which refinement has to make up for. The last point is an eigenvalue.
   subroutine test_response(flags, a, e, m)
      integer, intent(in) :: flags, m
      real(dp), contiguous, target, intent(in) :: a(:, :), e(:, :)
      integer, parameter :: count = 68
      real(dp), allocatable :: b(:, :), points(:, :), values(:, :), errors(:, :)
      real(dp), allocatable, target :: s(:, :), left(:, :), right(:, :)
      real(dp) :: contractions(count, 2)
      complex(dp), allocatable :: x(:, :)
      integer :: n, k, status

      n = size(a, 1)
      allocate (b, source=random_matrix(n, m))
      allocate (points, source=-abs(random_matrix(count, 2)))
      points(count, :) = [a(1, 1)/e(1, 1), 0.0_dp]
      allocate (s, source=a*(1 + 1e-5_dp))
      allocate (left, right, source=identity(n))
      if (.not. has(flags, flag_form_supplied)) right = 1
      allocate (values(n, 2*m*count), errors(n, 2*m*count), x(n, m))
      status = lyapunov4j_respond(flags, n, m, n, count, c_loc(a), c_loc(e), c_loc(s), c_loc(e), c_loc(left), c_loc(right), b, &
                                  identity(n), points, values, errors, contractions)
      do k = 1, count - 1, 11
         x(:, :) = cmplx(values(:, 2*m*(k - 1) + 1:2*m*k:2), values(:, 2*m*(k - 1) + 2:2*m*k:2), dp)
         call check('response', flags, n, status + maxval(abs(matmul(cmplx(points(k, 1), points(k, 2), dp)*e - a, x) - b)), &
                    1e-12_dp)
         call check('errors of the response', flags, n, maxval(errors(:, 2*m*(k - 1) + 1:2*m*k)), 1e-13_dp)
      end do
      call check('contraction', flags, n, maxval(contractions(:count - 1, :)), 1e-2_dp)
      call check('contraction at an eigenvalue', flags, n, 1/contractions(count, 1), 8.0_dp)
   end subroutine test_response

   subroutine test_reordering(flags, a, e)
      integer, intent(in) :: flags
      real(dp), intent(in) :: a(:, :), e(:, :)
      real(dp), allocatable, target :: s(:, :), t(:, :), q(:, :), z(:, :)
      real(dp) :: leading(size(a, 1))
      integer :: n, status

      n = size(a, 1)
      allocate (s, source=a)
      allocate (t, source=e)
      allocate (q, z, source=identity(n))
      leading = 0
      leading([2, 3, n]) = 1
      status = lyapunov4j_reorder(flags, n, c_loc(s), c_loc(t), c_loc(q), c_loc(z), leading)
      call check('moved eigenvalue', flags, n, abs(s(3, 3)/t(3, 3) - a(n, n)/e(n, n)), 1e-11_dp)
      call check('reordered A', flags, n, status + norm2(matmul(transpose(q), matmul(a, z)) - s), 1e-12_dp)
      call check('reordered E', flags, n, norm2(matmul(transpose(q), matmul(e, z)) - t), 1e-12_dp)
   end subroutine test_reordering

   !> The rows of one factor fall by 2^(-decay) each.
   subroutine test_bases(flags, e, decay)
      integer, intent(in) :: flags
      real(dp), intent(in) :: e(:, :), decay
      real(dp), allocatable, target :: l(:, :), r(:, :), copy(:, :)
      real(dp) :: report(report_length), values(size(e, 1))
      integer :: n, j, kept, status

      n = size(e, 1)
      allocate (l, source=upper(n, 0.0_dp))
      allocate (r, source=upper(n, 0.0_dp))
      allocate (copy, source=e)
      do j = 1, n
         l(j, :) = l(j, :)*2**(-decay*j)
      end do
      status = lyapunov4j_balancing_bases(flags, n, l, c_loc(copy), r, values, report)
      kept = min(n, 10)
      call check('rank', flags, n, status + kept - report(report_order), 0.0_dp)
      call check('bases', flags, n, norm2(matmul(transpose(l(:, :kept)), matmul(e, r(:, :kept))) - identity(kept)), 1e-11_dp)
   end subroutine test_bases

   subroutine test_quotient_and_rank(n)
      integer, intent(in) :: n
      real(dp) :: a(n, n), copy(n, n), b(n, 2), x(n, 2), order(n, 2)
      integer :: status

      a = random_matrix(n, n)
      b = random_matrix(n, 2)
      copy = a
      status = lyapunov4j_divide(n, 2, copy, b, x)
      call check('quotient', 0, n, status + norm2(matmul(a, x) - b)/norm2(x), 1e-14_dp)
      a = matmul(b, transpose(x))
      status = lyapunov4j_order_columns(n, n, a, order)
      call check('rank two', 0, n, status + order(3, 2)/order(2, 2), 1e-12_dp)
   end subroutine test_quotient_and_rank

   !> (1 + h)(1 - h) rounds to 1.
   subroutine test_product_error()
      real(dp), parameter :: h = 2.0_dp**(-35)
      real(dp) :: error(3, 3)
      integer :: status

      error = identity(3)
      status = lyapunov4j_product_error(0, 3, 3, 3, (1 + h)*identity(3), c_null_ptr, (1 - h)*identity(3), error)
      call check('product error', 0, 3, status + norm2(error/h**2 + identity(3)), 1e-6_dp)
   end subroutine test_product_error

   !> The product of the values is the determinant, which needs every one of them to its own digits.
   subroutine test_graded_values()
      integer, parameter :: n = 6
      real(dp) :: l(n, n), r(n, n), values(n), report(report_length)
      integer :: status, j

      l = upper(n, 0.0_dp)
      r = upper(n, 0.0_dp)
      l(4, :) = 1e20_dp*l(4, :)
      r(:, 5) = 1e10_dp*r(:, 5)
      status = lyapunov4j_balancing_bases(0, n, l, c_null_ptr, r, values, report)
      call check('graded values', 0, n, status + abs(product([(values(j), j=1, n)])/1e30_dp - 1), 1e-10_dp)
   end subroutine test_graded_values
end module systems_tests
