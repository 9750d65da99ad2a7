!> One diagonal block of Hammarling's method (Penzl, Adv. Comp. Math. 8, 1998, step I).
!>
!> For a 1x1 or 2x2 stable block it finds the factor U, and M and N with
!>
!>    M U E = U A,    N U E = B,    M + M' = -N'N (continuous)   or   M'M + N'N = I (discrete).
!>
!> U is often numerically singular and is never inverted. For a complex pair, the Cayley-Hamilton theorem gives a tall
!> factor S of X, and a fixed K and L of the right kind, with K S E = S A and L S E = B. From S = Q U follow M = Q'KQ
!> and N = L Q.
module hammarling_step
   use, intrinsic :: iso_fortran_env, only: real128
   use constants, only: dp, eps
   use lapack, only: dlartg, dlasv2
   use scaling, only: normalize
   implicit none(type, external)
   private
   public :: factor_real_block, factor_complex_block, discrete_reflector
contains
   !> On entry n is the block's column of B, which must not be zero.
   subroutine factor_real_block(discrete, a, e, u, m, n)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: a, e
      real(dp), intent(out) :: u, m
      real(dp), intent(inout) :: n(:, :)
      real(dp) :: gain, length
      integer :: power

      m = a/e
      if (discrete) then
         gain = sqrt(((abs(e) - abs(a))/abs(e))*(1 + abs(m)))
      else
         gain = sqrt(-2*m)
      end if
      call normalize(n, power)
      length = sqrt(sum(n**2))
      u = scale(length/(abs(e)*gain), power)
      n = n*(sign(gain, e)/length)
   end subroutine factor_real_block

   !> On entry n is the block's two columns of B, with at least two rows. `perturbed` is set if rounding leaves the
   !> block's stability in doubt.
   subroutine factor_complex_block(discrete, a, e, u, m, n, perturbed)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: a(2, 2), e(2, 2)
      real(dp), intent(out) :: u(2, 2), m(2, 2)
      real(dp), intent(inout) :: n(:, :)
      logical, intent(inout) :: perturbed
      real(dp) :: left(2, 2), right(2, 2), f(2, 2), b(2, 2), r(2, 2), l(2, 2), diagonal(2), cosine, sine, length, first
      integer :: power, j

      call normalize(n, power)
      call orthonormalize(n, r)
      ! With a diagonal E, dividing by it is a rounding error in each entry of A and B.
      call diagonalize(e, left, diagonal, right)
      b = matmul(a, right)
      f = matmul(transpose(left), b)
      b = matmul(r, right)
      do j = 1, 2
         f(:, j) = f(:, j)/diagonal(j)
         b(:, j) = b(:, j)/diagonal(j)
      end do
      call factor_standard_block(discrete, f, b, r, m, l, perturbed)

      ! Back to the block's own basis, and triangular again.
      b = matmul(r, transpose(left))
      call dlartg(b(1, 1), b(2, 1), cosine, sine, length)
      right = rotation(cosine, sine)
      u = matmul(transpose(right), b)
      u(2, 1) = 0
      u = scale(u, power)
      f = matmul(m, right)
      m = matmul(transpose(right), f)
      r = matmul(l, right)
      do j = 1, size(n, 1)
         first = n(j, 1)
         n(j, 1) = first*r(1, 1) + n(j, 2)*r(2, 1)
         n(j, 2) = first*r(1, 2) + n(j, 2)*r(2, 2)
      end do
   end subroutine factor_complex_block

   !> The same for E = I and a 2x2 B.
   subroutine factor_standard_block(discrete, f, b, u, m, n, perturbed)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: f(2, 2), b(2, 2)
      real(dp), intent(out) :: u(2, 2), m(2, 2), n(2, 2)
      logical, intent(inout) :: perturbed
      real(dp) :: s(4, 2), ks(4, 2), k(2, 2), l(2), r(2, 2)

      if (discrete) then
         call realize_discrete(f, b, s, k, l, perturbed)
      else
         call realize_continuous(f, b, s, k, l, perturbed)
      end if
      call orthonormalize(s, u)
      ks(:2, :) = k(1, 1)*s(:2, :) + k(1, 2)*s(3:, :)
      ks(3:, :) = k(2, 1)*s(:2, :) + k(2, 2)*s(3:, :)
      m = matmul(transpose(s), ks)
      n = l(1)*s(:2, :) + l(2)*s(3:, :)
      if (discrete) then
         ! Where U is nearly singular the second column of Q is inexact, and M'M + N'N falls short of I.
         ks(:2, :) = m
         ks(3:, :) = n
         call orthonormalize(ks, r)
         m = ks(:2, :)
         n = ks(3:, :)
      end if
   end subroutine factor_standard_block

   pure subroutine realize_continuous(f, b, s, k, l, perturbed)
      real(dp), intent(in) :: f(2, 2), b(2, 2)
      real(dp), intent(out) :: s(4, 2), k(2, 2), l(2)
      logical, intent(inout) :: perturbed
      real(dp) :: damping, determinant, modulus, p(2, 2)

      call characterize(f, b, damping, determinant, p, perturbed)
      modulus = sqrt(determinant)
      l = [sqrt(2*damping), 0.0_dp]
      s(:2, :) = b/l(1)
      s(3:, :) = p/modulus/l(1)
      k(1, :) = [-damping, -modulus]
      k(2, :) = [modulus, 0.0_dp]
   end subroutine realize_continuous

   !> The lattice realization, with reflection coefficients det F and trace F / (1 + det F). They are formed from
   !> H = +-F - I, which avoids cancellation for eigenvalues near 1 or -1.
   pure subroutine realize_discrete(f, b, s, k, l, perturbed)
      real(dp), intent(in) :: f(2, 2), b(2, 2)
      real(dp), intent(out) :: s(4, 2), k(2, 2), l(2)
      logical, intent(inout) :: perturbed
      real(dp) :: h(2, 2), p(2, 2), side, damping, h_determinant, outer_gap, inner_gap, outer, inner, outer_cosine, inner_cosine

      side = sign(1.0_dp, f(1, 1) + f(2, 2))
      h = side*f
      h(1, 1) = h(1, 1) - 1
      h(2, 2) = h(2, 2) - 1
      call characterize(h, b, damping, h_determinant, p, perturbed)
      outer_gap = damping - h_determinant
      call keep_between(eps*damping, 2 - eps, outer_gap, perturbed)
      outer = 1 - outer_gap
      inner_gap = h_determinant/(2 - outer_gap)
      call keep_between(tiny(eps), 2 - eps, inner_gap, perturbed)
      inner = 1 - inner_gap
      outer_cosine = sqrt(outer_gap*(2 - outer_gap))
      inner_cosine = sqrt(inner_gap*(2 - inner_gap))
      s(:2, :) = (inner*p - inner_gap*b)/(inner_cosine*outer_cosine)
      s(3:, :) = (b + p)/outer_cosine
      k(1, :) = [side*inner, side*inner_cosine]
      k(2, :) = [-side*outer*inner_cosine, side*outer*inner]
      l = [-outer_cosine*inner_cosine, outer_cosine*inner]
   end subroutine realize_discrete

   !> -trace H and det H, both positive for a stable H, and P = B adj(H).
   pure subroutine characterize(h, b, damping, determinant, p, perturbed)
      real(dp), intent(in) :: h(2, 2), b(2, 2)
      real(dp), intent(out) :: damping, determinant, p(2, 2)
      logical, intent(inout) :: perturbed

      damping = -(h(1, 1) + h(2, 2))
      determinant = cross(h(1, 1), h(2, 2), h(1, 2), h(2, 1))
      if (damping <= 0 .or. determinant <= 0) then
         perturbed = .true.
         damping = max(damping, eps*maxval(abs(h)), sqrt(tiny(eps)))
         determinant = max(determinant, damping**2/4)
      end if
      p(:, 1) = cross(b(:, 1), h(2, 2), b(:, 2), h(2, 1))
      p(:, 2) = cross(b(:, 2), h(1, 1), b(:, 1), h(1, 2))
   end subroutine characterize

   pure subroutine keep_between(lowest, highest, x, perturbed)
      real(dp), intent(in) :: lowest, highest
      real(dp), intent(inout) :: x
      logical, intent(inout) :: perturbed

      if (x < lowest .or. x > highest) perturbed = .true.
      x = max(lowest, min(highest, x))
   end subroutine keep_between

   !> a b - c d, to full relative accuracy.
   elemental real(dp) function cross(a, b, c, d)
      real(dp), intent(in) :: a, b, c, d

      cross = a*b - c*d
      if (4*abs(cross) < abs(a*b)) cross = real(real(a, real128)*real(b, real128) - real(c, real128)*real(d, real128), dp)
   end function cross

   !> The discrete method maps rows [Y; B] orthogonally to [M'Y + N'B; B - W (turn Y + M'Y + N'B)]. `turn` makes
   !> turn M positive semidefinite, so that W = N inverse(I + turn M) is well conditioned.
   pure subroutine discrete_reflector(m, n, turn, w)
      real(dp), intent(in) :: m(:, :), n(:, :)
      real(dp), intent(out) :: turn(:, :), w(:, :)
      real(dp) :: square(2, 2), polar(2, 2), p(2, 2), orientation, cosine, sine, length

      if (size(m, 1) == 1) then
         turn = sign(1.0_dp, m(1, 1))
         w = n/(1 + abs(m(1, 1)))
         return
      end if
      square = m
      orientation = sign(1.0_dp, m(1, 1)*m(2, 2) - m(1, 2)*m(2, 1))
      cosine = m(1, 1) + orientation*m(2, 2)
      sine = m(1, 2) - orientation*m(2, 1)
      if (max(abs(cosine), abs(sine)) < eps) cosine = 1
      length = sqrt(cosine**2 + sine**2)
      polar = rotation(cosine/length, sine/length)
      polar(:, 2) = orientation*polar(:, 2)
      turn = polar
      p = matmul(polar, square)
      p(1, 1) = p(1, 1) + 1
      p(2, 2) = p(2, 2) + 1
      length = p(1, 1)*p(2, 2) - p(1, 2)*p(2, 1)
      p = p/length
      w(:, 1) = n(:, 1)*p(2, 2) - n(:, 2)*p(2, 1)
      w(:, 2) = n(:, 2)*p(1, 1) - n(:, 1)*p(1, 2)
   end subroutine discrete_reflector

   !> left' e right = diag(diagonal), for a triangular e.
   subroutine diagonalize(e, left, diagonal, right)
      real(dp), intent(in) :: e(2, 2)
      real(dp), intent(out) :: left(2, 2), diagonal(2), right(2, 2)
      real(dp) :: left_cosine, left_sine, right_cosine, right_sine

      if (e(1, 2) == 0) then
         diagonal = [e(1, 1), e(2, 2)]
         left = rotation(1.0_dp, 0.0_dp)
         right = left
      else
         call dlasv2(e(1, 1), e(1, 2), e(2, 2), diagonal(2), diagonal(1), right_sine, right_cosine, left_sine, left_cosine)
         left = rotation(left_cosine, left_sine)
         right = rotation(right_cosine, right_sine)
      end if
   end subroutine diagonalize

   pure function rotation(cosine, sine)
      real(dp), intent(in) :: cosine, sine
      real(dp) :: rotation(2, 2)

      rotation(:, 1) = [cosine, sine]
      rotation(:, 2) = [-sine, cosine]
   end function rotation

   !> Replaces two columns by the Q of their Householder QR factorization, whose R has a non-negative diagonal.
   !> Q is orthonormal whatever the rank.
   pure subroutine orthonormalize(x, r)
      real(dp), intent(inout) :: x(:, :)
      real(dp), intent(out) :: r(2, 2)
      real(dp) :: tau(2), overlap
      integer :: i, j

      call make_reflector(x(:, 1), tau(1), r(1, 1))
      overlap = tau(1)*dot_product(x(:, 1), x(:, 2))
      x(:, 2) = x(:, 2) - overlap*x(:, 1)
      r(1, 2) = x(1, 2)
      r(2, 1) = 0
      call make_reflector(x(2:, 2), tau(2), r(2, 2))

      x(1, 2) = 0
      x(:, 2) = -tau(2)*x(:, 2)
      x(2, 2) = x(2, 2) + 1
      overlap = tau(1)*dot_product(x(:, 1), x(:, 2))
      do i = 1, size(x, 1)
         x(i, 2) = x(i, 2) - overlap*x(i, 1)
         x(i, 1) = -tau(1)*x(i, 1)
      end do
      x(1, 1) = x(1, 1) + 1
      do j = 1, 2
         if (r(j, j) >= 0) cycle
         r(j, :) = -r(j, :)
         x(:, j) = -x(:, j)
      end do
   end subroutine orthonormalize

   !> Replaces x by the v, with v(1) = 1, for which (I - tau v v') x = (head, 0, ..., 0).
   pure subroutine make_reflector(x, tau, head)
      real(dp), intent(inout) :: x(:)
      real(dp), intent(out) :: tau, head
      real(dp) :: top, lift, pivot

      top = maxval(abs(x))
      tau = 0
      head = 0
      if (top > 0) then
         lift = 1
         if (top < 2.0_dp**(-400)) lift = 2.0_dp**600
         if (top > 2.0_dp**400) lift = 2.0_dp**(-600)
         x = lift*x
         head = -sign(sqrt(sum(x**2)), x(1))
         pivot = x(1) - head
         tau = -pivot/head
         x = x*(1/pivot)
         head = head/lift
      end if
      x(1) = 1
   end subroutine make_reflector
end module hammarling_step
