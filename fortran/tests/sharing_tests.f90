!> The routines that share their work among threads, with parts of uneven sizes.
module sharing_tests
   use, intrinsic :: iso_c_binding, only: c_int
   use blas, only: divide_by_triangle, gemm, gemv, multiply_by_upper
   use constants, only: dp, status_ok
   use kernel_choice, only: chosen_kernels
   use qr, only: triangularize
   use rearrange, only: clear_below
   use symmetric_eigenvectors, only: diagonalize, find_definite_vectors
   use test_support, only: check, identity, random_matrix, turned
   implicit none(type, external)
   private
   public :: enter_with_threads, leave, test_sharing

   interface
      integer(c_int) function set_threads(count) bind(C, name='lyapunov4j_set_blas_threads')
         import :: c_int
         implicit none(type, external)
         integer(c_int), value, intent(in) :: count
      end function set_threads

      integer(c_int) function enter() bind(C, name='lyapunov4j_enter')
         import :: c_int
         implicit none(type, external)
      end function enter

      subroutine leave() bind(C, name='lyapunov4j_leave')
         implicit none(type, external)
      end subroutine leave
   end interface
contains
   subroutine enter_with_threads(count)
      integer, intent(in) :: count

      call check('threads', 0, count, real(set_threads(count), dp), 0.0_dp)
      call check('gate', 0, count, real(enter(), dp), 0.0_dp)
   end subroutine enter_with_threads

   subroutine test_sharing()
      integer, parameter :: orders(*) = [1, 2, 3, 12, 32, 33, 65, 100, 101, 203, 370]
      integer :: k, kind

      call test_products(301, 203, 77)
      call test_products(3, 2, 100001)
      call test_products(5, 1003, 240)
      call test_triangles(130, 211)
      call test_triangles(400, 9)
      do k = 47, 145, 49
         call test_triangularize(k + 2, 97)
         call test_triangularize(200, k + 2)
      end do
      do k = 1, size(orders)
         do kind = 1, merge(6, 1, orders(k) < 300)
            call test_eigenvectors(kind, symmetric_matrix(kind, orders(k)))
         end do
         if (orders(k) < 300) call test_definite(orders(k))
      end do
      call test_uncoupled_blocks()
   end subroutine test_sharing

   subroutine test_products(m, n, inner)
      integer, intent(in) :: m, n, inner
      real(dp), allocatable :: a(:, :), b(:, :), start(:, :), c(:, :), expected(:, :), y(:)
      integer :: kind

      allocate (a, source=random_matrix(m, inner))
      allocate (b, source=random_matrix(inner, n))
      allocate (start, source=random_matrix(m, n))
      allocate (expected, source=2*matmul(a, b) - start)
      allocate (c(m, n), y(m))
      do kind = 0, 3
         c(:, :) = start
         call gemm(merge('T', 'N', kind > 1), merge('T', 'N', btest(kind, 0)), 2.0_dp, turned(kind > 1, a), &
                   turned(btest(kind, 0), b), -1.0_dp, c)
         call check('shared product', kind, m, norm2(c - expected)/norm2(expected), 1e-13_dp)
         y(:) = start(:, 1)
         call gemv(merge('T', 'N', kind > 1), 2.0_dp, turned(kind > 1, a), b(:, 1), -1.0_dp, y)
         call check('shared product with a vector', kind, m, norm2(y - expected(:, 1))/norm2(y), 1e-13_dp)
      end do
   end subroutine test_products

   subroutine test_triangles(n, m)
      integer, intent(in) :: n, m
      real(dp), allocatable :: u(:, :), b(:, :), x(:, :)
      integer :: kind

      allocate (u, source=identity(n) + random_matrix(n, n)/n)
      call clear_below(0, u)
      do kind = 1, 2
         allocate (b, source=turned(kind == 2, random_matrix(n, m)))
         allocate (x, source=b)
         call multiply_by_upper('LR' (kind:kind), u, x)
         if (kind == 1) call check('triangle from the left', m, n, norm2(x - matmul(u, b))/norm2(b), 4e-15_dp)
         if (kind == 2) call check('triangle from the right', m, n, norm2(x - matmul(b, u))/norm2(b), 4e-15_dp)
         call divide_by_triangle('UR' (kind:kind), u, x)
         call check('division by a triangle', kind, n, norm2(x - b)/norm2(b), 4e-15_dp)
         deallocate (b, x)
      end do
   end subroutine test_triangles

   subroutine test_triangularize(rows, n)
      integer, intent(in) :: rows, n
      real(dp), allocatable :: a(:, :), r(:, :)
      integer :: status

      allocate (a, source=random_matrix(rows + 3, n))
      allocate (r, source=a)
      status = status_ok
      call triangularize(rows, r, status)
      a(rows + 1:, :) = 0
      call check('R of QR', rows, n, status + norm2(matmul(transpose(r), r) - matmul(transpose(a), a))/norm2(a)**2, 1e-15_dp)
   end subroutine test_triangularize

   !> Dense; a rod; Wilkinson's matrices, barely coupled; the identity plus rank one; graded; and one weak link.
   function symmetric_matrix(kind, n) result(a)
      integer, intent(in) :: kind, n
      real(dp) :: a(n, n)
      integer :: i, j

      a = random_matrix(n, n)
      do j = 1, n
         do i = j, n
            if (kind == 2) a(i, j) = merge(-2, merge(1, 0, i == j + 1), i == j)
            if (kind == 3 .and. i == j) a(i, j) = abs(mod(j - 1, 21) - 10)
            if (kind == 3 .and. i > j) a(i, j) = merge(merge(1e-9_dp, 1.0_dp, mod(j, 21) == 0), 0.0_dp, i == j + 1)
            if (kind == 4) a(i, j) = merge(2, 1, i == j)
            if (kind == 5) a(i, j) = scale(a(i, j), -2*(i + j))
            if (kind == 6) a(i, j) = merge(real(j, dp), merge(1e-7_dp, 0.0_dp, i == j + 1), i == j)
            a(j, i) = a(i, j)
         end do
      end do
   end function symmetric_matrix

   subroutine test_eigenvectors(kind, a)
      integer, intent(in) :: kind
      real(dp), intent(in) :: a(:, :)
      real(dp), allocatable :: s(:, :), q(:, :)
      integer :: n, j, info, status

      n = size(a, 1)
      allocate (s, q, source=a)
      status = status_ok
      call diagonalize(chosen_kernels(), s, q, info, status)
      call check('symmetric form', kind, n, status + info + norm2(matmul(a, q) - matmul(q, s))/norm2(a), 1e-14_dp)
      call check('orthogonal vectors', kind, n, maxval(abs(matmul(transpose(q), q) - identity(n))), 8e-15_dp)
      call check('ascending values', kind, n, real(count([(s(j + 1, j + 1) < s(j, j), j=1, n - 1)]), dp), 0.0_dp)
   end subroutine test_eigenvectors

   subroutine test_definite(n)
      integer, intent(in) :: n
      real(dp), allocatable :: a(:, :), e(:, :), s(:, :), t(:, :), z(:, :)
      logical :: found
      integer :: j, status

      allocate (a, source=symmetric_matrix(1, n))
      allocate (e, source=identity(n) + symmetric_matrix(1, n)/(2*n))
      allocate (s, z, source=a)
      allocate (t, source=e)
      status = status_ok
      call find_definite_vectors(chosen_kernels(), s, t, z, found, status)
      call check('vectors orthogonal in E', 0, n, maxval(abs(matmul(transpose(z), matmul(e, z)) - identity(n))), 1e-14_dp)
      s(:, :) = matmul(transpose(z), matmul(a, z))
      do j = 1, n
         s(j, j) = 0
      end do
      call check('definite pencil', 0, n, merge(norm2(s)/norm2(a), 1.0_dp, found), 6e-15_dp)
      s(:, :) = a
      t(:, :) = -e
      call find_definite_vectors(chosen_kernels(), s, t, z, found, status)
      call check('E that is not definite', 0, n, merge(1.0_dp, 0.0_dp, found), 0.0_dp)
   end subroutine test_definite

   !> A rod that is 1e30 times slower than the one beside it keeps its eigenvalues.
   subroutine test_uncoupled_blocks()
      integer, parameter :: n = 120
      real(dp), allocatable :: s(:, :), q(:, :)
      integer :: j, info, status

      allocate (s(2*n, 2*n), q(2*n, 2*n), source=0.0_dp)
      s(:n, :n) = symmetric_matrix(2, n)
      s(n + 1:, n + 1:) = 1e-30_dp*s(:n, :n)
      status = status_ok
      call diagonalize(chosen_kernels(), s, q, info, status)
      call check('uncoupled blocks', 0, n, &
                 maxval([(abs(1e30_dp*s(n + j, n + j) + 2 + 2*cos(j*acos(-1.0_dp)/(n + 1))), j=1, n)]), 1e-14_dp)
   end subroutine test_uncoupled_blocks
end module sharing_tests
