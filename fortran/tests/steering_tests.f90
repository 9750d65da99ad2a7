!> SLICOT's norm estimates with their steering in single precision, against the same in double precision.
module steering_tests
   use, intrinsic :: iso_c_binding, only: c_loc
   use c_interface, only: lyapunov4j_schur
   use classic_norm, only: estimate_classic_norm, larger_triangle
   use constants, only: dp, flag_discrete, flag_transposed, has, report_gap, report_length, status_ok
   use inverse_operators, only: inverse_operator, prepare_inverse, test_operator
   use linear_maps, only: error_map, inverse_map, linear_map, prepare_map
   use schur_forms, only: schur_form
   use single_precision_maps, only: suits_single_precision
   use test_support, only: check, identity, random_matrix, stable_pencil
   implicit none(type, external)
   private
   public :: test_steering, compare_precisions

   !> How many estimates were made, were steered in single precision, and differ from those of double precision.
   type, public :: tally
      integer :: made = 0, steered = 0, different = 0
   end type tally
contains
   subroutine test_steering()
      integer, parameter :: n = 66
      real(dp) :: a(n, n), e(n, n)
      type(tally) :: ordinary, hard
      integer :: flags, j

      do flags = 0, flag_discrete + flag_transposed
         call stable_pencil(flags, a, e)
         call compare_precisions(flags, a, ordinary)
      end do
      call check('steered estimates that differ', 0, n, real(ordinary%different, dp), 0.0_dp)
      call check('estimates left to double precision', 0, n, real(ordinary%made - ordinary%steered, dp), 0.2_dp*ordinary%made)

      ! Equal peaks, slow poles, a long chain whose solutions overflow in single precision, and sizes out of its range.
      call compare_precisions(0, -identity(n) + 0.25_dp*cshift(identity(n), 1), hard)
      a = random_matrix(n, n)
      call compare_precisions(0, a - transpose(a) - 1e-6_dp*identity(n), hard)
      call compare_precisions(0, -identity(n) + 5*eoshift(identity(n), 1), hard)
      call compare_precisions(flag_discrete, 1e30_dp*(random_matrix(n, n) + 20*identity(n)), hard)
      a = 0
      do j = 1, n, 2
         a(j:j + 1, j:j + 1) = reshape([-1.0_dp, 0.1_dp*j, -0.1_dp*j, -1.0_dp], [2, 2])
      end do
      call compare_precisions(0, a, hard)
      call check('hard estimates that differ', 0, n, real(hard%different, dp), 0.0_dp)
   end subroutine test_steering

   !> Each of the three maps, with the Schur vectors and without.
   subroutine compare_precisions(flags, a, counts)
      integer, intent(in) :: flags
      real(dp), intent(in) :: a(:, :)
      type(tally), intent(inout) :: counts
      real(dp), allocatable, target :: s(:, :), q(:, :), eigenvalues(:, :), operand(:, :)
      type(schur_form) :: form
      type(inverse_operator), target :: inverse
      type(linear_map) :: map
      real(dp) :: report(report_length), norms(2)
      integer :: n, reduced, kind, status
      logical :: singular, steered

      n = size(a, 1)
      allocate (s(n, n), q(n, n), eigenvalues(n, 3), operand(n, n))
      s(:, :) = a
      operand(:, :) = random_matrix(n, n)
      operand(:, :) = operand + transpose(operand)
      status = lyapunov4j_schur(0, n, c_loc(s), c_loc(s), c_loc(q), c_loc(q), c_loc(eigenvalues), report)
      do reduced = 0, 1
         form = schur_form(n, s, eigenvalues=eigenvalues)
         if (reduced == 0) form%q => q
         form%z => form%q
         call prepare_inverse(form, has(flags, flag_discrete), has(flags, flag_transposed), 2, .false., inverse, status)
         call test_operator(inverse, report, singular, status)
         do kind = inverse_map, error_map
            if (kind == error_map) operand(:, :) = 1e-16_dp*abs(operand)
            call prepare_map(kind, .true., inverse, map, status, operand)
            inverse%steers_in_single = .false.
            call estimate_classic_norm(map, larger_triangle, norms(1), status)
            inverse%steers_in_single = suits_single_precision(inverse, report(report_gap))
            call estimate_classic_norm(map, larger_triangle, norms(2), status, steered)
            counts%made = counts%made + 1
            if (steered) counts%steered = counts%steered + 1
            if (.not. (norms(1) > 0 .and. abs(norms(2) - norms(1)) <= 1e-12_dp*norms(1))) counts%different = counts%different + 1
         end do
      end do
      call check('steering status', flags, n, real(status - status_ok, dp), 0.0_dp)
   end subroutine compare_precisions
end module steering_tests
