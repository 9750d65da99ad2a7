!> The order of the states that makes a reducible pencil block upper triangular.
!>
!> Every route to a Schur form keeps the zero blocks of such a pencil exactly. So the rounding errors of one subsystem in a cascade
!> never reach another, whatever their relative sizes.
module block_order
   use constants, only: dp, status_no_memory
   use storage, only: reserve
   use zero_runs, only: first_entry, last_entry
   implicit none(type, external)
   private
   public :: find_block_order, permute, restore_rows
contains
   !> State order(k) comes k-th. The states of a block keep their order.
   subroutine find_block_order(a, e, order, status, blocks)
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      integer, intent(out) :: order(:)
      integer, intent(inout) :: status
      integer, intent(out), optional :: blocks
      integer, allocatable :: work(:)
      integer :: n, j

      n = size(a, 1)
      do j = 1, n
         order(j) = j
      end do
      if (present(blocks)) blocks = 1
      if (all(a(2:, 1) /= 0) .and. all(a(1, 2:) /= 0)) return
      call reserve(work, 6*n, status)
      if (status == status_no_memory) return
      call find_components(a, e, work(:n), work(n + 1:2*n), work(2*n + 1:3*n), work(3*n + 1:4*n), work(4*n + 1:5*n), &
                           work(5*n + 1:))
      if (present(blocks)) blocks = maxval(work(n + 1:2*n))
      associate (next_place => work(:n))
         do j = 1, n
            order(next_place(work(n + j))) = j
            next_place(work(n + j)) = next_place(work(n + j)) + 1
         end do
      end associate
   end subroutine find_block_order

   !> Tarjan's search (SIAM J. Comput. 1, 1972) from each column to the rows of its entries, without recursion.
   !> State j lies in block(j), which starts at place starts(block(j)).
   pure subroutine find_components(a, e, starts, block, visit, lowest, path, pending)
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      integer, intent(out) :: starts(:), block(:), visit(:), lowest(:), path(:), pending(:)
      integer :: root, i, j, depth, waiting, placed, blocks

      ! A state's visit is its place in `pending`, which orders all the states that have no block yet.
      visit = 0
      block = 0
      waiting = 0
      placed = 0
      blocks = 0
      do root = 1, size(a, 1)
         depth = 0
         i = root
         do while (depth > 0 .or. visit(root) == 0)
            if (i <= size(a, 1)) then
               depth = depth + 1
               waiting = waiting + 1
               path(depth) = i
               pending(waiting) = i
               visit(i) = waiting
               lowest(i) = waiting
               i = 0
            else
               i = path(depth)
               depth = depth - 1
               if (lowest(i) == visit(i)) then
                  blocks = blocks + 1
                  starts(blocks) = placed + 1
                  do j = visit(i), waiting
                     block(pending(j)) = blocks
                  end do
                  placed = placed + waiting - visit(i) + 1
                  waiting = visit(i) - 1
               end if
               if (depth == 0) exit
               lowest(path(depth)) = min(lowest(path(depth)), lowest(i))
            end if
            j = path(depth)
            do
               i = next_entry(i + 1, j)
               if (i > size(a, 1)) exit
               if (visit(i) == 0) exit
               if (block(i) == 0) lowest(j) = min(lowest(j), visit(i))
            end do
         end do
      end do
   contains
      !> The first row from this one on in which a or e has an entry of the column.
      pure integer function next_entry(row, column)
         integer, intent(in) :: row, column

         next_entry = first_entry(row, size(a, 1), a(:, column))
         if (present(e)) next_entry = first_entry(row, next_entry - 1, e(:, column))
      end function next_entry
   end subroutine find_components

   pure subroutine permute(order, from, to)
      integer, intent(in) :: order(:)
      real(dp), contiguous, intent(in) :: from(:, :)
      real(dp), contiguous, intent(out) :: to(:, :)
      integer :: i, j

      do j = 1, size(order)
         do i = 1, size(order)
            to(i, j) = from(order(i), order(j))
         end do
      end do
   end subroutine permute

   !> Turns a basis of the permuted pencil into one of the pencil as it was given.
   pure subroutine restore_rows(order, basis, column)
      integer, intent(in) :: order(:)
      real(dp), contiguous, intent(inout) :: basis(:, :)
      real(dp), contiguous, intent(out) :: column(:)
      integer :: first, last, i, j

      if (all(order(2:) > order(:size(order) - 1))) return
      do j = 1, size(order)
         ! The bases of decoupled subsystems have few entries.
         first = first_entry(1, size(order), basis(:, j))
         last = last_entry(first - 1, size(order), basis(:, j))
         column(first:last) = basis(first:last, j)
         basis(first:last, j) = 0
         do i = first, last
            basis(order(i), j) = column(i)
         end do
      end do
   end subroutine restore_rows
end module block_order
