!> A large QR factorization, by panels. While one task factors the next panel, the others update the columns beyond it.
module qr_panels
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use constants, only: dp, status_no_memory
   use lapack, only: dgemqrt, dgeqrt
   use parallel_tasks, only: part_end, run_tasks, thread_limit
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: factorize_in_panels, last_row_in_use

   integer, parameter, public :: panel = 48

   type :: factorization
      real(dp), pointer, contiguous :: a(:, :) => null()
      !> The triangular factors of the panels' block reflectors, side by side. Each column of a has one of `work`.
      real(dp), allocatable :: t(:, :), work(:, :)
      !> The panel first:last is factored, and the next one ends at `ahead`.
      integer :: first = 1, last = 0, ahead = 0, strips = 0
      !> The reflectors of the two panels end in these rows, under which the columns so far are zero.
      integer :: bottom = 0, next_bottom = 0
   end type factorization
contains
   !> As DGEQRF does, on the first rows of a.
   subroutine factorize_in_panels(rows, a, tau, status)
      integer, intent(in) :: rows
      real(dp), contiguous, target, intent(inout) :: a(:, :)
      real(dp), intent(out) :: tau(:)
      integer, intent(inout) :: status
      type(factorization), target :: state
      integer :: n, j

      n = size(a, 2)
      call reserve(state%t, panel, n, status)
      call reserve(state%work, panel, n, status)
      if (status == status_no_memory) return
      state%a => a
      do while (state%first <= min(rows, n))
         state%ahead = min(state%last + panel, rows, n)
         state%bottom = state%next_bottom
         state%next_bottom = last_row_in_use(a(:rows, state%last + 1:state%ahead), max(state%bottom, state%ahead))
         state%strips = 0
         ! More strips than threads, since the first task takes longer than the others.
         if (state%last > 0) state%strips = min(3*thread_limit() - 2, (n - state%ahead + panel - 1)/panel)
         call run_tasks(1 + state%strips, c_funloc(do_task), c_loc(state))
         state%first = state%last + 1
         state%last = state%ahead
      end do
      do j = 1, min(rows, n)
         tau(j) = state%t(1 + mod(j - 1, panel), j)
      end do
   end subroutine factorize_in_panels

   !> The last row that has an entry, or `least` if that is more. The columns of a permuted triangle form a staircase.
   pure integer function last_row_in_use(a, least) result(last)
      real(dp), intent(in) :: a(:, :)
      integer, intent(in) :: least
      integer :: i, j

      last = least
      do j = size(a, 2), 1, -1
         do i = size(a, 1), last + 1, -1
            if (a(i, j) /= 0) exit
         end do
         last = i
      end do
   end function last_row_in_use

   subroutine do_task(address, task) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: task
      type(factorization), pointer :: state
      real(dp), pointer, contiguous :: a(:, :)
      integer :: beyond

      call c_f_pointer(address, state)
      a => state%a
      if (task == 0) then
         call update(state, a, size(a, 1), state%last + 1, state%ahead)
         call factor_next_panel(state, a, size(a, 1))
      else
         beyond = size(a, 2) - state%ahead
         call update(state, a, size(a, 1), state%ahead + part_end(task - 1, state%strips, beyond) + 1, &
                     state%ahead + part_end(task, state%strips, beyond))
      end if
   end subroutine do_task

   !> Applies the factored panel's reflectors to columns from:to.
   subroutine update(state, a, ld, from, to)
      type(factorization), intent(inout) :: state
      integer, intent(in) :: ld, from, to
      real(dp), intent(inout) :: a(ld, *)
      integer :: first, width, info

      first = state%first
      width = state%last - first + 1
      if (width == 0 .or. from > to) return
      call dgemqrt('L', 'T', state%bottom - first + 1, to - from + 1, width, width, a(first, first), ld, state%t(1, first), panel, &
                   a(first, from), ld, state%work(1, from), info)
   end subroutine update

   subroutine factor_next_panel(state, a, ld)
      type(factorization), intent(inout) :: state
      integer, intent(in) :: ld
      real(dp), intent(inout) :: a(ld, *)
      integer :: first, width, info

      first = state%last + 1
      width = state%ahead - state%last
      if (width == 0) return
      call dgeqrt(state%next_bottom - first + 1, width, width, a(first, first), ld, state%t(1, first), panel, &
                  state%work(1, first), info)
   end subroutine factor_next_panel
end module qr_panels
