!> Our own real Schur decomposition of a matrix that has been scaled to size one. docs/methods.md has the outline.
module schur_vectors
   use blas, only: gemm_triangle
   use constants, only: dp, status_no_memory
   use hessenberg, only: reduce_to_hessenberg
   use large_schur, only: find_large_schur_vectors
   use qr_kernels, only: kernel_set
   use rearrange, only: clear_below, copy
   use small_schur, only: iterate, load, make_hessenberg, reserve_small_problem, small_problem
   use sparse_products, only: multiply_sparse
   use storage, only: reserve
   use zero_runs, only: first_entry, last_entry
   implicit none(type, external)
   private
   public :: find_schur_vectors, complete_schur_form

   !> Up to this order the double shift is the faster iteration.
   integer, parameter :: double_shift_order = 110
contains
   !> Finds the Q for which Q'AQ is a Schur form. Of s, which holds A, only the diagonal blocks of that form and the zeros
   !> between them are left. The diagonal blocks of a block triangular A are triangularized one by one.
   subroutine find_schur_vectors(kernels, s, q, converged, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(inout) :: s(:, :)
      real(dp), contiguous, intent(out) :: q(:, :)
      logical, intent(out) :: converged
      integer, intent(inout) :: status
      type(small_problem), target :: small
      integer :: first, last

      converged = .true.
      q = 0
      last = 0
      do while (last < size(s, 1) .and. converged .and. status /= status_no_memory)
         first = last + 1
         last = end_of_block(s, first)
         if (last == first) then
            q(first, first) = 1
         else if (last - first < double_shift_order) then
            if (small%largest_order <= last - first) call reserve_small_problem(small, kernels, last - first + 1, status)
            if (status == status_no_memory) exit
            call triangularize_small_block(small, s(first:last, first:last), q(first:last, first:last), converged)
         else
            call reduce_to_hessenberg(kernels, s(first:last, first:last), q(first:last, first:last), status)
            if (status /= status_no_memory) call find_large_schur_vectors(kernels, s(first:last, first:last), &
                                                                          q(first:last, first:last), converged, status)
         end if
      end do
      converged = converged .and. status /= status_no_memory
   end subroutine find_schur_vectors

   !> The first row from `first` on under which the columns so far are zero.
   pure integer function end_of_block(a, first) result(last)
      real(dp), contiguous, intent(in) :: a(:, :)
      integer, intent(in) :: first
      integer :: j

      last = first
      j = first
      do while (j <= last .and. last < size(a, 1))
         last = last_entry(last, size(a, 1), a(:, j))
         j = j + 1
      end do
   end function end_of_block

   subroutine triangularize_small_block(small, s, q, converged)
      type(small_problem), intent(inout) :: small
      real(dp), intent(inout) :: s(:, :), q(:, :)
      logical, intent(out) :: converged

      call load(small, s)
      call make_hessenberg(small, small%n)
      call iterate(small, converged)
      call copy(small%h%a(:small%n, :small%n), s)
      call copy(small%v%a(:small%n, :small%n), q)
   end subroutine triangularize_small_block

   !> Fills in the form around the diagonal blocks that find_schur_vectors has left in s. Subsystems that do not act on
   !> each other are completed one by one.
   subroutine complete_schur_form(a, q, s, status)
      real(dp), contiguous, intent(in) :: a(:, :), q(:, :)
      real(dp), contiguous, intent(inout) :: s(:, :)
      integer, intent(inout) :: status
      integer, allocatable :: ends(:)
      integer :: first, last, coupled, above, j

      call reserve(ends, size(a, 1), status)
      if (status == status_no_memory) return
      ! The first row with an entry to the right of its diagonal block.
      coupled = size(a, 1)
      last = 0
      do while (last < size(a, 1))
         first = last + 1
         last = end_of_block(a, first)
         ends(first) = last
         do j = first, last
            above = first_entry(1, min(first, coupled) - 1, a(:, j))
            if (above < first) coupled = above
         end do
      end do
      last = 0
      do while (last < size(a, 1))
         first = last + 1
         last = merge(size(a, 1), ends(first), ends(first) >= coupled)
         if (last > first) call complete_block(a(first:last, first:last), q(first:last, first:last), s(first:last, first:last), &
                                               status)
      end do
   end subroutine complete_schur_form

   subroutine complete_block(a, q, s, status)
      real(dp), intent(in) :: a(:, :), q(:, :)
      real(dp), intent(inout) :: s(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: aq(:, :), diagonals(:, :)
      integer :: n, j

      n = size(a, 1)
      call reserve(aq, n, n, status)
      call reserve(diagonals, 3, n, status)
      if (status == status_no_memory) return
      do j = 1, n
         diagonals(:, j) = [s(j, j), s(min(j + 1, n), j), s(j, min(j + 1, n))]
      end do
      call multiply_sparse('N', a, q, aq, status)
      if (status == status_no_memory) return
      call gemm_triangle('T', 'N', 1.0_dp, q, aq, 0.0_dp, s)
      call clear_below(0, s)
      do j = 1, n
         s(j, j) = diagonals(1, j)
         if (j == n .or. diagonals(2, j) == 0) cycle
         s(j + 1, j) = diagonals(2, j)
         s(j, j + 1) = diagonals(3, j)
      end do
   end subroutine complete_block
end module schur_vectors
