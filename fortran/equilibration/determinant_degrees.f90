!> The lowest and the highest power of z that the zeros of A and E allow in det(z E - A). The pencil has at least as many
!> zero eigenvalues as the first, and at most as many finite ones as the second.
!>
!> A term of the determinant takes one entry from each row and column, so both are assignment problems. They are solved by
!> shortest augmenting paths (Jonker and Volgenant, Computing 38, 1987).
module determinant_degrees
   use constants, only: status_no_memory
   use sparse_sizes, only: sparse_size
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_degrees

   integer, parameter :: unreached = huge(0)
contains
   !> If the determinant has no term at all, lowest is above highest.
   subroutine find_degrees(a, e, lowest, highest, status)
      type(sparse_size), intent(in) :: a, e
      integer, intent(out) :: lowest, highest
      integer, intent(inout) :: status
      integer, allocatable :: work(:)
      integer :: n

      n = a%n
      lowest = 0
      highest = n
      call reserve(work, 7*n, status)
      if (status == status_no_memory) return
      if (size(a%values) < n*n) call assign(a, e, work, lowest)
      if (size(e%values) < n*n) then
         call assign(e, a, work, highest)
         highest = n - highest
      end if
   end subroutine find_degrees

   !> The cost is the fewest entries of `costly` that a term needs beside those of `free`, or n + 1 if there is no term.
   pure subroutine assign(free, costly, work, cost)
      type(sparse_size), intent(in) :: free, costly
      integer, intent(out) :: work(free%n, 7), cost
      integer :: start, i, j, k, reached, length

      work = 0
      cost = 0
      associate (column_of => work(:, 1), row_of => work(:, 2), row_price => work(:, 3), column_price => work(:, 4), &
                 distance => work(:, 5), from => work(:, 6), visited => work(:, 7))
         do j = 1, free%n
            do k = free%starts(j), free%starts(j + 1) - 1
               if (column_of(free%rows(k)) /= 0) cycle
               column_of(free%rows(k)) = j
               row_of(j) = free%rows(k)
               exit
            end do
         end do
         do start = 1, free%n
            if (row_of(start) /= 0) cycle
            distance = unreached
            visited = 0
            j = start
            length = 0
            do while (j /= 0)
               call relax(free, j, length - column_price(j), row_price, distance, from)
               call relax(costly, j, length - column_price(j) + 1, row_price, distance, from)
               reached = nearest_row(distance, visited, column_of)
               if (reached == 0) cost = free%n + 1
               if (reached == 0) return
               visited(reached) = 1
               length = distance(reached)
               j = column_of(reached)
            end do
            cost = cost + length
            column_price(start) = length
            do i = 1, free%n
               if (visited(i) == 0 .or. i == reached) cycle
               row_price(i) = row_price(i) - (length - distance(i))
               column_price(column_of(i)) = column_price(column_of(i)) + (length - distance(i))
            end do
            do while (reached /= 0)
               j = from(reached)
               column_of(reached) = j
               i = row_of(j)
               row_of(j) = reached
               reached = i
            end do
         end do
      end associate
   end subroutine assign

   !> Shortens the paths to the rows of column j's entries.
   pure subroutine relax(matrix, j, length, row_price, distance, from)
      type(sparse_size), intent(in) :: matrix
      integer, intent(in) :: j, length, row_price(:)
      integer, intent(inout) :: distance(:), from(:)
      integer :: i, k

      do k = matrix%starts(j), matrix%starts(j + 1) - 1
         i = matrix%rows(k)
         if (length - row_price(i) >= distance(i)) cycle
         distance(i) = length - row_price(i)
         from(i) = j
      end do
   end subroutine relax

   !> Zero if no further row can be reached. Of equally near rows, one without a column ends the search soonest.
   pure integer function nearest_row(distance, visited, column_of) result(nearest)
      integer, intent(in) :: distance(:), visited(:), column_of(:)
      integer :: i, least

      nearest = 0
      least = unreached - 1
      do i = 1, size(distance)
         if (visited(i) /= 0 .or. distance(i) > least) cycle
         if (distance(i) < least .or. column_of(i) == 0) nearest = i
         least = distance(i)
      end do
   end function nearest_row
end module determinant_degrees
