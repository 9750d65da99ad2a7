!> Products, LU factors and quotients of matrices whose columns fit into two registers. This file is compiled with the options of AVX2.
!> The operands come by address, and none is empty.
module tiny_kernels
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64
   use constants, only: wp => dp
   implicit none(type, external)
   private
   public :: multiply_tiny, eliminate_tiny, divide_tiny

   integer, parameter, public :: tiny_order = 8
   integer, parameter :: half = tiny_order/2
contains
   !> As multiply_small.
   subroutine multiply_tiny(transposed, m, n, k, alpha, a_at, lda, b_at, down, across, beta, c_at, ldc)
      logical, value, intent(in) :: transposed
      integer, value, intent(in) :: m, n, k, lda, down, across, ldc
      real(wp), value, intent(in) :: alpha, beta
      type(c_ptr), value, intent(in) :: a_at, b_at, c_at
      real(wp), pointer, contiguous :: a(:), b(:), c(:)
      real(wp), target :: turned(tiny_order**2)
      integer :: ld, i, l

      call view(a_at, merge(lda*(m - 1) + k, lda*(k - 1) + m, transposed), a)
      call view(b_at, down*(k - 1) + across*(n - 1) + 1, b)
      call view(c_at, ldc*(n - 1) + m, c)
      ld = lda
      if (transposed) then
         do i = 1, m
            !$omp simd simdlen(1)
            do l = 0, k - 1
               turned(i + tiny_order*l) = a(1 + l + lda*(i - 1))
            end do
         end do
         a => turned
         ld = tiny_order
      end if
      if (m >= half .and. n > 1) then
         call multiply_ends(half, 4, m, n, k, alpha, a, ld, b, down, across, beta, c, ldc)
      else if (m >= half) then
         call multiply_ends(half, 1, m, n, k, alpha, a, ld, b, down, across, beta, c, ldc)
      else if (m >= 2) then
         call multiply_ends(2, 2, m, n, k, alpha, a, ld, b, down, across, beta, c, ldc)
      else
         call multiply_ends(1, 2, m, n, k, alpha, a, ld, b, down, across, beta, c, ldc)
      end if
   end subroutine multiply_tiny

   subroutine view(address, length, entries)
      type(c_ptr), value, intent(in) :: address
      integer, value, intent(in) :: length
      real(wp), pointer, contiguous, intent(out) :: entries(:)
      integer :: extents(1)

      extents = length
      call c_f_pointer(address, entries, extents)
   end subroutine view

   !> The first and the last `width` rows cover all m, and may overlap. Columns go in groups, and those past n repeat the last.
   pure subroutine multiply_ends(width, group, m, n, k, alpha, a, lda, b, down, across, beta, c, ldc)
      integer, value, intent(in) :: width, group, m, n, k, lda, down, across, ldc
      real(wp), value, intent(in) :: alpha, beta
      real(wp), intent(in) :: a(lda, *), b(0:*)
      real(wp), intent(inout) :: c(ldc, 0:*)
      real(wp) :: top(half, 0:3), bottom(half, 0:3)
      integer :: first, j, l, last

      last = m - width + 1
      do first = 0, n - 1, group
         !GCC$ unroll 4
         do j = 0, group - 1
            call clear(width, top(:, j))
            call clear(width, bottom(:, j))
         end do
         do l = 1, k
            !GCC$ unroll 4
            do j = 0, group - 1
               call add_multiple(width, b((l - 1_int64)*down + min(first + j, n - 1)*across), a(1, l), top(:, j))
               call add_multiple(width, b((l - 1_int64)*down + min(first + j, n - 1)*across), a(last, l), bottom(:, j))
            end do
         end do
         !GCC$ unroll 4
         do j = 0, group - 1
            if (first + j == n) exit
            call finish(width, alpha, beta, c(1, first + j), top(:, j))
            call finish(width, alpha, beta, c(last, first + j), bottom(:, j))
            call move(width, bottom(:, j), c(last, first + j))
            call move(width, top(:, j), c(1, first + j))
         end do
      end do
   end subroutine multiply_ends

   pure subroutine clear(width, y)
      integer, value, intent(in) :: width
      real(wp), intent(out) :: y(width)
      integer :: i

      !$omp simd
      do i = 1, width
         y(i) = 0
      end do
   end subroutine clear

   pure subroutine add_multiple(width, factor, x, y)
      integer, value, intent(in) :: width
      real(wp), value, intent(in) :: factor
      real(wp), intent(in) :: x(width)
      real(wp), intent(inout) :: y(width)
      integer :: i

      !$omp simd
      do i = 1, width
         y(i) = y(i) + factor*x(i)
      end do
   end subroutine add_multiple

   !> sums = alpha sums + beta old. With beta = 0 the old entries are not read, since they may not be finite.
   pure subroutine finish(width, alpha, beta, old, sums)
      integer, value, intent(in) :: width
      real(wp), value, intent(in) :: alpha, beta
      real(wp), intent(in) :: old(width)
      real(wp), intent(inout) :: sums(width)
      integer :: i

      !$omp simd
      do i = 1, width
         sums(i) = alpha*sums(i)
      end do
      if (beta /= 0) call add_multiple(width, beta, old, sums)
   end subroutine finish

   pure subroutine move(width, from, to)
      integer, value, intent(in) :: width
      real(wp), intent(in) :: from(width)
      real(wp), intent(out) :: to(width)
      integer :: i

      !$omp simd
      do i = 1, width
         to(i) = from(i)
      end do
   end subroutine move

   !> As `eliminate`, for a square matrix. Each row fills two registers, and stays in its place while the pivots are chosen.
   subroutine eliminate_tiny(n, a_at, ld, pivots)
      integer, value, intent(in) :: n, ld
      type(c_ptr), value, intent(in) :: a_at
      integer, intent(out) :: pivots(n)
      real(wp), pointer, contiguous :: a(:)
      real(wp) :: rows(tiny_order, tiny_order), multipliers(tiny_order, tiny_order), top, pivot, multiplier
      integer :: order(tiny_order), i, j, k, best, chosen

      call view(a_at, ld*(n - 1) + n, a)
      do i = 1, n
         order(i) = i
         !GCC$ unroll 8
         do j = 1, tiny_order
            rows(j, i) = a(i + ld*(min(j, n) - 1))
         end do
      end do
      do k = 1, n
         best = k
         top = abs(rows(k, order(k)))
         do i = k + 1, n
            best = merge(i, best, abs(rows(k, order(i))) > top)
            top = max(top, abs(rows(k, order(i))))
         end do
         pivots(k) = best
         chosen = order(best)
         order(best) = order(k)
         order(k) = chosen
         pivot = merge(1.0_wp, rows(k, chosen), rows(k, chosen) == 0)
         ! The entries up to the pivot's are spoilt by this, and are not read again.
         do i = k + 1, n
            multiplier = rows(k, order(i))/pivot
            multipliers(k, order(i)) = multiplier
            call add_multiple(half, -multiplier, rows(:half, chosen), rows(:half, order(i)))
            call add_multiple(half, -multiplier, rows(half + 1:, chosen), rows(half + 1:, order(i)))
         end do
         !$omp simd simdlen(1)
         do j = 1, n
            a(k + ld*(j - 1)) = merge(multipliers(min(j, k), chosen), rows(j, chosen), j < k)
         end do
      end do
   end subroutine eliminate_tiny

   !> b = U \ (L \ b(order, :)), for LU factors of order n. A group of b's columns lies across the lanes of one or two registers.
   subroutine divide_tiny(n, columns, factors_at, ld, order, b_at, ldb)
      integer, value, intent(in) :: n, columns, ld, ldb
      type(c_ptr), value, intent(in) :: factors_at, b_at
      integer, intent(in) :: order(n)
      real(wp), pointer, contiguous :: factors(:), b(:)
      integer :: first

      call view(factors_at, ld*(n - 1) + n, factors)
      call view(b_at, ldb*(columns - 1) + n, b)
      do first = 0, columns - 1, tiny_order
         if (columns - first > half) then
            call divide_group(2, n, min(tiny_order, columns - first), factors, ld, order, b(1 + ldb*first:), ldb)
         else
            call divide_group(1, n, columns - first, factors, ld, order, b(1 + ldb*first:), ldb)
         end if
      end do
   end subroutine divide_tiny

   !> Lanes past the last column repeat it.
   pure subroutine divide_group(registers, n, columns, factors, ld, order, b, ldb)
      integer, value, intent(in) :: registers, n, columns, ld, ldb
      real(wp), intent(in) :: factors(ld, *)
      integer, intent(in) :: order(n)
      real(wp), intent(inout) :: b(ldb, *)
      real(wp) :: x(half, 2, tiny_order), row(half, 2), reciprocal
      integer :: i, j, k, r

      do i = 1, n
         !GCC$ unroll 2
         do r = 1, registers
            !GCC$ unroll 4
            do j = 1, half
               row(j, r) = b(order(i), min(half*(r - 1) + j, columns))
            end do
         end do
         do k = 1, i - 1
            call add_multiple(half, -factors(i, k), x(:, 1, k), row(:, 1))
            if (registers > 1) call add_multiple(half, -factors(i, k), x(:, 2, k), row(:, 2))
         end do
         call move(half, row(:, 1), x(:, 1, i))
         if (registers > 1) call move(half, row(:, 2), x(:, 2, i))
      end do
      do i = n, 1, -1
         reciprocal = 1/factors(i, i)
         call move(half, x(:, 1, i), row(:, 1))
         if (registers > 1) call move(half, x(:, 2, i), row(:, 2))
         do k = n, i + 1, -1
            call add_multiple(half, -factors(i, k), x(:, 1, k), row(:, 1))
            if (registers > 1) call add_multiple(half, -factors(i, k), x(:, 2, k), row(:, 2))
         end do
         !GCC$ unroll 2
         do r = 1, registers
            !$omp simd
            do j = 1, half
               x(j, r, i) = reciprocal*row(j, r)
            end do
            !GCC$ unroll 4
            do j = 1, half
               b(i, min(half*(r - 1) + j, columns)) = x(j, r, i)
            end do
         end do
      end do
   end subroutine divide_group
end module tiny_kernels
