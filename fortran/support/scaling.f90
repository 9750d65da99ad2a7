!> Exact scaling by powers of two.
!>
!> Every solver works on data of size about one, and carries the true size as an integer exponent. Overflow can then
!> come only from the growth of the solution, and is mended by solving again with a smaller right-hand side.
module scaling
   use, intrinsic :: iso_fortran_env, only: int64
   use constants, only: dp, status_overflow, status_underflow
   use norms, only: largest
   implicit none(type, external)
   private
   public :: magnitude, magnitude_of, two_to, rescale, scale_both, normalize, restore_size

   !> Right-hand sides shrink by 2**retry_step at a time, to 2**(-retry_limit) at the least.
   integer, parameter, public :: retry_step = 240, retry_limit = 4*retry_step
   !> A solution up to this size can still be multiplied by an orthogonal matrix.
   real(dp), parameter, public :: safe_size = 2.0_dp**1000
   !> The magnitude of a zero matrix, below that of any product of doubles.
   integer, parameter, public :: zero_magnitude = -10000
   integer, parameter :: exponent_bias = maxexponent(1.0_dp) - 1
contains
   !> The k with 2**(k-1) <= max |a| < 2**k.
   pure integer function magnitude(a)
      real(dp), intent(in) :: a(:, :)
      magnitude = magnitude_of(largest(a))
   end function magnitude

   !> The same for one number that is not negative.
   pure integer function magnitude_of(top)
      real(dp), intent(in) :: top

      if (top >= tiny(top) .and. top <= huge(top)) then
         magnitude_of = int(shiftr(transfer(top, 0_int64), digits(top) - 1)) - exponent_bias + 1
      else
         magnitude_of = merge(exponent(top), zero_magnitude, top > 0)
      end if
   end function magnitude_of

   !> 2**power. The intrinsics SCALE and EXPONENT call the C library, which a small equation would notice.
   elemental real(dp) function two_to(power)
      integer, intent(in) :: power

      if (abs(power) < exponent_bias) then
         two_to = transfer(shiftl(int(power + exponent_bias, int64), digits(two_to) - 1), two_to)
      else
         two_to = scale(1.0_dp, power)
      end if
   end function two_to

   !> a = a 2**power, where 2**power itself may be out of range.
   pure subroutine rescale(power, a)
      integer, intent(in) :: power
      real(dp), intent(inout) :: a(:, :)
      integer :: remaining, step
      real(dp) :: factor

      remaining = max(-2200, min(2200, power))
      do while (remaining /= 0)
         step = max(-1000, min(1000, remaining))
         factor = two_to(step)
         a = factor*a
         remaining = remaining - step
      end do
   end subroutine rescale

   !> scaled = diag(left) a diag(right)
   pure subroutine scale_both(left, a, right, scaled)
      real(dp), intent(in) :: left(:), a(:, :), right(:)
      real(dp), intent(out) :: scaled(:, :)
      integer :: j

      do j = 1, size(a, 2)
         scaled(:, j) = (left*right(j))*a(:, j)
      end do
   end subroutine scale_both

   !> Divides a by 2**power, chosen to leave its largest entry just under one.
   pure subroutine normalize(a, power)
      real(dp), intent(inout) :: a(:, :)
      integer, intent(out) :: power

      power = magnitude(a)
      if (power == zero_magnitude) power = 0
      call rescale(-power, a)
   end subroutine normalize

   !> a = a 2**power times SLICOT's SCALE, which is one unless that overflows. `top` is max |a|.
   pure subroutine restore_size(power, top, a, scale_factor, status)
      integer, intent(in) :: power
      real(dp), intent(in) :: top
      real(dp), intent(inout) :: a(:, :)
      real(dp), intent(out) :: scale_factor
      integer, intent(inout) :: status
      integer :: current, excess

      scale_factor = 1
      if (top == 0) return
      current = exponent(top)
      excess = 0
      if (current + power > maxexponent(a)) excess = current + power - exponent(safe_size)
      if (excess > -minexponent(a)) then
         status = status_overflow
      else if (current + power < minexponent(a)) then
         status = status_underflow
      else
         scale_factor = two_to(-excess)
         call rescale(power - excess, a)
      end if
   end subroutine restore_size
end module scaling
