!> The pencil (A - B K, E) of a gain, with the inverse of its Lyapunov operator. That is the derivative of the Riccati equation.
module closed_loops
   use blas, only: gemm
   use constants, only: dp, eps, report_gap, report_length, status_no_memory
   use inverse_operators, only: inverse_operator, prepare_inverse, test_operator
   use norms, only: largest
   use owned_forms, only: compute_owned_form, owned_form
   use rearrange, only: copy
   use riccati_equations, only: riccati_equation
   use solvability, only: is_stable
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: closed_loop, close_loop, serves

   !> A form serves a closed loop that has moved by this share of its size, unless a pole is near the boundary.
   real(dp), parameter :: largest_move = 1e-9_dp
   !> Nor may the move be more than this share of the distance from a singular equation, which allows for poles that are
   !> ill conditioned.
   real(dp), parameter :: share_of_gap = 1e-4_dp

   type :: closed_loop
      logical :: stable = .false.
      !> See test_singularity.
      real(dp) :: gap = 0
      real(dp), allocatable :: gain(:, :), a(:, :)
      type(owned_form) :: owner
      !> It is prepared only if the loop is stable.
      type(inverse_operator) :: inverse
   end type closed_loop
contains
   subroutine close_loop(equation, gain, loop, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: gain(:, :)
      type(closed_loop), target, intent(out) :: loop
      integer, intent(inout) :: status
      real(dp) :: report(report_length)
      logical :: found, singular

      call reserve(loop%gain, equation%m, equation%n, status)
      call reserve(loop%a, equation%n, equation%n, status)
      if (status == status_no_memory) return
      call copy(gain, loop%gain)
      call copy(equation%plant(:, :equation%n, 1), loop%a)
      call gemm('N', 'N', -1.0_dp, equation%plant(:, equation%n + 1:, 1), gain, 1.0_dp, loop%a)
      if (allocated(equation%e)) then
         call compute_owned_form(loop%a, equation%e(:, :, 1), loop%owner, found, status)
      else
         call compute_owned_form(loop%a, owner=loop%owner, found=found, status=status)
      end if
      if (.not. found) return
      if (.not. is_stable(loop%owner%form%eigenvalues, equation%discrete)) return
      call prepare_inverse(loop%owner%form, equation%discrete, .false., 1, .false., loop%inverse, status)
      if (status /= status_no_memory) call test_operator(loop%inverse, report, singular, status)
      loop%stable = status /= status_no_memory
      if (loop%stable) loop%gap = report(report_gap)
   end subroutine close_loop

   !> Whether the loop is so close to that of this gain that its stability and its inverse hold for both.
   logical function serves(loop, equation, gain)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: gain(:, :)
      real(dp) :: move
      integer :: j

      serves = loop%stable
      if (.not. serves) return
      move = 0
      do j = 1, equation%m
         move = move + largest(equation%plant(:, equation%n + j:equation%n + j, 1))*maxval(abs(gain(j, :) - loop%gain(j, :)))
      end do
      serves = move <= min(largest_move, share_of_gap*eps*loop%gap)*max(largest(loop%a), merge(1, 0, equation%discrete)*1.0_dp)
   end function serves
end module closed_loops
