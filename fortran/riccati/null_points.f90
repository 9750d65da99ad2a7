!> Evidence that the columns of a tall or square F - z G are dependent, to within the last bits of its entries.
!>
!> The evidence is a vector v with |(F - z G) v| <= c eps (|F| + |z| |G|) |v| in every row. Such a v is exact for entries that are
!> changed by c eps of themselves (Oettli and Prager, Numer. Math. 6, 1964), so no choice of units can fake it. The search for it
!> is inverse iteration, under scalings that it suggests itself, with Newton's method on the least singular value for z.
module null_points
   use boundary, only: inward_distance, onto_boundary
   use constants, only: dp, eps, status_no_memory
   use qr, only: apply_reflectors, factorize
   use random_numbers, only: fill_uniformly
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_null_point

   !> Where z may go from its first value.
   integer, parameter, public :: nowhere = 0, along_boundary = 1, anywhere_unstable = 2

   !> The data have been rounded a few times, and so have v and its residual.
   real(dp), parameter :: last_bits = 16*eps
   integer, parameter :: most_passes = 6, inverse_iterations = 3
   !> Only an exact zero passes in a row whose terms all vanish, so the entries of v under each of these shares are dropped in turn.
   real(dp), parameter :: negligible_shares(*) = [0.0_dp, 1e-14_dp, 1e-11_dp, 1e-8_dp, 1e-4_dp]
   !> A first z from a cluster of order four leaves a least singular value of eps^(1/4) at most.
   real(dp), parameter :: plainly_regular = 1e-3_dp
contains
   !> Looks near z, which is on or beyond the stability boundary, and leaves the point there if it is `found`.
   subroutine find_null_point(f, g, discrete, freedom, z, found, status)
      real(dp), intent(in) :: f(:, :), g(:, :)
      logical, intent(in) :: discrete
      integer, intent(in) :: freedom
      complex(dp), intent(inout) :: z
      logical, intent(out) :: found
      integer, intent(inout) :: status
      complex(dp), allocatable :: u(:), v(:), residual(:), slope(:)
      real(dp), allocatable :: units(:), weights(:), terms(:)
      real(dp) :: least, last_least
      integer :: pass, dropped, k

      found = .false.
      allocate (u(size(f, 1)), v(size(f, 2)), residual(size(f, 1)), slope(size(f, 1)), stat=k)
      if (k /= 0) status = status_no_memory
      call reserve(units, size(f, 2), status)
      call reserve(weights, size(f, 1), status)
      call reserve(terms, size(f, 1), status)
      if (status == status_no_memory) return
      units(:) = 1
      last_least = huge(least)
      do pass = 1, most_passes
         v(:) = 1
         call apply(0.0_dp)
         weights(:) = 1/max(terms, tiny(eps)/eps)
         call find_least_vectors(f, g, z, weights, units, u, v, status)
         if (status == status_no_memory) return
         dropped = -1
         do k = size(negligible_shares), 1, -1
            if (count(abs(v) < negligible_shares(k)) == dropped) cycle
            dropped = count(abs(v) < negligible_shares(k))
            call apply(negligible_shares(k))
            found = all(abs(residual) <= last_bits*terms)
            if (found) return
         end do
         residual(:) = weights*residual
         least = sqrt(sum(abs(residual)**2))
         if (.not. least <= plainly_regular .or. ((least > sqrt(eps) .or. pass > 3) .and. least > 0.9_dp*last_least)) return
         last_least = least
         if (freedom /= nowhere .and. least > last_bits) then
            slope(:) = weights*slope
            if (abs(dot_product(u, slope)) > 0) z = z + dot_product(u, residual)/dot_product(u, slope)
            if (freedom == along_boundary .or. inward_distance(z, 1.0_dp, discrete) > 0) z = onto_boundary(z, discrete)
         end if
         ! An entry of v has digits of its own only once z is right.
         if (least <= sqrt(eps)) units(:) = units*max(abs(v), eps)
      end do
   contains
      !> The residual, its terms and G v, without the entries of v under a share of the largest, which is one.
      subroutine apply(share)
         real(dp), intent(in) :: share
         integer :: j

         residual(:) = 0
         slope(:) = 0
         terms(:) = 0
         do j = 1, size(v)
            if (abs(v(j)) < share) cycle
            residual(:) = residual + (f(:, j) - z*g(:, j))*(units(j)*v(j))
            slope(:) = slope + g(:, j)*(units(j)*v(j))
            terms(:) = terms + (abs(f(:, j)) + abs(z)*abs(g(:, j)))*(units(j)*abs(v(j)))
         end do
      end subroutine apply
   end subroutine find_null_point

   !> The singular vectors of the least singular value of the scaled F - z G. The right one has a largest entry of modulus one.
   subroutine find_least_vectors(f, g, z, weights, units, u, v, status)
      real(dp), intent(in) :: f(:, :), g(:, :), weights(:), units(:)
      complex(dp), intent(in) :: z
      complex(dp), intent(out) :: u(:), v(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: r(:, :), tau(:), x(:), y(:, :)
      integer :: rows, n, order, j, step

      rows = size(f, 1)
      n = size(f, 2)
      ! A complex matrix acts as [re -im; im re].
      order = merge(n, 2*n, aimag(z) == 0)
      call reserve(r, rows*(order/n), order, status)
      call reserve(tau, order, status)
      call reserve(x, order, status)
      call reserve(y, rows*(order/n), 1, status)
      if (status == status_no_memory) return
      do j = 1, n
         r(:rows, j) = weights*((f(:, j) - real(z)*g(:, j))*units(j))
         if (order == n) cycle
         r(rows + 1:, j) = -weights*(aimag(z)*g(:, j)*units(j))
         r(:rows, n + j) = -r(rows + 1:, j)
         r(rows + 1:, n + j) = r(:rows, j)
      end do
      call factorize(size(r, 1), r, tau, status)
      do j = 1, order
         r(j, j) = sign(max(abs(r(j, j)), eps**2), r(j, j))
      end do
      call fill_uniformly(x)
      do step = 1, inverse_iterations
         do j = 1, order
            x(j) = (x(j) - dot_product(r(:j - 1, j), x(:j - 1)))/r(j, j)
            if (abs(x(j)) > 1/eps) x(:) = x/abs(x(j))
         end do
         y(:order, 1) = x/maxval(abs(x))
         do j = order, 1, -1
            x(j) = x(j)/r(j, j)
            x(:j - 1) = x(:j - 1) - x(j)*r(:j - 1, j)
            if (abs(x(j)) > 1/eps) x(:) = x/abs(x(j))
         end do
         x(:) = x/maxval(abs(x))
      end do
      y(order + 1:, 1) = 0
      call apply_reflectors(r, tau, y, status)
      u = y(:rows, 1)
      if (order > n) u = cmplx(y(:rows, 1), y(rows + 1:, 1), dp)
      v = x(:n)
      if (order > n) v = cmplx(x(:n), x(n + 1:), dp)
      v = v/maxval(abs(v))
   end subroutine find_least_vectors
end module null_points
