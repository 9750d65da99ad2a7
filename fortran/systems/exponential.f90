!> The transition matrix over a time, with the input matrix of a zero-order hold or the Gramian over that time.
!>
!> Taylor's series gives them over a short step, which is then doubled. No exponential of -A is formed, so nothing overflows
!> unless the result does. Each doubling also doubles the rounding errors in a slow mode, so a stiff model is doubled in extra
!> precision.
module exponential
   use blas, only: gemm
   use constants, only: dp, status_no_memory, status_overflow
   use equilibrate_driver, only: find_scale_factors
   use extended_products, only: accumulate, add_product, multiply, reserve_zero, round_to, subtract_from_product
   use lu, only: solve_linear
   use norms, only: infinity_norm, is_finite, largest, one_norm
   use rearrange, only: add_to_diagonal, add_transpose, copy, mirror, set_identity, transpose_into
   use scaling, only: normalize, rescale, scale_both
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: hold_input, find_finite_gramian

   !> With the step at a quarter of the fastest rate, the series of the Gramian has converged at this degree.
   integer, parameter :: degree = 14
   !> In a chain of integrators the norm says nothing, and the series needs a degree for each link that one step crosses.
   integer, parameter :: least_doublings = 5
   !> So many doublings cost a product of one word two digits, and bring one of two words to the last digit of one.
   integer, parameter :: doublings_in_words(2) = [6, 40]

   !> x' = F x + G u, whose state is the caller's divided by `states`. The caller's G is 2**power times as large.
   type :: explicit_system
      !> F', in two words, and G.
      real(dp), allocatable :: turned(:, :, :), g(:, :), states(:), reciprocals(:)
      integer :: power = 0
   end type explicit_system
contains
   !> Replaces a and b, of a system in continuous time, by those of its samples, which have no E.
   subroutine hold_input(a, e, b, time, status)
      real(dp), contiguous, intent(inout) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      real(dp), intent(in) :: time
      integer, intent(inout) :: status
      type(explicit_system) :: system
      real(dp), allocatable :: transition(:, :, :), held(:, :, :), next(:, :, :), integral(:, :)
      integer :: doublings, step, word, j

      call make_explicit(a, e, b, system, status)
      if (status == status_no_memory .or. status == status_overflow) return
      call take_short_step(system, time, doublings, integral, transition, status)
      call reserve_zero(held, size(b, 1), size(b, 2), words_for(doublings), status)
      if (status == status_no_memory) return
      call gemm('N', 'N', 1.0_dp, integral, system%g, 0.0_dp, held(:, :, 1))
      do step = 1, doublings
         call multiply(transition, held, size(held, 3), next, status)
         if (status == status_no_memory) return
         do word = 1, size(held, 3)
            call accumulate(next(:, :, word), held)
         end do
         call append(transition, status)
         if (status == status_no_memory .or. status == status_overflow) return
      end do
      call round_to(transition, integral)
      call transpose_into(integral, transition(:, :, 1))
      call scale_both(system%states, transition(:, :, 1), system%reciprocals, a)
      call round_to(held, b)
      do j = 1, size(b, 2)
         b(:, j) = system%states*b(:, j)
      end do
      call rescale(system%power, b)
      if (.not. (is_finite(largest(a)) .and. is_finite(largest(b)))) status = status_overflow
   end subroutine hold_input

   !> The controllability Gramian over a time, or in discrete time over a whole number of steps, which is at least one.
   subroutine find_finite_gramian(discrete, a, e, b, horizon, gramian, status)
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(in) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      real(dp), intent(in) :: horizon
      real(dp), contiguous, intent(out) :: gramian(:, :)
      integer, intent(inout) :: status
      type(explicit_system) :: system
      real(dp), allocatable :: transition(:, :, :), total(:, :, :), first(:, :, :), integral(:, :)
      integer :: n, doublings, bit

      n = size(a, 1)
      call make_explicit(a, e, b, system, status)
      if (status == status_no_memory .or. status == status_overflow) return
      if (discrete) then
         doublings = exponent(horizon) - 1
         call reserve_zero(transition, n, n, max(2, words_for(doublings)), status)
         if (status /= status_no_memory) transition(:, :, :2) = system%turned
      else
         call take_short_step(system, horizon, doublings, integral, transition, status)
      end if
      call reserve_zero(first, n, n, 1, status)
      if (status /= status_no_memory) call reserve_zero(total, n, n, size(transition, 3), status)
      if (status == status_no_memory) return
      call gemm('N', 'T', 1.0_dp, system%g, system%g, 0.0_dp, first(:, :, 1))
      if (.not. discrete) call integrate_gramian(system%turned(:, :, 1), scale(horizon, -doublings), first(:, :, 1), integral, &
                                                 gramian)
      total(:, :, 1) = first(:, :, 1)

      ! The binary digits of the count, from the second on.
      do bit = doublings - 1, 0, -1
         call carry_forward(transition, .true., total, status)
         if (bit > 0) call append(transition, status)
         if (status == status_no_memory .or. status == status_overflow) return
         if (.not. discrete .or. aint(scale(horizon, -bit)) == 2*aint(scale(horizon, -bit - 1))) cycle
         call carry_forward(system%turned, .false., total, status)
         call copy(first(:, :, 1), gramian)
         call accumulate(gramian, total)
         if (bit > 0) call append(transition, status, system%turned)
      end do
      if (status == status_no_memory) return
      call round_to(total, first(:, :, 1))
      call scale_both(system%states, first(:, :, 1), system%states, gramian)
      call mirror('U', gramian)
      call rescale(2*system%power, gramian)
      if (.not. is_finite(largest(gramian))) status = status_overflow
   end subroutine find_finite_gramian

   pure integer function words_for(doublings)
      integer, intent(in) :: doublings
      words_for = 1 + count(doublings > doublings_in_words)
   end function words_for

   !> Equilibrates the pencil, and divides E out with one step of refinement, whose correction is the second word.
   subroutine make_explicit(a, e, b, system, status)
      real(dp), contiguous, intent(in) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      type(explicit_system), intent(out) :: system
      integer, intent(inout) :: status
      real(dp), allocatable, target :: f(:, :), scaled_e(:, :)
      real(dp), allocatable :: powers(:, :), rows(:), excess(:, :)
      real(dp), pointer, contiguous :: a_copy(:, :), e_copy(:, :)
      integer :: n, j

      n = size(a, 1)
      call reserve_zero(system%turned, n, n, 2, status)
      call reserve(system%g, n, size(b, 2), status)
      call reserve(system%states, n, status)
      call reserve(system%reciprocals, n, status)
      call reserve(rows, n, status)
      call reserve(powers, n, 2, status)
      call reserve(f, n, n, status)
      if (present(e)) call reserve(scaled_e, n, n, status)
      if (present(e)) call reserve(excess, n, n, status)
      if (status == status_no_memory) return
      call copy(a, f)
      a_copy => f
      e_copy => null()
      if (present(e)) call copy(e, scaled_e)
      if (present(e)) e_copy => scaled_e
      call find_scale_factors(0, a_copy, e_copy, powers, status)
      if (status == status_no_memory) return
      rows(:) = scale(1.0_dp, nint(powers(:, 1)))
      system%states(:) = scale(1.0_dp, nint(powers(:, 2)))
      system%reciprocals(:) = 1/system%states
      call scale_both(rows, a, system%states, f)
      do j = 1, size(b, 2)
         system%g(:, j) = rows*b(:, j)
      end do
      if (present(e)) then
         call scale_both(rows, e, system%states, scaled_e)
         call copy(f, excess)
         call solve_linear('N', scaled_e, f, status)
         call solve_linear('N', scaled_e, system%g, status)
         if (is_finite(largest(f))) call subtract_from_product(scaled_e, right=f, target=excess, status=status)
         call solve_linear('N', scaled_e, excess, status)
         excess(:, :) = -excess
         call transpose_into(excess, system%turned(:, :, 2))
      end if
      call transpose_into(f, system%turned(:, :, 1))
      if (status == status_no_memory) return
      if (.not. (is_finite(largest(f)) .and. is_finite(largest(system%g)))) status = status_overflow
      if (status /= status_overflow) call normalize(system%g, system%power)
   end subroutine make_explicit

   !> The integral J of the exponential over 2**(-doublings) of the time, and the transpose of the transition I + F J. Only
   !> that last product needs extra precision, since F shrinks the errors of J in a slow mode.
   subroutine take_short_step(system, time, doublings, integral, transition, status)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: time
      integer, intent(out) :: doublings
      real(dp), allocatable, intent(out) :: integral(:, :), transition(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: series(:, :, :)
      real(dp) :: rate, step
      integer :: n, k

      n = size(system%turned, 1)
      rate = max(one_norm(system%turned(:, :, 1)), infinity_norm(system%turned(:, :, 1)))
      doublings = least_doublings
      if (rate > 0) doublings = max(doublings, exponent(min(rate, huge(rate))) + exponent(time) + 2)
      step = scale(time, -doublings)
      call reserve(integral, n, n, status)
      call reserve(series, n, n, 1, status)
      call reserve_zero(transition, n, n, words_for(doublings), status)
      if (status == status_no_memory) return
      call set_identity(series(:, :, 1))
      do k = degree, 2, -1
         call gemm('T', 'N', step/k, system%turned(:, :, 1), series(:, :, 1), 0.0_dp, integral)
         call add_to_diagonal(1.0_dp, integral)
         call copy(integral, series(:, :, 1))
      end do
      integral(:, :) = step*integral
      call copy(integral, series(:, :, 1))
      call set_identity(transition(:, :, 1))
      call add_product(1.0_dp, series, system%turned, .false., transition, status)
   end subroutine take_short_step

   !> Replaces G G' by the Gramian over a short step. Each term of its series is F W + W F' of the one before.
   subroutine integrate_gramian(turned, step, w, total, next)
      real(dp), contiguous, intent(in) :: turned(:, :)
      real(dp), intent(in) :: step
      real(dp), contiguous, intent(inout) :: w(:, :)
      real(dp), contiguous, intent(out) :: total(:, :), next(:, :)
      integer :: k

      total = w
      do k = degree + 1, 2, -1
         call gemm('T', 'N', step/k, turned, total, 0.0_dp, next)
         call add_transpose(1.0_dp, next)
         total = w + next
      end do
      w = step*total
   end subroutine integrate_gramian

   !> w = T w T', plus the old w if it `keeps` that. The transition T is given by its transpose.
   subroutine carry_forward(turned, keeps, w, status)
      real(dp), allocatable, intent(in) :: turned(:, :, :)
      logical, intent(in) :: keeps
      real(dp), allocatable, intent(inout) :: w(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: half(:, :, :)
      integer :: word

      if (status == status_no_memory) return
      call multiply(w, turned, size(w, 3), half, status)
      if (.not. keeps) w(:, :, :) = 0
      call add_product(1.0_dp, turned, half, .true., w, status)
      do word = 1, size(w, 3)
         call mirror('U', w(:, :, word))
      end do
   end subroutine carry_forward

   !> Follows a transition by another, or else by itself. Both are given by their transposes.
   subroutine append(transition, status, turned)
      real(dp), allocatable, intent(inout) :: transition(:, :, :)
      real(dp), allocatable, intent(in), optional :: turned(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: plain(:, :, :), product(:, :, :)
      integer :: word

      call reserve(plain, size(transition, 1), size(transition, 1), size(transition, 3), status)
      if (status == status_no_memory) return
      do word = 1, size(transition, 3)
         call transpose_into(transition(:, :, word), plain(:, :, word))
      end do
      if (present(turned)) call multiply(plain, turned, size(transition, 3), product, status)
      if (.not. present(turned)) call multiply(plain, transition, size(transition, 3), product, status)
      if (status == status_no_memory) return
      call move_alloc(product, transition)
      if (.not. is_finite(largest(transition(:, :, 1)))) status = status_overflow
   end subroutine append
end module exponential
