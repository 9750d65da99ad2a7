!> The Schur vectors of a large Hessenberg matrix: early deflation and multishift sweeps in turn.
!> As in small_schur, only the active block and the diagonal blocks of the form are kept up to date.
module large_schur
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use constants, only: dp, status_no_memory
   use early_deflation, only: deflate_early
   use francis_steps, only: exceptional_shifts, find_split, shift_pair
   use multishift_sweep, only: chains_per_bulge, sweep_with_shifts
   use parallel_tasks, only: run_tasks
   use qr_kernels, only: kernel_set, lanes, padded, reserve_padded, round_up, strip
   use small_schur, only: reserve_small_problem, small_problem
   use transformation_logs, only: clear, largest_square, replay, reserve_log, transformation_log
   implicit none(type, external)
   private
   public :: find_large_schur_vectors

   !> Exceptional shifts come after this many rounds without a deflation, and it gives up after `most_rounds`.
   integer, parameter :: patience = 5, most_rounds = 60
   !> A block up to this order is finished in one window.
   integer, parameter :: whole_order = 60
   !> If this percentage of a window deflates, another window is cheaper than a sweep.
   integer, parameter :: good_harvest = 22

   type :: iteration
      type(small_problem) :: window
      !> The vectors lie strip after strip, each with two spare columns.
      type(padded) :: h, z
      integer :: n = 0, high = 0, idle_rounds = 0
      logical :: failed = .false.
      !> One is being written while the other is replayed.
      type(transformation_log) :: logs(0:1)
      integer :: written = 0, full_values = 0, full_entries = 0
   end type iteration
contains
   !> On entry a is Hessenberg, and z holds the vectors so far. On exit the diagonal blocks of a are those of the form.
   subroutine find_large_schur_vectors(kernels, a, z, converged, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), intent(inout) :: a(:, :), z(:, :)
      logical, intent(out) :: converged
      integer, intent(inout) :: status
      type(iteration), target :: state
      integer :: n, j, k, strips, rows

      converged = .false.
      n = size(a, 1)
      strips = (n + strip - 1)/strip
      call reserve_iteration(state, kernels, n, strips, status)
      if (status == status_no_memory) return
      do j = 1, n
         state%h%a(:min(j + 1, n), j) = a(:min(j + 1, n), j)
         do k = 0, strips - 1
            rows = min(strip, n - k*strip)
            state%z%a(:rows, k*(n + 2) + j) = z(k*strip + 1:k*strip + rows, j)
         end do
      end do

      do while (state%high > 0 .or. state%logs(state%written)%entries > 0)
         state%written = 1 - state%written
         call clear(state%logs(state%written))
         call run_tasks(merge(1 + strips, 1, state%logs(1 - state%written)%entries > 0), c_funloc(do_task), c_loc(state))
         if (state%failed) return
      end do

      converged = .true.
      do j = 1, n
         a(max(j - 1, 1):min(j + 1, n), j) = state%h%a(max(j - 1, 1):min(j + 1, n), j)
         do k = 0, strips - 1
            rows = min(strip, n - k*strip)
            z(k*strip + 1:k*strip + rows, j) = state%z%a(:rows, k*(n + 2) + j)
         end do
      end do
   end subroutine find_large_schur_vectors

   subroutine reserve_iteration(state, kernels, n, strips, status)
      type(iteration), target, intent(inout) :: state
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: n, strips
      integer, intent(inout) :: status
      integer :: ld, k

      state%n = n
      state%high = n
      ld = round_up(n, 2*lanes) + 3*lanes
      call reserve_small_problem(state%window, kernels, round_up(max(window_order(n), whole_order), 2*lanes), status)
      call reserve_padded(state%h, ld, ld, status)
      call reserve_padded(state%z, strip, strips*(n + 2), status)
      ! A log is full once it holds half of the largest sweep, and has room for one more round.
      state%full_values = 5*n*bulge_count(n)/2
      state%full_entries = chains_per_bulge(n)*bulge_count(n)
      do k = 0, 1
         call reserve_log(state%logs(k), 2*state%full_entries + 1, 3*state%full_values + largest_square**2 + 1, status)
      end do
   end subroutine reserve_iteration

   !> Task 0 goes on with the iteration. Each other one takes a strip of the vectors through the log before.
   subroutine do_task(address, task) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: task
      type(iteration), pointer :: state

      call c_f_pointer(address, state)
      if (task > 0) then
         call replay(state%logs(1 - state%written), state%window%kernels, state%z%a(:, (task - 1)*(state%n + 2) + 1:))
         return
      end if
      associate (log => state%logs(state%written))
         do while (state%high > 0 .and. .not. state%failed .and. log%used < state%full_values .and. &
                   log%entries < state%full_entries)
            call take_round(state, log)
         end do
      end associate
   end subroutine do_task

   subroutine take_round(state, log)
      type(iteration), intent(inout) :: state
      type(transformation_log), intent(inout) :: log
      type(shift_pair) :: shifts(largest_square/2)
      integer :: low, order, width, deflated, count, k
      logical :: converged

      call find_split(state%h%a, state%high, state%idle_rounds >= patience - 1, low)
      order = state%high - low + 1
      if (order == 1) then
         state%high = low - 1
         state%idle_rounds = 0
         return
      end if
      width = merge(order, window_order(order), order <= whole_order)
      call deflate_early(state%window, state%h%a, low, state%high - width + 1, state%high, log, deflated, &
                         shifts(:bulge_count(order)), count, converged)
      state%high = state%high - deflated
      state%idle_rounds = merge(0, state%idle_rounds + 1, deflated > 0)
      state%failed = .not. converged .or. state%idle_rounds > most_rounds
      if (state%failed .or. 100*deflated > good_harvest*width .or. state%high - low < whole_order) return
      if (mod(state%idle_rounds, patience) == patience - 1) then
         do k = 1, count
            associate (h => state%h%a, row => state%high - 2*(k - 1))
               shifts(k) = exceptional_shifts(h, row, abs(h(row, row - 1)) + abs(h(row - 1, row - 2)), state%idle_rounds + k)
            end associate
         end do
      end if
      call sweep_with_shifts(state%window%kernels, state%h%a, low, state%high, shifts(:count), log)
   end subroutine take_round

   !> The time changes little around these two choices.
   pure integer function window_order(order)
      integer, intent(in) :: order
      window_order = min(largest_square, 20 + order/22)
   end function window_order

   pure integer function bulge_count(order)
      integer, intent(in) :: order
      bulge_count = 35*window_order(order)/100
   end function bulge_count
end module large_schur
