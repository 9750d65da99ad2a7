!> Whether a weight or a covariance is positive semidefinite, in any units.
module definiteness
   use constants, only: dp, status_no_memory
   use lapack, only: dpotrf
   use rearrange, only: add_to_diagonal
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: is_semidefinite
contains
   !> Whether the symmetric a, scaled to a unit diagonal, has no eigenvalue under -tolerance.
   logical function is_semidefinite(a, tolerance, status)
      real(dp), intent(in) :: a(:, :), tolerance
      integer, intent(inout) :: status
      real(dp), allocatable :: scaled(:, :), roots(:)
      integer :: n, j, info

      n = size(a, 1)
      is_semidefinite = .false.
      call reserve(scaled, n, n, status)
      call reserve(roots, n, status)
      if (status == status_no_memory) return
      do j = 1, n
         if (a(j, j) <= 0 .and. any(a(:, j) /= 0)) return
         roots(j) = sqrt(max(a(j, j), tiny(a)))
      end do
      do j = 1, n
         scaled(:, j) = (a(:, j)/roots(j))/roots(:n)
      end do
      call add_to_diagonal(tolerance, scaled)
      call dpotrf('L', n, scaled, n, info)
      is_semidefinite = info == 0
   end function is_semidefinite
end module definiteness
