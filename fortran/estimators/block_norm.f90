!> The block 1-norm estimator of Higham and Tisseur (SIAM J. Matrix Anal. Appl. 21, 2000), on matrices as vectors.
module block_norm
   use, intrinsic :: iso_fortran_env, only: int64
   use constants, only: dp, status_no_memory
   use inverse_operators, only: is_sylvester, left
   use linear_maps, only: apply_map, linear_map, sensitivity_map
   use norms, only: absolute_sum, is_finite
   use random_numbers, only: advance, first_seed
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: estimate_block_norm

   integer, parameter :: width = 2, most_rounds = 5
   !> Up to this many entries in X, trying every column costs no more than estimating.
   integer, parameter :: exact_entries = 12
contains
   !> A lower bound on the norm, and usually equal to it. A norm past overflow is returned as huge.
   subroutine estimate_block_norm(map, norm, status)
      type(linear_map), intent(inout) :: map
      real(dp), intent(out) :: norm
      integer, intent(inout) :: status
      real(dp), allocatable :: images(:, :), promise(:, :)
      integer :: n, m

      norm = 0
      n = map%inverse%forms(left)%n
      m = map%inverse%forms(map%inverse%right)%n
      call reserve(images, n, m*width, status)
      call reserve(promise, n, m, status)
      if (status == status_no_memory) return
      if (n*m <= exact_entries) then
         call try_every_column(map, promise, norm)
      else
         call iterate(map, n, m, images, promise, norm)
      end if
   end subroutine estimate_block_norm

   subroutine try_every_column(map, w, norm)
      type(linear_map), intent(inout) :: map
      real(dp), contiguous, intent(out) :: w(:, :)
      real(dp), intent(inout) :: norm
      integer :: i, j

      do j = 1, size(w, 2)
         do i = 1, size(w, 1)
            w = 0
            w(i, j) = 1
            call apply_map(map, .true., w)
            norm = max(norm, saturated_sum(w))
         end do
      end do
   end subroutine try_every_column

   subroutine iterate(map, n, m, w, promise, norm)
      type(linear_map), intent(inout) :: map
      integer, intent(in) :: n, m
      real(dp), intent(out) :: w(n, m, width), promise(n, m)
      real(dp), intent(inout) :: norm
      integer :: tried(2, width*most_rounds), tried_count, round, k
      integer(int64) :: seed
      real(dp) :: sums(width), best_tried

      seed = first_seed
      w(:, :, 1) = 1/real(n*m, dp)
      do k = 2, width
         call fill_with_random_signs(seed, 1/real(n*m, dp), w(:, :, k))
      end do
      tried_count = 0
      do round = 1, most_rounds
         do k = 1, width
            call apply_map(map, .true., w(:, :, k))
            sums(k) = saturated_sum(w(:, :, k))
         end do
         if (round > 1 .and. maxval(sums) <= norm) return
         norm = maxval(sums)
         if (norm == huge(norm) .or. round == most_rounds) return

         ! promise(i, j) is a lower bound on the norm of the image of the unit matrix (i, j).
         w = sign(1.0_dp, w)
         promise = 0
         do k = width, 1, -1
            if (k > 1 .and. abs(sum(w(:, :, k)*w(:, :, 1))) == real(n*m, dp)) call fill_with_random_signs(seed, 1.0_dp, w(:, :, k))
            call apply_map(map, .false., w(:, :, k))
            if (saturated_sum(w(:, :, k)) == huge(norm)) then
               norm = huge(norm)
               return
            end if
            promise = max(promise, abs(w(:, :, k)))
         end do
         if (map%kind /= sensitivity_map .and. .not. is_sylvester(map%inverse)) call fold(promise)

         best_tried = -1
         do k = 1, tried_count
            best_tried = max(best_tried, promise(tried(1, k), tried(2, k)))
            promise(tried(1, k), tried(2, k)) = -1
         end do
         if (best_tried >= maxval(promise)) return
         w = 0
         do k = 1, width
            tried_count = tried_count + 1
            call find_largest(promise, tried(1, tried_count), tried(2, tried_count))
            promise(tried(1, tried_count), tried(2, tried_count)) = -1
            w(tried(1, tried_count), tried(2, tried_count), k) = 1
         end do
      end do
   end subroutine iterate

   !> The first place of the largest entry. MAXLOC would need libgfortran.
   pure subroutine find_largest(a, row, column)
      real(dp), intent(in) :: a(:, :)
      integer, intent(out) :: row, column
      integer :: i, j

      row = 1
      column = 1
      do j = 1, size(a, 2)
         do i = 1, size(a, 1)
            if (a(i, j) <= a(row, column)) cycle
            row = i
            column = j
         end do
      end do
   end subroutine find_largest

   !> Where (i, j) and (j, i) have images of the same norm, only one of them is worth trying.
   pure subroutine fold(promise)
      real(dp), intent(inout) :: promise(:, :)
      integer :: i, j

      do j = 1, size(promise, 2)
         do i = j + 1, size(promise, 1)
            promise(i, j) = max(promise(i, j), promise(j, i))
            promise(j, i) = -1
         end do
      end do
   end subroutine fold

   pure real(dp) function saturated_sum(w)
      real(dp), intent(in) :: w(:, :)

      saturated_sum = absolute_sum(w)
      if (.not. is_finite(saturated_sum)) saturated_sum = huge(saturated_sum)
   end function saturated_sum

   !> An outer product of signs, which is cheap to transform.
   pure subroutine fill_with_random_signs(seed, magnitude, w)
      integer(int64), intent(inout) :: seed
      real(dp), intent(in) :: magnitude
      real(dp), intent(out) :: w(:, :)
      integer :: j

      do j = 1, max(size(w, 1), size(w, 2))
         call advance(seed)
         if (j <= size(w, 1)) w(j, 1) = merge(magnitude, -magnitude, btest(seed, 32))
         if (j > 1 .and. j <= size(w, 2)) w(1, j) = merge(1, -1, btest(seed, 48))
      end do
      do j = 2, size(w, 2)
         w(2:, j) = w(1, j)*w(2:, 1)
         w(1, j) = w(1, j)*w(1, 1)
      end do
   end subroutine fill_with_random_signs
end module block_norm
