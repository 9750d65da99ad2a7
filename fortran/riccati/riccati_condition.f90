!> The condition number that SB02QD and SB02SD define, by the sharp estimator, and with a term for E:
!>
!>    (|S| |Q| + |Theta| |A| + |Pi| |G| + |Theta_E| |E|) / |X|
!>
!> S inverts the closed loop's Lyapunov operator, Theta is its sensitivity map and Pi(W) = S(P'W P), both with the P that a
!> Lyapunov equation has for A. The matrices A, G and Q are those of the equation without a cross term.
module riccati_condition
   use accuracy, only: estimate_norm, separation_from_norm
   use blas, only: gemm
   use closed_loops, only: closed_loop
   use constants, only: dp, status_no_memory
   use doubling, only: eliminate_inputs
   use extended_products, only: round_to
   use inverse_operators, only: forward_power, inverse_operator, prepare_inverse
   use linear_maps, only: inverse_map, quadratic_map, sensitivity_map
   use norms, only: is_finite, largest, one_norm
   use rearrange, only: copy
   use riccati_equations, only: riccati_equation
   use riccati_residual, only: feedback
   use scaling, only: scale_both
   use schur_forms, only: schur_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: estimate_riccati_condition
contains
   !> The figures are those of the equation in the caller's units. The loop is stable.
   subroutine estimate_riccati_condition(equation, x, found, loop, separation, rcond, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), contiguous, intent(in) :: x(:, :)
      type(feedback), intent(in) :: found
      type(closed_loop), intent(in) :: loop
      real(dp), intent(out) :: separation, rcond
      integer, intent(inout) :: status
      real(dp), allocatable, target :: bases(:, :, :), p(:, :)
      real(dp), allocatable :: product(:, :), ones(:), per_row(:), per_state(:)
      type(schur_form) :: form
      type(inverse_operator), target :: inverse
      real(dp) :: a_norm, g_norm, q_norm, norm, total
      integer :: n

      n = equation%n
      separation = 0
      rcond = 0
      call reserve(bases, n, n, 2, status)
      call reserve(p, n, n, status)
      call reserve(product, n, n, status)
      call reserve(ones, n, status)
      call reserve(per_row, n, status)
      call reserve(per_state, n, status)
      if (status == status_no_memory) return
      ones(:) = 1
      per_row(:) = 1/equation%rows
      per_state(:) = 1/equation%states
      call find_data_norms(equation, found, per_row, per_state, a_norm, g_norm, q_norm, status)
      form = loop%owner%form
      call scale_both(equation%rows, form%q, ones, bases(:, :, 1))
      call scale_both(equation%states, form%z, ones, bases(:, :, 2))
      form%q => bases(:, :, 1)
      form%z => bases(:, :, 2)
      call prepare_inverse(form, equation%discrete, .false., 2, .true., inverse, status)
      call estimate_norm(inverse_map, inverse, .true., norm, status)
      if (status == status_no_memory) return
      separation = separation_from_norm(norm, forward_power(inverse))
      total = norm*q_norm

      call find_p(equation%discrete)
      call estimate_norm(sensitivity_map, inverse, .true., norm, status, p)
      total = total + norm*a_norm
      call estimate_norm(quadratic_map, inverse, .true., norm, status, p)
      total = total + norm*g_norm
      if (allocated(equation%e)) then
         call find_p(.not. equation%discrete)
         call estimate_norm(sensitivity_map, inverse, .true., norm, status, p)
         call scale_both(per_row, equation%e(:, :, 1), per_state, product)
         total = total + norm*one_norm(product)
      end if
      total = scale(total, -forward_power(inverse))
      call scale_both(equation%rows, x, equation%rows, product)
      if (is_finite(total) .and. largest(x) > 0) rcond = one_norm(product)/max(total, one_norm(product))
   contains
      !> X times the closed loop, or times E.
      subroutine find_p(of_loop)
         logical, intent(in) :: of_loop

         if (of_loop) then
            call gemm('N', 'N', 1.0_dp, x, loop%a, 0.0_dp, product)
         else if (allocated(equation%e)) then
            call gemm('N', 'N', 1.0_dp, x, equation%e(:, :, 1), 0.0_dp, product)
         else
            call copy(x, product)
         end if
         call scale_both(equation%rows, product, per_state, p)
      end subroutine find_p
   end subroutine estimate_riccati_condition

   !> If R is singular, R + B'XB stands in for it.
   subroutine find_data_norms(equation, found, per_row, per_state, a_norm, g_norm, q_norm, status)
      type(riccati_equation), intent(in) :: equation
      type(feedback), intent(in) :: found
      real(dp), intent(in) :: per_row(:), per_state(:)
      real(dp), intent(out) :: a_norm, g_norm, q_norm
      integer, intent(inout) :: status
      real(dp), allocatable :: weights(:, :), work(:, :, :)
      integer :: n

      n = equation%n
      a_norm = 0
      g_norm = 0
      q_norm = 0
      call reserve(weights, n + equation%m, n + equation%m, status)
      call reserve(work, n, n, 4, status)
      if (status == status_no_memory) return
      call copy(equation%weights(:, :, 1), weights)
      associate (a => work(:, :, 1), g => work(:, :, 2), q => work(:, :, 3), given => work(:, :, 4))
         call eliminate_inputs(equation%plant(:, :, 1), weights, a, g, q, status)
         if (.not. is_finite(largest(a) + largest(g) + largest(q))) then
            call round_to(found%weight, weights(n + 1:, n + 1:))
            call eliminate_inputs(equation%plant(:, :, 1), weights, a, g, q, status)
         end if
         call scale_both(per_row, a, per_state, given)
         a_norm = one_norm(given)
         call scale_both(per_row, g, per_row, given)
         g_norm = one_norm(given)
         call scale_both(per_state, q, per_state, given)
         q_norm = one_norm(given)
      end associate
   end subroutine find_data_norms
end module riccati_condition
