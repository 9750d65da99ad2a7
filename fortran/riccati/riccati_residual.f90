!> The gain and the residual that belong to an X, in extra precision.
!>
!> The weight V is R, or R + B'XB in discrete time. The gain V \ W is refined to two words, so that the quadratic term K'W
!> needs no inverse in extra precision.
module riccati_residual
   use constants, only: dp, eps, status_no_memory
   use extended_products, only: accumulate, add_product, multiply, reserve_zero, round_to
   use extended_residual, only: find_state_sizes
   use lu, only: divide, eliminate
   use norms, only: is_finite, largest
   use rearrange, only: copy, mirror, transpose_into
   use riccati_equations, only: riccati_equation
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: feedback, evaluate, find_update_gain

   integer, parameter :: most_steps = 20
   !> What each word of an extended product adds to its precision, at the least.
   real(dp), parameter :: word_precision = 2.0_dp**(-47)

   type :: feedback
      !> False if V is singular to working precision, or something has overflowed. The rest is then undefined.
      logical :: exists = .false.
      real(dp), allocatable :: gain(:, :), residual(:, :)
      !> V, and its LU factors.
      real(dp), allocatable :: weight(:, :, :), factors(:, :)
      integer, allocatable :: pivots(:)
   end type feedback
contains
   !> x is an extended matrix, and the sums have so many words.
   subroutine evaluate(equation, x, words, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(in) :: x(:, :, :)
      integer, intent(in) :: words
      type(feedback), intent(out) :: found
      integer, intent(inout) :: status
      real(dp), allocatable :: terms(:, :, :), total(:, :, :), w(:, :, :), k(:, :, :)
      integer :: n, m

      n = equation%n
      m = equation%m
      call reserve(found%gain, m, n, status)
      call reserve(found%residual, n, n, status)
      call reserve(found%weight, m, m, words, status)
      call reserve(found%factors, m, m, status)
      call reserve(found%pivots, m, status)
      call reserve(w, m, n, words, status)
      call find_linear_terms(equation, x, words, terms, total, status)
      if (status == status_no_memory) return
      w(:, :, :) = terms(n + 1:, :n, :)
      found%weight(:, :, :) = terms(n + 1:, n + 1:, :)
      if (allocated(terms)) deallocate (terms)
      call round_to(found%weight, found%factors)
      call eliminate(found%factors, found%pivots(:m))
      call divide_by_weight(found, w, k, status)
      if (.not. found%exists) return
      call round_to(k, found%gain)
      call add_product(-1.0_dp, k, w, .true., total, status)
      call round_to(total, found%residual)
      call mirror('U', found%residual)
      found%exists = status /= status_no_memory .and. is_finite(largest(found%residual))
   end subroutine evaluate

   !> The upper triangle of `total` gets all but the quadratic term, and the last rows of `terms` get [W V].
   subroutine find_linear_terms(equation, x, words, terms, total, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(in) :: x(:, :, :)
      integer, intent(in) :: words
      real(dp), allocatable, intent(out) :: terms(:, :, :), total(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: half(:, :, :), product(:, :, :), states(:), reciprocals(:), scratch(:, :)
      integer :: n, word

      n = equation%n
      call reserve_zero(terms, n + equation%m, n + equation%m, words, status)
      call reserve(total, n, n, words, status)
      call reserve(scratch, n + equation%m, n, status)
      call reserve(states, n, status)
      call reserve(reciprocals, n, status)
      if (status == status_no_memory) return
      terms(:, :, 1) = equation%weights(:, :, 1)
      call find_state_sizes(.true., x(:, :, 1), states)
      reciprocals(:) = 1/states
      if (equation%discrete) then
         call multiply(x, equation%plant, words, half, status, reciprocals)
         call add_product(1.0_dp, equation%plant, half, .false., terms, status, states)
         if (allocated(equation%e)) call multiply(x, equation%e, words, half, status, reciprocals)
         total(:, :, :) = terms(:n, :n, :)
         if (allocated(equation%e)) call add_product(-1.0_dp, equation%e, half, .true., total, status, states)
         do word = 1, merge(0, size(x, 3), allocated(equation%e))
            scratch(:n, :) = -x(:, :, word)
            call accumulate(scratch(:n, :), total)
         end do
      else
         if (allocated(equation%e)) then
            call multiply(x, equation%e, words, half, status, reciprocals)
            call multiply(equation%plant, half, words, product, status, states)
         else
            call multiply(equation%plant, x, words, product, status, states)
         end if
         if (status == status_no_memory) return
         do word = 1, words
            call transpose_into(product(:n, :, word), scratch(:n, :))
            call accumulate(scratch(:n, :), terms(:n, :n, :))
            call accumulate(product(:, :, word), terms(:, :n, :))
         end do
         total(:, :, :) = terms(:n, :n, :)
      end if
   end subroutine find_linear_terms

   !> k = V \ w, in as many words as w has. Each step of refinement gains the digits that the condition of V leaves.
   subroutine divide_by_weight(found, w, k, status)
      type(feedback), intent(inout) :: found
      real(dp), allocatable, intent(in) :: w(:, :, :)
      real(dp), allocatable, intent(out) :: k(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: defect(:, :, :), change(:, :)
      real(dp) :: last, this, first
      integer :: step

      found%exists = .false.
      call reserve_zero(k, size(w, 1), size(w, 2), size(w, 3), status)
      call reserve(defect, size(w, 1), size(w, 2), size(w, 3), status)
      call reserve(change, size(w, 1), size(w, 2), status)
      first = 0
      last = huge(last)
      do step = 1, most_steps
         if (status == status_no_memory) return
         defect(:, :, :) = w
         if (step > 1) call add_product(-1.0_dp, found%weight, k, .false., defect, status)
         call round_to(defect, change)
         call divide(found%factors, found%pivots(:size(w, 1)), change)
         this = largest(change)
         if (step == 1) first = this
         if (.not. this <= last/2) exit
         call accumulate(change, k)
         ! The next change would be smaller by the same ratio.
         if (this == 0 .or. (step > 1 .and. this*(this/last) <= word_precision**size(w, 3)*first)) then
            last = 0
            exit
         end if
         last = this
      end do
      found%exists = status /= status_no_memory .and. last <= eps*first .and. is_finite(first)
   end subroutine divide_by_weight

   !> V \ B'X, which a Kalman filter in discrete time applies to a new measurement.
   subroutine find_update_gain(equation, x, found, update, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(in) :: x(:, :, :)
      type(feedback), intent(inout) :: found
      real(dp), intent(out) :: update(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: b(:, :, :), w(:, :, :), k(:, :, :)

      call reserve(b, equation%n, equation%m, 1, status)
      if (status == status_no_memory) return
      call copy(equation%plant(:, equation%n + 1:, 1), b(:, :, 1))
      call multiply(b, x, size(found%weight, 3), w, status)
      if (status /= status_no_memory) call divide_by_weight(found, w, k, status)
      if (status /= status_no_memory) call round_to(k, update)
   end subroutine find_update_gain
end module riccati_residual
