!> The singular value decomposition W S V', with its workspace.
module svd
   use constants, only: dp, status_no_convergence, status_no_memory
   use lapack, only: dgesdd
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: decompose
contains
   !> Of a tall or square a, which is destroyed.
   subroutine decompose(a, w, values, vt, status)
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: w(:, :), values(:), vt(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      integer, allocatable :: integers(:)
      integer :: m, n, info

      m = size(a, 1)
      n = size(a, 2)
      call reserve(work, 4*n*n + 200*m, status)
      call reserve(integers, 8*n, status)
      if (status == status_no_memory) return
      call dgesdd('S', m, n, a, m, values, w, m, vt, n, work, size(work), integers, info)
      if (info /= 0) status = status_no_convergence
   end subroutine decompose
end module svd
