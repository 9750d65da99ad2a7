!> The transformations that the Schur vectors are still to get. The iteration never reads the vectors, so it only takes
!> notes, and another thread can work through them.
module transformation_logs
   use constants, only: dp
   use qr_kernels, only: kernel_set, lanes, round_up, strip
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: transformation_log, reserve_log, clear, note_chain, note_square, replay

   !> The largest order of a square transformation.
   integer, parameter, public :: largest_square = 160

   !> Entry k acts on the columns from places(k) on. It is a chain of sizes(k) reflectors, or a square of order -sizes(k).
   type :: transformation_log
      integer :: entries = 0, used = 0
      integer, allocatable :: places(:), sizes(:)
      real(dp), allocatable :: values(:)
   end type transformation_log
contains
   subroutine reserve_log(log, entries, values, status)
      type(transformation_log), intent(out) :: log
      integer, intent(in) :: entries, values
      integer, intent(inout) :: status

      call reserve(log%places, entries, status)
      call reserve(log%sizes, entries, status)
      call reserve(log%values, values, status)
   end subroutine reserve_log

   pure subroutine clear(log)
      type(transformation_log), intent(inout) :: log

      log%entries = 0
      log%used = 0
   end subroutine clear

   pure subroutine note_chain(log, place, count, reflectors)
      type(transformation_log), intent(inout) :: log
      integer, intent(in) :: place, count
      real(dp), intent(in) :: reflectors(5*count)

      log%entries = log%entries + 1
      log%places(log%entries) = place
      log%sizes(log%entries) = count
      log%values(log%used + 1:log%used + 5*count) = reflectors
      log%used = log%used + 5*count
   end subroutine note_chain

   !> v has columns up to a multiple of four.
   pure subroutine note_square(log, place, order, v)
      type(transformation_log), intent(inout) :: log
      integer, intent(in) :: place, order
      real(dp), intent(in) :: v(:, :)
      integer :: j

      log%entries = log%entries + 1
      log%places(log%entries) = place
      log%sizes(log%entries) = -order
      do j = 1, round_up(order, 4)
         log%values(log%used + 1:log%used + order) = v(:order, j)
         log%used = log%used + order
      end do
   end subroutine note_square

   !> Applies all entries to one strip of rows of the vectors.
   pure subroutine replay(log, kernels, z)
      type(transformation_log), intent(in) :: log
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(inout) :: z(:, :)
      real(dp) :: kept(2*lanes, largest_square)
      integer :: k, next

      next = 1
      do k = 1, log%entries
         if (log%sizes(k) > 0) then
            call kernels%reflect_columns(z(:, log%places(k):), strip, strip, log%sizes(k), log%values(next))
            next = next + 5*log%sizes(k)
         else
            call kernels%multiply(z(:, log%places(k):), strip, strip, -log%sizes(k), log%values(next), -log%sizes(k), kept)
            next = next - log%sizes(k)*round_up(-log%sizes(k), 4)
         end if
      end do
   end subroutine replay
end module transformation_logs
