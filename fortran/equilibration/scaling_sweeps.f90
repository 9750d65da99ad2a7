!> Iterations that even out the row and column sums of diag(left) |A| diag(right).
!>
!> They stop as soon as a sweep changes little. That leaves the given units alone where the matrix says little against
!> them: run to the end, they drift without bound on a reducible matrix, and blow up the rounding noise in a nearly
!> reducible one (Watkins, "A case where balancing is harmful", ETNA 23, 2006).
module scaling_sweeps
   use constants, only: dp, status_no_memory
   use determinant_degrees, only: find_degrees
   use scaling, only: two_to
   use sparse_sizes, only: add_column, sparse_size, weighted_column_sum
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: equilibrate_matrix, equilibrate_pencil, within_range

   !> A sweep whose largest change is at most this many times its smallest is the last.
   real(dp), parameter :: converged_ratio = 1.1_dp
   !> The same for the first sweep.
   real(dp), parameter :: even_already = 4
   !> A scaling is worth having if it shrinks the entries of some state by this factor.
   real(dp), parameter :: least_gain = 4
   !> Two factors and an entry of size one still have a finite product.
   real(dp), parameter :: widest = 2.0_dp**480
contains
   !> Osborne's iteration, for right = 1 / left. Both sums include the diagonal (James, Langou and Lowery, 2014), which in
   !> discrete time counts by its distance from the unit circle.
   !>
   !> Along a flow it builds up a wide scaling from many slight steps. That makes the states very unequal and A no smaller,
   !> so `left` goes back to one if it `prefers_given` units and no state gains. The diagonal of a is destroyed.
   subroutine equilibrate_matrix(a, discrete, prefers_given, left, status)
      type(sparse_size), intent(inout) :: a
      logical, intent(in) :: discrete, prefers_given
      real(dp), contiguous, intent(inout) :: left(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:, :)
      real(dp) :: row, column, change, least, most
      integer :: sweep, j, k

      call reserve(work, a%n, 4, status)
      if (status == status_no_memory) return
      associate (diagonal => work(:, 1), row_sums => work(:, 2), ones => work(:, 3), given => work(:, 4))
         row_sums = 0
         diagonal = 0
         do j = 1, a%n
            k = diagonal_place(a, j)
            call add_column(a, a%starts(j), k - 1, 1/left(j), row_sums)
            if (k == a%starts(j + 1)) cycle
            if (a%rows(k) /= j) cycle
            diagonal(j) = a%values(k, 1)
            a%values(k, 1) = 0
         end do
         if (discrete) diagonal = abs(diagonal - within_range(two_to(-a%power)))

         ! A row's sum is built from the columns since its last turn, so it always has their newest factors.
         do sweep = 1, most_sweeps(a%n, size(a%values))
            least = 1
            most = 1
            do j = 1, a%n
               row = left(j)*row_sums(j) + diagonal(j)
               column = weighted_column_sum(a, a%starts(j), a%starts(j + 1) - 1, left)*(1/left(j)) + diagonal(j)
               if (row > 0 .and. column > 0) then
                  change = 1/left(j)
                  left(j) = within_range((left(j)/sqrt(row))*sqrt(column))
                  change = change*left(j)
                  least = min(least, change)
                  most = max(most, change)
               end if
               row_sums(j) = 0
               call add_column(a, a%starts(j), a%starts(j + 1) - 1, 1/left(j), row_sums)
            end do
            if (most <= merge(sqrt(even_already), sqrt(converged_ratio), sweep == 1)*least) exit
         end do
         if (sweep == 1 .or. .not. prefers_given) return

         ones = 1
         call sum_by_state(a, diagonal, ones, given)
         call sum_by_state(a, diagonal, left, row_sums)
         if (all(given <= least_gain*row_sums)) left = 1
      end associate
   end subroutine equilibrate_matrix

   !> The first entry of column j that is not above the diagonal.
   pure integer function diagonal_place(a, j) result(k)
      type(sparse_size), intent(in) :: a
      integer, intent(in) :: j

      do k = min(a%starts(j) + j - 1, a%starts(j + 1)), a%starts(j) + 1, -1
         if (a%rows(k - 1) < j) exit
      end do
   end function diagonal_place

   !> The sum of each state's row and column.
   pure subroutine sum_by_state(a, diagonal, factors, sums)
      type(sparse_size), intent(in) :: a
      real(dp), contiguous, intent(in) :: diagonal(:), factors(:)
      real(dp), contiguous, intent(out) :: sums(:)
      integer :: k

      sums = 0
      do k = 1, a%n
         call add_column(a, a%starts(k), a%starts(k + 1) - 1, 1/factors(k), sums)
      end do
      do k = 1, a%n
         sums(k) = factors(k)*sums(k) + 2*diagonal(k) + weighted_column_sum(a, a%starts(k), a%starts(k + 1) - 1, factors)/factors(k)
      end do
   end subroutine sum_by_state

   !> Sinkhorn's iteration on |A| / w + |E| (Lemonnier and Van Dooren, SIAM J. Matrix Anal. Appl. 28, 2006). In discrete
   !> time w is one. In continuous time it is a middle rate of the pencil, so the unit of time drops out. E's share of the
   !> sums counts the eigenvalues under w, zero ones included. So the share to aim for is halfway between the least and the
   !> most that the zeros of A and E allow. Any share outside that range would drive w to zero or infinity.
   !> The equilibrated A and E come to a product of size 2**power.
   subroutine equilibrate_pencil(a, e, discrete, left, right, power, status)
      type(sparse_size), intent(in) :: a, e
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(inout) :: left(:)
      real(dp), contiguous, intent(out) :: right(:)
      integer, intent(out) :: power
      integer, intent(inout) :: status
      real(dp), allocatable :: a_sums(:), e_sums(:)
      real(dp) :: weight, previous, total, change, least, most
      integer :: sweep, j, lowest, highest

      power = 0
      right = 1
      call reserve(a_sums, a%n, status)
      call reserve(e_sums, a%n, status)
      lowest = 0
      highest = 0
      if (.not. discrete) call find_degrees(a, e, lowest, highest, status)
      if (status == status_no_memory) return
      weight = 1
      if (discrete) weight = within_range(scale(1.0_dp, a%power - e%power))
      if (.not. discrete) call share(sum(a%values), sum(e%values))
      do sweep = 1, most_sweeps(a%n, size(a%values) + size(e%values))
         a_sums(:) = 0
         e_sums(:) = 0
         do j = 1, a%n
            total = weight*weighted_column_sum(a, a%starts(j), a%starts(j + 1) - 1, left) + &
                    weighted_column_sum(e, e%starts(j), e%starts(j + 1) - 1, left)
            if (total > 0) right(j) = within_range(1/total)
            call add_column(a, a%starts(j), a%starts(j + 1) - 1, right(j), a_sums)
            call add_column(e, e%starts(j), e%starts(j + 1) - 1, right(j), e_sums)
         end do
         previous = weight
         if (lowest < highest) call share(dot_product(left, a_sums), dot_product(left, e_sums))
         least = huge(least)
         most = 0
         do j = 1, a%n
            total = weight*a_sums(j) + e_sums(j)
            if (.not. total > 0) cycle
            change = within_range(1/total)/left(j)
            left(j) = change*left(j)
            least = min(least, change)
            most = max(most, change)
         end do
         if (most*max(weight/previous, previous/weight) <= converged_ratio*least) exit
         if (sweep == 1 .and. most <= even_already*least .and. maxval(right) <= even_already*minval(right)) exit
      end do
      power = a%power + e%power - exponent(weight)
      if (discrete) power = 2*max(a%power - max(0, exponent(weight)), e%power + min(0, exponent(weight)))
   contains
      subroutine share(a_sum, e_sum)
         real(dp), intent(in) :: a_sum, e_sum
         real(dp) :: wanted_ratio

         wanted_ratio = 1
         if (lowest < highest) wanted_ratio = real(2*a%n - lowest - highest, dp)/(lowest + highest)
         if (a_sum > 0 .and. e_sum > 0) weight = within_range(wanted_ratio*e_sum/a_sum)
      end subroutine share
   end subroutine equilibrate_pencil

   !> Enough for a small matrix to converge, and for a large one no more work than a few dozen dense passes.
   pure integer function most_sweeps(n, entries)
      integer, intent(in) :: n, entries
      most_sweeps = nint(min(2000.0_dp, 30 + (1e6_dp + 4*real(n, dp)**2)/(entries + n)))
   end function most_sweeps

   elemental real(dp) function within_range(factor)
      real(dp), intent(in) :: factor
      within_range = max(1/widest, min(widest, factor))
   end function within_range
end module scaling_sweeps
