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
   public :: closed_loop, close_loop, serves, bears, survives_rounding

   !> A form serves a closed loop that has moved by this share of its size, unless a pole is near the boundary.
   real(dp), parameter :: largest_move = 1e-9_dp
   !> Nor may the move be more than this share of the distance to the boundary, which allows for ill-conditioned poles.
   real(dp), parameter :: share_of_distance = 1e-4_dp
   !> Above this gap, the last bits of the gain cannot matter to the stability.
   real(dp), parameter, public :: safe_gap = 1e8_dp

   type :: closed_loop
      logical :: stable = .false.
      !> See test_singularity.
      real(dp) :: gap = 0
      !> How far its entries may move.
      real(dp) :: leeway = 0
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
      real(dp) :: report(report_length), distance
      integer :: j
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
      if (.not. loop%stable) return
      loop%gap = report(report_gap)
      loop%leeway = largest_move*max(largest(loop%a), merge(1.0_dp, 0.0_dp, equation%discrete))
      do j = 1, equation%n
         associate (pole => loop%owner%form%eigenvalues(j, :))
            distance = merge(pole(3) - abs(cmplx(pole(1), pole(2), dp)), -pole(1), equation%discrete)
         end associate
         loop%leeway = min(loop%leeway, share_of_distance*distance)
      end do
   end subroutine close_loop

   !> Whether the loop is so close to that of this gain that its stability and its inverse hold for both.
   pure logical function serves(loop, equation, gain)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: gain(:, :)

      serves = loop%stable
      if (serves) serves = bears(loop, equation, gain, loop%gain)
   end function serves

   !> Whether a change of the gain, from `origin` or else from zero, is far too small to reach the boundary.
   pure logical function bears(loop, equation, change, origin)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: change(:, :)
      real(dp), intent(in), optional :: origin(:, :)
      real(dp) :: move, of_row
      integer :: j

      move = 0
      do j = 1, equation%m
         if (present(origin)) then
            of_row = maxval(abs(change(j, :) - origin(j, :)))
         else
            of_row = maxval(abs(change(j, :)))
         end if
         move = move + largest(equation%plant(:, equation%n + j:equation%n + j, 1))*of_row
      end do
      bears = move <= loop%leeway
   end function bears

   !> Whether the loop stays stable with other last bits in the gain. A - B K can cancel to a tiny pole that looks exact.
   logical function survives_rounding(loop, equation, gain, status) result(survives)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: gain(:, :)
      integer, intent(inout) :: status
      type(closed_loop), target :: other
      real(dp), allocatable :: jolted(:, :)
      integer :: side, i, j

      survives = loop%gap > safe_gap
      if (survives) return
      call reserve(jolted, equation%m, equation%n, status)
      do side = -1, 1, 2
         if (status == status_no_memory) return
         do j = 1, equation%n
            do i = 1, equation%m
               jolted(i, j) = gain(i, j)*(1 + 4*eps*side*(modulo(5*j + 3*i*i, 13) - 6.5_dp))
            end do
         end do
         call close_loop(equation, jolted, other, status)
         if (.not. other%stable) return
      end do
      survives = .true.
   end function survives_rounding
end module closed_loops
