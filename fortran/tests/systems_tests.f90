!> The entry points of model reduction, on exactly sized arrays.
module systems_tests
   use, intrinsic :: iso_c_binding, only: c_loc
   use constants, only: dp, flag_generalized, has, report_detail, report_length
   use systems_interface, only: lyapunov4j_balancing_bases, lyapunov4j_divide, lyapunov4j_order_columns, lyapunov4j_respond, &
                                lyapunov4j_split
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
            call test_response(flags, s, t, 1)
            call test_response(flags, s, t, 70)
            call test_split(flags, s, t)
            call test_bases(flags, t, 0.0_dp)
         end do
         call test_bases(flags, identity(260), 1.0_dp)
      end do
      call test_quotient_and_rank(9)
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

   !> The form is off by 1e-5, which refinement has to make up for.
   subroutine test_response(flags, a, e, m)
      integer, intent(in) :: flags, m
      real(dp), contiguous, target, intent(in) :: a(:, :), e(:, :)
      integer, parameter :: count = 67
      real(dp), allocatable :: b(:, :), points(:, :), values(:, :)
      complex(dp), allocatable :: x(:, :)
      integer :: n, k, status

      n = size(a, 1)
      allocate (b, source=random_matrix(n, m))
      allocate (points, source=-abs(random_matrix(count, 2)))
      allocate (values(n, 2*m*count), x(n, m))
      status = lyapunov4j_respond(flags, n, m, n, count, a, c_loc(e), a*(1 + 1e-5_dp), c_loc(e), identity(n), identity(n), b, &
                                  identity(n), points, values)
      do k = 1, count, 11
         x(:, :) = cmplx(values(:, 2*m*(k - 1) + 1:2*m*k - m), values(:, 2*m*k - m + 1:2*m*k), dp)
         call check('response', flags, n, status + maxval(abs(matmul(cmplx(points(k, 1), points(k, 2), dp)*e - a, x) - b)), &
                    1e-12_dp)
      end do
   end subroutine test_response

   subroutine test_split(flags, a, e)
      integer, intent(in) :: flags
      real(dp), intent(in) :: a(:, :), e(:, :)
      real(dp), allocatable, target :: s(:, :), t(:, :), q(:, :), z(:, :)
      real(dp) :: report(report_length), leading(size(a, 1))
      integer :: n, status

      n = size(a, 1)
      allocate (s, source=a)
      allocate (t, source=e)
      allocate (q, z, source=identity(n))
      leading = 0
      leading([2, 3, n]) = 1
      status = lyapunov4j_split(flags, n, c_loc(s), c_loc(t), c_loc(q), c_loc(z), leading, report)
      s(:3, 4:) = 0
      t(:3, 4:) = 0
      call check('split A', flags, n, status + norm2(matmul(transpose(q), matmul(a, z)) - s), 1e-12_dp)
      call check('split E', flags, n, norm2(matmul(transpose(q), matmul(e, z)) - t), 1e-12_dp)
   end subroutine test_split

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
      call check('rank', flags, n, status + kept - report(report_detail), 0.0_dp)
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
end module systems_tests
