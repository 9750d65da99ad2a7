!> The symmetric maps of linear_maps in single precision, for an equation without E whose basis is orthogonal. They take half
!> the time, and say when their result cannot be trusted.
module single_precision_maps
   use blas_single, only: gemm
   use change_of_basis_single, only: transform
   use constants, only: dp, eps, sp, status_no_memory
   use inverse_operators, only: adjoint, direct, forward_norm, inverse_operator, is_sylvester, left
   use linear_maps, only: error_map, inverse_map, linear_map, sensitivity_map, solve_direction
   use norms, only: frobenius, largest
   use rearrange_single, only: add_transpose, copy, reverse
   use storage, only: reserve
   use sylvester_terms_single, only: sylvester_term
   use triangular_lyapunov_single, only: solve_symmetric
   implicit none(type, external)
   private
   public :: single_map, suits_single_precision, prepare_single_map, apply_in_single, bound_image

   !> Under this order the conversions cost what the solves save.
   integer, parameter :: least_order = 64
   !> The largest relative error of a solve that may steer. It is a tenth of what classic_norm takes for a tie.
   real(dp), parameter :: largest_noise = 1e-4_dp
   !> The largest share of a solution's entries that may be under its errors. A smooth distribution has a tenth of that.
   real(dp), parameter :: doubtful_signs = 1e-3_dp
   !> An entry this far under the largest is dropped. It has no effect, and could lead to subnormal numbers, which are slow.
   real(dp), parameter :: negligible = 2.0_dp**(-40)

   type :: single_map
      type(linear_map), pointer :: map => null()
      !> The triangular matrices of the two directions stand side by side in `forms`.
      real(sp), allocatable :: forms(:, :), basis(:, :), p(:, :), w(:, :), half(:, :), work(:, :)
      !> The largest entry of P or R, which has been divided out.
      real(dp) :: operand_size = 1
   end type single_map
contains
   !> `gap` is that of test_singularity, which counts rounding errors of double precision.
   pure logical function suits_single_precision(inverse, gap)
      type(inverse_operator), intent(in) :: inverse
      real(dp), intent(in) :: gap

      suits_single_precision = inverse%forms(left)%n >= least_order .and. .not. associated(inverse%forms(left)%t) .and. &
                               .not. is_sylvester(inverse) .and. gap*eps*largest_noise > epsilon(1.0_sp)
   end function suits_single_precision

   subroutine prepare_single_map(map, single, status)
      type(linear_map), target, intent(in) :: map
      type(single_map), intent(out) :: single
      integer, intent(inout) :: status
      integer :: n, way

      single%map => map
      n = map%inverse%forms(left)%n
      call reserve(single%forms, n, 2*n, status)
      call reserve(single%w, n, n, status)
      call reserve(single%half, n, n, status)
      call reserve(single%work, size(map%inverse%solver_work, 1), size(map%inverse%solver_work, 2), status)
      if (associated(map%inverse%forms(left)%q)) call reserve(single%basis, n, n, status)
      if (map%kind == sensitivity_map) call reserve(single%p, n, n, status)
      if (status == status_no_memory) return
      do way = direct, adjoint
         associate (a => map%inverse%directions(way, left)%pencil%a, rounded => single%forms(:, (way - 1)*n + 1:way*n))
            call round(1.0_dp, a, rounded)
         end associate
      end do
      if (allocated(single%basis)) call round(1.0_dp, map%inverse%forms(left)%q, single%basis)
      if (map%kind /= inverse_map) single%operand_size = max(largest(map%operand), tiny(eps))
      if (allocated(single%p)) call round(1/single%operand_size, map%operand, single%p)
   end subroutine prepare_single_map

   !> As apply_map. The forward map is for a probe whose entries are all equal, and the backward one for signs.
   subroutine apply_in_single(single, forward, w, in_doubt)
      type(single_map), intent(inout) :: single
      logical, intent(in) :: forward
      real(dp), contiguous, intent(inout) :: w(:, :)
      logical, intent(out) :: in_doubt
      real(dp) :: factor, norm, noise

      factor = merge(w(1, 1), 1.0_dp, forward)*single%operand_size
      if (forward) then
         call rotate_even_probe(single)
      else
         if (single%map%kind == error_map) w = single%map%operand*w
         call rotate_probe(single, merge(1/single%operand_size, 1.0_dp, single%map%kind == error_map), w)
      end if
      call solve(single, forward, norm, noise)
      in_doubt = .not. noise <= largest_noise
      if (in_doubt) return
      if (allocated(single%basis)) call transform('N', single%basis, single%basis, .true., single%w, single%half)
      if (forward) in_doubt = count(abs(single%w) <= real(noise*norm/size(w, 1), sp)) > doubtful_signs*size(w)
      if (forward .and. single%map%kind == error_map) then
         w = single%map%operand*(w(1, 1)*single%w)
      else
         w = factor*single%w
      end if
   end subroutine apply_in_single

   !> A bound on the 1-norm of the forward image of w. The Frobenius norm gives one without the way back to the user's basis.
   real(dp) function bound_image(single, w) result(bound)
      type(single_map), intent(inout) :: single
      real(dp), contiguous, intent(in) :: w(:, :)
      real(dp) :: norm, noise

      call rotate_probe(single, 1.0_dp, w)
      call solve(single, .true., norm, noise)
      bound = size(w, 1)*norm*single%operand_size
      if (single%map%kind == error_map .and. single%operand_size > sqrt(tiny(eps))/eps) bound = norm*frobenius(single%map%operand)
      if (.not. noise <= largest_noise) bound = huge(bound)
   end function bound_image

   !> The right-hand side of the triangular equation for a probe, which is first multiplied by the factor.
   subroutine rotate_probe(single, factor, w)
      type(single_map), intent(inout) :: single
      real(dp), intent(in) :: factor
      real(dp), contiguous, intent(in) :: w(:, :)

      if (allocated(single%p)) then
         call round(factor, w, single%half)
         call gemm('N', 'N', 1.0_sp, single%half, single%p, 0.0_sp, single%w)
         call add_transpose(1.0_sp, single%w)
      else
         call round(factor, w, single%w)
      end if
      if (allocated(single%basis)) call transform('T', single%basis, single%basis, .true., single%w, single%half)
   end subroutine rotate_probe

   !> The same for a probe of ones, which has rank one.
   subroutine rotate_even_probe(single)
      type(single_map), intent(inout) :: single

      associate (factors => single%half(:, 1:2), rotated => single%half(:, 3:4))
         factors = 1
         if (allocated(single%p)) call gemm('T', 'N', 1.0_sp, single%p, factors(:, 1:1), 0.0_sp, factors(:, 2:2))
         call copy(factors, rotated)
         if (allocated(single%basis)) call gemm('T', 'N', 1.0_sp, single%basis, factors, 0.0_sp, rotated)
         call gemm('N', 'T', 1.0_sp, rotated(:, 1:1), rotated(:, 2:2), 0.0_sp, single%w)
      end associate
      if (allocated(single%p)) call add_transpose(1.0_sp, single%w)
   end subroutine rotate_even_probe

   !> `norm` is the Frobenius norm of the solution, and `noise` the share of it that rounding errors could make up.
   subroutine solve(single, forward, norm, noise)
      type(single_map), target, intent(inout) :: single
      logical, intent(in) :: forward
      real(dp), intent(out) :: norm, noise
      type(sylvester_term) :: terms(2)
      real(dp) :: right_side_norm
      integer :: n, way

      n = size(single%w, 1)
      way = solve_direction(single%map, forward)
      right_side_norm = single_frobenius(single%w)
      associate (pencil => single%map%inverse%directions(way, left)%pencil)
         terms = sylvester_term(left_tops=pencil%tops, right_tops=pencil%tops)
         terms(1)%left => single%forms(:, (way - 1)*n + 1:way*n)
         terms(merge(1, 2, pencil%discrete))%right => terms(1)%left
         if (pencil%discrete) terms(2)%weight = real(-pencil%size%identity**2, sp)
         if (pencil%flipped) call reverse(single%w)
         call solve_symmetric(terms, pencil%cuts(:pencil%tiles + 1), single%w, single%work)
         if (pencil%flipped) call reverse(single%w)
      end associate
      norm = single_frobenius(single%w)
      noise = huge(noise)
      if (norm > 0) noise = epsilon(1.0_sp)*forward_norm(single%map%inverse)*(norm/right_side_norm)
   end subroutine solve

   pure subroutine round(factor, from, to)
      real(dp), intent(in) :: factor
      real(dp), contiguous, intent(in) :: from(:, :)
      real(sp), contiguous, intent(out) :: to(:, :)
      to = real(merge(factor*from, 0.0_dp, abs(factor*from) > negligible), sp)
   end subroutine round

   pure real(dp) function single_frobenius(a)
      real(sp), contiguous, intent(in) :: a(:, :)
      real(sp) :: squares
      integer :: i, j

      single_frobenius = 0
      do j = 1, size(a, 2)
         squares = 0
         !$omp simd reduction(+:squares)
         do i = 1, size(a, 1)
            squares = squares + a(i, j)**2
         end do
         single_frobenius = single_frobenius + squares
      end do
      single_frobenius = sqrt(single_frobenius)
   end function single_frobenius
end module single_precision_maps
