!> The gain and the residual that belong to an X, in extra precision.
!>
!> The weight V is R, or R + B'XB in discrete time. The gain V \ W is refined to two words, so that the quadratic term K'W
!> needs no inverse in extra precision.
module riccati_residual
   use constants, only: dp, eps, status_no_memory
   use extended_algebra, only: refine_quotient, word_precision
   use extended_products, only: accumulate, add_product, is_fused, multiply, reserve_zero, round_to
   use extended_residual, only: find_state_sizes
   use lu, only: eliminate
   use norms, only: is_finite, largest
   use rearrange, only: mirror, transpose_into
   use riccati_equations, only: riccati_equation
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: feedback, evaluate, find_update_gain

   type :: feedback
      !> False if V is singular to working precision, or something has overflowed. The rest is then undefined.
      logical :: exists = .false.
      real(dp), allocatable :: gain(:, :), residual(:, :)
      real(dp), allocatable :: extended_gain(:, :, :)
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
      call move_alloc(k, found%extended_gain)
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
      if (allocated(equation%left) .or. .not. is_fused(n, words)) then
         call reserve(states, n, status)
         call reserve(reciprocals, n, status)
         if (status == status_no_memory) return
         call find_state_sizes(.true., x(:, :, 1), states)
         reciprocals(:) = 1/states
      end if
      if (status == status_no_memory) return
      terms(:, :, :size(equation%weights, 3)) = equation%weights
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

   !> k = V \ w, in as many words as w has.
   subroutine divide_by_weight(found, w, k, status)
      type(feedback), intent(inout) :: found
      real(dp), allocatable, intent(in) :: w(:, :, :)
      real(dp), allocatable, intent(out) :: k(:, :, :)
      integer, intent(inout) :: status
      real(dp) :: error

      call refine_quotient(found%weight, found%factors, found%pivots, w, word_precision**size(w, 3), k, error, status)
      found%exists = status /= status_no_memory .and. error <= eps
   end subroutine divide_by_weight

   !> V \ B'X, which a Kalman filter in discrete time applies to a new measurement.
   subroutine find_update_gain(equation, x, found, update, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(in) :: x(:, :, :)
      type(feedback), intent(inout) :: found
      real(dp), allocatable, intent(out) :: update(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: b(:, :, :), w(:, :, :)

      call reserve(b, equation%n, equation%m, size(equation%plant, 3), status)
      if (status == status_no_memory) return
      b(:, :, :) = equation%plant(:, equation%n + 1:, :)
      call multiply(b, x, size(found%weight, 3), w, status)
      if (status /= status_no_memory) call divide_by_weight(found, w, update, status)
   end subroutine find_update_gain
end module riccati_residual
