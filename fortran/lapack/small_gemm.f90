!> Products of small matrices, for AVX2. OpenBLAS has such kernels only for AVX-512, and otherwise takes a lock and copies
!> both operands, which costs more than the arithmetic. This file is compiled with the options of that instruction set.
module small_gemm
   use constants, only: wp => dp
   implicit none(type, external)
   private
   public :: multiply_small

   integer, parameter, public :: longest_sum = 128
   !> A tile of the result fills twelve of the sixteen registers.
   integer, parameter :: width = 256/storage_size(1.0_wp), height = 2*width, breadth = 6
contains
   !> As GEMM, for k up to longest_sum. Entry (l, j) of op(B) is b(1 + (l - 1) down + (j - 1) across).
   pure subroutine multiply_small(transposed, m, n, k, alpha, a, lda, b, down, across, beta, c, ldc)
      logical, value, intent(in) :: transposed
      integer, value, intent(in) :: m, n, k, lda, down, across, ldc
      real(wp), value, intent(in) :: alpha, beta
      real(wp), intent(in) :: a(lda, *), b(*)
      real(wp), intent(inout) :: c(ldc, *)
      real(wp) :: strip(height, longest_sum), tile(height, breadth)
      integer :: top, rows, first, columns, j

      do top = 1, m, height
         rows = min(height, m - top + 1)
         if (transposed) call pack_columns(rows, k, a(1, top), lda, strip)
         if (.not. transposed) call pack_rows(rows, k, a(top, 1), lda, strip)
         do first = 1, n, breadth
            columns = min(breadth, n - first + 1)
            if (columns > 4) then
               call multiply_tile(6, columns, k, strip, b(1 + (first - 1)*across), down, across, tile)
            else
               call multiply_tile(4, columns, k, strip, b(1 + (first - 1)*across), down, across, tile)
            end if
            do j = 1, columns
               if (rows == height) call store(height, alpha, tile(:, j), beta, c(top, first + j - 1))
               if (rows < height) call store(rows, alpha, tile(:, j), beta, c(top, first + j - 1))
            end do
         end do
      end do
   end subroutine multiply_small

   pure subroutine pack_rows(rows, k, a, lda, strip)
      integer, value, intent(in) :: rows, k, lda
      real(wp), intent(in) :: a(lda, *)
      real(wp), intent(out) :: strip(height, k)
      integer :: i, l

      do l = 1, k
         !$omp simd
         do i = 1, height
            strip(i, l) = 0
            if (i <= rows) strip(i, l) = a(i, l)
         end do
      end do
   end subroutine pack_rows

   !> Rows past the last repeat it.
   pure subroutine pack_columns(rows, k, a, lda, strip)
      integer, value, intent(in) :: rows, k, lda
      real(wp), intent(in) :: a(lda, *)
      real(wp), intent(out) :: strip(height, k)
      integer :: i, l

      !$omp simd
      do l = 1, k
         !GCC$ unroll 16
         do i = 1, height
            strip(i, l) = a(l, min(i, rows))
         end do
      end do
   end subroutine pack_columns

   !> The first `count` columns of the tile. Those past `columns` repeat the last one.
   pure subroutine multiply_tile(count, columns, k, strip, b, down, across, tile)
      integer, value, intent(in) :: count, columns, k, down, across
      real(wp), intent(in) :: strip(height, k), b(0:*)
      real(wp), intent(out) :: tile(height, breadth)
      integer :: i, j, l

      !GCC$ unroll 6
      do j = 1, count
         !$omp simd
         do i = 1, height
            tile(i, j) = 0
         end do
      end do
      do l = 1, k
         !GCC$ unroll 6
         do j = 1, count
            call add_multiple(b((l - 1)*down + (min(j, columns) - 1)*across), strip(:width, l), tile(:width, j))
            call add_multiple(b((l - 1)*down + (min(j, columns) - 1)*across), strip(width + 1:, l), tile(width + 1:, j))
         end do
      end do
   end subroutine multiply_tile

   pure subroutine add_multiple(factor, x, y)
      real(wp), value, intent(in) :: factor
      real(wp), intent(in) :: x(width)
      real(wp), intent(inout) :: y(width)
      integer :: i

      !$omp simd
      do i = 1, width
         y(i) = y(i) + factor*x(i)
      end do
   end subroutine add_multiple

   !> With beta = 0 the old c is not read, since it may not be finite.
   pure subroutine store(rows, alpha, sums, beta, c)
      integer, value, intent(in) :: rows
      real(wp), value, intent(in) :: alpha, beta
      real(wp), intent(in) :: sums(rows)
      real(wp), intent(inout) :: c(rows)
      integer :: i

      if (beta == 0) then
         !$omp simd
         do i = 1, rows
            c(i) = alpha*sums(i)
         end do
      else
         !$omp simd
         do i = 1, rows
            c(i) = beta*c(i) + alpha*sums(i)
         end do
      end if
   end subroutine store
end module small_gemm
