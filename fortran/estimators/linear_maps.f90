!> The maps on matrices of X's shape whose 1-norms make up the accuracy figures. S is the inverse operator, S* its
!> adjoint, and sym the symmetric part. A Sylvester equation has no sym, and no sensitivity map.
!>
!>    map            forward                 backward
!>    inverse        S(W)                    S*(W)
!>    sensitivity    S(W'P + P'W)            P S*(W + W'), or in SLICOT's manner S*(W'P + P'W)
!>    error          R .* S*(sym W)          S(sym (R .* W))
!>    quadratic      S(P'W P)                P S*(W) P'
module linear_maps
   use blas, only: gemm
   use change_of_basis, only: transform
   use constants, only: dp, status_no_memory
   use inverse_operators, only: adjoint, apply_inverse, apply_inverse_to_product, direct, inverse_operator, is_sylvester, &
                                largest_rank, left
   use rearrange, only: add_transpose, copy
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: linear_map, prepare_map, apply_map, solve_direction

   integer, parameter, public :: inverse_map = 1, sensitivity_map = 2, error_map = 3, quadratic_map = 4

   type :: linear_map
      integer :: kind = inverse_map
      !> SLICOT's maps see only symmetric matrices.
      logical :: symmetric_only = .true.
      type(inverse_operator), pointer :: inverse => null()
      !> P or R.
      real(dp), pointer, contiguous :: operand(:, :) => null()
      real(dp), allocatable :: f(:, :), g(:, :), scratch(:, :)
   end type linear_map
contains
   subroutine prepare_map(kind, symmetric_only, inverse, map, status, operand)
      integer, intent(in) :: kind
      logical, intent(in) :: symmetric_only
      type(inverse_operator), target, intent(inout) :: inverse
      type(linear_map), intent(out) :: map
      integer, intent(inout) :: status
      real(dp), contiguous, target, intent(in), optional :: operand(:, :)
      integer :: n

      if (status == status_no_memory) return
      n = inverse%forms(left)%n
      map%kind = kind
      map%symmetric_only = symmetric_only
      map%inverse => inverse
      if (present(operand)) map%operand => operand
      call reserve(map%f, n, largest_rank, status)
      call reserve(map%g, inverse%forms(inverse%right)%n, largest_rank, status)
      if (kind == sensitivity_map .or. kind == quadratic_map) call reserve(map%scratch, n, n, status)
   end subroutine prepare_map

   pure integer function solve_direction(map, forward)
      type(linear_map), intent(in) :: map
      logical, intent(in) :: forward
      solve_direction = merge(direct, adjoint, forward .neqv. map%kind == error_map)
   end function solve_direction

   subroutine apply_map(map, forward, w)
      type(linear_map), intent(inout) :: map
      logical, intent(in) :: forward
      real(dp), contiguous, intent(inout) :: w(:, :)
      integer :: which, rank

      which = solve_direction(map, forward)
      if (map%kind == quadratic_map) then
         if (forward) call transform('T', map%operand, map%operand, .false., w, map%scratch)
         call apply_inverse(map%inverse, which, .false., w)
         if (.not. forward) call transform('N', map%operand, map%operand, .false., w, map%scratch)
         return
      end if
      if (map%kind == error_map .and. .not. forward) call weigh(map%operand, w)
      call find_low_rank_factors(w, map%f, map%g, rank)

      if (map%kind == inverse_map .or. is_sylvester(map%inverse)) then
         if (rank > 0) call apply_inverse_to_product(map%inverse, which, map%symmetric_only, map%f(:, :rank), map%g(:, :rank), w)
         if (rank == 0) call apply_inverse(map%inverse, which, map%symmetric_only, w)
      else if (map%kind == error_map) then
         call solve_for_sum(0.5_dp, .not. map%symmetric_only)
      else if (forward .or. map%symmetric_only) then
         if (rank > 0) then
            call gemm('T', 'N', 1.0_dp, map%operand, map%f(:, :rank), 0.0_dp, map%scratch(:, :rank))
            call copy(map%scratch(:, :rank), map%f(:, :rank))
         else
            call gemm('T', 'N', 1.0_dp, w, map%operand, 0.0_dp, map%scratch)
            call copy(map%scratch, w)
         end if
         call solve_for_sum(1.0_dp, .true.)
      else
         call solve_for_sum(1.0_dp, .true.)
         call gemm('N', 'N', 1.0_dp, map%operand, w, 0.0_dp, map%scratch)
         call copy(map%scratch, w)
      end if
      if (map%kind == error_map .and. forward) call weigh(map%operand, w)
   contains
      !> Solves for weight (W + W'), where W is f g' if it has a rank.
      subroutine solve_for_sum(weight, unsymmetric)
         real(dp), intent(in) :: weight
         logical, intent(in) :: unsymmetric

         if (rank > 0) then
            call copy(map%g(:, :rank), map%f(:, rank + 1:2*rank))
            call copy(map%f(:, :rank), map%g(:, rank + 1:2*rank))
            map%g(:, :2*rank) = weight*map%g(:, :2*rank)
            call apply_inverse_to_product(map%inverse, which, .true., map%f(:, :2*rank), map%g(:, :2*rank), w)
         else
            if (unsymmetric) call add_transpose(weight, w)
            call apply_inverse(map%inverse, which, .true., w)
         end if
      end subroutine solve_for_sum
   end subroutine apply_map

   pure subroutine weigh(r, w)
      real(dp), intent(in) :: r(:, :)
      real(dp), intent(inout) :: w(:, :)
      w = r*w
   end subroutine weigh

   !> Many probes of a norm estimator have one or two entries, or are an outer product of signs. This writes such a w as
   !> f g'. Any other gets rank zero, as a rule within its first few columns.
   pure subroutine find_low_rank_factors(w, f, g, rank)
      real(dp), intent(in) :: w(:, :)
      real(dp), intent(inout) :: f(:, :), g(:, :)
      integer, intent(out) :: rank
      ! Under this order the plain products are faster.
      integer, parameter :: worthwhile_order = 24
      integer :: j

      rank = 0
      if (size(w, 1) < worthwhile_order) return
      if (w(1, 1) /= 0) then
         f(:, 1) = w(:, 1)
         do j = 1, size(w, 2)
            g(j, 1) = sign(1.0_dp, w(1, 1))*sign(1.0_dp, w(1, j))
            if (count(w(:, j) /= g(j, 1)*f(:, 1)) > 0) exit
         end do
         if (j > size(w, 2)) rank = 1
         if (rank > 0) return
      end if
      do j = 1, size(w, 2)
         if (count(w(:, j) /= 0) == 0) cycle
         rank = rank + 1
         if (rank > largest_rank/2) then
            rank = 0
            return
         end if
         f(:, rank) = w(:, j)
         g(:, rank) = 0
         g(j, rank) = 1
      end do
   end subroutine find_low_rank_factors
end module linear_maps
