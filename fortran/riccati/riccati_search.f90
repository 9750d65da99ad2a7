!> The search for a stabilizing solution. A first solution only proposes. Whatever is found has converged under Newton's method on
!> the caller's own data, with a stable closed loop, and an equation is refused only with evidence.
!>
!>    doubling and a few fast steps -> the obstacles -> other starts and patience -> another basis
!>                                                          ^-----------------------------'
module riccati_search
   use blas, only: gemm
   use boundary, only: is_stable
   use closed_loops, only: least_gap
   use constants, only: dp, eps, safe_gap, status_no_convergence, status_no_memory, status_ok
   use doubling, only: solve_by_doubling
   use extended_products, only: reserve_zero
   use newton, only: iterate, refine_by_newton
   use norms, only: is_finite, largest
   use obstacles, only: find_obstacle
   use rearrange, only: mirror
   use riccati_bases, only: change_to_shifted_basis, change_to_subspace_basis
   use riccati_equations, only: copy_equation, equilibrate_riccati, riccati_data, riccati_equation
   use stable_subspace, only: find_stable_subspace, solve_by_subspace
   implicit none(type, external)
   private
   public :: search

   !> Each change of basis can take 14 digits out of X.
   integer, parameter :: most_bases = 6
   !> A start may add this share of the data's size to Q, so that it sees every mode and moves every pole off the boundary.
   real(dp), parameter :: extra_share = sqrt(eps)
   !> A loop under the least gap counts only if the forms of two bases agree on its slowest pole, to this share.
   real(dp), parameter :: agreement = 1e-2_dp
contains
   !> On success the state has converged to the relative tolerance, for the equation. `retries` counts the further rounds.
   subroutine search(given, tolerance, equation, state, mode, retries, status)
      type(riccati_data), intent(in) :: given
      real(dp), intent(in) :: tolerance
      type(riccati_equation), intent(out) :: equation
      type(iterate), target, intent(out) :: state
      complex(dp), intent(inout) :: mode
      integer, intent(out) :: retries
      integer, intent(inout) :: status
      type(riccati_equation) :: unit_free
      real(dp), allocatable :: subspace(:, :)
      logical :: solved, found

      retries = 0
      call equilibrate_riccati(given, .false., equation, status)
      call start_by_doubling(equation, 0.0_dp, state, found, status)
      if (found) call refine_by_newton(equation, .false., tolerance, state, status)
      if (status /= status_ok .or. (state%has_converged .and. state%loop%gap > safe_gap)) return

      call equilibrate_riccati(given, .true., unit_free, status)
      if (status /= status_ok) return
      if (state%loop%stable) call find_obstacle(unit_free, mode, status, state%loop%owner%form%eigenvalues)
      if (status /= status_ok .or. (state%has_converged .and. state%loop%gap >= least_gap)) return
      call find_obstacle(unit_free, mode, status)
      if (status /= status_ok) return

      call copy_equation(unit_free, equation, status)
      do retries = 1, most_bases
         if (status /= status_ok) return
         call start_by_doubling(equation, extra_weight_of(equation), state, found, status)
         solved = .false.
         if (found) call refine_patiently(equation, tolerance, state, solved, status)
         if (solved .or. status /= status_ok) return
         call find_stable_subspace(equation, subspace, found, status)
         if (.not. found) exit
         call start_by_subspace(equation, subspace, state, found, status)
         if (found) call refine_patiently(equation, tolerance, state, solved, status)
         if (solved .or. status /= status_ok) return
         call change_to_subspace_basis(subspace, equation, found, status)
         if (.not. found) exit
      end do
      if (status == status_ok) status = status_no_convergence
   end subroutine search

   subroutine start_by_doubling(equation, extra_weight, state, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: extra_weight
      type(iterate), intent(out) :: state
      logical, intent(out) :: found
      integer, intent(inout) :: status

      found = .false.
      call reserve_zero(state%x, equation%n, equation%n, 2, status)
      if (status /= status_no_memory) call solve_by_doubling(equation, extra_weight, state%x(:, :, 1), found, status)
   end subroutine start_by_doubling

   subroutine start_by_subspace(equation, subspace, state, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: subspace(:, :)
      type(iterate), intent(out) :: state
      logical, intent(out) :: found
      integer, intent(inout) :: status

      call reserve_zero(state%x, equation%n, equation%n, 2, status)
      if (status /= status_no_memory) call solve_by_subspace(equation, subspace, state%x(:, :, 1), status)
      found = status /= status_no_memory
      if (found) found = is_finite(largest(state%x(:, :, 1)))
   end subroutine start_by_subspace

   !> A start whose loop is not stable is raised once. A stiff loop goes on in the shifted basis, which the equation keeps only
   !> if it is `solved` there.
   subroutine refine_patiently(equation, tolerance, state, solved, status)
      type(riccati_equation), intent(inout) :: equation
      real(dp), intent(in) :: tolerance
      type(iterate), target, intent(inout) :: state
      logical, intent(out) :: solved
      integer, intent(inout) :: status
      type(riccati_equation) :: shifted
      real(dp) :: distance
      logical :: changed

      call refine_by_newton(equation, .true., tolerance, state, status)
      if (state%loop%has_form .and. .not. state%loop%stable) then
         call raise_unstable_part(equation%discrete, state)
         call refine_by_newton(equation, .true., tolerance, state, status)
      end if
      solved = state%has_converged .and. state%loop%gap >= least_gap
      if (solved .or. equation%discrete .or. .not. state%loop%stable .or. state%loop%gap > safe_gap) return
      distance = state%loop%least_distance
      call copy_equation(equation, shifted, status)
      if (status /= status_ok) return
      call change_to_shifted_basis(state%loop, shifted, state%x, changed, status)
      if (.not. changed .or. status /= status_ok) return
      state%found%exists = .false.
      state%loop%stable = .false.
      call refine_by_newton(shifted, .true., tolerance, state, status)
      solved = state%has_converged .and. &
               (state%loop%gap >= least_gap .or. abs(state%loop%least_distance - distance) <= agreement*distance)
      if (solved) call copy_equation(shifted, equation, status)
   end subroutine refine_patiently

   !> A first X has no digits in the direction of a pole that is far slower than the others. Adding to X along the last left Schur
   !> vectors moves only their own poles, and inward.
   subroutine raise_unstable_part(discrete, state)
      logical, intent(in) :: discrete
      type(iterate), target, intent(inout) :: state
      real(dp), parameter :: amount = 1024
      integer :: first

      associate (form => state%loop%owner%form, x => state%x(:, :, 1))
         do first = 1, form%n - 1
            if (.not. is_stable(form%eigenvalues(first:first, :), discrete)) exit
         end do
         call gemm('N', 'T', amount*largest(x), form%q(:, first:), form%q(:, first:), 1.0_dp, x)
         call mirror('U', x)
      end associate
      state%found%exists = .false.
   end subroutine raise_unstable_part

   pure real(dp) function extra_weight_of(equation)
      type(riccati_equation), intent(in) :: equation

      associate (n => equation%n)
         extra_weight_of = extra_share*max(largest(equation%plant(:, :n, 1)), largest(equation%weights(:n, :n, 1)))
      end associate
   end function extra_weight_of
end module riccati_search
