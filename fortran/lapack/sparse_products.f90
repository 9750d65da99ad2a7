!> Products with a matrix that may be mostly zeros, as triangular forms, banded models and the bases of decoupled modes are.
!> A dense matrix shows that it is one within a few entries, and gets a plain product.
module sparse_products
   use blas, only: gemm
   use constants, only: dp, status_no_memory
   use rearrange, only: transpose_into
   use storage, only: reserve
   use zero_runs, only: first_entry
   implicit none(type, external)
   private
   public :: is_sparse, multiply_by_sparse, multiply_sparse

   integer, parameter :: strip = 64, group = 8
   !> A product by single entries runs at about this fraction of DGEMM's speed.
   integer, parameter :: slowdown = 24
contains
   !> c = a'b. Each strip of a's columns counts only from its first row with an entry to its last.
   subroutine multiply_by_strips(a, b, c)
      real(dp), intent(in) :: a(:, :), b(:, :)
      real(dp), intent(inout) :: c(:, :)
      integer :: n, width, first, last, top, bottom

      n = size(a, 2)
      width = merge(n, max(strip, n/8), a(1, n) /= 0 .and. a(size(a, 1), 1) /= 0)
      do first = 1, n, width
         last = min(first + width - 1, n)
         do top = 1, size(a, 1)
            if (any(a(top, first:last) /= 0)) exit
         end do
         do bottom = size(a, 1), top, -1
            if (any(a(bottom, first:last) /= 0)) exit
         end do
         call gemm('T', 'N', 1.0_dp, a(top:bottom, first:last), b(top:bottom, :), 0.0_dp, c(first:last, :))
      end do
   end subroutine multiply_by_strips

   !> Whether a product by single entries is faster than DGEMM.
   pure logical function is_sparse(b)
      real(dp), intent(in) :: b(:, :)
      integer :: entries, j

      entries = 0
      is_sparse = .false.
      do j = 1, size(b, 2)
         entries = entries + count(b(:, j) /= 0)
         if (entries > j*(size(b, 1)/slowdown) + size(b, 1)) return
      end do
      is_sparse = entries <= size(b)/slowdown
   end function is_sparse

   !> c = a b, for an upper triangular a and a sparse b.
   pure subroutine multiply_by_sparse(a, b, c)
      real(dp), contiguous, intent(in) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(out) :: c(:, :)
      integer :: j, k

      do j = 1, size(b, 2)
         c(:, j) = 0
         k = first_entry(1, size(b, 1), b(:, j))
         do while (k <= size(b, 1))
            c(:k, j) = c(:k, j) + a(:k, k)*b(k, j)
            k = first_entry(k + 1, size(b, 1), b(:, j))
         end do
      end do
   end subroutine multiply_by_sparse

   !> c = op(a) b, for a square a that may be sparse or banded.
   subroutine multiply_sparse(trans, a, b, c, status)
      character, intent(in) :: trans
      real(dp), intent(in) :: a(:, :), b(:, :)
      real(dp), intent(inout) :: c(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: values(:), given(:, :), sums(:, :)
      integer, allocatable :: sources(:), targets(:)
      integer :: entries, i, k, first, last

      if (size(b, 2) < 2*group .or. .not. is_sparse(a)) then
         if (trans == 'T') call multiply_by_strips(a, b, c)
         if (trans == 'N') call gemm('N', 'N', 1.0_dp, a, b, 0.0_dp, c)
         return
      end if
      call reserve(values, size(a)/slowdown, status)
      call reserve(sources, size(a)/slowdown, status)
      call reserve(targets, size(a)/slowdown, status)
      call reserve(given, group, size(a, 1), status)
      call reserve(sums, group, size(a, 1), status)
      if (status == status_no_memory) return
      entries = 0
      do k = 1, size(a, 2)
         do i = 1, size(a, 1)
            if (a(i, k) == 0) cycle
            entries = entries + 1
            values(entries) = a(i, k)
            sources(entries) = merge(i, k, trans == 'T')
            targets(entries) = merge(k, i, trans == 'T')
         end do
      end do
      given(:, :) = 0
      do first = 1, size(b, 2), group
         last = min(first + group - 1, size(b, 2))
         call transpose_into(b(:, first:last), given(:last - first + 1, :))
         sums(:, :) = 0
         do k = 1, entries
            sums(:group, targets(k)) = sums(:group, targets(k)) + values(k)*given(:group, sources(k))
         end do
         call transpose_into(sums(:last - first + 1, :), c(:, first:last))
      end do
   end subroutine multiply_sparse
end module sparse_products
