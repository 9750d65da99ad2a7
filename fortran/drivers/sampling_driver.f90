!> Sampled models and Gramians over a finite time. The first try is in doubles, and stands if its estimated error is within the
!> target. Otherwise the work is repeated in more words, and then in another basis, until two results agree.
module sampling_driver
   use constants, only: dp, status_no_convergence, status_no_memory, status_ok, status_overflow
   use explicit_systems, only: change_basis, explicit_system, make_explicit
   use exponential, only: find_gramian, find_hold
   use extended_algebra, only: word_precision
   use norms, only: largest
   use rearrange, only: copy
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: hold_input, find_finite_gramian

   !> Relative to the largest entry of each result, in the caller's units.
   real(dp), parameter :: target_error = 1e-12_dp
   !> The words of each try, and how often it changes to a Schur basis. The second change only serves to confirm the first.
   integer, parameter :: words_of_try(*) = [1, 2, 3, 3, 3], bases_of_try(*) = [0, 0, 0, 1, 2]
   !> One step of refinement divides any but an ill-conditioned E out to this.
   real(dp), parameter :: first_tolerance = 2.0_dp**(-80)

   integer, parameter :: hold = 1, continuous_gramian = 2, discrete_gramian = 3
contains
   !> Replaces a and b, of a system in continuous time, by those of its samples, which have no E.
   subroutine hold_input(a, e, b, time, status)
      real(dp), contiguous, intent(inout) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      real(dp), intent(in) :: time
      integer, intent(inout) :: status
      real(dp), allocatable :: both(:, :)

      call reserve(both, size(a, 1), size(a, 1) + size(b, 2), status)
      if (status == status_ok) call find_checked(hold, a, e, b, time, both, status)
      if (status /= status_ok) return
      call copy(both(:, :size(a, 1)), a)
      call copy(both(:, size(a, 1) + 1:), b)
   end subroutine hold_input

   !> The controllability Gramian over a time, or in discrete time over a whole number of steps, which is at least one.
   subroutine find_finite_gramian(discrete, a, e, b, horizon, gramian, status)
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(in) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      real(dp), intent(in) :: horizon
      real(dp), contiguous, intent(out) :: gramian(:, :)
      integer, intent(inout) :: status

      call find_checked(merge(discrete_gramian, continuous_gramian, discrete), a, e, b, horizon, gramian, status)
   end subroutine find_finite_gramian

   subroutine find_checked(job, a, e, b, time, result, status)
      integer, intent(in) :: job
      real(dp), contiguous, intent(in) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      real(dp), intent(in) :: time
      real(dp), contiguous, intent(out) :: result(:, :)
      integer, intent(inout) :: status
      type(explicit_system) :: system
      real(dp), allocatable :: last(:, :)
      real(dp) :: error
      integer :: try, words, n, k
      logical :: found

      n = size(a, 1)
      do try = 1, size(words_of_try)
         words = words_of_try(try)
         ! A sum of powers has no series, and takes two words from the first.
         if (job == discrete_gramian .and. try == 2) cycle
         status = status_ok
         call make_explicit(a, e, b, max(2, words), merge(first_tolerance, word_precision**words, try == 1), system, status)
         if (status /= status_ok) return
         found = .true.
         do k = 1, bases_of_try(try)
            if (found) call change_basis(system, found, status)
         end do
         if (.not. found) exit
         if (job == hold) call find_hold(system, time, words, result, error, status)
         if (job /= hold) call find_gramian(system, job == discrete_gramian, time, words, result, error, status)
         if (status == status_no_memory) return
         ! Rounding errors alone can overflow, so a later try may still succeed.
         if (status == status_overflow) cycle
         if (try == 1 .and. error <= target_error) return
         if (allocated(last)) then
            last(:, :) = last - result
            if (is_negligible(last(:, :n), result(:, :n)) .and. is_negligible(last(:, n + 1:), result(:, n + 1:))) return
         end if
         call reserve(last, n, size(result, 2), status)
         if (status == status_no_memory) return
         call copy(result, last)
      end do
      if (status == status_ok) status = status_no_convergence
   end subroutine find_checked

   pure logical function is_negligible(difference, result)
      real(dp), intent(in) :: difference(:, :), result(:, :)
      is_negligible = largest(difference) <= target_error*largest(result) + tiny(1.0_dp)
   end function is_negligible
end module sampling_driver
