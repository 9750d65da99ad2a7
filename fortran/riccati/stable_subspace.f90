!> A first solution from an ordered Schur form of the extended pencil (Van Dooren, SIAM J. Sci. Stat. Comput. 2, 1981).
!> It inverts neither R nor A, and asks nothing of Q, but takes several times as long as doubling.
module stable_subspace
   use blas, only: gemm
   use boundary, only: inward_distance
   use constants, only: dp, status_no_memory, status_ok
   use lu, only: solve_linear
   use norms, only: is_finite, largest
   use owned_forms, only: compute_owned_form, owned_form
   use qr, only: apply_reflectors, factorize
   use rearrange, only: add_transpose, copy, set_identity, transpose_into
   use reordering, only: reorder_form
   use riccati_equations, only: riccati_equation
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_stable_subspace, solve_by_subspace, find_hamiltonian_form, estimate_hamiltonian_eigenvalues
contains
   !> The n orthonormal columns of `basis` span the subspace of the n most stable eigenvalues, as far as those can be parted from
   !> the others. It is undefined unless it is `found`.
   subroutine find_stable_subspace(equation, basis, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(out) :: basis(:, :)
      logical, intent(out) :: found
      integer, intent(inout) :: status
      type(owned_form), target :: owner
      real(dp), allocatable :: leading(:), inward(:)
      integer :: n, j, outcome

      n = equation%n
      call find_hamiltonian_form(equation, owner, found, status)
      call reserve(leading, 2*n, status)
      call reserve(inward, 2*n, status)
      call reserve(basis, 2*n, n, status)
      found = found .and. status /= status_no_memory
      if (.not. found) return
      associate (values => owner%form%eigenvalues)
         inward(:) = inward_distance(cmplx(values(:, 1), values(:, 2), dp), values(:, 3), equation%discrete)
         inward(:) = inward/max(values(:, 3), tiny(inward))
      end associate
      do j = 1, 2*n
         leading(j) = merge(1, 0, count(inward > inward(j)) < n)
      end do
      outcome = status_ok
      call reorder_form(owner%form, leading, outcome)
      if (outcome == status_no_memory) status = outcome
      found = status /= status_no_memory
      call copy(owner%form%z(:, :n), basis)
   end subroutine find_stable_subspace

   !> The X for which [I; X E] spans the subspace. It is not finite if there is none.
   subroutine solve_by_subspace(equation, basis, x, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: basis(:, :)
      real(dp), contiguous, intent(out) :: x(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: states(:, :)
      integer :: n

      n = equation%n
      call reserve(states, n, n, status)
      if (status == status_no_memory) return
      call copy(basis(:n, :), states)
      if (allocated(equation%e)) call gemm('N', 'N', 1.0_dp, equation%e(:, :, 1), basis(:n, :), 0.0_dp, states)
      call transpose_into(basis(n + 1:, :), x)
      call solve_linear('T', states, x, status)
      call add_transpose(0.5_dp, x)
   end subroutine solve_by_subspace

   subroutine find_hamiltonian_form(equation, owner, found, status)
      type(riccati_equation), intent(in) :: equation
      type(owned_form), target, intent(out) :: owner
      logical, intent(out) :: found
      integer, intent(inout) :: status
      real(dp), allocatable :: both(:, :)

      call find_hamiltonian_pencil(equation, both, status)
      found = status /= status_no_memory
      associate (n => equation%n, m => equation%m)
         if (found) call compute_owned_form(both(m + 1:, :2*n), both(m + 1:, 2*n + 1:), owner, found, status)
      end associate
   end subroutine find_hamiltonian_form

   !> The same eigenvalues from those of (F - shift G) \ G, for a third of the cost of QZ. Those far from the shift lose digits.
   subroutine estimate_hamiltonian_eigenvalues(equation, shift, eigenvalues, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: shift
      real(dp), allocatable, intent(out) :: eigenvalues(:, :)
      logical, intent(out) :: found
      integer, intent(inout) :: status
      type(owned_form), target :: owner
      real(dp), allocatable :: both(:, :), shifted(:, :), quotient(:, :)

      found = .false.
      associate (n => equation%n, m => equation%m)
         call find_hamiltonian_pencil(equation, both, status)
         call reserve(shifted, 2*n, 2*n, status)
         call reserve(quotient, 2*n, 2*n, status)
         call reserve(eigenvalues, 2*n, 3, status)
         if (status == status_no_memory) return
         call copy(both(m + 1:, 2*n + 1:), quotient)
         shifted(:, :) = both(m + 1:, :2*n) - shift*quotient
      end associate
      call solve_linear('N', shifted, quotient, status)
      if (is_finite(largest(quotient))) call compute_owned_form(quotient, owner=owner, found=found, status=status)
      if (.not. found) return
      associate (re => owner%form%eigenvalues(:, 1), im => owner%form%eigenvalues(:, 2))
         eigenvalues(:, 3) = re**2 + im**2
         eigenvalues(:, 1) = re + shift*eigenvalues(:, 3)
         eigenvalues(:, 2) = -im
      end associate
   end subroutine estimate_hamiltonian_eigenvalues

   !> Below its first m rows, `both` gets [F G] for the pencil of order 2n whose eigenvalues are the closed loop's poles and their
   !> mirror images. It is what an orthogonal transformation leaves of the conditions on the state, the costate and the input:
   !>
   !>    continuous:  [A 0 B; -Q -A' -S; S' B' R] - s [E 0 0; 0 E' 0; 0 0 0]
   !>    discrete:    [A 0 B; -Q  E' -S; S' 0  R] - z [E 0 0; 0 A' 0; 0 -B' 0]
   subroutine find_hamiltonian_pencil(equation, both, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), allocatable, intent(out) :: both(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: of_input(:, :), tau(:)
      integer :: n, m, with_a, with_e

      n = equation%n
      m = equation%m
      call reserve(both, 2*n + m, 4*n, status)
      call reserve(of_input, 2*n + m, m, status)
      call reserve(tau, m, status)
      if (status == status_no_memory) return
      both(:, :) = 0
      both(:n, :n) = equation%plant(:, :n, 1)
      both(n + 1:, :n) = -equation%weights(:, :n, 1)
      of_input(:n, :) = equation%plant(:, n + 1:, 1)
      of_input(n + 1:, :) = -equation%weights(:, n + 1:, 1)
      call set_identity(both(:n, 2*n + 1:3*n))
      if (allocated(equation%e)) both(:n, 2*n + 1:3*n) = equation%e(:, :, 1)
      with_a = merge(3*n, n, equation%discrete)
      with_e = merge(n, 3*n, equation%discrete)
      call transpose_into(both(:n, 2*n + 1:3*n), both(n + 1:2*n, with_e + 1:with_e + n))
      call transpose_into(equation%plant(:, :, 1), both(n + 1:, with_a + 1:with_a + n))
      if (.not. equation%discrete) both(n + 1:, n + 1:2*n) = -both(n + 1:, n + 1:2*n)
      if (m > 0) call factorize(2*n + m, of_input, tau, status)
      call apply_reflectors(of_input, tau, both, status, transposed=.true.)
   end subroutine find_hamiltonian_pencil
end module stable_subspace
