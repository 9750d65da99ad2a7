!> The short cuts for tiny matrices, in every shape and on both sides of their limits.
module tiny_tests
   use blas, only: gemm
   use constants, only: dp
   use lu, only: divide, eliminate
   use standard_pairs, only: standardize_pair
   use test_support, only: check, random_matrix, turned
   use zero_runs, only: first_entry, last_entry
   implicit none(type, external)
   private
   public :: test_tiny
contains
   subroutine test_tiny()
      integer :: m, n, k

      do m = 1, 9
         do n = 1, 9
            do k = 0, 9
               call test_product(m, n, k, mod(m + 2*n + k, 4))
            end do
            call test_quotient(m, n)
            call test_quotient(m + 8, 4*n)
         end do
      end do
      do k = 0, 400
         call test_pair(random_matrix(2, 2), 2.0_dp**(-mod(k, 60)), k > 200)
      end do
      call test_zero_runs(41)
   end subroutine test_tiny

   !> The result is a section, whose surroundings must stay as they are.
   subroutine test_product(m, n, k, kind)
      integer, intent(in) :: m, n, k, kind
      real(dp) :: a(m, k), b(k, n), c(m + 2, n + 2), expected(m + 2, n + 2), beta

      a = random_matrix(m, k)
      b = random_matrix(k, n)
      c = random_matrix(m + 2, n + 2)
      beta = mod(m + k, 3)
      expected = c
      expected(2:m + 1, 2:n + 1) = 2*matmul(a, b) + beta*c(2:m + 1, 2:n + 1)
      call gemm(merge('T', 'N', kind > 1), merge('T', 'N', btest(kind, 0)), 2.0_dp, turned(kind > 1, a), &
                turned(btest(kind, 0), b), beta, c(2:m + 1, 2:n + 1))
      call check('tiny product', kind, 100*m + 10*n + k, maxval(abs(c - expected)), 1e-13_dp)
   end subroutine test_product

   subroutine test_quotient(n, columns)
      integer, intent(in) :: n, columns
      real(dp) :: a(n, n), factors(n, n), b(n, columns), x(n, columns)
      integer :: pivots(n), j

      a = random_matrix(n, n)
      if (n > 1) a(1, 1) = 0
      b = random_matrix(n, columns)
      factors = a
      x = b
      call eliminate(factors, pivots)
      call divide(factors, pivots, x)
      call check('tiny quotient', columns, n, maxval(abs(matmul(a, x) - b))/maxval(abs(x)), 1e-13_dp)
      do j = 1, n - 1
         call check('tiny multipliers', columns, n, maxval(abs(factors(j + 1:, j))), 1.0_dp)
      end do
   end subroutine test_quotient

   !> Either the block is graded, or its eigenvalues are that `share` from a double one.
   subroutine test_pair(random, share, nearly_double)
      real(dp), intent(in) :: random(2, 2), share
      logical, intent(in) :: nearly_double
      real(dp) :: given(2, 2), h(2, 2), g(2, 2), cosine, sine

      given = random
      given(2, 1) = share*random(2, 1)
      if (nearly_double) given(2, 1) = -(1 + given(2, 1))*(given(1, 1) - given(2, 2))**2/(4*given(1, 2))
      h = given
      call standardize_pair(h(1, 1), h(1, 2), h(2, 1), h(2, 2), cosine, sine)
      g = reshape([cosine, sine, -sine, cosine], [2, 2])
      call check('turned pair', 0, 2, maxval(abs(matmul(given, g) - matmul(g, h)))/maxval(abs(given)), 1e-15_dp)
      call check('standard pair', 0, 2, merge(0.0_dp, 1.0_dp, h(2, 1) == 0 .or. (h(1, 1) == h(2, 2) .and. h(1, 2)*h(2, 1) < 0)), &
                 0.0_dp)
   end subroutine test_pair

   subroutine test_zero_runs(n)
      integer, intent(in) :: n
      real(dp) :: x(n)
      integer :: place, from

      do place = 1, n
         x = 0
         x(place) = -tiny(x)
         do from = 1, n
            call check('first entry', from, place, real(abs(first_entry(from, n, x) - merge(place, n + 1, from <= place)), dp), &
                       0.0_dp)
            call check('last entry', from, place, real(abs(last_entry(from, n, x) - max(place, from)), dp), 0.0_dp)
         end do
      end do
   end subroutine test_zero_runs
end module tiny_tests
