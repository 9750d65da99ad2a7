!> Products and quotients of extended matrices, as a change of basis needs them. The basis is found in doubles and need not be
!> accurate. It is applied here, to so many digits that the new matrices pose the very same problem.
module extended_algebra
   use constants, only: dp, status_no_memory
   use extended_products, only: accumulate, add_product, multiply, renormalize, reserve_zero, round_to
   use lu, only: divide, eliminate
   use norms, only: is_finite, largest
   use rearrange, only: copy, transpose_into
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: extend, transpose_words, multiply_from_left, multiply_from_right, subtract_from_product
   public :: divide_from_left, refine_quotient

   !> What each word of an extended product adds to its precision, at the least.
   real(dp), parameter, public :: word_precision = 2.0_dp**(-47)
   !> Refinement gains at least a bit with each step, and as a rule dozens.
   integer, parameter :: most_steps = 40
contains
   subroutine extend(a, words, extended, status)
      real(dp), intent(in) :: a(:, :)
      integer, intent(in) :: words
      real(dp), allocatable, intent(out) :: extended(:, :, :)
      integer, intent(inout) :: status

      call reserve_zero(extended, size(a, 1), size(a, 2), words, status)
      if (status /= status_no_memory) call copy(a, extended(:, :, 1))
   end subroutine extend

   subroutine transpose_words(a, turned, status)
      real(dp), allocatable, intent(in) :: a(:, :, :)
      real(dp), allocatable, intent(out) :: turned(:, :, :)
      integer, intent(inout) :: status
      integer :: word

      if (status /= status_no_memory) call reserve(turned, size(a, 2), size(a, 1), size(a, 3), status)
      if (status == status_no_memory) return
      do word = 1, size(a, 3)
         call transpose_into(a(:, :, word), turned(:, :, word))
      end do
   end subroutine transpose_words

   !> b = a b in so many words, whatever the units of the inner dimension. Its first word is then its rounded value.
   subroutine multiply_from_left(a, b, words, status)
      real(dp), allocatable, intent(in) :: a(:, :, :)
      real(dp), allocatable, intent(inout) :: b(:, :, :)
      integer, intent(in) :: words
      integer, intent(inout) :: status
      real(dp), allocatable :: turned(:, :, :), product(:, :, :), even(:)
      integer :: k

      call transpose_words(a, turned, status)
      if (status /= status_no_memory) call reserve(even, size(a, 2), status)
      if (status == status_no_memory) return
      even(:) = 0
      do k = 1, size(b, 2)
         even(:) = max(even, abs(b(:, k, 1)))
      end do
      do k = 1, size(a, 2)
         ! An index that is zero in one factor must not set the scale of the other.
         if (even(k) == 0) turned(k, :, :) = 0
         if (largest(a(:, k:k, 1)) == 0) b(k, :, :) = 0
         even(k) = scale(1.0_dp, (exponent(even(k)) - exponent(largest(a(:, k:k, 1))))/2)
      end do
      call multiply(turned, b, words, product, status, even)
      if (status == status_no_memory) return
      call move_alloc(product, b)
      call renormalize(b)
   end subroutine multiply_from_left

   !> a = a b, likewise.
   subroutine multiply_from_right(a, b, words, status)
      real(dp), allocatable, intent(inout) :: a(:, :, :)
      real(dp), allocatable, intent(in) :: b(:, :, :)
      integer, intent(in) :: words
      integer, intent(inout) :: status
      real(dp), allocatable :: product(:, :, :)

      if (status /= status_no_memory) call reserve(product, size(b, 1), size(b, 2), size(b, 3), status)
      if (status == status_no_memory) return
      product(:, :, :) = b
      call multiply_from_left(a, product, words, status)
      call move_alloc(product, a)
   end subroutine multiply_from_right

   !> target = left middle right - target, summed in so many words and then rounded. An absent middle is the identity.
   subroutine subtract_from_product(left, middle, right, words, target, status)
      real(dp), contiguous, intent(in) :: left(:, :), right(:, :)
      real(dp), contiguous, intent(in), optional :: middle(:, :)
      integer, intent(in) :: words
      real(dp), contiguous, intent(inout) :: target(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: factor(:, :, :), product(:, :, :)

      call extend(right, 1, product, status)
      if (present(middle)) then
         call extend(middle, 1, factor, status)
         call multiply_from_left(factor, product, words, status)
      end if
      call extend(left, 1, factor, status)
      call multiply_from_left(factor, product, words, status)
      if (status == status_no_memory) return
      target = -target
      call accumulate(target, product)
      call round_to(product, target)
   end subroutine subtract_from_product

   !> b = a \ b, in as many words as b has. The relative `error` is within the tolerance, unless a is too close to singular.
   subroutine divide_from_left(a, b, tolerance, error, status)
      real(dp), allocatable, intent(in) :: a(:, :, :)
      real(dp), allocatable, intent(inout) :: b(:, :, :)
      real(dp), intent(in) :: tolerance
      real(dp), intent(out) :: error
      integer, intent(inout) :: status
      real(dp), allocatable :: turned(:, :, :), quotient(:, :, :), factors(:, :)
      integer, allocatable :: pivots(:)

      error = huge(error)
      call transpose_words(a, turned, status)
      if (status == status_no_memory) return
      call reserve(factors, size(a, 1), size(a, 1), status)
      call reserve(pivots, size(a, 1), status)
      if (status == status_no_memory) return
      call round_to(a, factors)
      call eliminate(factors, pivots(:size(a, 1)))
      call refine_quotient(turned, factors, pivots, b, tolerance, quotient, error, status)
      if (status == status_no_memory) return
      call move_alloc(quotient, b)
      call renormalize(b)
   end subroutine divide_from_left

   !> The same for a matrix that is given by its transpose and its LU factors. Each step of refinement gains the digits that
   !> its condition leaves.
   subroutine refine_quotient(turned, factors, pivots, b, tolerance, quotient, error, status)
      real(dp), allocatable, intent(in) :: turned(:, :, :), b(:, :, :)
      real(dp), intent(in) :: factors(:, :), tolerance
      integer, intent(in) :: pivots(:)
      real(dp), allocatable, intent(out) :: quotient(:, :, :)
      real(dp), intent(out) :: error
      integer, intent(inout) :: status
      real(dp), allocatable :: defect(:, :, :), change(:, :)
      real(dp) :: last, this, first
      integer :: step

      error = huge(error)
      call reserve_zero(quotient, size(b, 1), size(b, 2), size(b, 3), status)
      call reserve(defect, size(b, 1), size(b, 2), size(b, 3), status)
      call reserve(change, size(b, 1), size(b, 2), status)
      first = 0
      last = huge(last)
      do step = 1, most_steps
         if (status == status_no_memory) return
         defect(:, :, :) = b
         if (step > 1) call add_product(-1.0_dp, turned, quotient, .false., defect, status)
         call round_to(defect, change)
         call divide(factors, pivots(:size(b, 1)), change)
         this = largest(change)
         if (step == 1) first = this
         if (.not. (this <= last/2 .and. is_finite(this))) return
         call accumulate(change, quotient)
         error = 0
         if (this == 0) return
         error = this/first
         ! The next change would be smaller by the same ratio.
         if (step > 1 .and. error*(this/last) <= tolerance) then
            error = error*(this/last)
            return
         end if
         last = this
      end do
   end subroutine refine_quotient
end module extended_algebra
