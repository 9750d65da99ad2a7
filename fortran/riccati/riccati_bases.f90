!> Changes of basis for a Riccati equation whose trouble lies in directions that are no axes, so that no units can cure it. The
!> new equation has three words in each entry, so Newton's residuals are still those of the caller's data.
module riccati_bases
   use closed_loops, only: closed_loop
   use constants, only: dp, eps, status_no_memory, status_ok
   use extended_algebra, only: divide_from_left, extend, multiply_from_left, multiply_from_right, transpose_words, word_precision
   use extended_products, only: reserve_zero
   use norms, only: is_finite, largest
   use rearrange, only: add_to_diagonal, copy, mirror, set_identity
   use riccati_equations, only: riccati_equation
   use storage, only: reserve
   use svd, only: decompose
   implicit none(type, external)
   private
   public :: change_to_subspace_basis, change_to_shifted_basis, transform_symmetric

   !> A smaller cosine is only rounding error. A further change of basis then finds the rest of it.
   real(dp), parameter :: least_cosine = 1e-14_dp
   !> A division that leaves more has not kept the equation.
   real(dp), parameter :: largest_error = eps**2
contains
   !> For a loop of high gain. The upper half of an orthonormal basis of the stable subspace has the cosines c of its angles, and
   !> X has their tangents. So in the basis V sqrt(c) of its singular vectors, no direction of X is larger than one. E is divided
   !> out on the way.
   subroutine change_to_subspace_basis(subspace, equation, changed, status)
      real(dp), intent(in) :: subspace(:, :)
      type(riccati_equation), intent(inout) :: equation
      logical, intent(out) :: changed
      integer, intent(inout) :: status
      real(dp), allocatable :: basis(:, :, :), divisor(:, :, :), upper(:, :), unused(:, :), cosines(:)
      integer :: n, j, outcome

      n = equation%n
      changed = .false.
      call reserve(basis, n, n, 1, status)
      call reserve(upper, n, n, status)
      call reserve(unused, n, n, status)
      call reserve(cosines, n, status)
      if (status == status_no_memory) return
      call copy(subspace(:n, :), upper)
      outcome = status_ok
      call decompose(upper, basis(:, :, 1), cosines, unused, outcome)
      if (outcome == status_no_memory) status = outcome
      if (outcome /= status_ok) return
      do j = 1, n
         basis(:, j, 1) = basis(:, j, 1)*sqrt(max(cosines(j), least_cosine))
      end do
      call extend(basis(:, :, 1), 1, divisor, status)
      if (allocated(equation%e)) call multiply_from_left(equation%e, divisor, 3, status)
      if (allocated(equation%e)) deallocate (equation%e)
      changed = .true.
      call change_states(basis, equation, changed, status)
      call divide_equations(divisor, equation, changed, status)
   end subroutine change_to_subspace_basis

   !> For a stiff loop in continuous time. The equations are divided by its A - s E, with s midway between its rates on a
   !> logarithmic scale. A slow pole is then a small entry of A, and a fast one a small entry of E, and each is only the square
   !> root of the stiffness. x comes along.
   subroutine change_to_shifted_basis(loop, equation, x, changed, status)
      type(closed_loop), intent(in) :: loop
      type(riccati_equation), intent(inout) :: equation
      real(dp), allocatable, intent(inout) :: x(:, :, :)
      logical, intent(out) :: changed
      integer, intent(inout) :: status
      real(dp), allocatable :: divisor(:, :, :)
      real(dp) :: fastest, slowest, rate
      integer :: j

      fastest = 0
      slowest = huge(slowest)
      do j = 1, equation%n
         associate (pole => loop%owner%form%eigenvalues(j, :))
            rate = abs(cmplx(pole(1), pole(2), dp))/pole(3)
         end associate
         fastest = max(fastest, rate)
         slowest = min(slowest, rate)
      end do
      if (.not. allocated(equation%e)) call make_identity(equation%n, equation%e, status)
      call extend(loop%a, 1, divisor, status)
      changed = status /= status_no_memory
      if (.not. changed) return
      ! A slow pole that rounding has hidden is likely to be slower still.
      divisor(:, :, 1) = divisor(:, :, 1) - sqrt(fastest)*sqrt(max(slowest, eps**1.5_dp*fastest))*equation%e(:, :, 1)
      call divide_equations(divisor, equation, changed, status)
      call transform_symmetric(divisor, 2, x, status)
   end subroutine change_to_shifted_basis

   !> x = t' x t, in so many words.
   subroutine transform_symmetric(t, words, x, status)
      real(dp), allocatable, intent(in) :: t(:, :, :)
      integer, intent(in) :: words
      real(dp), allocatable, intent(inout) :: x(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: turned(:, :, :), kept(:, :, :)
      integer :: word

      call transpose_words(t, turned, status)
      call multiply_from_right(x, t, 3, status)
      call multiply_from_left(turned, x, 3, status)
      if (status /= status_no_memory) call reserve(kept, size(x, 1), size(x, 2), words, status)
      if (status == status_no_memory) return
      do word = 1, words
         call copy(x(:, :, word), kept(:, :, word))
         call mirror('U', kept(:, :, word))
      end do
      call move_alloc(kept, x)
   end subroutine transform_symmetric

   !> The old state is the basis times the new one. E is left to the caller.
   subroutine change_states(basis, equation, is_kept, status)
      real(dp), allocatable, intent(in) :: basis(:, :, :)
      type(riccati_equation), intent(inout) :: equation
      logical, intent(inout) :: is_kept
      integer, intent(inout) :: status
      real(dp), allocatable :: with_inputs(:, :, :)

      associate (n => equation%n)
         call reserve_zero(with_inputs, n + equation%m, n + equation%m, 1, status)
         if (status == status_no_memory) return
         call add_to_diagonal(1.0_dp, with_inputs(:, :, 1))
         call copy(basis(:, :, 1), with_inputs(:n, :n, 1))
      end associate
      call multiply_from_right(equation%plant, with_inputs, 3, status)
      call transform_symmetric(with_inputs, 3, equation%weights, status)
      if (.not. allocated(equation%right)) call make_identity(equation%n, equation%right, status)
      call divide_all_words(basis, equation%right, is_kept, status)
   end subroutine change_states

   subroutine divide_equations(divisor, equation, is_kept, status)
      real(dp), allocatable, intent(in) :: divisor(:, :, :)
      type(riccati_equation), intent(inout) :: equation
      logical, intent(inout) :: is_kept
      integer, intent(inout) :: status

      if (.not. allocated(equation%left)) call make_identity(equation%n, equation%left, status)
      if (.not. allocated(equation%right)) call make_identity(equation%n, equation%right, status)
      call divide_all_words(divisor, equation%left, is_kept, status)
      call divide_all_words(divisor, equation%plant, is_kept, status)
      if (allocated(equation%e)) call divide_all_words(divisor, equation%e, is_kept, status)
   end subroutine divide_equations

   subroutine divide_all_words(divisor, a, is_kept, status)
      real(dp), allocatable, intent(in) :: divisor(:, :, :)
      real(dp), allocatable, intent(inout) :: a(:, :, :)
      logical, intent(inout) :: is_kept
      integer, intent(inout) :: status
      real(dp), allocatable :: quotient(:, :, :)
      real(dp) :: error

      if (status /= status_no_memory) call reserve_zero(quotient, size(a, 1), size(a, 2), 3, status)
      is_kept = is_kept .and. status /= status_no_memory
      if (.not. is_kept) return
      quotient(:, :, :size(a, 3)) = a
      call divide_from_left(divisor, quotient, word_precision**3, error, status)
      call move_alloc(quotient, a)
      is_kept = error <= largest_error .and. is_finite(largest(a(:, :, 1)))
   end subroutine divide_all_words

   subroutine make_identity(n, a, status)
      integer, intent(in) :: n
      real(dp), allocatable, intent(out) :: a(:, :, :)
      integer, intent(inout) :: status

      call reserve(a, n, n, 1, status)
      if (status /= status_no_memory) call set_identity(a(:, :, 1))
   end subroutine make_identity
end module riccati_bases
