!> The powers of two that bring an equation's operator to size one.
module pencil_sizes
   use constants, only: dp
   use scaling, only: magnitude, two_to, zero_magnitude
   implicit none(type, external)
   private
   public :: pencil_size, pencil_view, size_of, choose_size, sizes_of_both, operator_norm

   !> The powers of two that have been divided out.
   type :: pencil_size
      integer :: a_power = 0, e_power = 0
      !> That of the whole operator. It is even, so that a Cholesky factor scales exactly too.
      integer :: operator_power = 0
      !> The multiple of I that stands for an absent E.
      real(dp) :: identity = 1
   end type pencil_size

   !> The caller's matrices on one side of the X of a Sylvester equation.
   type :: pencil_view
      logical :: transposed = .false.
      real(dp), pointer, contiguous :: a(:, :) => null(), e(:, :) => null()
   end type pencil_view

   !> A discrete A is left as it is until its square nears overflow.
   integer, parameter :: safe_power = 200
contains
   !> The scaling of a Lyapunov operator, for a full A and perhaps a full E.
   pure type(pencil_size) function size_of(discrete, a, e)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: a(:, :)
      real(dp), intent(in), optional :: e(:, :)

      if (present(e)) then
         size_of = choose_size(discrete, magnitude(a), magnitude(e))
      else
         size_of = choose_size(discrete, magnitude(a))
      end if
   end function size_of

   !> The same for an A, and perhaps an E, of the given magnitudes.
   pure function choose_size(discrete, a, e) result(chosen)
      logical, intent(in) :: discrete
      integer, intent(in) :: a
      integer, intent(in), optional :: e
      type(pencil_size) :: chosen
      integer :: a_power, e_power

      a_power = a
      e_power = 0
      if (present(e)) e_power = e
      if (discrete) then
         a_power = max(merge(a_power, a_power - safe_power, present(e)), e_power)
         e_power = a_power
      end if
      if (a_power == zero_magnitude) a_power = 0
      if (e_power == zero_magnitude) e_power = 0
      a_power = a_power + modulo(a_power + e_power, 2)
      chosen = pencil_size(a_power, e_power, a_power + e_power, two_to(merge(0, -e_power, present(e))))
   end function choose_size

   !> The scaling of a Sylvester operator, for its left and its right pencil. Both of its terms lose the same power.
   !> A discrete one has no E.
   pure function sizes_of_both(discrete, left, right) result(chosen)
      logical, intent(in) :: discrete
      type(pencil_view), intent(in) :: left, right
      type(pencil_size) :: chosen(2)
      integer :: a(2), e(2), power

      a(1) = magnitude(left%a)
      a(2) = magnitude(right%a)
      e = 0
      if (associated(left%e)) e(1) = magnitude(left%e)
      if (associated(right%e)) e(2) = magnitude(right%e)
      if (discrete) then
         ! Beside a zero, the other matrix need only stay in range.
         if (a(1) == zero_magnitude) a(1) = -merge(0, a(2), a(2) == zero_magnitude)
         if (a(2) == zero_magnitude) a(2) = -a(1)
         power = max(sum(a) - 2*safe_power, 0)
         power = power + modulo(power, 2)
         chosen(1) = pencil_size(a(1) - (sum(a) - power)/2, power/2, power, scale(1.0_dp, -power/2))
         chosen(2) = pencil_size(power - chosen(1)%a_power, power/2, power, chosen(1)%identity)
      else
         power = max(a(1) + e(2), e(1) + a(2))
         if (power < zero_magnitude/2) power = 0
         power = power + modulo(power, 2)
         if (e(1) == zero_magnitude) e(1) = power - merge(0, a(2), a(2) == zero_magnitude)
         if (e(2) == zero_magnitude) e(2) = power - merge(0, a(1), a(1) == zero_magnitude)
         chosen(1) = pencil_size(power - e(2), e(1), power, 1.0_dp)
         chosen(2) = pencil_size(power - e(1), e(2), power, 1.0_dp)
      end if
   end function sizes_of_both

   !> The bound on an operator's norm that follows from those of its left A and E, and of its right ones.
   pure real(dp) function operator_norm(discrete, left_a, left_e, right_a, right_e)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: left_a, left_e, right_a, right_e
      operator_norm = merge(left_a*right_a + left_e*right_e, left_a*right_e + left_e*right_a, discrete)
   end function operator_norm
end module pencil_sizes
