!> Householder's reflectors.
module householder
   use constants, only: dp
   implicit none(type, external)
   private
   public :: make_householder
contains
   !> I - tau v v' leaves nothing of x but a first entry, which x gets. If there is no more as it is, tau is zero.
   pure subroutine make_householder(x, v, tau)
      real(dp), contiguous, intent(inout) :: x(:)
      real(dp), contiguous, intent(out) :: v(:)
      real(dp), intent(out) :: tau
      !> Within this factor of one, no square that matters leaves the range.
      real(dp), parameter :: moderate = 2.0_dp**100
      real(dp) :: top, squares, head, pivot
      integer :: i

      top = 0
      !$omp simd reduction(max:top)
      do i = 2, size(x)
         top = max(top, abs(x(i)))
      end do
      tau = 0
      v = 0
      if (top == 0) return
      top = max(top, abs(x(1)))
      if (top > 1/moderate .and. top < moderate) then
         top = 1
         v = x
      else
         top = scale(1.0_dp, exponent(top))
         v = x/top
      end if
      squares = 0
      !$omp simd reduction(+:squares)
      do i = 1, size(x)
         squares = squares + v(i)**2
      end do
      head = -sign(sqrt(squares), v(1))
      pivot = v(1) - head
      v = v/pivot
      v(1) = 1
      x(1) = head*top
      tau = -pivot/head
   end subroutine make_householder
end module householder
