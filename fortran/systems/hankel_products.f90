!> The singular value decomposition L E R = W S V' of the product of two Gramian factors, Q = L'L and P = R R'.
module hankel_products
   use blas, only: gemm, multiply_by_upper
   use constants, only: dp, eps, status_no_memory, status_ok
   use graded_svd, only: decompose_graded, is_graded
   use low_rank, only: compress_rows
   use rearrange, only: transpose_into
   use scaling, only: normalize, rescale
   use storage, only: reserve
   use svd, only: decompose
   implicit none(type, external)
   private
   public :: find_balancing_bases, rounding_floor
contains
   !> The square-root method (Tombs and Postlethwaite, Int. J. Control 46, 1987). The first `rank` columns of l become
   !> L'W / sqrt(S), and those of r become R V / sqrt(S). The values past those are under the rounding errors of the SVD.
   !> `floor` is what rounding in the product can do to any value.
   subroutine find_balancing_bases(l, e, r, values, rank, floor, status)
      real(dp), contiguous, intent(inout) :: l(:, :), r(:, :)
      real(dp), contiguous, intent(inout), optional :: e(:, :)
      real(dp), contiguous, intent(out) :: values(:, :)
      integer, intent(out) :: rank
      real(dp), intent(out) :: floor
      integer, intent(inout) :: status
      real(dp), allocatable :: product(:, :), w(:, :), vt(:, :)
      integer :: n, j, powers(4)
      logical :: graded

      n = size(l, 1)
      rank = 0
      floor = 0
      call reserve(product, n, n, status)
      if (status == status_no_memory) return
      powers = 0
      call normalize(l, powers(1))
      call normalize(r, powers(3))
      if (present(e)) call normalize(e, powers(2))
      floor = scale(rounding_floor(l, e, r, values(:, 1)), sum(powers))
      if (present(e)) then
         product(:, :) = e
         call multiply_by_upper('L', l, product)
      else
         product(:, :) = l
      end if
      call multiply_by_upper('R', r, product)
      call normalize(product, powers(4))
      graded = is_graded(product)
      call decompose_by_rank(graded, product, w, values(:, 1), vt, status)
      if (status /= status_ok) return

      rank = count(values(:, 1) > merge(sqrt(tiny(eps)), eps, graded)*values(1, 1))
      do j = 1, rank
         w(:, j) = w(:, j)/sqrt(scale(values(j, 1), modulo(sum(powers), 2)))
         vt(j, :) = vt(j, :)/sqrt(scale(values(j, 1), modulo(sum(powers), 2)))
      end do
      call gemm('T', 'N', 1.0_dp, l, w(:, :rank), 0.0_dp, product(:, :rank))
      l(:, :rank) = product(:, :rank)
      call gemm('N', 'T', 1.0_dp, r, vt(:rank, :), 0.0_dp, product(:, :rank))
      r(:, :rank) = product(:, :rank)
      call rescale(powers(1) - (sum(powers) - modulo(sum(powers), 2))/2, l(:, :rank))
      call rescale(powers(3) - (sum(powers) - modulo(sum(powers), 2))/2, r(:, :rank))
      call rescale(sum(powers), values)
   end subroutine find_balancing_bases

   !> Finds only as many vectors as the numerical rank calls for, if that is low. The square a is destroyed.
   subroutine decompose_by_rank(graded, a, w, values, vt, status)
      logical, intent(in) :: graded
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), allocatable, intent(out) :: w(:, :), vt(:, :)
      real(dp), contiguous, intent(out) :: values(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: rest(:, :), basis(:, :), rows(:, :), small(:, :)
      integer :: n, rank

      n = size(a, 1)
      values = 0
      rank = 0
      call reserve(rest, n, n, status)
      if (status /= status_no_memory .and. .not. graded) call compress_rows(a, rest, basis, rows, rank, status)
      call reserve(w, n, merge(rank, n, rank > 0), status)
      call reserve(vt, merge(rank, n, rank > 0), n, status)
      call reserve(small, rank, rank, status)
      if (status == status_no_memory) return
      if (rank == 0) then
         if (graded) call decompose_graded(a, values, status, w, vt)
         if (.not. graded) call decompose(a, w, values, vt, status)
         return
      end if
      ! LAPACK is faster on the tall transpose.
      call transpose_into(rows(:rank, :), a(:, :rank))
      call decompose(a(:, :rank), rest(:, :rank), values, small, status)
      call transpose_into(rest(:, :rank), vt)
      call gemm('N', 'T', 1.0_dp, basis(:, :rank), small, 0.0_dp, w)
   end subroutine decompose_by_rank

   !> A bound on the rounding in the product l e r that no change of units alters. r is upper triangular.
   real(dp) function rounding_floor(l, e, r, sizes)
      real(dp), intent(in) :: l(:, :), r(:, :)
      real(dp), intent(in), optional :: e(:, :)
      real(dp), intent(out) :: sizes(:)
      integer :: j

      do j = 1, size(l, 2)
         sizes(j) = norm2(l(:, j))
      end do
      rounding_floor = 0
      do j = 1, size(l, 2)
         if (present(e)) then
            rounding_floor = rounding_floor + eps*sum(sizes*abs(e(:, j)))*norm2(r(j, j:))
         else
            rounding_floor = rounding_floor + eps*sizes(j)*norm2(r(j, j:))
         end if
      end do
   end function rounding_floor
end module hankel_products
