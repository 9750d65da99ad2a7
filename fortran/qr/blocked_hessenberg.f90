!> The Hessenberg reduction of a large matrix, by panels (Quintana-Orti and van de Geijn, ACM Trans. Math. Softw. 32, 2006).
!>
!> The reflectors of a panel make up I - V T V', and Y = A V T. Half of the time goes into the products A v. What is left
!> of A is kept transposed, since threads can share out a transposed product by whole columns, which is faster.
module blocked_hessenberg
   use blas, only: gemm, gemv, multiply_by_upper
   use constants, only: dp, status_no_memory
   use householder, only: make_householder
   use rearrange, only: copy, transpose_into
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: reduce_in_panels

   integer, parameter :: panel = 48
contains
   !> As DGEHRD does. `turned` is scratch of the shape of a.
   subroutine reduce_in_panels(a, turned, tau, status)
      real(dp), intent(inout) :: a(:, :)
      real(dp), intent(out) :: turned(:, :), tau(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: y_and_v(:, :), partners(:, :), t(:, :), column(:)
      integer :: n, first, last

      n = size(a, 1)
      call reserve(y_and_v, n, 2*panel, status)
      call reserve(partners, n, 2*panel, status)
      call reserve(t, panel, panel, status)
      call reserve(column, n, status)
      if (status == status_no_memory) return
      call transpose_into(a, turned)
      tau(n) = 0
      do first = 1, n, panel
         last = min(first + panel - 1, n)
         if (first < n) then
            associate (m => n - first, rest => turned(first + 1:, first + 1:))
               call transpose_into(turned(first:last, first + 1:), a(first + 1:, first:last))
               call reduce_panel(rest, a(first + 1:, first:last), tau(first:last), y_and_v(:, :panel), &
                                 y_and_v(:, panel + 1:), t, column(:m))
               call update_rows_above(y_and_v(:m, panel + 1:), t, turned(first + 1:, :first), partners(:first, :panel))
               if (last < n) call update_rest(y_and_v(:m, :), t, rest(panel:, :), partners(:n - last, :))
            end associate
         end if
         call transpose_into(turned(first:last, :first), a(:first, first:last))
      end do
   end subroutine reduce_in_panels

   !> `columns` are the rows of the panel under its first diagonal entry, and `rest` is A' past that entry.
   subroutine reduce_panel(rest, columns, tau, y, v, t, column)
      real(dp), intent(in) :: rest(:, :)
      real(dp), intent(inout) :: columns(:, :), tau(:)
      real(dp), contiguous, intent(out) :: y(:, :), v(:, :), t(:, :), column(:)
      real(dp) :: overlaps(panel), weights(panel)
      integer :: m, j

      m = size(columns, 1)
      v(:m, :) = 0
      t = 0
      do j = 1, size(columns, 2)
         column = columns(:, j)
         if (j > 1) then
            weights = v(j - 1, :)
            call gemv('N', -1.0_dp, y(:m, :j - 1), weights, 1.0_dp, column)
            call gemv('T', 1.0_dp, v(:m, :j - 1), column, 0.0_dp, overlaps)
            call gemv('T', 1.0_dp, t(:j - 1, :j - 1), overlaps, 0.0_dp, weights)
            call gemv('N', -1.0_dp, v(:m, :j - 1), weights, 1.0_dp, column)
         end if
         if (j <= m) call make_householder(column(j:), v(j:m, j), tau(j))
         columns(:, j) = column
         if (j > m) exit
         columns(j + 1:, j) = v(j + 1:m, j)
         call gemv('T', tau(j), rest(j:, :), v(j:m, j), 0.0_dp, y(:m, j))
         t(j, j) = tau(j)
         if (j == 1) cycle
         call gemv('T', -tau(j), v(j:m, :j - 1), v(j:m, j), 0.0_dp, overlaps)
         call gemv('N', 1.0_dp, y(:m, :j - 1), overlaps, 1.0_dp, y(:m, j))
         call gemv('N', 1.0_dp, t(:j - 1, :j - 1), overlaps, 0.0_dp, t(:j - 1, j))
      end do
   end subroutine reduce_panel

   !> The rows above the panel's, which `above` holds as columns, are reflected from the right only.
   subroutine update_rows_above(v, t, above, y)
      real(dp), intent(in) :: v(:, :), t(:, :)
      real(dp), intent(inout) :: above(:, :)
      real(dp), intent(out) :: y(:, :)

      call gemm('T', 'N', 1.0_dp, above, v, 0.0_dp, y)
      call multiply_by_upper('R', t, y)
      call gemm('N', 'T', -1.0_dp, v, y, 1.0_dp, above)
   end subroutine update_rows_above

   !> The columns past the panel, which `rest` holds as rows, get both sides in one product: A' loses V Y' + W V', where
   !> W = (A' - V Y') V T.
   subroutine update_rest(y_and_v, t, rest, partners)
      real(dp), intent(in) :: y_and_v(:, :), t(:, :)
      real(dp), intent(inout) :: rest(:, :)
      real(dp), intent(out) :: partners(:, :)
      real(dp) :: overlaps(panel, panel)

      associate (y => y_and_v(:, :panel), v => y_and_v(:, panel + 1:), w => partners(:, panel + 1:))
         call copy(v(panel:, :), partners(:, :panel))
         call gemm('T', 'N', 1.0_dp, y, v, 0.0_dp, overlaps)
         call gemm('N', 'N', 1.0_dp, rest, v, 0.0_dp, w)
         call gemm('N', 'N', -1.0_dp, v(panel:, :), overlaps, 1.0_dp, w)
         call multiply_by_upper('R', t, w)
      end associate
      call gemm('N', 'T', -1.0_dp, partners, y_and_v, 1.0_dp, rest)
   end subroutine update_rest
end module blocked_hessenberg
