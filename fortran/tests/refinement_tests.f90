!> The entry points that choose units and measure errors, and the check of a Schur form.
module refinement_tests
   use, intrinsic :: iso_c_binding, only: c_loc
   use, intrinsic :: iso_fortran_env, only: real128
   use c_interface, only: lyapunov4j_equilibrate, lyapunov4j_extended_residual, lyapunov4j_hankel_errors, lyapunov4j_schur
   use constants, only: dp, flag_discrete, flag_factors, flag_generalized, flag_three_words, flag_unit_free, has, &
                        report_length, report_power, status_ok
   use form_check, only: check_form
   use schur_forms, only: schur_form
   use test_support, only: check, identity, op, random_matrix, stable_pencil
   implicit none(type, external)
   private
   public :: test_equilibration, test_extended_residual, test_form_check, test_hankel_errors
contains
   !> Whatever the start, the equilibration undoes a grading of 2**12 from one state to the next.
   subroutine test_equilibration(flags, n)
      integer, intent(in) :: flags, n
      real(dp), target :: a(n, n), e(n, n)
      real(dp) :: powers(n, 2), grading(n)
      integer :: start, j

      grading = [(12*j, j=1, n)]
      do start = 0, flag_unit_free, flag_unit_free
         call stable_pencil(flags, a, e)
         do j = 1, n
            a(:, j) = a(:, j)*2**(grading - grading(j))
            e(:, j) = e(:, j)*2**(grading - grading(j))
         end do
         call check('equilibration status', flags, n, &
                    real(lyapunov4j_equilibrate(flags + start, n, c_loc(a), c_loc(e), powers), dp), 0.0_dp)
         call check('equilibrated rows', flags, n, maxval(powers(:, 1) + grading) - minval(powers(:, 1) + grading), 6.0_dp)
         call check('equilibrated columns', flags, n, maxval(powers(:, 2) - grading) - minval(powers(:, 2) - grading), 6.0_dp)
      end do
   end subroutine test_equilibration

   !> C is the rounded image of X = op(U)' op(U), so that the residual is nothing but that rounding.
   subroutine test_extended_residual(flags, n)
      integer, intent(in) :: flags, n
      real(dp), allocatable, target :: a(:, :), e(:, :), c(:, :), x(:, :), b(:, :), r(:, :), change(:, :)
      real(real128), allocatable :: exact(:, :)
      integer :: words

      allocate (a(n, n), e(n, n), c(n, n), x(n, n), r(n, n), exact(n, n), change(n, 2*n))
      call stable_pencil(flags, a, e)
      x(:, :) = random_matrix(n, n)
      x(:, :) = x + transpose(x)
      change(:, :n) = 1e-20_dp*identity(n)
      change(:, n + 1:) = 1e-24_dp
      exact(:, :) = image(x + real(change(:, :n), real128) + change(:, n + 1:))
      c(:, :) = real(exact, dp)
      do words = 0, flag_three_words, flag_three_words
         call compare(words, n, c, c - exact, merge(1e-26_dp, 1e-29_dp, words == 0))
      end do
      if (n > 100) return
      allocate (b, source=op(flags, random_matrix(2, n)))
      change(:, :) = 0
      exact(:, :) = -square(b) - image(square(x))
      call compare(flag_factors, 2, b, exact, real(1e-15_dp*maxval(abs(exact)), dp))
   contains
      subroutine compare(mode, m, right_side, expected, limit)
         integer, intent(in) :: mode, m
         real(dp), target, intent(in) :: right_side(*)
         real(real128), intent(in) :: expected(:, :)
         real(dp), intent(in) :: limit
         real(dp) :: report(report_length)
         integer :: status

         status = lyapunov4j_extended_residual(flags + mode, n, m, c_loc(a), c_loc(e), c_loc(right_side), x, c_loc(change), &
                                               r, report)
         call check('extended residual', flags + mode, n, &
                    status + real(maxval(abs(scale(r, nint(report(report_power))) - expected)), dp), limit)
      end subroutine compare

      function square(factor)
         real(dp), intent(in) :: factor(:, :)
         real(real128) :: square(n, n)
         square = matmul(transpose(real(op(flags, factor), real128)), real(op(flags, factor), real128))
      end function square

      function image(y)
         real(real128), intent(in) :: y(:, :)
         real(real128), allocatable :: image(:, :)

         associate (m => real(op(flags, a), real128), k => real(op(flags, e), real128))
            if (has(flags, flag_discrete)) then
               allocate (image, source=matmul(transpose(m), matmul(y, m)) - matmul(transpose(k), matmul(y, k)))
            else
               allocate (image, source=matmul(transpose(m), matmul(y, k)))
            end if
         end associate
         image(:, :) = merge((image + transpose(image))/2, image + transpose(image), has(flags, flag_discrete))
      end function image
   end subroutine test_extended_residual

   !> With diagonal Gramians, a relative error in one of them is half as large in each value. The stated one is twice that.
   !> The smallest value has the least room, 1e-8/10, for a change in the largest entry of the error, 9e-8.
   subroutine test_hankel_errors()
      integer, parameter :: n = 3
      real(dp), parameter :: values(n) = [9, 4, 1]
      real(dp) :: left(n, n), e(n, n), right(n, n), left_error(n, n, 2), right_error(n, n, 2), errors(n, 2), tolerances(2)
      integer :: status

      e = identity(n)
      left = e*spread(sqrt(values), 1, n)
      right = left
      left_error = 0
      right_error = 0
      left_error(:, :, 2) = 1e-8_dp*left**2
      status = lyapunov4j_hankel_errors(n, left, e, right, left_error, right_error, errors, tolerances)
      call check('Hankel errors', 0, n, status + maxval(abs(errors(:, 1)/(1e-8_dp*values) - 1)), 1e-5_dp)
      call check('Hankel tolerances', 0, n, maxval(abs(tolerances*[90, 1] - 1)), 1e-5_dp)
   end subroutine test_hankel_errors

   !> A backward stable form passes. A small change to one entry of any of its four matrices does not.
   subroutine test_form_check()
      integer, parameter :: n = 30
      real(dp), target :: parts(n, n, 4), eigenvalues(n, 3)
      real(dp) :: a(n, n), e(n, n), report(report_length)
      integer :: status, k
      logical :: passed

      call stable_pencil(flag_generalized, a, e)
      do k = 0, 4
         parts(:, :, 1) = a
         parts(:, :, 2) = e
         status = lyapunov4j_schur(flag_generalized, n, c_loc(parts(1, 1, 1)), c_loc(parts(1, 1, 2)), c_loc(parts(1, 1, 3)), &
                                    c_loc(parts(1, 1, 4)), c_loc(eigenvalues), report)
         parts(3, 7, max(k, 1)) = parts(3, 7, max(k, 1)) + merge(0.0_dp, 1e-10_dp, k == 0)
         call check_form(a, e, schur_form(n, parts(:, :, 1), parts(:, :, 2), parts(:, :, 3), parts(:, :, 4)), passed, status)
         call check('form check', k, n, merge(0.0_dp, 1.0_dp, status == status_ok .and. (passed .eqv. k == 0)), 0.0_dp)
      end do
   end subroutine test_form_check
end module refinement_tests
