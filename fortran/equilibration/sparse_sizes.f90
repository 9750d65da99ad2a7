!> The magnitudes of a matrix's entries, without its zeros. Models in physical units are mostly sparse, and sparse
!> matrices are the ones whose equilibration takes many sweeps.
module sparse_sizes
   use constants, only: dp, status_no_memory
   use scaling, only: normalize, rescale
   use storage, only: reserve
   use zero_runs, only: first_entry
   implicit none(type, external)
   private
   public :: centre_wide_range, sparse_size, compress, adopt, weighted_column_sum, add_column

   !> Column j is values(k, 1) 2**power in rows(k), for k from starts(j) to starts(j + 1) - 1. Rows are in order.
   type :: sparse_size
      integer :: n = 0, power = 0
      integer, allocatable :: starts(:), rows(:)
      real(dp), pointer, contiguous :: values(:, :) => null()
   end type sparse_size
contains
   !> The values take the place of the n-by-n matrix, which is given as one column.
   subroutine compress(n, entries, sparse, status)
      integer, intent(in) :: n
      real(dp), pointer, contiguous, intent(in) :: entries(:, :)
      type(sparse_size), intent(out) :: sparse
      integer, intent(inout) :: status

      sparse%n = n
      call reserve(sparse%starts, n + 1, status)
      call reserve(sparse%rows, n*n, status)
      if (status == status_no_memory) return
      call drop_zeros(n, entries, sparse%starts, sparse%rows)
      sparse%values => entries(:sparse%starts(n + 1) - 1, 1:1)
      call normalize(sparse%values, sparse%power)
   end subroutine compress

   !> The same for a matrix that is compressed already, with indices from zero. Its values become their magnitudes.
   subroutine adopt(starts, rows, values, sparse, status)
      integer, intent(in) :: starts(:), rows(:)
      real(dp), pointer, contiguous, intent(in) :: values(:, :)
      type(sparse_size), intent(out) :: sparse
      integer, intent(inout) :: status

      sparse%n = size(starts) - 1
      call reserve(sparse%starts, size(starts), status)
      call reserve(sparse%rows, size(rows), status)
      if (status == status_no_memory) return
      sparse%starts(:) = starts + 1
      sparse%rows(:) = rows + 1
      values = abs(values)
      sparse%values => values
      call normalize(sparse%values, sparse%power)
   end subroutine adopt

   !> The smallest entries of a companion form at high frequency would underflow in their products with a factor.
   subroutine centre_wide_range(sparse)
      type(sparse_size), intent(inout) :: sparse
      integer, parameter :: widest_safe = 400
      integer :: shift

      if (size(sparse%values) == 0) return
      shift = -exponent(minval(sparse%values))/2
      if (shift <= widest_safe/2) return
      call rescale(shift, sparse%values)
      sparse%power = sparse%power - shift
   end subroutine centre_wide_range

   pure subroutine drop_zeros(n, entries, starts, rows)
      integer, intent(in) :: n
      real(dp), intent(inout) :: entries(n*n)
      integer, intent(out) :: starts(n + 1), rows(n*n)
      integer :: i, j, next

      next = 1
      do j = 1, n
         starts(j) = next
         i = 0
         do while (i < n)
            i = i + 1
            if (entries(i + n*(j - 1)) == 0) i = first_entry(i, n, entries(1 + n*(j - 1):n*j))
            if (i > n) exit
            entries(next) = abs(entries(i + n*(j - 1)))
            rows(next) = i
            next = next + 1
         end do
      end do
      starts(n + 1) = next
   end subroutine drop_zeros

   !> The sum of the entries first:last, which lie in one column, each times the weight of its row.
   pure real(dp) function weighted_column_sum(a, first, last, weights) result(total)
      type(sparse_size), intent(in) :: a
      integer, intent(in) :: first, last
      real(dp), contiguous, intent(in) :: weights(:)
      integer, parameter :: short = 16
      real(dp) :: other
      integer :: k

      total = 0
      if (last - first < short) then
         ! A vector would have to wait for the weight that has just been stored.
         other = 0
         !$omp simd simdlen(1) reduction(+:total, other)
         do k = first, last - 1, 2
            total = total + a%values(k, 1)*weights(a%rows(k))
            other = other + a%values(k + 1, 1)*weights(a%rows(k + 1))
         end do
         if (mod(last - first, 2) == 0) total = total + a%values(last, 1)*weights(a%rows(last))
         total = total + other
      else if (is_full(a, first, last)) then
         !$omp simd reduction(+:total)
         do k = 1, a%n
            total = total + a%values(first - 1 + k, 1)*weights(k)
         end do
      else
         !$omp simd reduction(+:total)
         do k = first, last
            total = total + a%values(k, 1)*weights(a%rows(k))
         end do
      end if
   end function weighted_column_sum

   !> Adds the entries first:last, which lie in one column, times the factor to the sums of their rows.
   pure subroutine add_column(a, first, last, factor, sums)
      type(sparse_size), intent(in) :: a
      integer, intent(in) :: first, last
      real(dp), intent(in) :: factor
      real(dp), contiguous, intent(inout) :: sums(:)
      integer :: k

      if (is_full(a, first, last)) then
         !$omp simd
         do k = 1, a%n
            sums(k) = sums(k) + factor*a%values(first - 1 + k, 1)
         end do
      else
         do k = first, last
            sums(a%rows(k)) = sums(a%rows(k)) + factor*a%values(k, 1)
         end do
      end if
   end subroutine add_column

   !> A column without zeros needs no indices.
   pure logical function is_full(a, first, last)
      type(sparse_size), intent(in) :: a
      integer, intent(in) :: first, last
      is_full = last - first + 1 == a%n
   end function is_full
end module sparse_sizes
