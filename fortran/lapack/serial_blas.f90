!> OpenBLAS's routines on array sections, on the calling thread. A section's columns must be contiguous; it is passed by
!> address, never copied.
module serial_blas
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_intptr_t, c_loc, c_ptr, c_sizeof
   use constants, only: chosen_kernel, kernel_avx2, wp => dp
   use small_gemm, only: longest_sum, multiply_small
   implicit none(type, external)
   private
   public :: serial_gemv, serial_gemm, serial_triangular

   !> Beyond so many multiplications, OpenBLAS gains more by its copies than they cost.
   integer, parameter :: most_small_products = 500000

   interface
      subroutine dgemm(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
         import :: wp, c_ptr
         implicit none(type, external)
         character, intent(in) :: transa, transb
         integer, intent(in) :: m, n, k, lda, ldb, ldc
         real(wp), intent(in) :: alpha, beta
         type(c_ptr), value, intent(in) :: a, b, c
      end subroutine dgemm

      subroutine dgemv(trans, m, n, alpha, a, lda, x, incx, beta, y, incy)
         import :: wp, c_ptr
         implicit none(type, external)
         character, intent(in) :: trans
         integer, intent(in) :: m, n, lda, incx, incy
         real(wp), intent(in) :: alpha, beta, x(*)
         type(c_ptr), value, intent(in) :: a
         real(wp), intent(inout) :: y(*)
      end subroutine dgemv
   end interface

   abstract interface
      subroutine triangular_operation(side, uplo, transa, diag, m, n, alpha, a, lda, b, ldb)
         import :: wp, c_ptr
         implicit none(type, external)
         character, intent(in) :: side, uplo, transa, diag
         integer, intent(in) :: m, n, lda, ldb
         real(wp), intent(in) :: alpha
         type(c_ptr), value, intent(in) :: a, b
      end subroutine triangular_operation
   end interface
   procedure(triangular_operation) :: dtrmm, dtrsm
contains
   include 'sections.inc'

   !> The memory of a section, from its first entry to its last.
   subroutine view_entries(a, entries)
      real(wp), target, intent(in) :: a(:, :)
      real(wp), pointer, contiguous, intent(out) :: entries(:)
      integer :: length(1)

      length = stride(a)*(size(a, 2) - 1) + size(a, 1)
      call c_f_pointer(at(a), entries, length)
   end subroutine view_entries

   !> y = alpha op(a) x + beta y, for an a that is not empty.
   subroutine serial_gemv(trans, alpha, a, x, beta, y)
      character, intent(in) :: trans
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :)
      real(wp), contiguous, intent(in) :: x(:)
      real(wp), contiguous, intent(inout) :: y(:)

      call dgemv(trans, size(a, 1), size(a, 2), alpha, at(a), stride(a), x, 1, beta, y, 1)
   end subroutine serial_gemv

   !> c = alpha op(a) op(b) + beta c
   subroutine serial_gemm(transa, transb, alpha, a, b, beta, c)
      character, intent(in) :: transa, transb
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :), b(:, :)
      real(wp), target, intent(inout) :: c(:, :)
      real(wp), pointer, contiguous :: a_entries(:), b_entries(:), c_entries(:)
      integer :: inner

      inner = size(a, merge(2, 1, transa == 'N'))
      if (size(c) == 0) return
      if (inner > 0 .and. inner <= longest_sum .and. size(c) <= most_small_products/max(inner, 1)) then
         if (chosen_kernel() == kernel_avx2) then
            call view_entries(a, a_entries)
            call view_entries(b, b_entries)
            call view_entries(c, c_entries)
            call multiply_small(transa /= 'N', size(c, 1), size(c, 2), inner, alpha, a_entries, stride(a), b_entries, &
                                merge(1, stride(b), transb == 'N'), merge(stride(b), 1, transb == 'N'), beta, c_entries, stride(c))
            return
         end if
      end if
      if (inner > 0) then
         call dgemm(transa, transb, size(c, 1), size(c, 2), inner, alpha, at(a), stride(a), at(b), stride(b), &
                    beta, at(c), stride(c))
      else if (beta == 0) then
         c = 0
      else if (beta /= 1) then
         c = beta*c
      end if
   end subroutine serial_gemm

   !> Multiplies or divides b, from the left (side 'L') or the right ('R'), by the upper triangle of t (uplo 'U') or its
   !> unit lower one ('L').
   subroutine serial_triangular(divides, side, uplo, t, b)
      logical, intent(in) :: divides
      character, intent(in) :: side, uplo
      real(wp), target, intent(in) :: t(:, :)
      real(wp), target, intent(inout) :: b(:, :)
      procedure(triangular_operation), pointer :: routine

      if (size(b) == 0) return
      routine => dtrmm
      if (divides) routine => dtrsm
      call routine(side, uplo, 'N', merge('U', 'N', uplo == 'L'), size(b, 1), size(b, 2), 1.0_wp, at(t), stride(t), &
                   at(b), stride(b))
   end subroutine serial_triangular
end module serial_blas
