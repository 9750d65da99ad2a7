!> A matrix as the product of two thin ones, if its numerical rank is low, as that of a product of Gramian factors mostly
!> is. The basis grows by blocks, from the images of pseudo-random vectors, and what it leaves is measured outright
!> (Martinsson and Voronin, SIAM J. Sci. Comput. 38, 2016).
module low_rank
   use blas, only: gemm
   use constants, only: dp, eps, status_no_memory
   use norms, only: frobenius
   use qr, only: orthogonalize
   use random_numbers, only: fill_uniformly
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: compress_rows

   integer, parameter :: block = 64
   !> Under this order nothing is gained, and the smallest values of a graded matrix would be lost.
   integer, parameter :: least_order = 4*block
   !> What is left out has at most this many rounding errors of the matrix's norm.
   real(dp), parameter, public :: dropped_roundings = 8
contains
   !> a = basis(:, :rank) rows(:rank, :), with orthonormal columns in the basis. A rank of zero says that there is no such
   !> pair with up to half of the order. The matrix has size one, and `rest` is scratch.
   subroutine compress_rows(a, rest, basis, rows, rank, status)
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), contiguous, intent(out) :: rest(:, :)
      real(dp), allocatable, intent(out) :: basis(:, :), rows(:, :)
      integer, intent(out) :: rank
      integer, intent(inout) :: status
      real(dp), allocatable, target :: draws(:)
      real(dp), allocatable :: overlap(:, :), r(:, :)
      real(dp), pointer, contiguous :: probes(:, :)
      real(dp) :: norm, left
      integer :: most, first, last

      rank = 0
      if (minval(shape(a)) < least_order) return
      most = block*(minval(shape(a))/(2*block))
      call reserve(basis, size(a, 1), most, status)
      call reserve(rows, most, size(a, 2), status)
      call reserve(draws, size(a, 2)*most, status)
      call reserve(overlap, most, block, status)
      call reserve(r, size(a, 1), block, status)
      if (status == status_no_memory) return
      call fill_uniformly(draws)
      probes(1:size(a, 2), 1:most) => draws
      rest = a
      norm = frobenius(a)
      do first = 1, most, block
         last = first + block - 1
         associate (new => basis(:, first:last), old => basis(:, :first - 1))
            call gemm('N', 'N', 1.0_dp, rest, probes(:, first:last), 0.0_dp, new)
            call orthogonalize(new, r, status)
            call gemm('T', 'N', 1.0_dp, old, new, 0.0_dp, overlap(:first - 1, :))
            call gemm('N', 'N', -1.0_dp, old, overlap(:first - 1, :), 1.0_dp, new)
            call orthogonalize(new, r, status)
            if (status == status_no_memory) return
            call gemm('T', 'N', 1.0_dp, new, rest, 0.0_dp, rows(first:last, :))
            call gemm('N', 'N', -1.0_dp, new, rows(first:last, :), 1.0_dp, rest)
         end associate
         left = frobenius(rest)
         if (left <= dropped_roundings*eps*norm) rank = last
         ! At the pace so far, even twice the most columns would not do.
         if (rank > 0 .or. (left/norm)**(2*most/last) > eps) return
      end do
   end subroutine compress_rows
end module low_rank
