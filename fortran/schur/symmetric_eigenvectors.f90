!> The eigenvectors of a symmetric matrix or a definite pencil. These are the steps of DSYEVD and DSYGVD, with those of
!> order n**3 shared among our threads.
module symmetric_eigenvectors
   use blas, only: divide_by_triangle
   use constants, only: dp, status_no_memory
   use divide_and_conquer, only: diagonalize_tridiagonal
   use lapack, only: dpotrf
   use norms, only: is_finite
   use qr, only: apply_reflectors
   use qr_kernels, only: kernel_set
   use rearrange, only: transpose_into
   use scaling, only: normalize
   use storage, only: reserve
   use tridiagonal, only: tridiagonalize
   implicit none(type, external)
   private
   public :: diagonalize, find_definite_vectors
contains
   !> Overwrites a symmetric A, whose lower triangle is in s, with Q'AQ. `info` is LAPACK's.
   subroutine diagonalize(kernels, s, q, info, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(inout) :: s(:, :)
      real(dp), contiguous, intent(out) :: q(:, :)
      integer, intent(out) :: info
      integer, intent(inout) :: status
      real(dp), allocatable :: values(:), subdiagonal(:), tau(:)
      integer :: n, j, power

      n = size(s, 1)
      info = 0
      call reserve(values, n, status)
      call reserve(subdiagonal, n, status)
      call reserve(tau, n, status)
      if (status == status_no_memory) return
      call normalize(s, power)
      call tridiagonalize(kernels, s, values, subdiagonal, tau, status)
      if (status == status_no_memory) return
      call diagonalize_tridiagonal(values, subdiagonal, q, info, status)
      if (info /= 0 .or. status == status_no_memory) return
      call apply_reflectors(s(2:, :n - 1), tau(:n - 1), q(2:, :), status)
      s = 0
      do j = 1, n
         s(j, j) = scale(values(j), power)
      end do
   end subroutine diagonalize

   !> With E = U'U, z is U \ the eigenvectors of U' \ A / U. Nothing is found unless E is positive definite. On entry s
   !> holds A and t holds E, and both are destroyed.
   subroutine find_definite_vectors(kernels, s, t, z, found, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(inout) :: s(:, :), t(:, :)
      real(dp), contiguous, intent(out) :: z(:, :)
      logical, intent(out) :: found
      integer, intent(inout) :: status
      integer, parameter :: steps = 4
      integer :: n, k, first, last, info

      n = size(s, 1)
      call dpotrf('U', n, t, n, info)
      found = info == 0
      if (.not. found) return
      z = s
      call divide_by_triangle('R', t, z)
      call transpose_into(z, s)
      ! Only the lower triangle is needed, and a staircase over it halves the work.
      do k = 1, steps
         first = (k - 1)*n/steps + 1
         last = k*n/steps
         call divide_by_triangle('R', t(:last, :last), s(first:last, :last))
         s(first:last, last + 1:) = 0
      end do
      found = all(is_finite(s))
      if (.not. found) return
      call diagonalize(kernels, s, z, info, status)
      found = info == 0 .and. status /= status_no_memory
      if (found) call divide_by_triangle('U', t, z)
   end subroutine find_definite_vectors
end module symmetric_eigenvectors
