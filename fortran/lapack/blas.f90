!> BLAS on array sections. A section's columns must be contiguous; it is passed by address, never copied.
module blas
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_ptr
   use constants, only: dp
   implicit none(type, external)
   private
   public :: gemv, gemm, gemm_triangle, multiply_by_upper, divide_by_triangle, add_symmetric_product, at, stride

   interface
      subroutine dgemm(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
         import :: dp, c_ptr
         implicit none(type, external)
         character, intent(in) :: transa, transb
         integer, intent(in) :: m, n, k, lda, ldb, ldc
         real(dp), intent(in) :: alpha, beta
         type(c_ptr), value, intent(in) :: a, b, c
      end subroutine dgemm

      subroutine dgemv(trans, m, n, alpha, a, lda, x, incx, beta, y, incy)
         import :: dp, c_ptr
         implicit none(type, external)
         character, intent(in) :: trans
         integer, intent(in) :: m, n, lda, incx, incy
         real(dp), intent(in) :: alpha, beta, x(*)
         type(c_ptr), value, intent(in) :: a
         real(dp), intent(inout) :: y(*)
      end subroutine dgemv
   end interface

   abstract interface
      subroutine triangular_operation(side, uplo, transa, diag, m, n, alpha, a, lda, b, ldb)
         import :: dp, c_ptr
         implicit none(type, external)
         character, intent(in) :: side, uplo, transa, diag
         integer, intent(in) :: m, n, lda, ldb
         real(dp), intent(in) :: alpha
         type(c_ptr), value, intent(in) :: a, b
      end subroutine triangular_operation
   end interface
   procedure(triangular_operation) :: dtrmm, dtrsm

   !> Triangles up to this order are computed as full squares, which is faster than more and smaller products.
   integer, parameter :: square_order = 128
   !> OpenBLAS shares out a triangular product from this size on, long before that pays.
   integer, parameter :: threaded_entries = 1024
contains
   type(c_ptr) function at(a)
      real(dp), target, intent(in) :: a(:, :)
      at = c_loc(a(1, 1))
   end function at

   !> The leading dimension of a section.
   integer function stride(a)
      real(dp), target, intent(in) :: a(:, :)

      stride = size(a, 1)
      if (size(a, 2) > 1) stride = int((transfer(c_loc(a(1, 2)), 0_c_intptr_t) - transfer(at(a), 0_c_intptr_t))/8)
   end function stride

   !> y = alpha op(a) x + beta y, for an a that is not empty.
   subroutine gemv(trans, alpha, a, x, beta, y)
      character, intent(in) :: trans
      real(dp), intent(in) :: alpha, beta
      real(dp), target, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in) :: x(:)
      real(dp), contiguous, intent(inout) :: y(:)

      call dgemv(trans, size(a, 1), size(a, 2), alpha, at(a), stride(a), x, 1, beta, y, 1)
   end subroutine gemv

   !> c = alpha op(a) op(b) + beta c
   subroutine gemm(transa, transb, alpha, a, b, beta, c)
      character, intent(in) :: transa, transb
      real(dp), intent(in) :: alpha, beta
      real(dp), target, intent(in) :: a(:, :), b(:, :)
      real(dp), target, intent(inout) :: c(:, :)
      integer :: inner

      inner = size(a, merge(2, 1, transa == 'N'))
      if (size(c) == 0) return
      if (inner > 0) then
         call dgemm(transa, transb, size(c, 1), size(c, 2), inner, alpha, at(a), stride(a), at(b), stride(b), &
                    beta, at(c), stride(c))
      else if (beta == 0) then
         c = 0
      else
         c = beta*c
      end if
   end subroutine gemm

   !> As gemm, for the upper triangle of a square c. The lower triangle is scratch.
   !> OpenBLAS's DGEMMT is made of matrix-vector products, and is slower than a full DGEMM.
   recursive subroutine gemm_triangle(transa, transb, alpha, a, b, beta, c)
      character, intent(in) :: transa, transb
      real(dp), intent(in) :: alpha, beta
      real(dp), target, intent(in) :: a(:, :), b(:, :)
      real(dp), intent(inout) :: c(:, :)
      real(dp), pointer :: a1(:, :), a2(:, :), b1(:, :), b2(:, :)
      integer :: half

      if (size(c, 1) <= square_order) then
         call gemm(transa, transb, alpha, a, b, beta, c)
         return
      end if
      half = 16*((size(c, 1) + 16)/32)
      call split(a, transa == 'N', half, a1, a2)
      call split(b, transb /= 'N', half, b1, b2)
      call gemm_triangle(transa, transb, alpha, a1, b1, beta, c(:half, :half))
      call gemm_triangle(transa, transb, alpha, a2, b2, beta, c(half + 1:, half + 1:))
      call gemm(transa, transb, alpha, a1, b2, beta, c(:half, half + 1:))
   end subroutine gemm_triangle

   subroutine split(a, by_rows, half, first, second)
      real(dp), target, intent(in) :: a(:, :)
      logical, intent(in) :: by_rows
      integer, intent(in) :: half
      real(dp), pointer, intent(out) :: first(:, :), second(:, :)

      if (by_rows) then
         first => a(:half, :)
         second => a(half + 1:, :)
      else
         first => a(:, :half)
         second => a(:, half + 1:)
      end if
   end subroutine split

   !> The upper triangle of c gains alpha (a'b + b'a).
   !> One full product has the flops of DSYR2K, and OpenBLAS runs it faster.
   subroutine add_symmetric_product(alpha, a, b, c, scratch)
      real(dp), intent(in) :: alpha, a(:, :), b(:, :)
      real(dp), intent(inout) :: c(:, :)
      real(dp), intent(out) :: scratch(:, :)
      integer, parameter :: tile = 32
      integer :: i0, j0, i, j

      call gemm('T', 'N', alpha, a, b, 0.0_dp, scratch)
      do j0 = 1, size(c, 2), tile
         do i0 = 1, j0, tile
            do j = j0, min(j0 + tile - 1, size(c, 2))
               do i = i0, min(i0 + tile - 1, j)
                  c(i, j) = c(i, j) + (scratch(i, j) + scratch(j, i))
               end do
            end do
         end do
      end do
   end subroutine add_symmetric_product

   !> b = u b (side 'L') or b u (side 'R'), for the upper triangle of u.
   subroutine multiply_by_upper(side, u, b)
      character, intent(in) :: side
      real(dp), target, intent(in) :: u(:, :)
      real(dp), target, intent(inout) :: b(:, :)
      integer :: width, first

      if (size(b) == 0) return
      width = size(b, 2)
      if (side == 'L' .and. size(b) <= 4*threaded_entries) width = max(1, (threaded_entries - 1)/size(b, 1))
      do first = 1, size(b, 2), width
         call dtrmm(side, 'U', 'N', 'N', size(b, 1), min(width, size(b, 2) - first + 1), 1.0_dp, at(u), stride(u), &
                    at(b(:, first:)), stride(b))
      end do
   end subroutine multiply_by_upper

   !> b = t \ b for the unit lower triangle of t ('L') or its upper one ('U'), or b = b / t for the upper one ('R').
   subroutine divide_by_triangle(how, t, b)
      character, intent(in) :: how
      real(dp), target, intent(in) :: t(:, :)
      real(dp), target, intent(inout) :: b(:, :)

      if (size(b) == 0) return
      call dtrsm(merge('R', 'L', how == 'R'), merge('L', 'U', how == 'L'), 'N', merge('U', 'N', how == 'L'), size(b, 1), &
                 size(b, 2), 1.0_dp, at(t), stride(t), at(b), stride(b))
   end subroutine divide_by_triangle
end module blas
