#include "lyapunov4j_codes.h"
!> The working precision, and Fortran names for the codes of the C interface.
module constants
   use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int
   implicit none(type, external)
   private

   integer, parameter, public :: dp = c_double, sp = c_float
   real(dp), parameter, public :: eps = epsilon(1.0_dp), unit_roundoff = eps/2

   integer, parameter, public :: flag_discrete = FLAG_DISCRETE, flag_transposed = FLAG_TRANSPOSED, &
      flag_generalized = FLAG_GENERALIZED, flag_form_supplied = FLAG_FORM_SUPPLIED, flag_triangular = FLAG_TRIANGULAR, &
      flag_lower = FLAG_LOWER, flag_factors = FLAG_FACTORS, flag_sharp = FLAG_SHARP, &
      flag_want_solution = FLAG_WANT_SOLUTION, flag_want_separation = FLAG_WANT_SEPARATION, &
      flag_want_condition = FLAG_WANT_CONDITION, flag_want_error = FLAG_WANT_ERROR, flag_form_trusted = FLAG_FORM_TRUSTED, &
      flag_scaled = FLAG_SCALED, flag_unit_free = FLAG_UNIT_FREE, flag_three_words = FLAG_THREE_WORDS, &
      flag_one_word = FLAG_ONE_WORD

   integer, parameter, public :: status_ok = STATUS_OK, status_perturbed = STATUS_PERTURBED, &
      status_singular = STATUS_SINGULAR, status_unstable = STATUS_UNSTABLE, &
      status_not_quasi_triangular = STATUS_NOT_QUASI_TRIANGULAR, status_real_block = STATUS_REAL_BLOCK, &
      status_no_convergence = STATUS_NO_CONVERGENCE, status_overflow = STATUS_OVERFLOW, &
      status_underflow = STATUS_UNDERFLOW, status_no_memory = STATUS_NO_MEMORY, status_declined = STATUS_DECLINED, &
      status_unreachable = STATUS_UNREACHABLE, status_marginal = STATUS_MARGINAL

   integer, parameter, public :: report_scale = REPORT_SCALE + 1, report_separation = REPORT_SEPARATION + 1, &
      report_rcond = REPORT_RCOND + 1, report_error = REPORT_ERROR + 1, report_info = REPORT_INFO + 1, &
      report_route = REPORT_ROUTE + 1, report_gap = REPORT_GAP + 1, report_power = REPORT_POWER + 1, &
      report_norm_power = REPORT_NORM_POWER + 1, report_residual = REPORT_RESIDUAL + 1, report_row = REPORT_ROW + 1, &
      report_order = REPORT_ORDER + 1, report_retries = REPORT_RETRIES + 1, report_length = REPORT_LENGTH
   real(dp), parameter, public :: safe_gap = GAP_SAFE

   integer, parameter, public :: route_supplied = ROUTE_SUPPLIED, route_triangular = ROUTE_TRIANGULAR, &
      route_symmetric = ROUTE_SYMMETRIC, route_qr = ROUTE_QR, route_divide_by_e = ROUTE_DIVIDE_BY_E, &
      route_divide_by_a = ROUTE_DIVIDE_BY_A, route_qz = ROUTE_QZ, route_classic_qz = ROUTE_CLASSIC_QZ, &
      route_lapack_qr = ROUTE_LAPACK_QR, route_shifted = ROUTE_SHIFTED

   integer, parameter, public :: kernel_avx2 = KERNEL_AVX2, kernel_avx512 = KERNEL_AVX512

   public :: has, chosen_kernel

   interface
      !> The instruction set of the kernels, which runtime.c picks.
      pure integer(c_int) function chosen_kernel() bind(C, name='lyapunov4j_kernel')
         import :: c_int
         implicit none(type, external)
      end function chosen_kernel
   end interface
contains
   pure logical function has(flags, flag)
      integer, intent(in) :: flags, flag
      has = iand(flags, flag) /= 0
   end function has
end module constants
