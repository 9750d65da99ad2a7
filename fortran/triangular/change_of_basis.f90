!> Takes a right-hand side into the bases of the Schur forms, and a solution back.
module change_of_basis
   use blas, only: gemm, gemm_triangle, multiply_by_upper
   use constants, only: wp => dp
   use rearrange, only: add_transpose, copy, mirror
   implicit none(type, external)
   private
   public :: transform
contains
   !> w = op(basis) w op(right_basis)'. For a symmetric w the two are one.
   subroutine transform(op, basis, right_basis, symmetric, w, half)
      character, intent(in) :: op
      real(wp), contiguous, intent(in) :: basis(:, :), right_basis(:, :)
      logical, intent(in) :: symmetric
      real(wp), contiguous, intent(inout) :: w(:, :), half(:, :)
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
         call gemm('N', 'N', 1.0_wp, w, right_basis, 0.0_wp, half)
      else
         call gemm('N', 'N', 1.0_wp, basis, w, 0.0_wp, half)
      end if
      if (symmetric .and. .not. split) then
         if (op == 'T') call gemm_triangle('T', 'N', 1.0_wp, basis, half, 0.0_wp, w)
         if (op == 'N') call gemm_triangle('N', 'T', 1.0_wp, half, right_basis, 0.0_wp, w)
         call mirror('U', w)
      else
         if (op == 'T') call gemm('T', 'N', 1.0_wp, basis, half, 0.0_wp, w)
         if (op == 'N') call gemm('N', 'T', 1.0_wp, half, right_basis, 0.0_wp, w)
         if (split) call add_transpose(1.0_wp, w)
      end if
   end subroutine transform
end module change_of_basis
