!> The inverse of an equation's operator and its adjoint, in the caller's basis: transform, solve, transform back.
module inverse_operators
   use blas, only: gemm
   use change_of_basis, only: transform
   use constants, only: dp, status_no_memory
   use pencil_sizes, only: pencil_size
   use rearrange, only: reverse, reverse_columns, reverse_rows
   use schur_forms, only: schur_form
   use solvability, only: test_singularity
   use storage, only: reserve
   use sylvester_terms, only: sylvester_term
   use triangular_lyapunov, only: solve_symmetric, solve_unsymmetric
   use triangular_pencils, only: norm_bound, operator_terms, prepare_pencil, reserve_solver_workspace, triangular_pencil
   implicit none(type, external)
   private
   public :: inverse_operator, prepare_inverse, prepare_sylvester_inverse, apply_inverse, apply_inverse_to_product
   public :: test_operator, is_sylvester, forward_norm, forward_power

   integer, parameter, public :: direct = 1, adjoint = 2, left = 1
   !> The most columns in a factor of a low-rank right-hand side.
   integer, parameter, public :: largest_rank = 4

   !> One direction, on one side of X. With a right-hand side C the solution is after solve(before' C before) after'.
   type :: direction
      type(triangular_pencil) :: pencil
      real(dp), pointer, contiguous :: before(:, :) => null(), after(:, :) => null()
   end type direction

   !> It inverts the scaled operator: see forward_power.
   type :: inverse_operator
      !> The index of the side right of X. A Lyapunov operator has the left one there too.
      integer :: right = left
      type(schur_form) :: forms(2)
      !> By direction and side.
      type(direction) :: directions(2, 2)
      !> Whether SLICOT's estimates may take their steering steps in single precision.
      logical :: steers_in_single = .false.
      real(dp), allocatable :: solver_work(:, :), half_product(:, :), thin(:, :)
   end type inverse_operator
contains
   !> Prepares the first `directions` directions of a Lyapunov operator that is still empty.
   subroutine prepare_inverse(form, discrete, transposed, directions, unsymmetric_too, inverse, status, size)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete, transposed, unsymmetric_too
      integer, intent(in) :: directions
      type(inverse_operator), intent(inout) :: inverse
      integer, intent(inout) :: status
      type(pencil_size), intent(in), optional :: size

      inverse%forms(left) = form
      call prepare_side(form, discrete, transposed, inverse%directions(:directions, left), status, size)
      call reserve_workspace(directions, unsymmetric_too, inverse, status)
   end subroutine prepare_inverse

   !> The same with a pencil of its own on each side of X.
   subroutine prepare_sylvester_inverse(forms, discrete, transposed, directions, sizes, inverse, status)
      type(schur_form), intent(in) :: forms(2)
      logical, intent(in) :: discrete, transposed(2)
      integer, intent(in) :: directions
      type(pencil_size), intent(in) :: sizes(2)
      type(inverse_operator), intent(out) :: inverse
      integer, intent(inout) :: status
      integer :: side

      inverse%right = 2
      inverse%forms = forms
      do side = 1, 2
         call prepare_side(forms(side), discrete, transposed(side), inverse%directions(:directions, side), status, sizes(side))
      end do
      call reserve_workspace(directions, .true., inverse, status)
   end subroutine prepare_sylvester_inverse

   subroutine prepare_side(form, discrete, transposed, ways, status, chosen_size)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete, transposed
      type(direction), intent(inout) :: ways(:)
      integer, intent(inout) :: status
      type(pencil_size), intent(in), optional :: chosen_size
      logical :: flipped
      integer :: k

      do k = 1, size(ways)
         flipped = transposed .eqv. k == direct
         call prepare_pencil(form, discrete, flipped, ways(k)%pencil, status, chosen_size)
         ways(k)%before => form%z
         ways(k)%after => form%q
         if (flipped) ways(k)%before => form%q
         if (flipped) ways(k)%after => form%z
      end do
   end subroutine prepare_side

   subroutine reserve_workspace(directions, unsymmetric_too, inverse, status)
      integer, intent(in) :: directions
      logical, intent(in) :: unsymmetric_too
      type(inverse_operator), intent(inout) :: inverse
      integer, intent(inout) :: status

      if (status == status_no_memory) return
      associate (n => inverse%forms(left)%n, m => inverse%forms(inverse%right)%n)
         call reserve_solver_workspace(inverse%directions(direct, left)%pencil, inverse%directions(direct, inverse%right)%pencil, &
                                       unsymmetric_too, inverse%solver_work, status)
         if (associated(inverse%forms(left)%q)) call reserve(inverse%half_product, n, m, status)
         if (directions > 1) call reserve(inverse%thin, max(n, m), 2*largest_rank, status)
      end associate
   end subroutine reserve_workspace

   pure logical function is_sylvester(inverse)
      type(inverse_operator), intent(in) :: inverse
      is_sylvester = inverse%right /= left
   end function is_sylvester

   !> The power of two that has been divided out of the operator.
   pure integer function forward_power(inverse)
      type(inverse_operator), intent(in) :: inverse
      forward_power = inverse%directions(direct, left)%pencil%size%operator_power
   end function forward_power

   !> A bound on the norm of what is left of it.
   pure real(dp) function forward_norm(inverse)
      type(inverse_operator), intent(in) :: inverse
      forward_norm = norm_bound(inverse%directions(direct, left)%pencil, inverse%directions(direct, inverse%right)%pencil)
   end function forward_norm

   !> The test of the eigenvalues: see test_singularity.
   subroutine test_operator(inverse, report, singular, status)
      type(inverse_operator), intent(in) :: inverse
      real(dp), contiguous, intent(inout) :: report(:)
      logical, intent(out) :: singular
      integer, intent(inout) :: status

      if (is_sylvester(inverse)) then
         call test_singularity(inverse%forms(left), inverse%directions(direct, left)%pencil, report, singular, status, &
                               inverse%forms(inverse%right), inverse%directions(direct, inverse%right)%pencil)
      else
         call test_singularity(inverse%forms(left), inverse%directions(direct, left)%pencil, report, singular, status)
      end if
   end subroutine test_operator

   !> Overwrites the right-hand side w, given in full, with the solution.
   subroutine apply_inverse(inverse, which, symmetric, w)
      type(inverse_operator), intent(inout) :: inverse
      integer, intent(in) :: which
      logical, intent(in) :: symmetric
      real(dp), contiguous, intent(inout) :: w(:, :)

      associate (rows => inverse%directions(which, left), columns => inverse%directions(which, inverse%right))
         if (associated(rows%before)) call transform('T', rows%before, columns%before, symmetric, w, inverse%half_product)
      end associate
      call solve_and_transform_back(inverse, which, symmetric, w)
   end subroutine apply_inverse

   !> The same for the right-hand side f g', whose transformation is of order n^2.
   subroutine apply_inverse_to_product(inverse, which, symmetric, f, g, w)
      type(inverse_operator), intent(inout) :: inverse
      integer, intent(in) :: which
      logical, intent(in) :: symmetric
      real(dp), intent(in) :: f(:, :), g(:, :)
      real(dp), contiguous, intent(inout) :: w(:, :)

      associate (rows => inverse%directions(which, left), columns => inverse%directions(which, inverse%right), &
                 rotated_f => inverse%thin(:size(f, 1), :size(f, 2)), &
                 rotated_g => inverse%thin(:size(g, 1), size(f, 2) + 1:2*size(f, 2)))
         if (associated(rows%before)) then
            call gemm('T', 'N', 1.0_dp, rows%before, f, 0.0_dp, rotated_f)
            call gemm('T', 'N', 1.0_dp, columns%before, g, 0.0_dp, rotated_g)
            call gemm('N', 'T', 1.0_dp, rotated_f, rotated_g, 0.0_dp, w)
         else
            call gemm('N', 'T', 1.0_dp, f, g, 0.0_dp, w)
         end if
      end associate
      call solve_and_transform_back(inverse, which, symmetric, w)
   end subroutine apply_inverse_to_product

   subroutine solve_and_transform_back(inverse, which, symmetric, w)
      type(inverse_operator), target, intent(inout) :: inverse
      integer, intent(in) :: which
      logical, intent(in) :: symmetric
      real(dp), contiguous, intent(inout) :: w(:, :)
      type(sylvester_term) :: terms(2)

      associate (rows => inverse%directions(which, left), columns => inverse%directions(which, inverse%right))
         call follow_flips(rows%pencil%flipped, columns%pencil%flipped, w)
         call operator_terms(rows%pencil, columns%pencil, terms)
         if (symmetric) then
            call solve_symmetric(terms, rows%pencil%cuts(:rows%pencil%tiles + 1), w, inverse%solver_work)
         else
            call solve_unsymmetric(terms, rows%pencil%cuts(:rows%pencil%tiles + 1), &
                                   columns%pencil%cuts(:columns%pencil%tiles + 1), w, inverse%solver_work)
         end if
         call follow_flips(rows%pencil%flipped, columns%pencil%flipped, w)
         if (associated(rows%after)) call transform('N', rows%after, columns%after, symmetric, w, inverse%half_product)
      end associate
   end subroutine solve_and_transform_back

   pure subroutine follow_flips(rows, columns, w)
      logical, intent(in) :: rows, columns
      real(dp), contiguous, intent(inout) :: w(:, :)

      if (rows .and. columns) then
         call reverse(w)
      else if (rows) then
         call reverse_rows(w)
      else if (columns) then
         call reverse_columns(w)
      end if
   end subroutine follow_flips
end module inverse_operators
