!> Our QR algorithm on both sides of its switches, its fallback, and the singular values of low rank.
module qr_tests
   use, intrinsic :: iso_c_binding, only: c_null_ptr
   use blocked_hessenberg, only: reduce_in_panels
   use c_interface, only: lyapunov4j_singular_values
   use constants, only: dp, route_lapack_qr, route_qr, status_ok
   use kernel_choice, only: chosen_kernels
   use qr, only: form_orthogonal_factor, orthogonalize
   use qr_kernels, only: kernel_set
   use rearrange, only: clear_below
   use schur_forms, only: schur_form
   use schur_routes, only: compute_schur_form
   use test_support, only: check, identity, random_matrix
   implicit none(type, external)
   private
   public :: test_qr_algorithm, test_hessenberg_panels, test_fallback, test_low_rank
contains
   subroutine test_qr_algorithm()
      integer, parameter :: orders(*) = [2, 3, 8, 9, 16, 17, 32, 33, 110, 111, 112, 113, 160, 290, 601]
      real(dp), allocatable :: a(:, :)
      integer :: k, n

      do k = 1, size(orders)
         n = orders(k)
         allocate (a, source=random_matrix(n, n))
         call expect_route(chosen_kernels(), a, route_qr)
         if (n < 200) call expect_route(chosen_kernels(), cshift(identity(n), 1) + merge(a, 0.0_dp, n == 2), route_qr)
         a(n/3 + 1:, :n/3) = 0
         call expect_route(chosen_kernels(), a, route_qr)
         deallocate (a)
      end do
   end subroutine test_qr_algorithm

   !> Around the width of a panel: dense, nearly Hessenberg already, and graded.
   subroutine test_hessenberg_panels()
      integer, parameter :: orders(*) = [2, 3, 47, 48, 49, 50, 96, 97, 98, 150]
      real(dp), allocatable :: a(:, :), h(:, :), q(:, :), tau(:)
      integer :: k, kind, n, j, status

      do k = 1, size(orders)
         n = orders(k)
         do kind = 1, 3
            allocate (a, source=random_matrix(n, n))
            do j = 1, n
               if (kind == 2) a(j + 2 + mod(j, 2):, j) = 0
               if (kind == 3) a(:, j) = scale(a(:, j), -6*j)
            end do
            allocate (h, q, source=a)
            allocate (tau(n))
            status = status_ok
            call reduce_in_panels(h, q, tau, status)
            q(:, :) = identity(n)
            call form_orthogonal_factor(h(2:, :n - 1), tau(:n - 1), q(2:, 2:), status)
            call clear_below(1, h)
            call check('Hessenberg form', kind, n, status + norm2(matmul(q, matmul(h, transpose(q))) - a)/norm2(a), 4e-15_dp)
            deallocate (a, h, q, tau)
         end do
      end do
   end subroutine test_hessenberg_panels

   !> With a kernel that makes no progress the iteration gives up, and with one that errs the check fails.
   subroutine test_fallback()
      type(kernel_set) :: stalling, erring
      integer :: n

      stalling = chosen_kernels()
      stalling%chase => leave_the_bulge
      erring = chosen_kernels()
      erring%reflect_columns => leave_the_columns
      do n = 20, 130, 110
         call expect_route(stalling, random_matrix(n, n), route_lapack_qr)
         call expect_route(erring, random_matrix(n, n), route_lapack_qr)
      end do
   end subroutine test_fallback

   pure subroutine leave_the_bulge(h, ld, low, high, first, last, top, right, start, reflectors)
      integer, intent(in) :: ld, low, high, first, last, top, right
      real(dp), intent(inout) :: h(ld, *)
      real(dp), intent(in) :: start(3)
      real(dp), intent(out) :: reflectors(5, first:last)
      reflectors = 0*(start(1) + h(low, high) + top + right)
   end subroutine leave_the_bulge

   pure subroutine leave_the_columns(a, ld, rows, count, reflectors)
      integer, intent(in) :: ld, rows, count
      real(dp), intent(inout) :: a(ld, *)
      real(dp), intent(in) :: reflectors(5, count)
      a(rows, 1) = a(rows, 1) + 0*reflectors(1, count)
   end subroutine leave_the_columns

   subroutine expect_route(kernels, a, expected)
      type(kernel_set), intent(in) :: kernels
      real(dp), intent(in) :: a(:, :)
      integer, intent(in) :: expected
      real(dp), allocatable, target :: s(:, :), q(:, :)
      type(schur_form) :: form
      integer :: route, info, status

      allocate (s, q, source=a)
      form = schur_form(size(a, 1), s, null(), q, q)
      status = status_ok
      call compute_schur_form(kernels, form, route, info, status)
      call check('QR route', expected, form%n, real(status + abs(route - expected), dp), 0.0_dp)
      call check('QR backward error', expected, form%n, norm2(matmul(q, matmul(s, transpose(q))) - a)/norm2(a), 2e-14_dp)
   end subroutine expect_route

   !> The faster decay has a numerical rank under half the order, and the slower one has not.
   subroutine test_low_rank()
      integer, parameter :: n = 270
      real(dp), allocatable :: left(:, :), right(:, :), values(:, :), expected(:)
      integer :: trial, j, status

      allocate (left(n, n), right(n, n), values(n, 1), expected(n))
      do trial = 1, 2
         status = status_ok
         left(:, :) = random_matrix(n, n)
         call orthogonalize(left, right, status)
         right(:, :) = 0
         do j = 1, n
            expected(j) = merge(0.65_dp, 0.9_dp, trial == 1)**j
            right(j, j) = expected(j)
         end do
         status = status + lyapunov4j_singular_values(0, n, n, left, c_null_ptr, right, values)
         call check('low rank values', trial, n, status + maxval(abs(values(:, 1) - expected)), 2e-15_dp)
         call check('low rank zeros', trial, n, merge(0.0_dp, 1.0_dp, values(n, 1) == 0 .eqv. trial == 1), 0.0_dp)
      end do
   end subroutine test_low_rank
end module qr_tests
