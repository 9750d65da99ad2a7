!> A first solution by the structure-preserving doubling algorithm (Chu, Fan and Lin, Linear Algebra Appl. 396, 2005).
!>
!> Each step turns the discrete equation X = A'X (I + G X) \ A + H into one with the same X and the square of its closed loop.
!> So A tends to zero, and H to X. It needs a regular R, and a Q that sees every unstable mode.
module doubling
   use blas, only: gemm, gemm_triangle
   use constants, only: dp, status_no_memory
   use lu, only: divide, eliminate, solve_linear
   use norms, only: is_finite, largest
   use rearrange, only: add_transpose, add_to_diagonal, copy, mirror, set_identity, transpose_into
   use riccati_equations, only: divide_out_e, riccati_equation
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: solve_by_doubling, eliminate_inputs

   !> So many squarings reach poles that are 1e-8 from the boundary. Slower ones call for a look at what is in their way.
   integer, parameter :: most_steps = 30
   !> The error of H is about the square of A, and one step of Newton's method squares it again.
   real(dp), parameter :: decayed = 2.0_dp**(-16)
   !> The shift is a little off the mean of the poles, which in a simple model can be an unstable pole of the plant.
   real(dp), parameter :: shift_factor = 1.09_dp
contains
   !> Solves with Q + extra_weight I. x is undefined unless it is `found`.
   subroutine solve_by_doubling(equation, extra_weight, x, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: extra_weight
      real(dp), contiguous, intent(out) :: x(:, :)
      logical, intent(out) :: found
      integer, intent(inout) :: status
      real(dp), allocatable :: f(:, :), a(:, :), g(:, :), work(:, :, :)
      integer, allocatable :: pivots(:)
      integer :: n

      n = equation%n
      found = .false.
      call divide_out_e(equation, f, status)
      call reserve(a, n, n, status)
      call reserve(g, n, n, status)
      call reserve(work, n, n, 4, status)
      call reserve(pivots, 2*n, status)
      if (status == status_no_memory) return
      call eliminate_inputs(f, equation%weights(:, :, 1), a, g, x, status)
      if (allocated(f)) deallocate (f)
      call add_to_diagonal(extra_weight, x)
      if (.not. equation%discrete) call transform_to_discrete(n, a, g, x, work, pivots)
      call iterate(a, g, x, work(:, :, 1), work(:, :, 2), work(:, :, 3), work(:, :, 4), pivots(:n), found)
      if (.not. (found .and. allocated(equation%e))) return
      call solve_linear('T', equation%e(:, :, 1), x, status)
      call transpose_into(x, a)
      call solve_linear('T', equation%e(:, :, 1), a, status)
      call add_transpose(0.5_dp, a)
      x = a
   end subroutine solve_by_doubling

   !> From [A B] and [Q S; S' R], those of the equation without S: A - B (R \ S'), G = B (R \ B') and H = Q - S (R \ S').
   !> They are not finite if R is singular.
   subroutine eliminate_inputs(plant, weights, a, g, h, status)
      real(dp), intent(in) :: plant(:, :), weights(:, :)
      real(dp), intent(out) :: a(:, :), g(:, :), h(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: quotients(:, :)
      integer :: n

      n = size(plant, 1)
      call copy(plant(:, :n), a)
      call copy(weights(:n, :n), h)
      g = 0
      call reserve(quotients, size(plant, 2) - n, 2*n, status)
      if (status == status_no_memory) return
      call transpose_into(plant(:, n + 1:), quotients(:, :n))
      call copy(weights(n + 1:, :n), quotients(:, n + 1:))
      call solve_linear('N', weights(n + 1:, n + 1:), quotients, status)
      call gemm('N', 'N', 1.0_dp, plant(:, n + 1:), quotients(:, :n), 0.0_dp, g)
      call gemm('N', 'N', -1.0_dp, plant(:, n + 1:), quotients(:, n + 1:), 1.0_dp, a)
      call gemm('N', 'N', -1.0_dp, weights(:n, n + 1:), quotients(:, n + 1:), 1.0_dp, h)
      call add_transpose(0.5_dp, g)
      call add_transpose(0.5_dp, h)
   end subroutine eliminate_inputs

   !> Cayley's transform, which takes a pole p of the closed loop to (p + shift) / (p - shift). With Z = inv(A - shift I) and
   !> V = inv(A' - shift I + H Z G), the new A, G and H are I + 2 shift V', 2 shift Z G V and 2 shift V H Z.
   subroutine transform_to_discrete(n, a, g, h, work, pivots)
      integer, intent(in) :: n
      real(dp), intent(inout) :: a(n, n), g(n, n), h(n, n)
      real(dp), intent(out) :: work(n, n, 4)
      integer, intent(out) :: pivots(2*n)
      real(dp) :: shift

      call find_mean_rate(n, a, g, h, work, pivots, shift)
      shift = shift_factor*shift
      call add_to_diagonal(-shift, a)
      associate (z => work(:, :, 1), zg => work(:, :, 2), w => work(:, :, 3), v => work(:, :, 4))
         call transpose_into(a, w)
         call invert(a, z)
         call gemm('N', 'N', 1.0_dp, z, g, 0.0_dp, zg)
         call gemm('N', 'N', 1.0_dp, h, zg, 1.0_dp, w)
         call invert(w, v)
         call gemm_triangle('N', 'N', 2*shift, zg, v, 0.0_dp, g)
         call gemm('N', 'N', 1.0_dp, h, z, 0.0_dp, w)
         call gemm_triangle('N', 'N', 2*shift, v, w, 0.0_dp, h)
         call transpose_into(v, a)
      end associate
      call mirror('U', g)
      call mirror('U', h)
      a = 2*shift*a
      call add_to_diagonal(1.0_dp, a)
   contains
      subroutine invert(matrix, inverse)
         real(dp), intent(inout) :: matrix(:, :)
         real(dp), intent(out) :: inverse(:, :)

         call set_identity(inverse)
         call eliminate(matrix, pivots(:n))
         call divide(matrix, pivots(:n), inverse)
      end subroutine invert
   end subroutine transform_to_discrete

   !> The geometric mean of the moduli of the closed loop's poles, from the determinant of the Hamiltonian matrix.
   subroutine find_mean_rate(n, a, g, h, hamiltonian, pivots, rate)
      integer, intent(in) :: n
      real(dp), intent(in) :: a(n, n), g(n, n), h(n, n)
      real(dp), intent(out) :: hamiltonian(2*n, 2*n), rate
      integer, intent(out) :: pivots(2*n)
      integer :: j

      hamiltonian(:n, :n) = a
      hamiltonian(:n, n + 1:) = g
      hamiltonian(n + 1:, :n) = -h
      call transpose_into(a, hamiltonian(n + 1:, n + 1:))
      call eliminate(hamiltonian, pivots)
      rate = 0
      do j = 1, 2*n
         rate = rate + log(abs(hamiltonian(j, j)))
      end do
      rate = exp(rate/(2*n))
   end subroutine find_mean_rate

   subroutine iterate(a, g, h, w, y, next, half, pivots, converged)
      real(dp), contiguous, intent(inout) :: a(:, :), g(:, :), h(:, :)
      real(dp), contiguous, intent(out) :: w(:, :), y(:, :), next(:, :), half(:, :)
      integer, intent(out) :: pivots(:)
      logical, intent(out) :: converged
      real(dp) :: rest
      integer :: step

      do step = 1, most_steps
         call gemm('N', 'N', 1.0_dp, g, h, 0.0_dp, w)
         call add_to_diagonal(1.0_dp, w)
         call eliminate(w, pivots)
         y = a
         call divide(w, pivots, y)
         call gemm('N', 'N', 1.0_dp, h, y, 0.0_dp, half)
         call gemm_triangle('T', 'N', 1.0_dp, a, half, 1.0_dp, h)
         call mirror('U', h)
         call gemm('N', 'N', 1.0_dp, a, y, 0.0_dp, next)
         rest = largest(next)
         if (.not. rest > decayed) exit
         y = g
         call divide(w, pivots, y)
         call gemm('N', 'N', 1.0_dp, a, y, 0.0_dp, half)
         call gemm_triangle('N', 'T', 1.0_dp, half, a, 1.0_dp, g)
         call mirror('U', g)
         a = next
      end do
      converged = rest <= decayed .and. is_finite(largest(h))
   end subroutine iterate
end module doubling
