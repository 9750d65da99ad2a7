!> A QR sweep with many shifts, as a train of small bulges (Braman, Byers and Mathias, SIAM J. Matrix Anal. Appl. 23,
!> 2002, part I). The train moves through a window on the diagonal, and the rest of the block then gets all of the
!> window's reflectors in one pass. Applied in registers, they take fewer operations than their product would in DGEMM.
module multishift_sweep
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use constants, only: dp
   use francis_steps, only: first_column, shift_pair
   use parallel_tasks, only: count_parts, run_tasks
   use qr_kernels, only: kernel_set, lanes, round_up, strip
   use transformation_logs, only: note_chain, transformation_log
   implicit none(type, external)
   private
   public :: sweep_with_shifts, chains_per_bulge

   !> A train has up to `longest_train` bulges, `spacing` rows apart, and takes `advance` steps in each window.
   integer, parameter :: longest_train = 16, spacing = 3, advance = 48
   integer, parameter :: largest_window = spacing*longest_train + advance + 2*lanes
   !> A thread's share of an update is worth the traffic between caches from this many reflections of three entries on.
   real(dp), parameter :: least_reflections = 60000

   !> The chains of one window, for the strips of columns to its right and of rows above it. No two strips overlap.
   type :: outer_update
      type(kernel_set) :: kernels
      real(dp), pointer, contiguous :: h(:, :)
      type(transformation_log), pointer :: log
      !> The window starts in row `top` and ends in column `right`. The strips cover rows from `low` and columns up to `high`.
      integer :: low, top, right, high
      !> What the log held before this window.
      integer :: old_entries, old_used
      integer :: parts = 1
   end type outer_update
contains
   !> The most entries that one bulge adds to the log, in a block of this order.
   pure integer function chains_per_bulge(order)
      integer, intent(in) :: order
      chains_per_bulge = order/advance + 2
   end function chains_per_bulge

   subroutine sweep_with_shifts(kernels, h, low, high, shifts, log)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(inout) :: h(:, :)
      integer, intent(in) :: low, high
      type(shift_pair), intent(in) :: shifts(:)
      type(transformation_log), intent(inout) :: log
      integer :: trains, train, front

      trains = (size(shifts) + longest_train - 1)/longest_train
      do train = 1, trains
         associate (own => shifts((train - 1)*size(shifts)/trains + 1:train*size(shifts)/trains))
            do front = low, high - 1 + spacing*(size(own) - 1), advance
               call move_train(kernels, size(h, 1), h, low, high, front, own, log)
            end do
         end associate
      end do
   end subroutine sweep_with_shifts

   !> The first bulge takes the steps from `front` on, and each other one as many, further back.
   subroutine move_train(kernels, ld, h, low, high, front, shifts, log)
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: ld, low, high, front
      real(dp), target, intent(inout) :: h(ld, ld)
      type(shift_pair), intent(in) :: shifts(:)
      type(transformation_log), target, intent(inout) :: log
      type(outer_update), target :: update
      real(dp) :: start(3), chain(5*advance)
      integer :: top, right, bulge, first, last

      top = max(low, front - spacing*(size(shifts) - 1))
      top = top - mod(top - 1, lanes)
      right = min(high, front + advance + 1)
      update = outer_update(kernels, h, log, low - mod(low - 1, lanes), top, right, high, log%entries, log%used)
      start = 0
      do bulge = 1, size(shifts)
         first = max(low, front - spacing*(bulge - 1))
         last = min(high - 1, front - spacing*(bulge - 1) + advance - 1)
         if (last < first) cycle
         if (first == low) start = first_column(h, low, shifts(bulge))
         call kernels%chase(h, ld, low, high, first, last, top, right, start, chain)
         call note_chain(log, first, last - first + 1, chain)
      end do
      update%parts = count_parts(real(high - right + top - update%low, dp)*(log%used - update%old_used)/5, least_reflections)
      call run_tasks(update%parts, c_funloc(update_part), c_loc(update))
   end subroutine move_train

   subroutine update_part(address, part) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: part
      type(outer_update), pointer :: update
      real(dp), pointer, contiguous :: h(:, :)
      integer :: above, strips, k

      call c_f_pointer(address, update)
      h => update%h
      above = (update%top - update%low + strip - 1)/strip
      strips = above + (update%high - update%right + strip - 1)/strip
      do k = part*strips/update%parts, (part + 1)*strips/update%parts - 1
         if (k < above) then
            call update_rows(update, size(h, 1), h, update%low + k*strip)
         else
            call update_columns(update, size(h, 1), h, update%right + 1 + (k - above)*strip)
         end if
      end do
   end subroutine update_part

   subroutine update_rows(update, ld, h, first)
      type(outer_update), intent(in) :: update
      integer, intent(in) :: ld, first
      real(dp), intent(inout) :: h(ld, ld)
      integer :: next, k

      next = update%old_used + 1
      associate (log => update%log)
         do k = update%old_entries + 1, log%entries
            call update%kernels%reflect_columns(h(first, log%places(k)), ld, min(strip, update%top - first), log%sizes(k), &
                                                log%values(next))
            next = next + 5*log%sizes(k)
         end do
      end associate
   end subroutine update_rows

   subroutine update_columns(update, ld, h, first)
      type(outer_update), intent(in) :: update
      integer, intent(in) :: ld, first
      real(dp), intent(inout) :: h(ld, ld)
      real(dp) :: turned(strip, largest_window)
      integer :: places(longest_train), chains

      associate (log => update%log, top => update%top, old => update%old_entries)
         chains = log%entries - old
         places(:chains) = log%places(old + 1:log%entries) - top + 1
         call update%kernels%reflect_rows(h(top, first), ld, round_up(update%right - top + 1, lanes), &
                                          min(strip, update%high - first + 1), chains, places, log%sizes(old + 1), &
                                          log%values(update%old_used + 1), turned)
      end associate
   end subroutine update_columns
end module multishift_sweep
