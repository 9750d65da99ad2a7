!> SLICOT's norm estimate: Higham's search (ACM Trans. Math. Softw. 14, 1988) with the steps of LAPACK's DLACN2, and every
!> probe made symmetric from one of its triangles.
!>
!> The estimate is the norm of the image of one unit matrix. The other solves only choose that matrix, or are a last
!> comparison that seldom wins. So they may run in single precision, as long as its errors cannot change a decision.
module classic_norm
   use constants, only: dp, status_no_memory
   use inverse_operators, only: left
   use linear_maps, only: apply_map, linear_map
   use norms, only: absolute_sum, is_finite, largest
   use rearrange, only: mirror
   use single_precision_maps, only: apply_in_single, bound_image, prepare_single_map, single_map
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: estimate_classic_norm

   !> Which triangle of a probe counts. The choice decides the digits, and differs between SLICOT's routines.
   integer, parameter, public :: larger_triangle = 1, upper_triangle = 2, lower_outside_blocks = 3

   integer, parameter :: most_unit_probes = 4
   !> Two figures from single precision that differ by less than this share are a tie, which only double precision can
   !> decide. It covers their errors, and the effect of the few signs that those can turn.
   real(dp), parameter :: tie = 1e-3_dp

   type :: search
      type(linear_map), pointer :: map
      integer :: triangle
      real(dp), allocatable :: w(:, :), signs(:, :), sums(:, :)
      logical :: in_single = .false., in_doubt = .false., overflowed = .false.
      type(single_map) :: single
   end type search
contains
   !> A norm past overflow is returned as huge. `steered` tells whether single precision was enough for the steering.
   subroutine estimate_classic_norm(map, triangle, norm, status, steered)
      type(linear_map), target, intent(inout) :: map
      integer, intent(in) :: triangle
      real(dp), intent(out) :: norm
      integer, intent(inout) :: status
      logical, intent(out), optional :: steered
      type(search) :: state
      integer :: n

      n = map%inverse%forms(left)%n
      norm = 0
      state%map => map
      state%triangle = triangle
      state%in_single = map%inverse%steers_in_single
      call reserve(state%w, n, n, status)
      call reserve(state%signs, n, n, status)
      call reserve(state%sums, n, 2, status)
      if (state%in_single) call prepare_single_map(map, state%single, status)
      if (status == status_no_memory) return
      call climb(state, norm)
      if (state%in_doubt) then
         state%in_single = .false.
         state%in_doubt = .false.
         call climb(state, norm)
      end if
      if (present(steered)) steered = state%in_single
      if (n > 1 .and. .not. has_stopped(state)) call try_alternating_probe(state, norm)
      if (state%overflowed .or. .not. is_finite(norm)) norm = huge(norm)
   end subroutine estimate_classic_norm

   pure logical function has_stopped(state)
      type(search), intent(in) :: state
      has_stopped = state%in_doubt .or. state%overflowed
   end function has_stopped

   !> From the even probe to the unit matrix that the gradient points to, and on while that gains.
   subroutine climb(state, norm)
      type(search), intent(inout) :: state
      real(dp), intent(out) :: norm
      real(dp) :: previous
      integer :: round, place(2), last_place(2)
      logical :: repeated

      state%w(:, :) = 1/real(size(state%w), dp)
      state%signs(:, :) = 0
      call steer(state, .true.)
      norm = absolute_sum(state%w)
      place = 0
      do round = 1, merge(most_unit_probes, 0, size(state%w) > 1)
         if (has_stopped(state)) return
         call take_signs(state%w, state%signs, repeated)
         if (repeated) return
         call steer(state, .false.)
         if (has_stopped(state)) return
         last_place = place
         call find_peak(state, place)
         if (state%in_doubt) return
         if (round > 1) then
            if (state%w(last_place(1), last_place(2)) == abs(state%w(place(1), place(2)))) return
         end if

         state%w(:, :) = 0
         state%w(place(1), place(2)) = 1
         call make_symmetric(state)
         call apply_in_double(state, .true.)
         previous = norm
         norm = absolute_sum(state%w)
         if (state%in_single .and. round == 1) state%in_doubt = abs(norm - previous) <= tie*norm
         if (norm <= previous) return
      end do
   end subroutine climb

   !> Entries of alternating sign and growing size, for maps that mislead the climb.
   subroutine try_alternating_probe(state, norm)
      type(search), intent(inout) :: state
      real(dp), intent(inout) :: norm
      real(dp) :: probe_norm, step
      integer :: n, i, j

      n = size(state%w, 1)
      probe_norm = 1.5_dp*size(state%w)
      step = 1/real(size(state%w) - 1, dp)
      do j = 1, n
         do i = 1, n
            state%w(i, j) = (1 - 2*iand(i - 1 + n*(j - 1), 1))*(1 + (i - 1 + n*(j - 1))*step)
         end do
      end do
      call make_symmetric(state)
      if (state%in_single) then
         if (bound_image(state%single, state%w) < (1 - tie)*probe_norm*norm) return
      end if
      call apply_in_double(state, .true.)
      norm = max(norm, absolute_sum(state%w)/probe_norm)
   end subroutine try_alternating_probe

   !> A solve whose result only decides where the search goes next.
   subroutine steer(state, forward)
      type(search), intent(inout) :: state
      logical, intent(in) :: forward

      if (state%in_single) then
         call apply_in_single(state%single, forward, state%w, state%in_doubt)
      else
         call apply_in_double(state, forward)
      end if
   end subroutine steer

   subroutine apply_in_double(state, forward)
      type(search), intent(inout) :: state
      logical, intent(in) :: forward

      call apply_map(state%map, forward, state%w)
      state%overflowed = .not. is_finite(largest(state%w))
   end subroutine apply_in_double

   !> Replaces w by its signs, and tells whether they are those of the last time. Any zero counts as positive.
   pure subroutine take_signs(w, signs, repeated)
      real(dp), contiguous, intent(inout) :: w(:, :), signs(:, :)
      logical, intent(out) :: repeated

      w = merge(1.0_dp, -1.0_dp, w >= 0)
      repeated = all(w == signs)
      signs = w
   end subroutine take_signs

   !> The first place of the largest entry. The matrix is symmetric, so that is in its lower triangle.
   pure subroutine find_peak(state, place)
      type(search), intent(inout) :: state
      integer, intent(out) :: place(2)
      integer, parameter :: long_column = 16
      real(dp) :: top, runner_up
      integer :: i, j

      top = -1
      runner_up = -1
      place = 1
      do j = 1, size(state%w, 2)
         if (size(state%w, 1) - j > long_column) then
            if (largest(state%w(j:, j:j)) <= runner_up) cycle
         end if
         do i = j, size(state%w, 1)
            runner_up = max(runner_up, min(top, abs(state%w(i, j))))
            if (abs(state%w(i, j)) > top) place = [i, j]
            top = max(top, abs(state%w(i, j)))
         end do
      end do
      if (state%in_single) state%in_doubt = runner_up >= (1 - tie)*top
   end subroutine find_peak

   pure subroutine make_symmetric(state)
      type(search), intent(inout) :: state
      integer :: j

      select case (state%triangle)
      case (larger_triangle)
         call mirror_larger_triangle(state%w, state%sums(:, 1), state%sums(:, 2))
      case (upper_triangle)
         call mirror('U', state%w)
      case (lower_outside_blocks)
         do j = 1, size(state%w, 1) - 1
            if (state%map%inverse%forms(left)%s(j + 1, j) /= 0) state%w(j + 1, j) = state%w(j, j + 1)
         end do
         call mirror('L', state%w)
      end select
   end subroutine make_symmetric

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
