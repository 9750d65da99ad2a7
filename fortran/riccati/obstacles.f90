!> Why an equation has no stabilizing solution. These tests run only once none has been found, so they may be generous.
module obstacles
   use blas, only: gemm
   use constants, only: dp, eps, status_no_memory, status_ok
   use norms, only: largest
   use owned_forms, only: compute_owned_form, owned_form
   use products_driver, only: find_singular_values
   use rearrange, only: copy, set_identity
   use reordering, only: reorder_form
   use riccati_equations, only: riccati_equation
   use schur_forms, only: read_eigenvalues, schur_form
   use stable_subspace, only: find_hamiltonian_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_unreachable_mode, find_boundary_mode

   !> Rounding scatters an eigenvalue of multiplicity four by eps^(1/4) of the norm. Those within this share form a cluster.
   real(dp), parameter :: scatter = 1e-3_dp
   !> The mean of a cluster is accurate, and counts as on the boundary within this share of the norm.
   real(dp), parameter :: on_boundary = 1e-10_dp
   !> An input that acts on a mode by less than this would need an X of 1 / eps.
   real(dp), parameter :: out_of_reach = 1e-7_dp
contains
   !> A mode that is not stable and is out of the input's reach, by Hautus's test: the rank of [A - z E, B]. Each
   !> cluster is moved to the end of the Schur form, where the test is on its own few rows.
   subroutine find_unreachable_mode(equation, mode, found, status)
      type(riccati_equation), intent(in) :: equation
      complex(dp), intent(out) :: mode
      logical, intent(out) :: found
      integer, intent(inout) :: status
      type(owned_form), target :: owner
      real(dp), allocatable :: e(:, :), b(:, :), poles(:, :), leading(:)
      real(dp) :: rate
      complex(dp) :: pole
      integer :: n, k, j, members, outcome, unused

      n = equation%n
      mode = 0
      call reserve(e, n, n, status)
      call reserve(b, n, equation%m, status)
      call reserve(poles, n, 3, status)
      call reserve(leading, n, status)
      found = status /= status_no_memory
      if (.not. found) return
      call set_identity(e)
      if (allocated(equation%e)) call copy(equation%e(:, :, 1), e)
      call compute_owned_form(equation%plant(:, :n, 1), e, owner, found, status)
      if (.not. found) return
      do j = 1, equation%m
         b(:, j) = equation%plant(:, n + j, 1)/max(largest(equation%plant(:, n + j:n + j, 1)), tiny(eps))
      end do
      rate = rate_of(owner%form, equation%discrete)
      call copy(owner%form%eigenvalues, poles)
      found = .false.
      do k = 1, n
         pole = value_of(poles, k)
         if (aimag(pole) < 0 .or. .not. margin(pole, equation%discrete) <= scatter*rate) cycle
         call mark_others(owner%form%eigenvalues, pole, scatter*rate, leading)
         members = count(leading == 0)
         outcome = status_ok
         call reorder_form(owner%form, leading, outcome)
         if (outcome == status_no_memory) status = outcome
         if (outcome /= status_ok) members = n
         call read_eigenvalues(owner%form, unused, outcome)
         call try(mean_near(poles, pole, scatter*rate))
         if (.not. found) call try(pole)
         if (found .or. status == status_no_memory) return
      end do
   contains
      subroutine try(point)
         complex(dp), intent(in) :: point

         if (margin(point, equation%discrete) > on_boundary*rate) return
         found = reach(owner%form, n - members + 1, b, point, rate, status) <= out_of_reach
         mode = cleaned(point, rate)
      end subroutine try
   end subroutine find_unreachable_mode

   !> The least singular value of [S - z T, Q'B], in the rows and columns from `first` on, with each part at size one.
   real(dp) function reach(form, first, b, point, rate, status)
      type(schur_form), intent(in) :: form
      integer, intent(in) :: first
      real(dp), intent(in) :: b(:, :), rate
      complex(dp), intent(in) :: point
      integer, intent(inout) :: status
      real(dp), allocatable :: parts(:, :), values(:, :)
      real(dp) :: norm
      integer :: k, width, outcome

      reach = huge(reach)
      k = form%n - first + 1
      width = k + size(b, 2)
      call reserve(parts, 2*k, 2*width, status)
      call reserve(values, 2*k, 1, status)
      if (status == status_no_memory .or. k == 0) return
      ! A complex matrix has the singular values of [re -im; im re].
      norm = rate*largest(form%t)
      parts(:, :) = 0
      parts(:k, :k) = (form%s(first:, first:) - real(point)*form%t(first:, first:))/norm
      parts(k + 1:, :k) = -aimag(point)*form%t(first:, first:)/norm
      call gemm('T', 'N', 1.0_dp, form%q(:, first:), b, 0.0_dp, parts(:k, k + 1:width))
      call copy(parts(:k, :width), parts(k + 1:, width + 1:))
      parts(:k, width + 1:width + k) = aimag(point)*form%t(first:, first:)/norm
      outcome = status_ok
      call find_singular_values(parts, values, outcome)
      if (outcome == status_no_memory) status = outcome
      if (outcome == status_ok) reach = values(2*k, 1)
   end function reach

   !> An eigenvalue of the Hamiltonian pencil that lies on the boundary, and so is a pole of every solution's closed loop.
   subroutine find_boundary_mode(equation, mode, found, status)
      type(riccati_equation), intent(in) :: equation
      complex(dp), intent(out) :: mode
      logical, intent(out) :: found
      integer, intent(inout) :: status
      type(owned_form), target :: owner
      real(dp) :: rate, least
      integer :: k

      mode = 0
      call find_hamiltonian_form(equation, 0.0_dp, owner, found, status)
      if (.not. found) return
      rate = rate_of(owner%form, equation%discrete)
      least = huge(least)
      do k = 1, 2*equation%n
         if (.not. abs(margin(value_of(owner%form%eigenvalues, k), equation%discrete)) < least) cycle
         mode = value_of(owner%form%eigenvalues, k)
         least = abs(margin(mode, equation%discrete))
      end do
      found = least <= scatter*rate
      if (.not. found) return
      ! The scattered copies of one eigenvalue are about as far from each other as from the boundary.
      mode = mean_near(owner%form%eigenvalues, mode, min(scatter*rate, max(100*least, sqrt(eps)*100*rate)))
      mode = cleaned(cmplx(real(mode), abs(aimag(mode)), dp), rate)
      mode = merge(mode/max(abs(mode), eps), cmplx(0, aimag(mode), dp), equation%discrete)
   end subroutine find_boundary_mode

   !> The scale of the eigenvalues near the boundary.
   pure real(dp) function rate_of(form, discrete)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete

      rate_of = 1
      if (.not. discrete .and. largest(form%s) > 0) rate_of = largest(form%s)/largest(form%t)
   end function rate_of

   !> An infinite one is not finite.
   pure complex(dp) function value_of(eigenvalues, k)
      real(dp), intent(in) :: eigenvalues(:, :)
      integer, intent(in) :: k
      value_of = cmplx(eigenvalues(k, 1)/eigenvalues(k, 3), eigenvalues(k, 2)/eigenvalues(k, 3), dp)
   end function value_of

   !> The distance from the boundary, which is positive inside.
   pure real(dp) function margin(point, discrete)
      complex(dp), intent(in) :: point
      logical, intent(in) :: discrete
      margin = merge(1 - abs(point), -real(point), discrete)
   end function margin

   !> One for each eigenvalue that is neither near the point nor near its conjugate.
   pure subroutine mark_others(eigenvalues, point, radius, marks)
      real(dp), intent(in) :: eigenvalues(:, :), radius
      complex(dp), intent(in) :: point
      real(dp), intent(out) :: marks(:)
      integer :: k

      do k = 1, size(marks)
         marks(k) = merge(0, 1, min(abs(value_of(eigenvalues, k) - point), abs(value_of(eigenvalues, k) - conjg(point))) <= radius)
      end do
   end subroutine mark_others

   pure complex(dp) function mean_near(eigenvalues, point, radius) result(mean)
      real(dp), intent(in) :: eigenvalues(:, :), radius
      complex(dp), intent(in) :: point
      integer :: k, members

      mean = 0
      members = 0
      do k = 1, size(eigenvalues, 1)
         if (.not. abs(value_of(eigenvalues, k) - point) <= radius) cycle
         mean = mean + value_of(eigenvalues, k)
         members = members + 1
      end do
      mean = mean/members
   end function mean_near

   !> Without the parts that are only rounding errors.
   pure complex(dp) function cleaned(point, rate)
      complex(dp), intent(in) :: point
      real(dp), intent(in) :: rate
      real(dp) :: parts(2)

      parts = [real(point), aimag(point)]
      parts = merge(parts, 0.0_dp, abs(parts) > 1000*eps*rate)
      cleaned = cmplx(parts(1), parts(2), dp)
   end function cleaned
end module obstacles
