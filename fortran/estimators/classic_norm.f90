!> SLICOT's norm estimate: LAPACK's DLACN2, with every probe made symmetric from one of its triangles.
module classic_norm
   use constants, only: dp, status_no_memory
   use lapack, only: dlacn2
   use inverse_operators, only: left
   use linear_maps, only: apply_map, linear_map, solve_direction
   use norms, only: is_finite, largest
   use rearrange, only: mirror
   use storage, only: reserve
   use zero_signs, only: sign_zero_blocks
   implicit none(type, external)
   private
   public :: estimate_classic_norm

   !> Which triangle of a probe counts. The choice decides the digits, and differs between SLICOT's routines.
   integer, parameter, public :: larger_triangle = 1, upper_triangle = 2, lower_outside_blocks = 3
contains
   !> A norm past overflow is returned as huge.
   subroutine estimate_classic_norm(map, triangle, norm, status)
      type(linear_map), intent(inout) :: map
      integer, intent(in) :: triangle
      real(dp), intent(out) :: norm
      integer, intent(inout) :: status
      real(dp), allocatable :: w(:, :), best(:), sums(:, :)
      integer, allocatable :: signs(:)
      integer :: n, j, request, state(3)

      n = map%inverse%forms(left)%n
      norm = 0
      call reserve(w, n, n, status)
      call reserve(best, n*n, status)
      call reserve(signs, n*n, status)
      call reserve(sums, n, 2, status)
      if (status == status_no_memory) return
      request = 0
      state = 0
      do
         call dlacn2(n*n, best, w, signs, norm, request, state)
         if (request == 0) exit
         ! A backward probe is made of the signs of a solution, and is symmetric already.
         select case (merge(triangle, 0, request == 1))
         case (larger_triangle)
            call mirror_larger_triangle(w, sums(:, 1), sums(:, 2))
         case (upper_triangle)
            call mirror('U', w)
         case (lower_outside_blocks)
            do j = 1, n - 1
               if (map%inverse%forms(left)%s(j + 1, j) /= 0) w(j + 1, j) = w(j, j + 1)
            end do
            call mirror('L', w)
         end select
         call apply_map(map, request == 1, w)
         if (.not. is_finite(largest(w))) then
            norm = huge(norm)
            exit
         end if
         if (request == 1) call sign_zeros(map, w, status)
         if (status == status_no_memory) return
      end do
      ! What the signed zeros add up to is no norm.
      if (norm <= 2*size(w)*tiny(norm)) norm = 0
      norm = min(norm, huge(norm))
   end subroutine estimate_classic_norm

   !> Gives every zero of a solution the sign that SLICOT 5.0 reads from it. DLACN2 would count them all as negative.
   subroutine sign_zeros(map, w, status)
      type(linear_map), intent(inout) :: map
      real(dp), contiguous, intent(inout) :: w(:, :)
      integer, intent(inout) :: status

      if (count(w == 0) == 0) return
      associate (way => map%inverse%directions(solve_direction(map, .true.), left))
         if (.not. associated(way%after)) then
            if (.not. allocated(way%zero_signs)) then
               call reserve(way%zero_signs, size(w), status)
               if (status == status_no_memory) return
               way%zero_signs = 0
            end if
            call sign_zero_blocks(map%inverse%forms(left), way%pencil%discrete, way%pencil%flipped, way%zero_signs, w)
         end if
      end associate
      w = merge(tiny(w), w, w == 0)
   end subroutine sign_zeros

   !> Mirrors the triangle that gives the larger 1-norm, the upper one in a tie.
   pure subroutine mirror_larger_triangle(w, upper, lower)
      real(dp), contiguous, intent(inout) :: w(:, :)
      real(dp), contiguous, intent(out) :: upper(:), lower(:)
      real(dp) :: total
      integer :: i, j

      lower = 0
      do j = 1, size(w, 2)
         total = abs(w(j, j))
         !$omp simd reduction(+:total)
         do i = 1, j - 1
            total = total + abs(w(i, j))
            upper(i) = upper(i) + abs(w(i, j))
         end do
         upper(j) = total
         total = abs(w(j, j))
         !$omp simd reduction(+:total)
         do i = j + 1, size(w, 1)
            total = total + abs(w(i, j))
            lower(i) = lower(i) + abs(w(i, j))
         end do
         lower(j) = lower(j) + total
      end do
      call mirror(merge('U', 'L', maxval(upper) >= maxval(lower)), w)
   end subroutine mirror_larger_triangle
end module classic_norm
