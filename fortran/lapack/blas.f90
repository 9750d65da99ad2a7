!> The products and triangular solves that the library needs, on array sections whose columns are contiguous.
module blas
   use constants, only: wp => dp
   use small_gemm, only: longest_sum
   use tiny_blas, only: apply_triangle, gemm, gemv
   implicit none(type, external)
   private
   public :: gemv, gemm, gemm_triangle, multiply_by_upper, divide_by_triangle, add_symmetric_product

   !> Triangles up to this order are computed as full squares, which is faster than more and smaller products.
   integer, parameter :: square_order = 16
contains
   !> As gemm, for the upper triangle of a square c. The lower triangle is scratch.
   !> OpenBLAS's DGEMMT is made of matrix-vector products, and is slower than a full DGEMM.
   recursive subroutine gemm_triangle(transa, transb, alpha, a, b, beta, c)
      character, intent(in) :: transa, transb
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :), b(:, :)
      real(wp), intent(inout) :: c(:, :)
      real(wp), pointer :: a1(:, :), a2(:, :), b1(:, :), b2(:, :)
      integer :: half

      ! A long sum makes each product copy much for few results.
      if (size(c, 1) <= merge(square_order, 8*square_order, size(a, merge(2, 1, transa == 'N')) <= longest_sum)) then
         call gemm(transa, transb, alpha, a, b, beta, c)
         return
      end if
      half = 8*((size(c, 1) + 8)/16)
      call split(a, transa == 'N', half, a1, a2)
      call split(b, transb /= 'N', half, b1, b2)
      call gemm_triangle(transa, transb, alpha, a1, b1, beta, c(:half, :half))
      call gemm_triangle(transa, transb, alpha, a2, b2, beta, c(half + 1:, half + 1:))
      call gemm(transa, transb, alpha, a1, b2, beta, c(:half, half + 1:))
   end subroutine gemm_triangle

   subroutine split(a, by_rows, half, first, second)
      real(wp), target, intent(in) :: a(:, :)
      logical, intent(in) :: by_rows
      integer, intent(in) :: half
      real(wp), pointer, intent(out) :: first(:, :), second(:, :)

      if (by_rows) then
         first => a(:half, :)
         second => a(half + 1:, :)
      else
         first => a(:, :half)
         second => a(:, half + 1:)
      end if
   end subroutine split

   !> The upper triangle of c gains alpha (a'b + b'a).
   !> One full product has the flops of DSYR2K, and OpenBLAS runs it faster.
   subroutine add_symmetric_product(alpha, a, b, c, scratch)
      real(wp), intent(in) :: alpha, a(:, :), b(:, :)
      real(wp), intent(inout) :: c(:, :)
      real(wp), intent(out) :: scratch(:, :)
      integer, parameter :: tile = 32
      integer :: i0, j0, i, j

      call gemm('T', 'N', alpha, a, b, 0.0_wp, scratch)
      do j0 = 1, size(c, 2), tile
         do i0 = 1, j0, tile
            do j = j0, min(j0 + tile - 1, size(c, 2))
               do i = i0, min(i0 + tile - 1, j)
                  c(i, j) = c(i, j) + (scratch(i, j) + scratch(j, i))
               end do
            end do
         end do
      end do
   end subroutine add_symmetric_product

   !> b = u b (side 'L') or b u (side 'R'), for the upper triangle of u.
   subroutine multiply_by_upper(side, u, b)
      character, intent(in) :: side
      real(wp), intent(in) :: u(:, :)
      real(wp), intent(inout) :: b(:, :)
      call apply_triangle(.false., side, 'U', u, b)
   end subroutine multiply_by_upper

   !> b = t \ b for the unit lower triangle of t ('L') or its upper one ('U'), or b = b / t for the upper one ('R').
   subroutine divide_by_triangle(how, t, b)
      character, intent(in) :: how
      real(wp), intent(in) :: t(:, :)
      real(wp), intent(inout) :: b(:, :)
      call apply_triangle(.true., merge('R', 'L', how == 'R'), merge('L', 'U', how == 'L'), t, b)
   end subroutine divide_by_triangle
end module blas
