!> The transition, the held input and the Gramian over a step that is so short that Taylor's series gives them.
module short_steps
   use blas, only: gemm
   use constants, only: dp, status_no_memory
   use explicit_systems, only: explicit_system
   use extended_algebra, only: divide_from_left, extend, multiply_from_left, transpose_words, word_precision
   use extended_products, only: accumulate, add_product, multiply, renormalize, reserve_zero
   use norms, only: infinity_norm, one_norm
   use rearrange, only: add_to_diagonal, add_transpose, copy, set_identity, transpose_into
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: count_doublings, integrate, find_transition, integrate_gramian

   !> With the step at a quarter of the fastest rate, the series of the Gramian has converged to one word at this even degree.
   integer, parameter :: degree = 14
   !> Each further word takes a step that is so many halvings shorter.
   integer, parameter :: halvings_per_word = 4
   !> In a chain of integrators the norm says nothing, and the series needs a degree for each link that one step crosses.
   integer, parameter :: least_doublings = 5
contains
   !> How often the time is to be halved for a series of so many words.
   integer function count_doublings(system, time, words) result(doublings)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: time
      integer, intent(in) :: words
      real(dp) :: rate

      rate = max(one_norm(system%turned(:, :, 1)), infinity_norm(system%turned(:, :, 1)))
      doublings = least_doublings
      if (rate > 0) doublings = max(doublings, exponent(min(rate, huge(rate))) + exponent(time) + 2)
      doublings = doublings + halvings_per_word*(words - 1)
   end function count_doublings

   !> The integral J of the exponential over the step.
   subroutine integrate(system, step, words, integral, status)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: step
      integer, intent(in) :: words
      real(dp), allocatable, intent(out) :: integral(:, :, :)
      integer, intent(inout) :: status

      call reserve_zero(integral, size(system%turned, 1), size(system%turned, 1), words, status)
      if (status == status_no_memory) return
      if (words == 1) then
         call integrate_in_one_word(system%turned(:, :, 1), step, integral(:, :, 1), status)
      else
         call set_identity(integral(:, :, 1))
         call sum_series(system, step, .false., integral, status)
      end if
   end subroutine integrate

   !> Horner's rule in the square of the step's matrix takes two terms at a time, and so half the products.
   subroutine integrate_in_one_word(turned, step, integral, status)
      real(dp), contiguous, intent(in) :: turned(:, :)
      real(dp), intent(in) :: step
      real(dp), contiguous, intent(out) :: integral(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: f(:, :), square(:, :), pair(:, :)
      integer :: k

      call reserve(f, size(turned, 1), size(turned, 1), status)
      call reserve(square, size(turned, 1), size(turned, 1), status)
      call reserve(pair, size(turned, 1), size(turned, 1), status)
      if (status == status_no_memory) return
      call transpose_into(turned, f)
      f(:, :) = step*f
      call gemm('N', 'N', 1.0_dp, f, f, 0.0_dp, square)
      do k = degree, 2, -2
         pair(:, :) = (1.0_dp/k)*f
         call add_to_diagonal(1.0_dp, pair)
         if (k < degree) call gemm('N', 'N', 1.0_dp/(k*(k + 1)), square, integral, 1.0_dp, pair)
         call copy(pair, integral)
      end do
      integral = step*integral
   end subroutine integrate_in_one_word

   !> The transpose of the transition I + F J, in so many words. They may be more than those of J, since F shrinks the errors of J
   !> in a slow mode.
   subroutine find_transition(system, integral, words, transition, status)
      type(explicit_system), intent(in) :: system
      real(dp), allocatable, intent(in) :: integral(:, :, :)
      integer, intent(in) :: words
      real(dp), allocatable, intent(out) :: transition(:, :, :)
      integer, intent(inout) :: status

      call reserve_zero(transition, size(system%turned, 1), size(system%turned, 1), words, status)
      if (status == status_no_memory) return
      call set_identity(transition(:, :, 1))
      call add_product(1.0_dp, integral, system%turned, .false., transition, status)
   end subroutine find_transition

   !> Replaces G G' by the Gramian over the step.
   subroutine integrate_gramian(system, step, w, status)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: step
      real(dp), allocatable, intent(inout) :: w(:, :, :)
      integer, intent(inout) :: status

      if (status /= status_no_memory) call sum_series(system, step, .true., w, status)
   end subroutine integrate_gramian

   !> Replaces w by the sum of step**(k + 1) M**k(w) / (k + 1)!, where M(w) is F w, or if it is `two_sided` F w + w F'.
   subroutine sum_series(system, step, two_sided, w, status)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: step
      logical, intent(in) :: two_sided
      real(dp), allocatable, intent(inout) :: w(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: total(:, :, :), next(:, :, :)
      integer :: k

      call reserve(total, size(w, 1), size(w, 2), size(w, 3), status)
      call reserve(next, size(w, 1), size(w, 2), size(w, 3), status)
      if (status == status_no_memory) return
      total(:, :, :) = w
      do k = degree + merge(1, 0, two_sided), 2, -1
         if (size(w, 3) == 1) then
            call gemm('T', 'N', step/k, system%turned(:, :, 1), total(:, :, 1), 0.0_dp, next(:, :, 1))
            if (two_sided) call add_transpose(1.0_dp, next(:, :, 1))
            total(:, :, :) = w + next
         else
            call multiply(system%turned, total, size(w, 3), next, status)
            call multiply_by_fraction(step, k, next, status)
            if (status == status_no_memory) return
            total(:, :, :) = w
            call add_words(next, two_sided, total, status)
         end if
      end do
      if (size(w, 3) == 1) total(:, :, :) = step*total
      if (size(w, 3) > 1) call multiply_by_fraction(step, 1, total, status)
      call move_alloc(total, w)
   end subroutine sum_series

   !> a = a numerator / denominator, in all its words. The matrix is taken as one row, on which the fraction acts from the left.
   subroutine multiply_by_fraction(numerator, denominator, a, status)
      real(dp), intent(in) :: numerator
      integer, intent(in) :: denominator
      real(dp), allocatable, intent(inout) :: a(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: fraction(:, :, :), divisor(:, :, :), row(:, :, :)
      real(dp) :: error, number(1, 1)
      integer :: j

      if (status == status_no_memory) return
      number = numerator
      call extend(number, size(a, 3), fraction, status)
      number = denominator
      call extend(number, 1, divisor, status)
      call divide_from_left(divisor, fraction, word_precision**size(a, 3), error, status)
      call reserve(row, 1, size(a, 1)*size(a, 2), size(a, 3), status)
      if (status == status_no_memory) return
      call renormalize(a)
      do j = 1, size(a, 2)
         row(1, (j - 1)*size(a, 1) + 1:j*size(a, 1), :) = a(:, j, :)
      end do
      call multiply_from_left(fraction, row, size(a, 3), status)
      if (status == status_no_memory) return
      do j = 1, size(a, 2)
         a(:, j, :) = row(1, (j - 1)*size(a, 1) + 1:j*size(a, 1), :)
      end do
   end subroutine multiply_by_fraction

   !> The total gains the term, which is destroyed, and if it is `two_sided` also its transpose.
   subroutine add_words(term, two_sided, total, status)
      real(dp), allocatable, intent(inout) :: term(:, :, :), total(:, :, :)
      logical, intent(in) :: two_sided
      integer, intent(inout) :: status
      real(dp), allocatable :: turned(:, :, :)
      integer :: word

      if (two_sided) call transpose_words(term, turned, status)
      if (status == status_no_memory) return
      do word = 1, size(term, 3)
         call accumulate(term(:, :, word), total)
         if (two_sided) call accumulate(turned(:, :, word), total)
      end do
   end subroutine add_words
end module short_steps
