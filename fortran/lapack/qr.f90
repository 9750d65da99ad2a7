!> QR factorizations, with their workspace.
module qr
   use blas, only: divide_by_triangle, gemm
   use constants, only: dp, status_no_memory
   use householder, only: make_householder
   use lapack, only: dgeqp3, dgeqr2
   use qr_panels, only: factorize_in_panels, last_row_in_use, panel
   use rearrange, only: clear_below, set_identity, transpose_into
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: factorize, triangularize, orthogonalize, form_orthogonal_factor, apply_reflectors, order_columns

   integer, parameter :: narrow = 16, narrow_panel_order = 300
contains
   !> Replaces the first `rows` rows of a by the R of their QR factorization, and the other rows by zero.
   subroutine triangularize(rows, a, status)
      integer, intent(in) :: rows
      real(dp), contiguous, intent(inout) :: a(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: tau(:)

      call reserve(tau, size(a, 2), status)
      if (status == status_no_memory) return
      call factorize(rows, a, tau, status)
      call clear_below(0, a(:rows, :))
      a(rows + 1:, :) = 0
   end subroutine triangularize

   !> Replaces the tall or square a by the Q of a = Q R. r has the same shape.
   subroutine orthogonalize(a, r, status)
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: r(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: tau(:)

      call reserve(tau, size(a, 2), status)
      if (status == status_no_memory) return
      r = a
      call factorize(size(r, 1), r, tau, status)
      call form_orthogonal_factor(r, tau, a, status)
      call clear_below(0, r)
   end subroutine orthogonalize

   !> Leaves the R of the first rows of a in its upper triangle, and the reflectors under it.
   subroutine factorize(rows, a, tau, status)
      integer, intent(in) :: rows
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: tau(:)
      integer, intent(inout) :: status

      if (min(rows, size(a, 2)) > narrow_panel_order) then
         call factorize_in_panels(rows, a, tau, status)
      else if (max(rows, size(a, 2)) <= narrow) then
         call factorize_small(rows, a, tau)
      else
         call factorize_in_narrow_panels(rows, size(a, 2), a, size(a, 1), tau, status)
      end if
   end subroutine factorize

   !> At this size the calls inside DGEQR2 take longer than its arithmetic.
   pure subroutine factorize_small(rows, a, tau)
      integer, intent(in) :: rows
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: tau(:)
      real(dp) :: v(narrow), overlap
      integer :: j, k

      do k = 1, min(rows, size(a, 2))
         call make_householder(a(k:rows, k), v(k:rows), tau(k))
         if (tau(k) == 0) cycle
         a(k + 1:rows, k) = v(k + 1:rows)
         do j = k + 1, size(a, 2)
            overlap = tau(k)*dot_product(v(k:rows), a(k:rows, j))
            a(k:rows, j) = a(k:rows, j) - overlap*v(k:rows)
         end do
      end do
   end subroutine factorize_small

   !> LAPACK's recursion on a wide panel makes hundreds of tiny calls, which a small matrix does not repay.
   subroutine factorize_in_narrow_panels(rows, n, a, ld, tau, status)
      integer, intent(in) :: rows, n, ld
      real(dp), intent(inout) :: a(ld, n)
      real(dp), intent(out) :: tau(min(rows, n))
      integer, intent(inout) :: status
      real(dp), allocatable :: v(:, :), y(:, :), w(:, :)
      integer :: first, last, bottom, info

      call reserve(v, rows, narrow, status)
      call reserve(y, rows, narrow, status)
      call reserve(w, narrow, max(n, narrow), status)
      if (status == status_no_memory) return
      bottom = 0
      do first = 1, size(tau), narrow
         last = min(first + narrow - 1, size(tau))
         if (n <= 2*narrow) last = size(tau)
         bottom = last_row_in_use(a(:rows, first:last), max(bottom, last))
         call dgeqr2(bottom - first + 1, merge(n, last - first + 1, n <= 2*narrow), a(first, first), ld, tau(first), w, info)
         if (last == n .or. n <= 2*narrow) exit
         call gather_block(a(first:bottom, first:last), tau(first:last), v, y, w)
         call reflect(y(:bottom - first + 1, :last - first + 1), v, w, a(first:bottom, last + 1:))
      end do
   end subroutine factorize_in_narrow_panels

   !> The leading columns of the product of the reflectors under the diagonal of a. DORGQR does the same in narrower
   !> blocks, and builds each of them from matrix-vector products.
   subroutine form_orthogonal_factor(a, tau, q, status)
      real(dp), intent(in) :: a(:, :), tau(:)
      real(dp), intent(out) :: q(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: v(:, :), y(:, :), w(:, :)
      integer :: n, block, first, last

      n = size(a, 2)
      block = block_width(n)
      call reserve(v, size(a, 1), block, status)
      call reserve(y, size(a, 1), block, status)
      call reserve(w, block, n, status)
      if (status == status_no_memory) return
      call set_identity(q)
      do first = 1 + block*((n - 1)/block), 1, -block
         last = min(first + block - 1, n)
         associate (width => last - first + 1, height => size(a, 1) - first + 1, columns => n - first + 1)
            call gather_block(a(first:, first:last), tau(first:last), v, y, w)
            ! The leading rows and columns of what is left of q are still those of the identity.
            call transpose_into(v(:width, :width), w(:width, :width))
            call gemm('T', 'N', 1.0_dp, v(width + 1:height, :width), q(last + 1:, last + 1:), 0.0_dp, w(:width, width + 1:columns))
            call gemm('N', 'N', -1.0_dp, y(:height, :width), w(:width, :columns), 1.0_dp, q(first:, first:))
         end associate
      end do
   end subroutine form_orthogonal_factor

   !> Multiplies c from the left by the product of the reflectors under the diagonal of a, or by its transpose.
   subroutine apply_reflectors(a, tau, c, status, transposed)
      real(dp), intent(in) :: a(:, :), tau(:)
      real(dp), intent(inout) :: c(:, :)
      integer, intent(inout) :: status
      logical, intent(in), optional :: transposed
      real(dp), allocatable :: v(:, :), y(:, :), w(:, :)
      integer :: n, block, step, first, last
      logical :: forward

      n = size(a, 2)
      if (n == 0) return
      forward = .false.
      if (present(transposed)) forward = transposed
      block = block_width(min(n, 4*size(c, 2)))
      call reserve(v, size(a, 1), block, status)
      call reserve(y, size(a, 1), block, status)
      call reserve(w, block, max(block, size(c, 2)), status)
      if (status == status_no_memory) return
      do step = 0, (n - 1)/block
         first = 1 + block*merge(step, (n - 1)/block - step, forward)
         last = min(first + block - 1, n)
         call gather_block(a(first:, first:last), tau(first:last), v, y, w)
         if (forward) call reflect(y(:size(a, 1) - first + 1, :last - first + 1), v, w, c(first:, :))
         if (.not. forward) call reflect(v(:size(a, 1) - first + 1, :last - first + 1), y, w, c(first:, :))
      end do
   end subroutine apply_reflectors

   !> c = (I - outer inner') c. Only the leading parts of `outer` and `scratch` are used.
   subroutine reflect(inner, outer, scratch, c)
      real(dp), intent(in) :: inner(:, :), outer(:, :)
      real(dp), intent(inout) :: scratch(:, :), c(:, :)

      associate (overlaps => scratch(:size(inner, 2), :size(c, 2)))
         call gemm('T', 'N', 1.0_dp, inner, c, 0.0_dp, overlaps)
         call gemm('N', 'N', -1.0_dp, outer(:size(inner, 1), :size(inner, 2)), overlaps, 1.0_dp, c)
      end associate
   end subroutine reflect

   pure integer function block_width(reflectors)
      integer, intent(in) :: reflectors
      block_width = min(reflectors, merge(32, 96, reflectors < 400))
   end function block_width

   !> Writes the product of a block of reflectors as I - Y V'. The inverse of its triangular factor is the upper triangle
   !> of V'V, with 1 / tau on the diagonal (Puglisi, SIAM J. Sci. Stat. Comput. 13, 1992).
   subroutine gather_block(a, tau, v, y, scratch)
      real(dp), intent(in) :: a(:, :), tau(:)
      real(dp), contiguous, intent(inout) :: v(:, :), y(:, :), scratch(:, :)
      integer :: height, width, j

      height = size(a, 1)
      width = size(a, 2)
      do j = 1, width
         v(:height, j) = 0
         if (tau(j) /= 0) v(j, j) = 1
         if (tau(j) /= 0) v(j + 1:height, j) = a(j + 1:, j)
         y(:height, j) = v(:height, j)
      end do
      call gemm('T', 'N', 1.0_dp, v(:height, :width), v(:height, :width), 0.0_dp, scratch(:width, :width))
      do j = 1, width
         scratch(j, j) = 1
         if (tau(j) /= 0) scratch(j, j) = 1/tau(j)
      end do
      call divide_by_triangle('R', scratch(:width, :width), y(:height, :width))
   end subroutine gather_block

   !> QR with column pivoting: the columns, counted from 0, with the most independent first, and the size of what each adds.
   subroutine order_columns(a, order, gains, status)
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), intent(out) :: order(:), gains(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      integer, allocatable :: pivots(:)
      integer :: m, n, j, info

      m = size(a, 1)
      n = size(a, 2)
      call reserve(work, (panel + 3)*(n + 1), status)
      call reserve(pivots, n, status)
      if (status == status_no_memory) return
      pivots(:) = 0
      call dgeqp3(m, n, a, m, pivots, work(:n), work(n + 1:), size(work) - n, info)
      order = pivots - 1
      gains = 0
      do j = 1, min(m, n)
         gains(j) = abs(a(j, j))
      end do
   end subroutine order_columns
end module qr
