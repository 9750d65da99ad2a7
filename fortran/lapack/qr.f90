!> QR factorizations, with their workspace.
module qr
   use constants, only: dp, status_no_memory
   use lapack, only: dgeqrf, dgeqrt, dorgqr, dormqr, dtrsm
   use rearrange, only: clear_below
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: triangularize, orthogonalize, divide

   integer, parameter :: panel = 48
contains
   !> Replaces the first `rows` rows of a by the R of their QR factorization, and the other rows by zero.
   subroutine triangularize(rows, a, status)
      integer, intent(in) :: rows
      real(dp), contiguous, intent(inout) :: a(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:, :)
      integer :: n, info

      n = size(a, 2)
      call reserve(work, panel*n, 2, status)
      if (status == status_no_memory) return
      if (min(rows, n) > panel) then
         call dgeqrt(rows, n, panel, a, size(a, 1), work(:, 1), panel, work(:, 2), info)
      else
         call dgeqrf(rows, n, a, size(a, 1), work(:, 1), work(:, 2), panel*n, info)
      end if
      call clear_below(0, a(:rows, :))
      a(rows + 1:, :) = 0
   end subroutine triangularize

   !> Replaces the square a by the Q of a = Q R.
   subroutine orthogonalize(a, r, status)
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: r(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      integer :: n, info

      n = size(a, 1)
      call reserve(work, (panel + 1)*n, status)
      if (status == status_no_memory) return
      call dgeqrf(n, n, a, n, work(:n), work(n + 1:), panel*n, info)
      r = a
      call clear_below(0, r)
      call dorgqr(n, n, n, a, n, work(:n), work(n + 1:), panel*n, info)
   end subroutine orthogonalize

   !> Replaces the square b by e \ b, and the upper triangle of e by its R.
   subroutine divide(e, b, status)
      real(dp), contiguous, intent(inout) :: e(:, :), b(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      integer :: n, info

      n = size(e, 1)
      call reserve(work, (panel + 1)*(n + 100), status)
      if (status == status_no_memory) return
      call dgeqrf(n, n, e, n, work(:n), work(n + 1:), size(work) - n, info)
      call dormqr('L', 'T', n, n, n, e, n, work(:n), b, n, work(n + 1:), size(work) - n, info)
      call dtrsm('L', 'U', 'N', 'N', n, n, 1.0_dp, e, n, b, n)
   end subroutine divide
end module qr
