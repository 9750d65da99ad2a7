!> The inverse of a Lyapunov operator and its adjoint, in the caller's basis: transform, solve, transform back.
module inverse_operators
   use blas, only: gemm, multiply_by_upper
   use constants, only: dp, status_no_memory
   use rearrange, only: add_transpose, copy, reverse
   use schur_forms, only: schur_form
   use storage, only: reserve
   use triangular_lyapunov, only: reserve_solver_workspace, solve_symmetric, solve_unsymmetric
   use triangular_pencils, only: pencil_size, prepare_pencil, triangular_pencil
   implicit none(type, external)
   private
   public :: inverse_operator, prepare_inverse, apply_inverse, apply_inverse_to_product

   integer, parameter, public :: direct = 1, adjoint = 2
   !> The most columns in a factor of a low-rank right-hand side.
   integer, parameter, public :: largest_rank = 4

   !> One direction. With a right-hand side C its solution is after solve(before' C before) after'.
   type :: direction
      type(triangular_pencil) :: pencil
      real(dp), pointer, contiguous :: before(:, :) => null(), after(:, :) => null()
      !> For the estimator: see zero_signs.
      integer, allocatable :: zero_signs(:)
   end type direction

   !> It inverts the scaled operator: see directions(direct)%pencil%size.
   type :: inverse_operator
      type(schur_form) :: form
      type(direction) :: directions(2)
      real(dp), allocatable :: solver_work(:, :), half_product(:, :), thin(:, :)
   end type inverse_operator
contains
   !> Prepares the first `directions` directions.
   subroutine prepare_inverse(form, discrete, transposed, directions, unsymmetric_too, inverse, status, size)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete, transposed, unsymmetric_too
      integer, intent(in) :: directions
      type(inverse_operator), intent(out) :: inverse
      integer, intent(inout) :: status
      type(pencil_size), intent(in), optional :: size
      logical :: flipped
      integer :: k

      inverse%form = form
      do k = 1, directions
         flipped = transposed .eqv. k == direct
         call prepare_pencil(form, discrete, flipped, inverse%directions(k)%pencil, status, size)
         inverse%directions(k)%before => form%z
         inverse%directions(k)%after => form%q
         if (flipped) inverse%directions(k)%before => form%q
         if (flipped) inverse%directions(k)%after => form%z
      end do
      if (status == status_no_memory) return
      call reserve_solver_workspace(inverse%directions(direct)%pencil, unsymmetric_too, inverse%solver_work, status)
      if (associated(form%q)) call reserve(inverse%half_product, form%n, form%n, status)
      if (directions > 1) call reserve(inverse%thin, form%n, 2*largest_rank, status)
   end subroutine prepare_inverse

   !> Overwrites the right-hand side w, given in full, with the solution.
   subroutine apply_inverse(inverse, which, symmetric, w)
      type(inverse_operator), intent(inout) :: inverse
      integer, intent(in) :: which
      logical, intent(in) :: symmetric
      real(dp), contiguous, intent(inout) :: w(:, :)

      associate (way => inverse%directions(which))
         if (associated(way%before)) call transform('T', way%before, symmetric, w, inverse%half_product)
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

      associate (way => inverse%directions(which), reduced_f => inverse%thin(:, :size(f, 2)), &
                 reduced_g => inverse%thin(:, size(f, 2) + 1:2*size(f, 2)))
         if (associated(way%before)) then
            call gemm('T', 'N', 1.0_dp, way%before, f, 0.0_dp, reduced_f)
            call gemm('T', 'N', 1.0_dp, way%before, g, 0.0_dp, reduced_g)
            call gemm('N', 'T', 1.0_dp, reduced_f, reduced_g, 0.0_dp, w)
         else
            call gemm('N', 'T', 1.0_dp, f, g, 0.0_dp, w)
         end if
      end associate
      call solve_and_transform_back(inverse, which, symmetric, w)
   end subroutine apply_inverse_to_product

   subroutine solve_and_transform_back(inverse, which, symmetric, w)
      type(inverse_operator), intent(inout) :: inverse
      integer, intent(in) :: which
      logical, intent(in) :: symmetric
      real(dp), contiguous, intent(inout) :: w(:, :)

      associate (way => inverse%directions(which))
         if (way%pencil%flipped) call reverse(w)
         if (symmetric) then
            call solve_symmetric(way%pencil, w, inverse%solver_work)
         else
            call solve_unsymmetric(way%pencil, w, inverse%solver_work)
         end if
         if (way%pencil%flipped) call reverse(w)
         if (associated(way%after)) call transform('N', way%after, symmetric, w, inverse%half_product)
      end associate
   end subroutine solve_and_transform_back

   !> w = op(basis) w op(basis)'
   subroutine transform(op, basis, symmetric, w, half)
      character, intent(in) :: op
      real(dp), contiguous, intent(in) :: basis(:, :)
      logical, intent(in) :: symmetric
      real(dp), contiguous, intent(inout) :: w(:, :), half(:, :)
      ! Under this order a triangular product is no faster than a full one.
      integer, parameter :: worthwhile_order = 100
      logical :: split
      integer :: j

      ! A symmetric w is U + U', where U is its upper triangle with half the diagonal.
      split = symmetric .and. size(w, 1) >= worthwhile_order
      if (split) then
         do j = 1, size(w, 1)
            w(j, j) = w(j, j)/2
         end do
         call copy(basis, half)
         call multiply_by_upper(merge('L', 'R', op == 'T'), w, half)
      else if (op == 'T') then
         call gemm('N', 'N', 1.0_dp, w, basis, 0.0_dp, half)
      else
         call gemm('N', 'N', 1.0_dp, basis, w, 0.0_dp, half)
      end if
      if (op == 'T') call gemm('T', 'N', 1.0_dp, basis, half, 0.0_dp, w)
      if (op == 'N') call gemm('N', 'T', 1.0_dp, half, basis, 0.0_dp, w)
      if (symmetric) call add_transpose(merge(1.0_dp, 0.5_dp, split), w)
   end subroutine transform
end module inverse_operators
