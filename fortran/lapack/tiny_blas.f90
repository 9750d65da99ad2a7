!> The routines of shared_blas, with a short cut for tiny operands. The way to OpenBLAS takes longer than their arithmetic.
module tiny_blas
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_ptr, c_sizeof
   use constants, only: chosen_kernel, kernel_avx2, wp => dp
   use shared_blas, only: shared_gemm, shared_gemv, shared_triangular
   use tiny_kernels, only: divide_tiny, eliminate_tiny, multiply_tiny, tiny_order
   implicit none(type, external)
   private
   public :: gemm, gemv, apply_triangle, eliminates_at_once, divides_at_once
contains
   include 'sections.inc'

   pure logical function is_tiny(rows, columns, inner)
      integer, value, intent(in) :: rows, columns, inner
      is_tiny = max(rows, columns, inner) <= tiny_order .and. min(rows, columns, inner) > 0 .and. chosen_kernel() >= kernel_avx2
   end function is_tiny

   !> c = alpha op(a) op(b) + beta c
   subroutine gemm(transa, transb, alpha, a, b, beta, c)
      character, intent(in) :: transa, transb
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :), b(:, :)
      real(wp), target, intent(inout) :: c(:, :)
      integer :: inner

      inner = size(a, merge(2, 1, transa == 'N'))
      if (is_tiny(size(c, 1), size(c, 2), inner)) then
         call multiply_tiny(transa /= 'N', size(c, 1), size(c, 2), inner, alpha, at(a), stride(a), at(b), &
                            merge(1, stride(b), transb == 'N'), merge(stride(b), 1, transb == 'N'), beta, at(c), stride(c))
      else if (inner > 0 .or. beta /= 1) then
         call shared_gemm(transa, transb, alpha, a, b, beta, c)
      end if
   end subroutine gemm

   !> y = alpha op(a) x + beta y, for an a that is not empty.
   subroutine gemv(trans, alpha, a, x, beta, y)
      character, intent(in) :: trans
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :)
      real(wp), contiguous, target, intent(in) :: x(:)
      real(wp), contiguous, target, intent(inout) :: y(:)
      integer :: rows, inner

      rows = size(a, merge(1, 2, trans == 'N'))
      inner = size(a, merge(2, 1, trans == 'N'))
      if (is_tiny(rows, 1, inner)) then
         call multiply_tiny(trans /= 'N', rows, 1, inner, alpha, at(a), stride(a), c_loc(x), 1, inner, beta, c_loc(y), rows)
      else
         call shared_gemv(trans, alpha, a, x, beta, y)
      end if
   end subroutine gemv

   !> See serial_triangular.
   subroutine apply_triangle(divides, side, uplo, t, b)
      logical, intent(in) :: divides
      character, intent(in) :: side, uplo
      real(wp), intent(in) :: t(:, :)
      real(wp), intent(inout) :: b(:, :)
      real(wp) :: triangle(tiny_order, tiny_order), given(tiny_order, tiny_order)
      integer :: j, k

      if (uplo == 'L' .or. (divides .eqv. side == 'L') .or. max(size(b, 1), size(b, 2)) > tiny_order) then
         call shared_triangular(divides, side, uplo, t, b)
      else if (divides) then
         do j = 1, size(b, 2)
            do k = 1, j - 1
               b(:, j) = b(:, j) - t(k, j)*b(:, k)
            end do
            b(:, j) = b(:, j)*(1/t(j, j))
         end do
      else
         triangle = 0
         do j = 1, size(b, 1)
            triangle(:j, j) = t(:j, j)
         end do
         given(:size(b, 1), :size(b, 2)) = b
         call gemm('N', 'N', 1.0_wp, triangle(:size(b, 1), :size(b, 1)), given(:size(b, 1), :size(b, 2)), 0.0_wp, b)
      end if
   end subroutine apply_triangle

   !> Whether a is so tiny that it has been replaced by its LU factors here.
   logical function eliminates_at_once(a, pivots)
      real(wp), target, intent(inout) :: a(:, :)
      integer, intent(out) :: pivots(:)
      integer :: found(tiny_order)

      eliminates_at_once = size(a, 1) == size(a, 2) .and. is_tiny(size(a, 1), size(a, 1), size(a, 1))
      if (.not. eliminates_at_once) return
      call eliminate_tiny(size(a, 1), at(a), stride(a), found)
      pivots(:size(a, 1)) = found(:size(a, 1))
   end function eliminates_at_once

   !> Whether these LU factors are so tiny that b has been divided by them here.
   logical function divides_at_once(factors, pivots, b)
      real(wp), target, intent(in) :: factors(:, :)
      integer, intent(in) :: pivots(:)
      real(wp), target, intent(inout) :: b(:, :)
      integer :: order(tiny_order), i, kept

      divides_at_once = is_tiny(size(b, 1), (size(b, 2) + 3)/4, size(b, 1))
      if (.not. divides_at_once) return
      order = [(i, i=1, tiny_order)]
      do i = 1, size(b, 1)
         kept = order(pivots(i))
         order(pivots(i)) = order(i)
         order(i) = kept
      end do
      call divide_tiny(size(b, 1), size(b, 2), at(factors), stride(factors), order, at(b), stride(b))
   end function divides_at_once
end module tiny_blas
