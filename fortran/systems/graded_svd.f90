!> The SVD of a matrix in which a few rows or columns dwarf the others, as a nearly marginal pole makes them in a product of
!> Gramian factors. The usual methods have errors of eps times the largest value. Jacobi's method keeps the digits of the
!> small values too (Drmac and Veselic, SIAM J. Matrix Anal. Appl. 29, 2008), but is several times slower.
module graded_svd
   use constants, only: dp, status_no_convergence, status_no_memory
   use lapack, only: dgejsv
   use norms, only: largest
   use rearrange, only: transpose_into
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: is_graded, decompose_graded

   !> A gap of so many powers of two costs the values under it six digits.
   integer, parameter :: gap = 20
   !> A gap counts if it opens within so many powers of two of the largest entry. Ordinary products have gaps further down.
   integer, parameter :: depth = 30
   integer, parameter :: rows_at_once = 256
contains
   !> Whether there is a gap in the sizes of the rows, or in those of the columns.
   pure logical function is_graded(a)
      real(dp), contiguous, intent(in) :: a(:, :)
      logical :: row_levels(0:depth + gap), column_levels(0:depth + gap)
      real(dp) :: rows(rows_at_once)
      integer :: top, first, height, k

      top = exponent(largest(a))
      row_levels = .false.
      column_levels = .false.
      do k = 1, size(a, 2)
         call mark(largest(a(:, k:k)), column_levels)
      end do
      do first = 1, size(a, 1), rows_at_once
         height = min(rows_at_once, size(a, 1) - first + 1)
         rows = 0
         do k = 1, size(a, 2)
            rows(:height) = max(rows(:height), abs(a(first:first + height - 1, k)))
         end do
         do k = 1, height
            call mark(rows(k), row_levels)
         end do
      end do
      is_graded = has_gap(row_levels) .or. has_gap(column_levels)
   contains
      pure subroutine mark(magnitude, levels)
         real(dp), intent(in) :: magnitude
         logical, intent(inout) :: levels(0:)
         if (magnitude > 0) levels(max(0, min(depth + gap, top - exponent(magnitude)))) = .true.
      end subroutine mark
   end function is_graded

   pure logical function has_gap(levels)
      logical, intent(in) :: levels(0:)
      integer :: k

      has_gap = .false.
      do k = 0, depth
         if (levels(k) .and. .not. any(levels(k + 1:k + gap - 1))) has_gap = has_gap .or. any(levels(k + gap:))
      end do
   end function has_gap

   !> Of a square a whose entries are far from the ends of the range. It is destroyed.
   subroutine decompose_graded(a, values, status, w, vt)
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: values(:)
      integer, intent(inout) :: status
      real(dp), contiguous, intent(out), optional :: w(:, :), vt(:, :)
      real(dp), allocatable :: work(:), u(:, :), v(:, :)
      integer, allocatable :: integers(:)
      integer :: n, info

      n = size(a, 1)
      call reserve(work, 2*n*n + 100*n + 7, status)
      call reserve(integers, 4*n + 3, status)
      call reserve(u, n, merge(n, 1, present(w)), status)
      call reserve(v, n, merge(n, 1, present(w)), status)
      if (status == status_no_memory) return
      call dgejsv('F', merge('U', 'N', present(w)), merge('V', 'N', present(w)), 'R', 'N', 'N', n, n, a, n, values, u, n, v, n, &
                  work, size(work), integers, info)
      if (info /= 0) status = status_no_convergence
      if (present(w)) w = u
      if (present(vt)) call transpose_into(v, vt)
   end subroutine decompose_graded
end module graded_svd
