!> A X + X B = C, or A X B - X = C, for a large A and a small B. A is only taken to Hessenberg form, which costs a third of its
!> Schur form. That shows no eigenvalues, so it serves only equations that are plainly far from singular.
module hessenberg_driver
   use blas, only: gemm
   use block_order, only: find_block_order
   use constants, only: dp, report_length, report_norm_power, report_scale, status_declined, status_no_memory, status_ok
   use hessenberg, only: find_hessenberg_reflectors
   use hessenberg_sylvester, only: solve_with_hessenberg
   use kernel_choice, only: chosen_kernels
   use norms, only: frobenius, largest
   use pencil_sizes, only: operator_norm
   use qr, only: apply_reflectors
   use random_numbers, only: fill_uniformly
   use scaling, only: magnitude, normalize, restore_size, safe_size
   use schur_forms, only: schur_form
   use storage, only: reserve
   use structure, only: is_symmetric
   implicit none(type, external)
   private
   public :: prepare_hessenberg, solve_by_hessenberg

   !> Data within this power of two of one need no scaling.
   integer, parameter :: safe_power = 100
   !> The condition at which the test of the eigenvalues would begin to call an equation near-singular.
   real(dp), parameter :: largest_condition = 2.0_dp**26
contains
   !> Replaces a by its Hessenberg form and reflectors. It declines an equation that the Schur form serves better.
   subroutine prepare_hessenberg(discrete, a, tau, small, report, status)
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: tau(:)
      type(schur_form), intent(in) :: small
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      real(dp), allocatable :: scratch(:, :)
      real(dp), allocatable, target :: draws(:)
      real(dp), pointer, contiguous :: generic(:, :)
      integer, allocatable :: order(:)
      real(dp) :: norm
      integer :: n, blocks

      n = size(a, 1)
      call reserve(order, n, status)
      if (status /= status_no_memory) call find_block_order(a, order=order, status=status, blocks=blocks)
      if (status == status_no_memory) return
      status = status_declined
      if (blocks > 1 .or. is_symmetric(a) .or. max(abs(magnitude(a)), magnitude(small%s)) > safe_power) return
      status = status_ok
      norm = operator_norm(discrete, frobenius(a), 1.0_dp, frobenius(small%s), 1.0_dp)
      report(report_norm_power) = exponent(norm)
      call reserve(scratch, n, n, status)
      call reserve(draws, n*small%n, status)
      if (status == status_no_memory) return
      call find_hessenberg_reflectors(chosen_kernels(), a, scratch, tau, status)
      if (status == status_no_memory) return

      ! For entries of size one, the norm of the solution estimates the Frobenius norm of the inverse operator.
      call fill_uniformly(draws)
      generic(1:n, 1:small%n) => draws
      call solve_with_hessenberg(discrete, a, small%s, generic, status)
      if (status == status_ok .and. .not. norm*frobenius(generic) <= largest_condition) status = status_declined
   end subroutine prepare_hessenberg

   !> Overwrites C with X. It declines one near the ends of the range.
   subroutine solve_by_hessenberg(discrete, h, tau, small, x, report, status)
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(in) :: h(:, :), tau(:)
      type(schur_form), intent(in) :: small
      real(dp), contiguous, intent(inout) :: x(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      real(dp), allocatable :: y(:, :)
      integer :: n, power

      n = size(h, 1)
      call reserve(y, n, small%n, status)
      if (status == status_no_memory) return
      call normalize(x, power)
      call gemm('N', 'N', 1.0_dp, x, small%q, 0.0_dp, y)
      call apply_reflectors(h(2:, :n - 1), tau(:n - 1), y(2:, :), status, transposed=.true.)
      if (status /= status_no_memory) call solve_with_hessenberg(discrete, h, small%s, y, status)
      call apply_reflectors(h(2:, :n - 1), tau(:n - 1), y(2:, :), status)
      if (status == status_no_memory) return
      call gemm('N', 'T', 1.0_dp, y, small%q, 0.0_dp, x)
      status = merge(status_ok, status_declined, largest(x) <= safe_size)
      if (status == status_ok) call restore_size(power, largest(x), x, report(report_scale), status)
      if (status /= status_ok) status = status_declined
   end subroutine solve_by_hessenberg
end module hessenberg_driver
