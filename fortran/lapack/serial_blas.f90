!> OpenBLAS's routines on array sections, on the calling thread. A section's columns must be contiguous; it is passed by
!> address, never copied.
module serial_blas
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_ptr
   use constants, only: dp
   implicit none(type, external)
   private
   public :: serial_gemv, serial_gemm, serial_triangular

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
   subroutine serial_gemv(trans, alpha, a, x, beta, y)
      character, intent(in) :: trans
      real(dp), intent(in) :: alpha, beta
      real(dp), target, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in) :: x(:)
      real(dp), contiguous, intent(inout) :: y(:)

      call dgemv(trans, size(a, 1), size(a, 2), alpha, at(a), stride(a), x, 1, beta, y, 1)
   end subroutine serial_gemv

   !> c = alpha op(a) op(b) + beta c
   subroutine serial_gemm(transa, transb, alpha, a, b, beta, c)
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
   end subroutine serial_gemm

   !> Multiplies or divides b, from the left (side 'L') or the right ('R'), by the upper triangle of t (uplo 'U') or its
   !> unit lower one ('L').
   subroutine serial_triangular(divides, side, uplo, t, b)
      logical, intent(in) :: divides
      character, intent(in) :: side, uplo
      real(dp), target, intent(in) :: t(:, :)
      real(dp), target, intent(inout) :: b(:, :)
      procedure(triangular_operation), pointer :: routine

      if (size(b) == 0) return
      routine => dtrmm
      if (divides) routine => dtrsm
      call routine(side, uplo, 'N', merge('U', 'N', uplo == 'L'), size(b, 1), size(b, 2), 1.0_dp, at(t), stride(t), &
                   at(b), stride(b))
   end subroutine serial_triangular
end module serial_blas
