!> The transition matrix over a time, with the input matrix of a zero-order hold or the Gramian over that time.
!>
!> A short step is doubled until it is that time. No exponential of -A is formed, so nothing overflows unless the result does.
!> Each doubling also doubles the rounding errors in a slow mode, and magnifies them where a square cancels.
module exponential
   use blas, only: gemm
   use constants, only: dp, status_no_memory, status_ok, status_overflow, unit_roundoff
   use explicit_systems, only: explicit_system
   use extended_algebra, only: multiply_from_left, multiply_from_right, transpose_words, word_precision
   use extended_products, only: accumulate, add_product, multiply, renormalize, reserve_zero
   use norms, only: is_finite, largest
   use random_numbers, only: fill_uniformly
   use rearrange, only: mirror
   use scaling, only: rescale, scale_both
   use short_steps, only: count_doublings, find_transition, integrate, integrate_gramian
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_hold, find_gramian

   !> So many doublings cost a product of one word two digits, and bring one of two words to the last digit of one.
   integer, parameter :: doublings_in_words(2) = [6, 40]
   !> A transition this small adds nothing to a Gramian, in any units.
   real(dp), parameter :: decayed = 2.0_dp**(-400)

   !> The transpose of the transition so far, and what is known of its rounding errors.
   type :: flow
      real(dp), allocatable :: transition(:, :, :)
      integer :: doublings = 0
      !> The largest ratio of the size of a product's terms to its own.
      real(dp) :: cancellation = 1
      !> Rounding G puts errors like this vector, times eps, into modes that G itself may hardly reach. The integrals are those of
      !> what the transition leaves of it, in the caller's units, and of the square of that.
      real(dp), allocatable :: probe(:, :)
      real(dp) :: time = 1, integral = 0, integral_of_square = 0
   end type flow
contains
   !> `result` gets [A B] of the samples. With one word, only as many more are used as the stiffness calls for, and `error`
   !> estimates what is left, relative to the largest entries of A and of B.
   subroutine find_hold(system, time, words, result, error, status)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: time
      integer, intent(in) :: words
      real(dp), contiguous, intent(out) :: result(:, :)
      real(dp), intent(out) :: error
      integer, intent(inout) :: status
      type(flow) :: so_far
      real(dp), allocatable :: integral(:, :, :), held(:, :, :), next(:, :, :)
      real(dp) :: largest_held
      integer :: n, doublings, step, word, j

      n = size(result, 1)
      error = huge(error)
      doublings = count_doublings(system, time, words)
      call integrate(system, scale(time, -doublings), words, integral, status)
      call find_transition(system, integral, words_for(doublings, words), so_far%transition, status)
      call transpose_words(integral, next, status)
      call multiply(next, system%g, words_for(doublings, words), held, status)
      call start_probe(system, scale(time, -doublings), so_far, status)
      largest_held = 0
      do step = 1, doublings
         if (status == status_ok) call multiply(so_far%transition, held, size(held, 3), next, status)
         if (status /= status_ok) return
         do word = 1, size(held, 3)
            call accumulate(next(:, :, word), held)
         end do
         largest_held = max(largest_held, largest(held(:, :, 1)))
         call append(system, so_far, status)
      end do
      if (status /= status_ok) return
      error = estimate_error(system, so_far, time, status)
      call transpose_words(so_far%transition, next, status)
      if (status /= status_ok) return
      call renormalize(next)
      call renormalize(held)
      if (.not. is_finite(largest(held(:, :, 1)))) status = status_overflow
      if (status /= status_ok) return
      if (allocated(system%basis)) then
         call multiply_from_left(system%basis, next, 3, status)
         call multiply_from_right(next, system%inverse, 3, status)
         call multiply_from_left(system%basis, held, 3, status)
         if (status /= status_ok) return
      end if
      call scale_both(system%states, next(:, :, 1), system%reciprocals, result(:, :n))
      do j = 1, size(held, 2)
         result(:, n + j) = system%states*held(:, j, 1)
      end do
      error = error*max(share(maxval(system%states)*largest(next(:, :, 1))*maxval(system%reciprocals), result(:, :n)), &
                        share(maxval(system%states)*largest_held, result(:, n + 1:)))
      error = error + unit_roundoff*share(so_far%integral, result(:, n + 1:))
      call rescale(system%power, result(:, n + 1:))
      if (.not. is_finite(largest(result))) status = status_overflow
   end subroutine find_hold

   !> The controllability Gramian over a time, or in discrete time over a whole number of steps, which is at least one. The words
   !> and the error are as above.
   subroutine find_gramian(system, discrete, horizon, words, gramian, error, status)
      type(explicit_system), intent(in) :: system
      logical, intent(in) :: discrete
      real(dp), intent(in) :: horizon
      integer, intent(in) :: words
      real(dp), contiguous, intent(out) :: gramian(:, :)
      real(dp), intent(out) :: error
      integer, intent(inout) :: status
      type(flow) :: so_far
      real(dp), allocatable :: total(:, :, :), first(:, :, :), scratch(:, :, :)
      integer :: n, doublings, bit, word

      n = size(gramian, 1)
      error = huge(error)
      call transpose_words(system%g, scratch, status)
      call multiply(scratch, scratch, words, first, status)
      if (discrete) then
         doublings = exponent(horizon) - 1
         call reserve_zero(so_far%transition, n, n, max(2, words), status)
         if (status == status_ok) so_far%transition(:, :, :) = system%turned(:, :, :max(2, words))
      else
         doublings = count_doublings(system, horizon, words)
         call integrate(system, scale(horizon, -doublings), words, scratch, status)
         call find_transition(system, scratch, words_for(doublings, words), so_far%transition, status)
         call integrate_gramian(system, scale(horizon, -doublings), first, status)
      end if
      call start_probe(system, merge(1.0_dp, scale(horizon, -doublings), discrete), so_far, status)
      if (status == status_ok) call reserve_zero(total, n, n, size(so_far%transition, 3), status)
      if (status /= status_ok) return
      total(:, :, :words) = first

      ! The binary digits of the count, from the second on.
      do bit = doublings - 1, 0, -1
         if (largest(so_far%transition(:, :, 1)) <= decayed) exit
         call carry_forward(so_far%transition, .true., total, status)
         if (bit > 0) call append(system, so_far, status)
         if (status /= status_ok) return
         if (.not. discrete .or. aint(scale(horizon, -bit)) == 2*aint(scale(horizon, -bit - 1))) cycle
         call carry_forward(system%turned, .false., total, status)
         do word = 1, words
            gramian = first(:, :, word)
            call accumulate(gramian, total)
         end do
         if (bit > 0) call append(system, so_far, status, system%turned)
         if (status /= status_ok) return
      end do
      error = estimate_error(system, so_far, merge(0.0_dp, horizon, discrete), status)
      call renormalize(total)
      if (status == status_ok .and. .not. is_finite(largest(total(:, :, 1)))) status = status_overflow
      if (status /= status_ok) return
      if (allocated(system%basis)) then
         call transpose_words(system%basis, scratch, status)
         call multiply_from_left(system%basis, total, 3, status)
         call multiply_from_right(total, scratch, 3, status)
      end if
      if (status /= status_ok) return
      call scale_both(system%states, total(:, :, 1), system%states, gramian)
      call mirror('U', gramian)
      error = error*share(maxval(system%states)*largest(total(:, :, 1))*maxval(system%states), gramian)
      error = error + unit_roundoff*share(2*so_far%integral_of_square, gramian)
      call rescale(2*system%power, gramian)
      if (.not. is_finite(largest(gramian))) status = status_overflow
   end subroutine find_gramian

   pure integer function words_for(doublings, least)
      integer, intent(in) :: doublings, least
      words_for = max(least, 1 + count(doublings > doublings_in_words))
   end function words_for

   pure real(dp) function share(magnitude, of)
      real(dp), intent(in) :: magnitude, of(:, :)
      share = magnitude/max(largest(of), tiny(magnitude))
   end function share

   !> For a flow that is still the transition over one step.
   subroutine start_probe(system, step, so_far, status)
      type(explicit_system), intent(in) :: system
      real(dp), intent(in) :: step
      type(flow), intent(inout) :: so_far
      integer, intent(inout) :: status
      integer :: j

      call reserve(so_far%probe, size(system%g, 1), 2, status)
      if (status /= status_ok) return
      so_far%time = step
      associate (probe => so_far%probe(:, 1), sizes => so_far%probe(:, 2))
         sizes = 0
         do j = 1, size(system%g, 2)
            sizes = max(sizes, abs(system%g(:, j, 1)))
         end do
         call fill_uniformly(probe)
         do j = 1, size(probe)
            probe(j) = probe(j)*sum(abs(so_far%transition(:, j, 1))*sizes)
         end do
      end associate
   end subroutine start_probe

   !> The relative error of the transition, for a series of one word. That series is as if F were wrong in its last bit, which
   !> shows in the modes that are still alive. Every error is magnified on both sides by any growth that later cancels.
   real(dp) function estimate_error(system, so_far, time, status) result(error)
      type(explicit_system), intent(in) :: system
      type(flow), intent(in) :: so_far
      real(dp), intent(in) :: time
      integer, intent(inout) :: status
      real(dp), allocatable :: probes(:, :)

      error = huge(error)
      call reserve(probes, size(system%turned, 1), 3, status)
      if (status == status_no_memory) return
      call fill_uniformly(probes(:, 1))
      call gemm('N', 'N', 1.0_dp, so_far%transition(:, :, 1), probes(:, 1:1), 0.0_dp, probes(:, 2:2))
      call gemm('N', 'N', time, system%turned(:, :, 1), probes(:, 2:2), 0.0_dp, probes(:, 3:3))
      error = merge(unit_roundoff, word_precision**size(so_far%transition, 3), size(so_far%transition, 3) == 1)
      error = scale(error + system%error, so_far%doublings) + unit_roundoff*(1 + share(largest(probes(:, 3:3)), probes(:, 2:2)))
      error = error*so_far%cancellation**3
   end function estimate_error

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

   !> Follows the transition by another, which is given by its transpose, or else by itself.
   subroutine append(system, so_far, status, turned)
      type(explicit_system), intent(in) :: system
      type(flow), intent(inout) :: so_far
      integer, intent(inout) :: status
      real(dp), allocatable, intent(in), optional :: turned(:, :, :)
      real(dp), allocatable :: plain(:, :, :), product(:, :, :)
      real(dp) :: before, after, left

      call transpose_words(so_far%transition, plain, status)
      if (status == status_no_memory) return
      if (present(turned)) call multiply(plain, turned, size(plain, 3), product, status)
      if (.not. present(turned)) call multiply(plain, so_far%transition, size(plain, 3), product, status)
      if (status == status_no_memory) return
      call move_alloc(product, so_far%transition)
      before = largest(plain(:, :, 1))
      after = largest(so_far%transition(:, :, 1))
      if (.not. is_finite(after)) status = status_overflow
      if (present(turned) .or. before <= decayed) return
      call gemm('N', 'N', 1.0_dp, plain(:, :, 1), so_far%probe(:, 1:1), 0.0_dp, so_far%probe(:, 2:2))
      left = maxval(system%states*abs(so_far%probe(:, 2)))
      so_far%integral = so_far%integral + so_far%time*left
      so_far%integral_of_square = so_far%integral_of_square + so_far%time*left**2
      so_far%time = 2*so_far%time
      so_far%doublings = so_far%doublings + 1
      so_far%cancellation = max(so_far%cancellation, before*(before/max(after, tiny(after))))
   end subroutine append
end module exponential
