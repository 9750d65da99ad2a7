!> A QR sweep with many shifts, as a train of small bulges (Braman, Byers and Mathias, SIAM J. Matrix Anal. Appl. 23,
!> 2002, part I). The train moves through a window on the diagonal, and the rest of the block then gets all of the
!> window's reflectors in one pass. Applied in registers, they take fewer operations than their product would in DGEMM.
module multishift_sweep
   use constants, only: dp
   use francis_steps, only: first_column, shift_pair
   use qr_kernels, only: kernel_set, lanes, round_up, strip
   use transformation_logs, only: note_chain, transformation_log
   implicit none(type, external)
   private
   public :: sweep_with_shifts, chains_per_bulge

   !> A train has up to `longest_train` bulges, `spacing` rows apart, and takes `advance` steps in each window.
   integer, parameter :: longest_train = 16, spacing = 3, advance = 48
   integer, parameter :: largest_window = spacing*longest_train + advance + 2*lanes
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
      real(dp), intent(inout) :: h(ld, ld)
      type(shift_pair), intent(in) :: shifts(:)
      type(transformation_log), intent(inout) :: log
      real(dp) :: start(3), turned(strip, largest_window), chain(5*advance)
      integer :: places(longest_train), top, right, bulge, first, last, old_entries, old_used, next, row, k

      top = max(low, front - spacing*(size(shifts) - 1))
      top = top - mod(top - 1, lanes)
      right = min(high, front + advance + 1)
      old_entries = log%entries
      old_used = log%used
      start = 0
      do bulge = 1, size(shifts)
         first = max(low, front - spacing*(bulge - 1))
         last = min(high - 1, front - spacing*(bulge - 1) + advance - 1)
         if (last < first) cycle
         if (first == low) start = first_column(h, low, shifts(bulge))
         call kernels%chase(h, ld, low, high, first, last, top, right, start, chain)
         call note_chain(log, first, last - first + 1, chain)
         places(log%entries - old_entries) = first - top + 1
      end do

      if (right < high) call kernels%reflect_rows(h(top, right + 1), ld, round_up(right - top + 1, lanes), high - right, &
                                                  log%entries - old_entries, places, log%sizes(old_entries + 1), &
                                                  log%values(old_used + 1), turned)
      do row = low - mod(low - 1, lanes), top - 1, strip
         next = old_used + 1
         do k = old_entries + 1, log%entries
            call kernels%reflect_columns(h(row, log%places(k)), ld, min(strip, top - row), log%sizes(k), log%values(next))
            next = next + 5*log%sizes(k)
         end do
      end do
   end subroutine move_train
end module multishift_sweep
