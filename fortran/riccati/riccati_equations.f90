!> An algebraic Riccati equation, in the units in which it is solved:
!>
!>    continuous:  A'XE + E'XA - W'K + Q = 0,   W = B'XE + S',   K = R \ W
!>    discrete:    A'XA - E'XE - W'K + Q = 0,   W = B'XA + S',   K = (R + B'XB) \ W
module riccati_equations
   use blas, only: gemm
   use constants, only: dp, flag_discrete, flag_unit_free, status_no_memory
   use equilibrate_driver, only: find_scale_factors
   use lu, only: solve_linear
   use norms, only: is_finite, largest
   use rearrange, only: copy, transpose_into
   use scaling, only: magnitude, scale_both, two_to, zero_magnitude
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: riccati_data, riccati_equation, equilibrate_riccati, copy_equation, divide_out_e, sizes_as_given

   !> The caller's matrices. e and s may be null.
   type :: riccati_data
      logical :: discrete
      real(dp), pointer, contiguous :: a(:, :), b(:, :), q(:, :), r(:, :), e(:, :), s(:, :)
   end type riccati_data

   !> The matrices are extended ones, of one word until the basis is changed. The caller's X is rows left' X left rows, and the
   !> caller's K is inputs K right / states.
   type :: riccati_equation
      logical :: discrete = .false.
      integer :: n = 0, m = 0
      !> [A B] and [Q S; S' R]. e is not allocated for the identity.
      real(dp), allocatable :: plant(:, :, :), weights(:, :, :), e(:, :, :)
      real(dp), allocatable :: rows(:), states(:), inputs(:)
      !> They are not allocated for the identity.
      real(dp), allocatable :: left(:, :, :), right(:, :, :)
   end type riccati_equation
contains
   !> The units are those nearest to the given ones, or `unit_free` ones that do not depend on them.
   subroutine equilibrate_riccati(given, unit_free, equation, status)
      type(riccati_data), intent(in) :: given
      logical, intent(in) :: unit_free
      type(riccati_equation), intent(out) :: equation
      integer, intent(inout) :: status
      integer :: n, m, i

      n = size(given%b, 1)
      m = size(given%b, 2)
      equation%discrete = given%discrete
      equation%n = n
      equation%m = m
      call reserve(equation%plant, n, n + m, 1, status)
      call reserve(equation%weights, n + m, n + m, 1, status)
      if (associated(given%e)) call reserve(equation%e, n, n, 1, status)
      call reserve(equation%rows, n, status)
      call reserve(equation%states, n, status)
      call reserve(equation%inputs, m, status)
      if (status == status_no_memory) return
      equation%rows(:) = 1
      equation%states(:) = 1
      equation%inputs(:) = 1
      call load(given, equation)
      if (associated(given%e)) then
         call equilibrate_e(equation, status)
         call load(given, equation)
      end if
      call equilibrate_hamiltonian(merge(flag_unit_free, 0, unit_free), equation, status)
      equation%rows(:) = 1/equation%states
      do i = 1, merge(n, 0, associated(given%e))
         equation%rows(i) = two_to(-exponent(maxval(abs(given%e(i, :))*equation%states)))
      end do
      call load(given, equation)
   end subroutine equilibrate_riccati

   pure subroutine load(given, equation)
      type(riccati_data), intent(in) :: given
      type(riccati_equation), intent(inout) :: equation

      associate (n => equation%n, rows => equation%rows, states => equation%states, inputs => equation%inputs(:equation%m))
         call scale_both(rows, given%a, states, equation%plant(:, :n, 1))
         call scale_both(rows, given%b, inputs, equation%plant(:, n + 1:, 1))
         call scale_both(states, given%q, states, equation%weights(:n, :n, 1))
         call scale_both(inputs, given%r, inputs, equation%weights(n + 1:, n + 1:, 1))
         equation%weights(:n, n + 1:, 1) = 0
         if (associated(given%s)) call scale_both(states, given%s, inputs, equation%weights(:n, n + 1:, 1))
         call transpose_into(equation%weights(:n, n + 1:, 1), equation%weights(n + 1:, :n, 1))
         if (associated(given%e)) call scale_both(rows, given%e, states, equation%e(:, :, 1))
      end associate
   end subroutine load

   !> An assignment would stop the process if memory ran out.
   subroutine copy_equation(from, to, status)
      type(riccati_equation), intent(in) :: from
      type(riccati_equation), intent(out) :: to
      integer, intent(inout) :: status

      to%discrete = from%discrete
      to%n = from%n
      to%m = from%m
      call copy_words(from%plant, to%plant)
      call copy_words(from%weights, to%weights)
      call copy_words(from%e, to%e)
      call copy_words(from%left, to%left)
      call copy_words(from%right, to%right)
      call reserve(to%rows, from%n, status)
      call reserve(to%states, from%n, status)
      call reserve(to%inputs, from%m, status)
      if (status == status_no_memory) return
      to%rows(:) = from%rows
      to%states(:) = from%states
      to%inputs(:) = from%inputs
   contains
      subroutine copy_words(a, b)
         real(dp), allocatable, intent(in) :: a(:, :, :)
         real(dp), allocatable, intent(inout) :: b(:, :, :)

         if (.not. allocated(a)) return
         call reserve(b, size(a, 1), size(a, 2), size(a, 3), status)
         if (status /= status_no_memory) b(:, :, :) = a
      end subroutine copy_words
   end subroutine copy_equation

   !> The largest entries of an X and of a K, or of their changes, in the caller's coordinates.
   function sizes_as_given(equation, x, gain, status) result(sizes)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: x(:, :), gain(:, :)
      integer, intent(inout) :: status
      real(dp) :: sizes(2)
      real(dp), allocatable :: half(:, :), whole(:, :), whole_gain(:, :)

      sizes = 0
      if (.not. allocated(equation%left)) then
         call measure(x, gain)
         return
      end if
      call reserve(half, equation%n, equation%n, status)
      call reserve(whole, equation%n, equation%n, status)
      call reserve(whole_gain, equation%m, equation%n, status)
      if (status == status_no_memory) return
      call gemm('N', 'N', 1.0_dp, x, equation%left(:, :, 1), 0.0_dp, half)
      call gemm('T', 'N', 1.0_dp, equation%left(:, :, 1), half, 0.0_dp, whole)
      call gemm('N', 'N', 1.0_dp, gain, equation%right(:, :, 1), 0.0_dp, whole_gain)
      call measure(whole, whole_gain)
   contains
      subroutine measure(scaled_x, scaled_gain)
         real(dp), intent(in) :: scaled_x(:, :), scaled_gain(:, :)
         integer :: i, j

         do j = 1, equation%n
            do i = 1, equation%n
               sizes(1) = max(sizes(1), abs(scaled_x(i, j))*(equation%rows(i)*equation%rows(j)))
            end do
            do i = 1, equation%m
               sizes(2) = max(sizes(2), abs(scaled_gain(i, j))*(equation%inputs(i)/equation%states(j)))
            end do
         end do
      end subroutine measure
   end function sizes_as_given

   !> f = E \ [A B], which is not finite if E is singular.
   subroutine divide_out_e(equation, f, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(out) :: f(:, :)
      integer, intent(inout) :: status

      call reserve(f, equation%n, equation%n + equation%m, status)
      if (status == status_no_memory) return
      call copy(equation%plant(:, :, 1), f)
      if (allocated(equation%e)) call solve_linear('N', equation%e(:, :, 1), f, status)
   end subroutine divide_out_e

   !> Units in which E can be divided out.
   subroutine equilibrate_e(equation, status)
      type(riccati_equation), intent(inout) :: equation
      integer, intent(inout) :: status
      real(dp), allocatable, target :: copies(:, :, :)
      real(dp), allocatable :: powers(:, :)
      real(dp), pointer, contiguous :: first(:, :), second(:, :)

      call reserve(copies, equation%n, equation%n, 2, status)
      call reserve(powers, equation%n, 2, status)
      if (status == status_no_memory) return
      first => copies(:, :, 1)
      second => copies(:, :, 2)
      call copy(equation%e(:, :, 1), first)
      call copy(equation%e(:, :, 1), second)
      call find_scale_factors(flag_discrete, first, second, powers, status)
      if (status == status_no_memory) return
      equation%rows(:) = two_to(nint(powers(:, 1)))
      equation%states(:) = two_to(nint(powers(:, 2)))
   end subroutine equilibrate_e

   !> The inputs get weights of size one, and the states the units that equilibrate the sizes of [A G; Q A'], where
   !> G = B (R \ B'). One scalar for X is not enough, since each state has its own unit.
   subroutine equilibrate_hamiltonian(flags, equation, status)
      integer, intent(in) :: flags
      type(riccati_equation), intent(inout) :: equation
      integer, intent(inout) :: status
      real(dp), allocatable, target :: h(:, :)
      real(dp), allocatable :: f(:, :), gains(:, :), sizes(:, :), powers(:, :)
      real(dp), pointer, contiguous :: matrix(:, :), no_e(:, :)
      integer :: n, j, of_g, of_q, of_a, shift

      n = equation%n
      call divide_out_e(equation, f, status)
      call reserve(gains, 2*n, equation%m, status)
      call reserve(h, 2*n, 2*n, status)
      call reserve(sizes, n, 2*n, status)
      call reserve(powers, 2*n, 2, status)
      if (status == status_no_memory) return
      if (.not. is_finite(largest(f))) return
      call scale_inputs(f(:, n + 1:), equation, gains(:n, :))
      do j = 1, equation%m
         gains(:n, j) = equation%inputs(j)*abs(f(:, n + j))
         gains(n + 1:, j) = equation%inputs(j)*abs(equation%weights(:n, n + j, 1))
      end do
      call gemm('N', 'T', 1.0_dp, gains(:n, :), gains(n + 1:, :), 0.0_dp, h(:n, :n))
      call gemm('N', 'T', 1.0_dp, gains(:n, :), gains(:n, :), 0.0_dp, h(:n, n + 1:))
      call gemm('N', 'T', 1.0_dp, gains(n + 1:, :), gains(n + 1:, :), 0.0_dp, h(n + 1:, :n))
      h(:n, :n) = h(:n, :n) + abs(f(:, :n))
      h(n + 1:, :n) = h(n + 1:, :n) + abs(equation%weights(:n, :n, 1))
      call transpose_into(h(:n, :n), h(n + 1:, n + 1:))
      if (.not. is_finite(largest(h))) return
      call copy(h(:n, n + 1:), sizes(:, :n))
      call copy(h(n + 1:, :n), sizes(:, n + 1:))
      matrix => h
      no_e => null()
      call find_scale_factors(flags + merge(flag_discrete, 0, equation%discrete), matrix, no_e, powers, status)
      if (status == status_no_memory) return

      ! A state and its costate must have reciprocal units. Beside a large A, the sweeps hardly weigh G against Q.
      powers(:n, 1) = two_to(nint(powers(:n, 2) - powers(n + 1:, 2))/2)
      powers(n + 1:, 1) = 1/powers(:n, 1)
      call scale_both(powers(n + 1:, 1), f(:, :n), powers(:n, 1), h(:n, :n))
      call scale_both(powers(n + 1:, 1), sizes(:, :n), powers(n + 1:, 1), h(:n, n + 1:))
      call scale_both(powers(:n, 1), sizes(:, n + 1:), powers(:n, 1), h(n + 1:, :n))
      of_a = magnitude(h(:n, :n))
      of_g = magnitude(h(:n, n + 1:))
      of_q = magnitude(h(n + 1:, :n))
      shift = (of_g - of_q)/4
      if (of_q == zero_magnitude) shift = (of_g - of_a)/2
      if (of_g == zero_magnitude) shift = (of_a - of_q)/2
      if (count([of_a, of_g, of_q] == zero_magnitude) > 1) shift = 0
      equation%states(:) = equation%states*scale(powers(:n, 1), shift)
   end subroutine equilibrate_hamiltonian

   !> In discrete time the weight of an input is R + B'XB, for which B'QB stands in. An input that has no weight of its own is
   !> measured by its other entries.
   subroutine scale_inputs(b, equation, qb)
      real(dp), intent(in) :: b(:, :)
      type(riccati_equation), intent(inout) :: equation
      real(dp), intent(out) :: qb(:, :)
      real(dp) :: weight
      integer :: n, j

      n = equation%n
      if (equation%discrete) call gemm('N', 'N', 1.0_dp, equation%weights(:n, :n, 1), b, 0.0_dp, qb)
      do j = 1, equation%m
         weight = abs(equation%weights(n + j, n + j, 1))
         if (equation%discrete) weight = weight + abs(dot_product(b(:, j), qb(:, j)))
         if (weight == 0) weight = largest(equation%weights(n + 1:, n + j:n + j, 1))
         if (weight == 0) weight = largest(b(:, j:j))**2
         if (is_finite(weight)) equation%inputs(j) = two_to(-exponent(weight)/2)
      end do
   end subroutine scale_inputs
end module riccati_equations
