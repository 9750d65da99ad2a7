!> The pencil (A - B K, E) of a gain, with the inverse of its Lyapunov operator. That is the derivative of the Riccati equation.
module closed_loops
   use blas, only: gemm
   use boundary, only: inward_distance, is_stable
   use constants, only: dp, report_gap, report_length, status_no_memory
   use extended_algebra, only: transpose_words
   use extended_products, only: add_product, renormalize, reserve_zero
   use inverse_operators, only: inverse_operator, prepare_inverse, test_operator
   use norms, only: largest
   use owned_forms, only: compute_owned_form, owned_form
   use rearrange, only: copy
   use riccati_equations, only: riccati_equation
   use riccati_residual, only: feedback
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: closed_loop, close_loop, serves, move_of, find_loop_matrix

   !> A form serves a closed loop that has moved by this share of its size, unless a pole is near the boundary.
   real(dp), parameter :: largest_move = 1e-9_dp
   !> Nor may the move be more than this share of the distance to the boundary, which allows for ill-conditioned poles.
   real(dp), parameter :: share_of_distance = 1e-4_dp
   !> Under this gap the rounding of the Schur form alone may have made the loop look stable.
   real(dp), parameter, public :: least_gap = 64

   type :: closed_loop
      logical :: has_form = .false., stable = .false.
      !> See test_singularity.
      real(dp) :: gap = 0
      !> The distance of the nearest pole from the boundary, if the loop is stable.
      real(dp) :: least_distance = 0
      !> How far its entries may move.
      real(dp) :: leeway = 0
      real(dp), allocatable :: gain(:, :), a(:, :)
      type(owned_form) :: owner
      !> It exists only if the loop is stable.
      type(inverse_operator), allocatable :: inverse
   end type closed_loop
contains
   subroutine close_loop(equation, feed, loop, status)
      type(riccati_equation), intent(in) :: equation
      type(feedback), intent(in) :: feed
      type(closed_loop), target, intent(out) :: loop
      integer, intent(inout) :: status
      real(dp), allocatable :: words(:, :, :)
      real(dp) :: report(report_length), distance
      integer :: j, failure
      logical :: found, singular

      call reserve(loop%gain, equation%m, equation%n, status)
      call reserve(loop%a, equation%n, equation%n, status)
      if (status == status_no_memory) return
      call copy(feed%gain, loop%gain)
      if (size(feed%extended_gain, 3) > 2) then
         call find_loop_matrix(equation, feed, words, status)
         if (status == status_no_memory) return
         call copy(words(:, :, 1), loop%a)
      else
         call copy(equation%plant(:, :equation%n, 1), loop%a)
         call gemm('N', 'N', -1.0_dp, equation%plant(:, equation%n + 1:, 1), feed%gain, 1.0_dp, loop%a)
      end if
      if (allocated(equation%e)) then
         call compute_owned_form(loop%a, equation%e(:, :, 1), loop%owner, found, status)
      else
         call compute_owned_form(loop%a, owner=loop%owner, found=found, status=status)
      end if
      loop%has_form = found
      if (.not. found) return
      if (.not. is_stable(loop%owner%form%eigenvalues, equation%discrete)) return
      allocate (loop%inverse, stat=failure)
      if (failure /= 0) status = status_no_memory
      if (failure /= 0) return
      call prepare_inverse(loop%owner%form, equation%discrete, .false., 1, .false., loop%inverse, status)
      if (status /= status_no_memory) call test_operator(loop%inverse, report, singular, status)
      loop%stable = status /= status_no_memory
      if (.not. loop%stable) return
      loop%gap = report(report_gap)
      loop%leeway = largest_move*max(largest(loop%a), merge(1.0_dp, 0.0_dp, equation%discrete))
      loop%least_distance = huge(distance)
      do j = 1, equation%n
         associate (pole => loop%owner%form%eigenvalues(j, :))
            distance = inward_distance(cmplx(pole(1), pole(2), dp), pole(3), equation%discrete)
            loop%least_distance = min(loop%least_distance, distance/pole(3))
         end associate
         loop%leeway = min(loop%leeway, share_of_distance*distance)
      end do
   end subroutine close_loop

   !> A - B K in three words, since it can cancel to a slow pole.
   subroutine find_loop_matrix(equation, feed, a, status)
      type(riccati_equation), intent(in) :: equation
      type(feedback), intent(in) :: feed
      real(dp), allocatable, intent(out) :: a(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: b(:, :, :), turned(:, :, :)

      associate (n => equation%n, words => size(equation%plant, 3))
         call reserve_zero(a, n, n, 3, status)
         call reserve(b, n, equation%m, words, status)
         if (status == status_no_memory) return
         a(:, :, :words) = equation%plant(:, :n, :)
         b(:, :, :) = equation%plant(:, n + 1:, :)
      end associate
      call transpose_words(b, turned, status)
      call add_product(-1.0_dp, turned, feed%extended_gain, .false., a, status)
      call renormalize(a)
   end subroutine find_loop_matrix

   !> Whether the loop is so close to that of this gain that its stability and its inverse hold for both.
   pure logical function serves(loop, equation, gain)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: gain(:, :)

      serves = loop%stable
      if (serves) serves = move_of(loop, equation, gain, loop%gain) <= 1
   end function serves

   !> What a change of the gain, from `origin` or else from zero, does to the loop, as a multiple of its leeway.
   pure real(dp) function move_of(loop, equation, change, origin) result(move)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: change(:, :)
      real(dp), intent(in), optional :: origin(:, :)
      real(dp) :: of_row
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
      move = move/max(loop%leeway, tiny(move))
   end function move_of
end module closed_loops
