!> Why an equation has no stabilizing solution. Eigenvalues only name the suspects. A mode is blamed once the module null_points
!> has shown one of these matrices to be singular at it, to within the last bits of the data:
!>
!>    [A' - z E'; B']                   no input reaches the mode (Hautus's test)
!>    [A - z E, B; Q, S; S', R]         the mode costs nothing, and lies on the boundary
!>    the whole Hamiltonian pencil      on the boundary. With semidefinite weights it is singular there only in the two ways above.
module obstacles
   use blas, only: gemm
   use boundary, only: inward_distance, onto_boundary, point_of_rest
   use constants, only: dp, eps, status_marginal, status_no_memory, status_ok, status_unreachable
   use definiteness, only: is_semidefinite
   use norms, only: is_finite, largest
   use null_points, only: along_boundary, anywhere_unstable, find_null_point, nowhere
   use owned_forms, only: compute_owned_form, owned_form
   use random_numbers, only: fill_uniformly
   use rearrange, only: copy, set_identity, transpose_into
   use riccati_equations, only: riccati_equation
   use stable_subspace, only: estimate_hamiltonian_eigenvalues, find_hamiltonian_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_obstacle

   !> Each suspect costs a QR factorization or more.
   integer, parameter :: most_suspects = 3
   !> Rounding scatters an eigenvalue of multiplicity four by eps^(1/4) of its size, and Newton's method stops as far from it.
   real(dp), parameter :: scatter = 1e-2_dp
   !> In discrete time, where no pattern of poles is likely to have one.
   real(dp), parameter :: arbitrary_point = -exp(-0.5_dp)

   type :: suspects
      integer :: count = 0
      complex(dp) :: points(most_suspects) = 0
      real(dp) :: scores(most_suspects) = 0
      logical :: with_real_points = .true.
   end type suspects
contains
   !> The status becomes status_unreachable or status_marginal if a mode is to blame. `poles` are the eigenvalues of a closed loop
   !> that has converged or is stable, in which such a mode can only lie near the boundary.
   subroutine find_obstacle(equation, mode, status, poles)
      type(riccati_equation), intent(in) :: equation
      complex(dp), intent(inout) :: mode
      integer, intent(inout) :: status
      real(dp), intent(in), optional :: poles(:, :)
      type(owned_form), target :: plant, hamiltonian
      type(suspects) :: unreachable, marginal
      real(dp), allocatable :: estimates(:, :)
      logical :: found

      if (present(poles)) then
         marginal = near_boundary(poles, equation%discrete)
         call test_reach(equation, marginal, mode, status)
         call test_boundary(equation, marginal, mode, status)
         return
      end if
      call find_form(equation, equation%plant(:, :equation%n, 1), plant, found, status)
      if (.not. found) return
      call find_unmoved_modes(equation, plant%form%eigenvalues, unreachable, status)
      call test_reach(equation, unreachable, mode, status)
      ! The Hamiltonian pencil costs far more, and has each mode of the plant twice, which scatters it further.
      if (status == status_ok) call test_boundary(equation, near_boundary(plant%form%eigenvalues, equation%discrete), mode, status)
      if (status /= status_ok) return
      ! In discrete time its form takes QZ as a rule, so estimates come first.
      if (equation%discrete) call estimate_hamiltonian_eigenvalues(equation, arbitrary_point, estimates, found, status)
      if (equation%discrete .and. found) call test_complex_points(estimates)
      if (status /= status_ok) return
      call find_hamiltonian_form(equation, hamiltonian, found, status)
      if (found) call test_complex_points(hamiltonian%form%eigenvalues)
   contains
      subroutine test_complex_points(eigenvalues)
         real(dp), intent(in) :: eigenvalues(:, :)

         marginal = near_boundary(eigenvalues, equation%discrete)
         marginal%with_real_points = .false.
         call test_boundary(equation, marginal, mode, status)
      end subroutine test_complex_points
   end subroutine find_obstacle

   subroutine test_reach(equation, chosen, mode, status)
      type(riccati_equation), intent(in) :: equation
      type(suspects), intent(in) :: chosen
      complex(dp), intent(inout) :: mode
      integer, intent(inout) :: status
      real(dp), allocatable :: f(:, :), g(:, :)

      associate (n => equation%n, m => equation%m)
         call reserve(f, n + m, n, status)
         call reserve(g, n + m, n, status)
         if (status /= status_ok) return
         call transpose_into(equation%plant(:, :, 1), f)
         g(:, :) = 0
         call set_identity(g(:n, :))
         if (allocated(equation%e)) call transpose_into(equation%e(:, :, 1), g(:n, :))
      end associate
      if (has_null_point(f, g, equation%discrete, anywhere_unstable, chosen, mode, status)) status = status_unreachable
   end subroutine test_reach

   !> The columns are those of the state, the input and the costate.
   subroutine test_boundary(equation, chosen, mode, status)
      type(riccati_equation), intent(in) :: equation
      type(suspects), intent(in) :: chosen
      complex(dp), intent(inout) :: mode
      integer, intent(inout) :: status
      real(dp), allocatable :: f(:, :), g(:, :)
      complex(dp) :: anywhere
      integer :: n, m, columns
      logical :: everywhere

      n = equation%n
      m = equation%m
      call reserve(f, 2*n + m, 2*n + m, status)
      call reserve(g, 2*n + m, 2*n + m, status)
      if (status /= status_ok) return
      f(:, :) = 0
      g(:, :) = 0
      call copy(equation%plant(:, :, 1), f(:n, :n + m))
      call copy(equation%weights(:, :, 1), f(n + 1:, :n + m))
      call set_identity(g(:n, :n))
      if (allocated(equation%e)) call copy(equation%e(:, :, 1), g(:n, :n))
      if (equation%discrete) then
         call transpose_into(g(:n, :n), f(n + 1:2*n, n + m + 1:))
         call transpose_into(equation%plant(:, :, 1), g(n + 1:, n + m + 1:))
      else
         call transpose_into(equation%plant(:, :, 1), f(n + 1:, n + m + 1:))
         call transpose_into(g(:n, :n), g(n + 1:2*n, n + m + 1:))
         g(n + 1:, :) = -g(n + 1:, :)
      end if
      columns = merge(n + m, 2*n + m, is_semidefinite(equation%weights(:, :, 1), sqrt(eps), status))
      if (.not. has_null_point(f(:, :columns), g(:, :columns), equation%discrete, along_boundary, chosen, mode, status)) return
      ! With a singular R the pencil can be singular at every point, and then has no modes.
      everywhere = .false.
      anywhere = arbitrary_point
      if (equation%discrete) call find_null_point(f(:, :columns), g(:, :columns), .true., nowhere, anywhere, everywhere, status)
      if (status == status_ok .and. .not. everywhere) status = status_marginal
   end subroutine test_boundary

   !> The real points of the boundary come first, since the zeros of a model can hold a mode exactly there.
   logical function has_null_point(f, g, discrete, freedom, chosen, mode, status) result(found)
      real(dp), intent(in) :: f(:, :), g(:, :)
      logical, intent(in) :: discrete
      integer, intent(in) :: freedom
      type(suspects), intent(in) :: chosen
      complex(dp), intent(inout) :: mode
      integer, intent(inout) :: status
      integer :: k

      found = .false.
      do k = 1, merge(merge(2, 1, discrete), 0, chosen%with_real_points)
         mode = merge(3 - 2*k, 0, discrete)
         call find_null_point(f, g, discrete, nowhere, mode, found, status)
         if (found) return
      end do
      do k = 1, chosen%count
         mode = chosen%points(k)
         call find_null_point(f, g, discrete, freedom, mode, found, status)
         mode = cmplx(real(mode), abs(aimag(mode)), dp)
         if (found) return
      end do
   end function has_null_point

   subroutine find_form(equation, a, owner, found, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: a(:, :)
      type(owned_form), target, intent(out) :: owner
      logical, intent(out) :: found
      integer, intent(inout) :: status

      if (allocated(equation%e)) then
         call compute_owned_form(a, equation%e(:, :, 1), owner, found, status)
      else
         call compute_owned_form(a, owner=owner, found=found, status=status)
      end if
   end subroutine find_form

   !> The modes that are not stable, and that a random feedback moves least.
   subroutine find_unmoved_modes(equation, modes, chosen, status)
      type(riccati_equation), intent(in) :: equation
      real(dp), intent(in) :: modes(:, :)
      type(suspects), intent(out) :: chosen
      integer, intent(inout) :: status
      type(owned_form), target :: moved
      real(dp), allocatable :: a(:, :), gain(:, :), draws(:)
      real(dp) :: distance
      complex(dp) :: z
      integer :: n, j, k
      logical :: found

      n = equation%n
      found = .false.
      do k = 1, n
         found = found .or. may_be_unstable(value_of(modes, k))
      end do
      if (.not. found) return
      call reserve(a, n, n, status)
      call reserve(gain, equation%m, n, status)
      call reserve(draws, n*equation%m, status)
      if (status == status_no_memory) return
      call copy(equation%plant(:, :n, 1), a)
      call fill_uniformly(draws)
      do j = 1, equation%m
         gain(j, :) = draws((j - 1)*n + 1:j*n)*(largest(a)/sqrt(real(n, dp)))
         gain(j, :) = gain(j, :)/max(largest(equation%plant(:, n + j:n + j, 1)), sqrt(tiny(eps)))
      end do
      call gemm('N', 'N', 1.0_dp, equation%plant(:, n + 1:, 1), gain, 1.0_dp, a)
      call find_form(equation, a, moved, found, status)
      do k = 1, merge(n, 0, found)
         z = value_of(modes, k)
         if (.not. may_be_unstable(z)) cycle
         distance = huge(distance)
         do j = 1, n
            if (abs(value_of(moved%form%eigenvalues, j) - z) < distance) distance = abs(value_of(moved%form%eigenvalues, j) - z)
         end do
         distance = (distance + max(0.0_dp, inward_distance(z, 1.0_dp, equation%discrete)))/rate_of(z, equation%discrete)
         if (inward_distance(z, 1.0_dp, equation%discrete) > 0) z = onto_boundary(z, equation%discrete)
         call consider(z, distance, chosen)
      end do
   contains
      !> One of a conjugate pair stands for both.
      pure logical function may_be_unstable(mode)
         complex(dp), intent(in) :: mode
         may_be_unstable = aimag(mode) >= 0 .and. &
                           inward_distance(mode, 1.0_dp, equation%discrete) <= scatter*rate_of(mode, equation%discrete)
      end function may_be_unstable
   end subroutine find_unmoved_modes

   !> The points of the boundary that are nearest to complex eigenvalues, for their size.
   pure type(suspects) function near_boundary(eigenvalues, discrete) result(chosen)
      real(dp), intent(in) :: eigenvalues(:, :)
      logical, intent(in) :: discrete
      complex(dp) :: z
      integer :: k

      do k = 1, size(eigenvalues, 1)
         z = value_of(eigenvalues, k)
         if (.not. aimag(z) > 0) cycle
         call consider(onto_boundary(z, discrete), abs(inward_distance(z, 1.0_dp, discrete))/rate_of(z, discrete), chosen)
      end do
   end function near_boundary

   !> Keeps the points with the lowest scores, in rising order.
   pure subroutine consider(point, score, chosen)
      complex(dp), intent(in) :: point
      real(dp), intent(in) :: score
      type(suspects), intent(inout) :: chosen
      integer :: place, k

      if (.not. (score <= scatter .and. is_finite(abs(point)))) return
      place = 1 + count(chosen%scores(:chosen%count) <= score)
      if (place > most_suspects) return
      chosen%count = min(chosen%count + 1, most_suspects)
      do k = chosen%count, place + 1, -1
         chosen%points(k) = chosen%points(k - 1)
         chosen%scores(k) = chosen%scores(k - 1)
      end do
      chosen%points(place) = point
      chosen%scores(place) = score
   end subroutine consider

   !> The distance from the point of rest.
   pure real(dp) function rate_of(point, discrete)
      complex(dp), intent(in) :: point
      logical, intent(in) :: discrete
      rate_of = max(abs(point - point_of_rest(discrete)), tiny(eps))
   end function rate_of

   !> An infinite one is not finite.
   pure complex(dp) function value_of(eigenvalues, k)
      real(dp), intent(in) :: eigenvalues(:, :)
      integer, intent(in) :: k
      value_of = cmplx(eigenvalues(k, 1)/eigenvalues(k, 3), eigenvalues(k, 2)/eigenvalues(k, 3), dp)
   end function value_of
end module obstacles
