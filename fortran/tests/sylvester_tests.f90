!> The entry points of Sylvester equations, on exactly sized arrays.
module sylvester_tests
   use, intrinsic :: iso_c_binding, only: c_loc, c_null_ptr
   use c_interface, only: lyapunov4j_schur
   use constants, only: dp, flag_discrete, flag_form_supplied, flag_generalized, flag_sharp, flag_three_words, flag_transposed, &
                        flag_want_condition, flag_want_error, has, report_error, report_length, report_power
   use sylvester_interface, only: lyapunov4j_sylvester_estimate, lyapunov4j_sylvester_extended_residual, &
                                  lyapunov4j_sylvester_residual, lyapunov4j_sylvester_solve, sylvester_side
   use test_support, only: check, op, random_matrix, stable_pencil
   implicit none(type, external)
   private
   public :: test_sylvester

   type :: factored_pencil
      real(dp), allocatable, dimension(:, :) :: a, e, s, t, q, z, eigenvalues
   end type factored_pencil
contains
   subroutine test_sylvester()
      integer, parameter :: shapes(2, 7) = reshape([1, 1, 1, 18, 17, 1, 3, 4, 25, 33, 40, 2, 2, 258], [2, 7])
      integer, parameter :: kinds(3) = [0, flag_discrete, flag_generalized]
      integer :: i, j, left, right

      do i = 1, size(kinds)
         do j = 1, size(shapes, 2)
            do left = 0, flag_transposed, flag_transposed
               do right = 0, merge(flag_transposed, 0, shapes(2, j) < 100), flag_transposed
                  call test_one(kinds(i) + [left, right], shapes(:, j))
               end do
            end do
         end do
      end do
   end subroutine test_sylvester

   subroutine test_one(flags, orders)
      integer, intent(in) :: flags(2), orders(2)
      type(factored_pencil), target :: pencils(2)
      type(sylvester_side) :: sides(2)
      real(dp), allocatable, target :: known(:, :), c(:, :), x(:, :), change(:, :), r(:, :)
      real(dp) :: report(report_length)
      integer :: status, k

      do k = 1, 2
         call factor_pencil(flags(k), orders(k), pencils(k), sides(k))
      end do
      allocate (known, source=random_matrix(orders(1), orders(2)))
      allocate (c, source=image(flags, pencils, known))
      allocate (x, r, mold=c)
      status = lyapunov4j_sylvester_solve(sides, c_null_ptr, c_null_ptr, report)
      status = status + lyapunov4j_sylvester_solve(sides, c_loc(c), c_loc(x), report)
      call check('Sylvester solution', flags(1), orders(1), status + maxval(abs(x - known)), 1e-12_dp)
      status = lyapunov4j_sylvester_residual(sides, c, x, report)
      call check('Sylvester residual', flags(1), orders(1), status + report(report_error), 1e-14_dp)

      ! Both words of the change count, and they come to half of X.
      allocate (change, source=reshape([x/4, x/4], [orders(1), 2*orders(2)]))
      sides(1)%flags = sides(1)%flags + flag_three_words + flag_sharp + flag_want_condition + flag_want_error
      status = lyapunov4j_sylvester_extended_residual(sides, c, x, c_loc(change), r, report)
      call check('Sylvester extended residual', flags(1), orders(1), &
                 status + maxval(abs(scale(r, nint(report(report_power))) + c/2)), 1e-12_dp)
      status = lyapunov4j_sylvester_estimate(sides, c, x*(1 + 1e-8_dp), report)
      call check('Sylvester bound', flags(1), orders(1), status + abs(log10(report(report_error)) + 7), 1.01_dp)
   end subroutine test_one

   subroutine factor_pencil(flags, n, pencil, side)
      integer, intent(in) :: flags, n
      type(factored_pencil), target, intent(out) :: pencil
      type(sylvester_side), intent(out) :: side
      real(dp) :: report(report_length)
      integer :: status

      allocate (pencil%a(n, n), pencil%e(n, n), pencil%q(n, n), pencil%z(n, n), pencil%eigenvalues(n, 3))
      call stable_pencil(flags, pencil%a, pencil%e)
      allocate (pencil%s, source=pencil%a)
      allocate (pencil%t, source=pencil%e)
      side = sylvester_side(flags + flag_form_supplied, n, c_loc(pencil%a), c_loc(pencil%e), c_loc(pencil%s), c_loc(pencil%t), &
                            c_loc(pencil%q), c_loc(pencil%z), c_loc(pencil%eigenvalues))
      status = lyapunov4j_schur(flags, n, side%s, side%t, side%q, side%z, side%eigenvalues, report)
      call check('Sylvester Schur form', flags, n, real(status, dp), 0.0_dp)
   end subroutine factor_pencil

   function image(flags, pencils, x)
      integer, intent(in) :: flags(2)
      type(factored_pencil), intent(in) :: pencils(2)
      real(dp), intent(in) :: x(:, :)
      real(dp) :: image(size(x, 1), size(x, 2))

      if (has(flags(1), flag_discrete)) then
         image = term(pencils(1)%a, pencils(2)%a) - x
      else
         image = term(pencils(1)%a, pencils(2)%e) + term(pencils(1)%e, pencils(2)%a)
      end if
   contains
      function term(left, right)
         real(dp), intent(in) :: left(:, :), right(:, :)
         real(dp) :: term(size(x, 1), size(x, 2))
         term = matmul(transpose(op(flags(1), left)), matmul(x, op(flags(2), right)))
      end function term
   end function image
end module sylvester_tests
