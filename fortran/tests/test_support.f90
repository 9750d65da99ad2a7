!> Seeded problems, judges that share no code with the library, and the count of checks.
module test_support
   use, intrinsic :: iso_fortran_env, only: int64, real128
   use constants, only: chosen_kernel, dp, flag_discrete, flag_generalized, flag_transposed, has, kernel_avx2, kernel_avx512
   implicit none(type, external)
   private
   public :: check, finish, skip_without_kernel, random_matrix, identity, stable_pencil, op, residual, kronecker_solution, turned

   integer :: passed = 0, failed = 0
   integer(int64) :: seed = 20240229
contains
   subroutine check(name, flags, n, value, limit)
      character(*), intent(in) :: name
      integer, intent(in) :: flags, n
      real(dp), intent(in) :: value, limit

      if (value <= limit) then
         passed = passed + 1
      else
         failed = failed + 1
         print '(a, ": flags ", i0, ", n ", i0, ": ", es10.3, " is over ", es10.3)', name, flags, n, value, limit
      end if
   end subroutine check

   subroutine finish()
      print '("fortran: ", i0, " passed, ", i0, " failed")', passed, failed
      if (failed > 0 .or. passed == 0) error stop 1
   end subroutine finish

   !> A processor that lacks the kernel asked for would run a lesser one under its name. CTest takes the code for a skip.
   subroutine skip_without_kernel()
      character(8) :: asked

      call get_environment_variable('LYAPUNOV4J_KERNEL', asked)
      if (asked == 'avx2' .and. chosen_kernel() < kernel_avx2) stop 77
      if (asked == 'avx512' .and. chosen_kernel() < kernel_avx512) stop 77
   end subroutine skip_without_kernel

   !> Uniform entries of variance one.
   function random_matrix(rows, columns) result(a)
      integer, intent(in) :: rows, columns
      real(dp) :: a(rows, columns)
      integer :: i, j

      do j = 1, columns
         do i = 1, rows
            seed = mod(48271*seed, 2147483647_int64)
            a(i, j) = sqrt(12.0_dp)*(real(seed, dp)/2147483647 - 0.5_dp)
         end do
      end do
   end function random_matrix

   pure function identity(n)
      integer, intent(in) :: n
      real(dp) :: identity(n, n)
      integer :: j

      identity = 0
      do j = 1, n
         identity(j, j) = 1
      end do
   end function identity

   subroutine stable_pencil(flags, a, e)
      integer, intent(in) :: flags
      real(dp), intent(out) :: a(:, :), e(:, :)
      integer :: n

      n = size(a, 1)
      a = random_matrix(n, n)/sqrt(real(n + 3, dp))
      a = merge(0.45_dp*a, a - 2*identity(n), has(flags, flag_discrete))
      e = identity(n)
      if (has(flags, flag_generalized)) e = e + 0.2_dp*random_matrix(n, n)/sqrt(real(n + 3, dp))
   end subroutine stable_pencil

   function turned(wanted, a) result(b)
      logical, intent(in) :: wanted
      real(dp), intent(in) :: a(:, :)
      real(dp), allocatable :: b(:, :)

      if (wanted) allocate (b, source=transpose(a))
      if (.not. wanted) allocate (b, source=a)
   end function turned

   pure function op(flags, a)
      integer, intent(in) :: flags
      real(dp), intent(in) :: a(:, :)
      real(dp), allocatable :: op(:, :)

      if (has(flags, flag_transposed)) then
         allocate (op, source=transpose(a))
      else
         allocate (op, source=a)
      end if
   end function op

   !> m and n are op(A) and op(E).
   pure real(dp) function residual(flags, m, n, c, x)
      integer, intent(in) :: flags
      real(dp), intent(in) :: m(:, :), n(:, :), c(:, :), x(:, :)

      if (has(flags, flag_discrete)) then
         residual = norm2(matmul(transpose(m), matmul(x, m)) - matmul(transpose(n), matmul(x, n)) - c) &
                    /((norm2(m)**2 + norm2(n)**2)*norm2(x) + norm2(c) + tiny(x))
      else
         residual = norm2(matmul(transpose(m), matmul(x, n)) + matmul(transpose(n), matmul(x, m)) - c) &
                    /(2*norm2(m)*norm2(n)*norm2(x) + norm2(c) + tiny(x))
      end if
   end function residual

   !> Gauss-Jordan elimination on the Kronecker system, in quadruple precision.
   pure function kronecker_solution(flags, m, n, c) result(x)
      integer, intent(in) :: flags
      real(dp), intent(in) :: m(:, :), n(:, :), c(:, :)
      real(dp) :: x(size(c, 1), size(c, 1))
      real(real128) :: system(size(c), size(c) + 1), row(size(c) + 1), a(size(c, 1), size(c, 1)), e(size(c, 1), size(c, 1))
      integer :: order, i, j, k, l, pivot

      order = size(c, 1)
      a = m
      e = n
      do concurrent(i=1:order, j=1:order, k=1:order, l=1:order)
         system(i + order*(j - 1), k + order*(l - 1)) = &
            merge(a(k, i)*a(l, j) - e(k, i)*e(l, j), a(k, i)*e(l, j) + e(k, i)*a(l, j), has(flags, flag_discrete))
      end do
      system(:, size(c) + 1) = reshape(c, [size(c)])
      do k = 1, size(c)
         pivot = k - 1 + maxloc(abs(system(k:, k)), 1)
         row = system(pivot, :)/system(pivot, k)
         system(pivot, :) = system(k, :)
         do i = 1, size(c)
            system(i, :) = system(i, :) - system(i, k)*row
         end do
         system(k, :) = row
      end do
      x = reshape(real(system(:, size(c) + 1), dp), shape(x))
   end function kronecker_solution
end module test_support
