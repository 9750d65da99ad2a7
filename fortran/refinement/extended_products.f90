!> Matrix products in extra precision, at the speed of DGEMM (Ozaki, Ogita, Oishi and Rump, Numer. Algorithms 59, 2012).
!>
!> Each column is cut into slices. All but the last hold whole multiples of a unit, so short that DGEMM sums their
!> leading products without any rounding. What is left is so small that its rounding does no harm.
!>
!> An extended matrix is the unevaluated sum of its words, which lie along the third dimension. A product of two words
!> takes 3 slices and 6 DGEMMs, and has some 95 bits. One of three words takes 6 and 21, and has some 155. One of a single
!> word is plain DGEMM. A short sum in two words needs no slices if the processor has a fused multiply-add.
module extended_products
   use, intrinsic :: iso_c_binding, only: c_int
   use blas, only: gemm
   use constants, only: chosen_kernel, dp, kernel_avx2, status_no_memory
   use norms, only: largest
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: reserve_zero, accumulate, add_product, is_fused, multiply, renormalize, round_to

   !> The columns of the result that are worked on at a time.
   integer, parameter :: panel = 256
   integer, parameter :: most_slices = 6
   !> Beyond this inner dimension slices and DGEMM are faster. native/fused_products.c has room for no more.
   integer, parameter :: longest_fused_sum = 32

   interface
      subroutine add_fused_product(weight, inner, rows, columns, a, a_words, b, b_words, upper, c) &
         bind(C, name='lyap_add_fused_product')
         import :: c_int, dp
         implicit none(type, external)
         real(dp), value, intent(in) :: weight
         integer(c_int), value, intent(in) :: inner, rows, columns, a_words, b_words, upper
         real(dp), intent(in) :: a(*), b(*)
         real(dp), intent(inout) :: c(*)
      end subroutine add_fused_product
   end interface
contains
   subroutine reserve_zero(a, rows, columns, words, status)
      real(dp), allocatable, intent(out) :: a(:, :, :)
      integer, intent(in) :: rows, columns, words
      integer, intent(inout) :: status

      call reserve(a, rows, columns, words, status)
      if (status /= status_no_memory) a(:, :, :) = 0
   end subroutine reserve_zero

   !> Knuth's two-sum: the first becomes the rounded sum, and the second its rounding error.
   elemental subroutine two_sum(first, second)
      real(dp), intent(inout) :: first, second
      real(dp) :: total, taken

      total = first + second
      taken = total - first
      second = (first - (total - taken)) + (second - taken)
      first = total
   end subroutine two_sum

   !> The extended c gains the term, which is destroyed.
   pure subroutine accumulate(term, c)
      real(dp), intent(inout) :: term(:, :), c(:, :, :)
      real(dp) :: first, rest
      integer :: i, j, k, words

      words = size(c, 3)
      do j = 1, size(term, 2)
         do k = 1, words - 2
            call two_sum(c(:, j, k), term(:, j))
         end do
         if (words == 1) c(:, j, 1) = c(:, j, 1) + term(:, j)
         !$omp simd private(first, rest)
         do i = 1, merge(size(term, 1), 0, words > 1)
            first = c(i, j, words - 1)
            rest = term(i, j)
            call two_sum(first, rest)
            c(i, j, words - 1) = first
            c(i, j, words) = c(i, j, words) + rest
         end do
      end do
   end subroutine accumulate

   !> The first of two or three words becomes their rounded sum. Once a sum has cancelled, they can be far larger than that.
   pure subroutine renormalize(a)
      real(dp), intent(inout) :: a(:, :, :)
      integer :: pass

      do pass = 2, size(a, 3)
         if (size(a, 3) > 2) call two_sum(a(:, :, 2), a(:, :, 3))
         call two_sum(a(:, :, 1), a(:, :, 2))
      end do
      if (size(a, 3) > 2) call two_sum(a(:, :, 2), a(:, :, 3))
   end subroutine renormalize

   pure subroutine round_to(a, rounded)
      real(dp), intent(in) :: a(:, :, :)
      real(dp), intent(out) :: rounded(:, :)
      integer :: k

      rounded = a(:, :, 1)
      do k = 2, size(a, 3)
         rounded = rounded + a(:, :, k)
      end do
   end subroutine round_to

   !> product = a'b, in so many words.
   subroutine multiply(a, b, words, product, status, even)
      real(dp), allocatable, intent(in) :: a(:, :, :), b(:, :, :)
      integer, intent(in) :: words
      real(dp), allocatable, intent(out) :: product(:, :, :)
      integer, intent(inout) :: status
      real(dp), intent(in), optional :: even(:)

      if (status /= status_no_memory) call reserve_zero(product, size(a, 2), size(b, 2), words, status)
      call add_product(1.0_dp, a, b, .false., product, status, even)
   end subroutine multiply

   !> c gains weight a'b, for a weight of 1 or -1. With `upper`, only the upper triangle of c is right afterwards.
   !> The bits count from the largest entry of each column, after the rows of a have been multiplied by `even` and those
   !> of b divided by it. Those are powers of two.
   subroutine add_product(weight, a, b, upper, c, status, even)
      real(dp), intent(in) :: weight
      real(dp), allocatable, intent(in) :: a(:, :, :), b(:, :, :)
      logical, intent(in) :: upper
      real(dp), allocatable, intent(inout) :: c(:, :, :)
      integer, intent(inout) :: status
      real(dp), intent(in), optional :: even(:)

      if (status == status_no_memory) return
      if (is_fused(size(a, 1), size(c, 3)) .and. max(size(a, 3), size(b, 3)) <= 2) then
         call add_fused_product(weight, size(a, 1), size(c, 1), size(c, 2), a, size(a, 3), b, size(b, 3), merge(1, 0, upper), c)
      else
         call add_sliced_product(weight, a, b, upper, c, status, even)
      end if
   end subroutine add_product

   !> Whether such a product, of factors with at most two words, is accurate term by term. It then needs no `even`.
   pure logical function is_fused(inner, words)
      integer, intent(in) :: inner, words
      is_fused = words == 2 .and. inner <= longest_fused_sum .and. chosen_kernel() >= kernel_avx2
   end function is_fused

   subroutine add_sliced_product(weight, a, b, upper, c, status, even)
      real(dp), intent(in) :: weight
      real(dp), contiguous, intent(in) :: a(:, :, :), b(:, :, :)
      logical, intent(in) :: upper
      real(dp), contiguous, intent(inout) :: c(:, :, :)
      integer, intent(inout) :: status
      real(dp), intent(in), optional :: even(:)
      real(dp), allocatable :: a_slices(:, :, :), b_slices(:, :, :), part(:, :), factors(:, :), rest(:, :)
      integer :: inner, slices, first, last, rows, width, level, i
      logical :: a_used(most_slices), b_used(most_slices)

      inner = size(a, 1)
      slices = max(1, 3*(size(c, 3) - 1))
      call reserve(a_slices, inner, size(a, 2), slices, status)
      call reserve(b_slices, inner, min(size(b, 2), panel), slices, status)
      call reserve(part, size(a, 2), min(size(b, 2), panel), status)
      call reserve(factors, inner, 2, status)
      call reserve(rest, inner, 3, status)
      if (status == status_no_memory .or. inner == 0) return
      factors(:, :) = 1
      if (present(even)) factors(:, 1) = even
      factors(:, 2) = 1/factors(:, 1)
      call slice(a, factors(:, 1), rest, a_slices, a_used)
      do first = 1, size(b, 2), panel
         last = min(first + panel - 1, size(b, 2))
         width = last - first + 1
         rows = merge(last, size(a, 2), upper)
         call slice(b(:, first:last, :), factors(:, 2), rest, b_slices, b_used)
         do level = 1, slices
            part(:rows, :width) = 0
            do i = 1, level
               ! On the last level each slice of a meets all the slices of b that it has not met yet.
               if (level == slices .and. i > 1) call merge_slices(level + 1 - i)
               if (a_used(i) .and. b_used(level + 1 - i)) then
                  call gemm('T', 'N', weight, a_slices(:, :rows, i), b_slices(:, :width, level + 1 - i), 1.0_dp, &
                            part(:rows, :width))
               end if
            end do
            call accumulate(part(:rows, :width), c(:rows, first:last, :))
         end do
      end do
   contains
      subroutine merge_slices(k)
         integer, intent(in) :: k

         b_slices(:, :width, k) = b_slices(:, :width, k) + b_slices(:, :width, k + 1)
         b_used(k) = b_used(k) .or. b_used(k + 1)
      end subroutine merge_slices
   end subroutine add_sliced_product

   !> Cuts up a, with its rows times `factors`. A slice that is all zero is not `used`, as with integer entries.
   pure subroutine slice(a, factors, rest, slices, used)
      real(dp), intent(in) :: a(:, :, :), factors(:)
      real(dp), contiguous, intent(out) :: rest(:, :), slices(:, :, :)
      logical, intent(out) :: used(:)
      real(dp) :: rounder
      integer :: bits, words, last, j, k

      words = size(a, 3)
      last = size(slices, 3)
      ! The products of one level, summed over the inner dimension, fit in a double.
      bits = (digits(rounder) - (bit_size(bits) - leadz(size(a, 1) - 1)) - merge(0, 1, last <= 3))/2
      used = .false.
      do j = 1, size(a, 2)
         do k = 1, words
            rest(:, k) = factors*a(:, j, k)
         end do
         call bring_forward(rest(:, :words))
         ! Adding this rounds to a multiple of its last bit.
         rounder = scale(0.75_dp, exponent(largest(rest(:, 1:1))) - bits + digits(rounder))
         do k = 1, last
            slices(:, j, k) = rest(:, 1)
            if (k < last) then
               slices(:, j, k) = (rest(:, 1) + rounder) - rounder
               rest(:, 1) = rest(:, 1) - slices(:, j, k)
               call bring_forward(rest(:, :words))
               rounder = scale(rounder, -bits)
            end if
            if (.not. used(k)) used(k) = any(slices(:, j, k) /= 0)
         end do
      end do
   end subroutine slice

   !> Moves the leading bits of each sum into its first word.
   pure subroutine bring_forward(words)
      real(dp), contiguous, intent(inout) :: words(:, :)

      if (size(words, 2) > 1) call two_sum(words(:, 1), words(:, 2))
      if (size(words, 2) < 3) return
      call two_sum(words(:, 2), words(:, 3))
      call two_sum(words(:, 1), words(:, 2))
   end subroutine bring_forward
end module extended_products
