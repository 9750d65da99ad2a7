!> Separation, reciprocal condition number and forward error bound. docs/methods.md defines them.
module accuracy
   use blas, only: gemm
   use block_norm, only: estimate_block_norm
   use classic_norm, only: estimate_classic_norm, larger_triangle
   use constants, only: dp, eps, status_no_memory
   use inverse_operators, only: apply_inverse, direct, forward_norm, inverse_operator, is_sylvester, left
   use linear_maps, only: error_map, inverse_map, linear_map, prepare_map, sensitivity_map
   use norms, only: absolute_sum, infinity_norm, is_finite, largest, one_norm
   use pencil_sizes, only: operator_norm
   use rearrange, only: copy, transpose_into
   use schur_forms, only: schur_form
   use solved_equations, only: apply_operator, bound_residual, find_residual, solved_equation
   use storage, only: reserve
   use structure, only: is_identity
   implicit none(type, external)
   private
   public :: estimate_condition, estimate_error, estimate_norm, separation_from_norm
contains
   subroutine estimate_condition(equation, inverse, sharp, inverse_norm, separation, rcond, status)
      type(solved_equation), target, intent(in) :: equation
      type(inverse_operator), target, intent(inout) :: inverse
      logical, intent(in) :: sharp
      real(dp), intent(out) :: inverse_norm, separation, rcond
      integer, intent(inout) :: status
      real(dp), allocatable, target :: p(:, :)
      real(dp) :: total

      separation = 0
      rcond = 0
      call estimate_norm(inverse_map, inverse, sharp, inverse_norm, status)
      if (.not. is_sylvester(inverse)) call reserve(p, size(equation%x, 1), size(equation%x, 1), status)
      if (status == status_no_memory) return
      separation = separation_from_norm(inverse_norm, equation%sides(left)%size%operator_power)
      if (inverse_norm == huge(inverse_norm) .or. largest(equation%x) == 0) return
      if (is_sylvester(inverse)) then
         rcond = least_rcond(equation, inverse_norm)
         return
      end if

      total = inverse_norm*one_norm(equation%c)
      if (allocated(equation%sides(left)%e)) then
         call gemm('N', 'N', 1.0_dp, equation%x, equation%sides(left)%a, 0.0_dp, p)
         call add_sensitivity(.not. equation%discrete)
         call gemm('N', 'N', 1.0_dp, equation%x, equation%sides(left)%e, 0.0_dp, p)
         call add_sensitivity(equation%discrete)
      else
         if (.not. equation%discrete) then
            call copy(equation%x, p)
         else if (equation%transposed .and. .not. sharp) then
            ! SB03SD's digits come from op(A)'X here, where its documented operator has X op(A).
            call gemm('T', 'N', 1.0_dp, equation%sides(left)%a, equation%x, 0.0_dp, p)
         else
            call gemm('N', 'N', 1.0_dp, equation%x, equation%sides(left)%a, 0.0_dp, p)
         end if
         call add_sensitivity(.false.)
      end if
      if (is_finite(total)) rcond = one_norm(equation%x)/max(total, one_norm(equation%x))
   contains
      !> Adds the term of A or E, given its P. Its norm is that of the matrix as the caller has it, not of op.
      subroutine add_sensitivity(to_e)
         logical, intent(in) :: to_e
         real(dp) :: norm

         call estimate_norm(sensitivity_map, inverse, sharp, norm, status, p)
         if (to_e) total = total + norm*coefficient_norm(equation%sides(left)%e)
         if (.not. to_e) total = total + norm*coefficient_norm(equation%sides(left)%a)
      end subroutine add_sensitivity

      real(dp) function coefficient_norm(a)
         real(dp), intent(in) :: a(:, :)

         if (equation%transposed) then
            call transpose_into(a, p)
            coefficient_norm = one_norm(p)
         else
            coefficient_norm = one_norm(a)
         end if
      end function coefficient_norm
   end subroutine estimate_condition

   !> The reciprocal condition that the inverse's norm allows at worst, with C and X read as vectors.
   pure real(dp) function least_rcond(equation, inverse_norm)
      type(solved_equation), intent(in) :: equation
      real(dp), intent(in) :: inverse_norm
      real(dp) :: a_norms(2), e_norms(2), total
      integer :: side

      do side = 1, 2
         a_norms(side) = infinity_norm(equation%sides(side)%a)
         e_norms(side) = equation%sides(side)%size%identity
         if (allocated(equation%sides(side)%e)) e_norms(side) = infinity_norm(equation%sides(side)%e)
      end do
      total = inverse_norm*(absolute_sum(equation%c)/absolute_sum(equation%x) &
                            + operator_norm(equation%discrete, a_norms(1), e_norms(1), a_norms(2), e_norms(2)))
      least_rcond = 1/max(total, 1.0_dp)
   end function least_rcond

   !> Only the sharp bound uses `inverse_norm`, from estimate_condition.
   !> Zero leaves the rounding errors of the Schur decomposition out of account.
   subroutine estimate_error(equation, inverse, sharp, inverse_norm, error, status)
      type(solved_equation), intent(in) :: equation
      type(inverse_operator), target, intent(inout) :: inverse
      logical, intent(in) :: sharp
      real(dp), intent(in) :: inverse_norm
      real(dp), intent(out) :: error
      integer, intent(inout) :: status
      real(dp), allocatable, target :: residual(:, :), bound(:, :)
      real(dp) :: worst_case, correction, inverse_error, x_size

      error = 1
      correction = 0
      inverse_error = 0
      call find_residual(equation, residual, status)
      if (sharp .and. status /= status_no_memory) &
         call try_correction(equation, inverse, residual, correction, inverse_error, status)
      if (sharp .and. .not. (is_exact(inverse%forms(left)) .and. is_exact(inverse%forms(inverse%right)))) then
         ! How much the rounding errors of the Schur decomposition can change the inverse, relative to its norm.
         inverse_error = max(inverse_error, eps*inverse_norm*merge(2, 1, equation%discrete)*forward_norm(inverse))
      end if
      if (status /= status_no_memory) call bound_residual(equation, residual, bound, status)
      if (status == status_no_memory) return
      if (allocated(residual)) deallocate (residual)
      call estimate_norm(error_map, inverse, sharp, worst_case, status, bound)
      x_size = largest(equation%x)
      if (worst_case + correction < x_size .and. inverse_error < 0.5_dp) error = (worst_case + correction)/x_size
      ! The bound came from solves that are inexact themselves.
      if (sharp .and. error < 1) error = error/max(error, 1 - max(error, inverse_error))
      if (x_size == 0 .and. largest(bound) == 0) error = 0
   end subroutine estimate_error

   !> An estimate can fall short, so the error that the residual shows is also computed outright: `correction` is its
   !> size. Near singularity the Schur form's inverse may be far from the true one. `inverse_error` is its relative error on that
   !> correction, which lies in the most sensitive directions.
   subroutine try_correction(equation, inverse, residual, correction, inverse_error, status)
      type(solved_equation), intent(in) :: equation
      type(inverse_operator), intent(inout) :: inverse
      real(dp), intent(in) :: residual(:, :)
      real(dp), intent(inout) :: correction, inverse_error
      integer, intent(inout) :: status
      real(dp), allocatable :: change(:, :), recovered(:, :)

      call reserve(change, size(residual, 1), size(residual, 2), status)
      call reserve(recovered, size(residual, 1), size(residual, 2), status)
      if (status == status_no_memory) return
      call copy(residual, change)
      call apply_inverse(inverse, direct, .not. is_sylvester(inverse), change)
      correction = largest(change)
      if (.not. correction > 0) return
      call apply_operator(equation, change, 1.0_dp, -1.0_dp, recovered, status)
      if (status == status_no_memory) return
      call apply_inverse(inverse, direct, .not. is_sylvester(inverse), recovered)
      recovered(:, :) = recovered - change
      inverse_error = largest(recovered)/correction
   end subroutine try_correction

   !> Whether the equation was triangular as it stood.
   pure logical function is_exact(form)
      type(schur_form), intent(in) :: form

      is_exact = .true.
      if (associated(form%q)) is_exact = is_identity(form%q) .and. is_identity(form%z)
   end function is_exact

   !> The reciprocal of the scaled inverse's norm, at its true size and within the range of doubles.
   pure real(dp) function separation_from_norm(norm, operator_power)
      real(dp), intent(in) :: norm
      integer, intent(in) :: operator_power

      separation_from_norm = 0
      if (norm < huge(norm)) separation_from_norm = min(scale(1/max(norm, tiny(norm)), operator_power), huge(norm))
   end function separation_from_norm

   subroutine estimate_norm(kind, inverse, sharp, norm, status, operand)
      integer, intent(in) :: kind
      type(inverse_operator), target, intent(inout) :: inverse
      logical, intent(in) :: sharp
      real(dp), intent(out) :: norm
      integer, intent(inout) :: status
      real(dp), contiguous, target, intent(in), optional :: operand(:, :)
      type(linear_map) :: map

      norm = huge(norm)
      call prepare_map(kind, .not. sharp, inverse, map, status, operand)
      if (status == status_no_memory) return
      if (sharp) then
         call estimate_block_norm(map, norm, status)
      else
         call estimate_classic_norm(map, larger_triangle, norm, status)
      end if
   end subroutine estimate_norm
end module accuracy
