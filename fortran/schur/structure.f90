!> Exact tests for the structures that allow a cheaper route to the Schur form. A dense matrix fails each within a few entries.
module structure
   use constants, only: dp
   implicit none(type, external)
   private
   public :: common_shift, is_symmetric, is_triangular, is_quasi_triangular, is_identity
contains
   !> One for a matrix whose diagonal is near one, and otherwise zero. A plant that is sampled fast is the identity but for its
   !> dynamics, so the rounding errors of a Schur form should be relative to those. Taking the one off rounds nothing.
   pure real(dp) function common_shift(a) result(shift)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      shift = 0
      do j = 1, size(a, 1)
         if (.not. abs(a(j, j) - 1) <= 0.125_dp) return
      end do
      shift = 1
   end function common_shift

   pure logical function is_symmetric(a)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      is_symmetric = .false.
      do j = 1, size(a, 2)
         if (any(a(j + 1:, j) /= a(j, j + 1:))) return
      end do
      is_symmetric = .true.
   end function is_symmetric

   pure logical function is_triangular(a)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      is_triangular = .false.
      do j = 1, size(a, 2)
         if (any(a(j + 1:, j) /= 0)) return
      end do
      is_triangular = .true.
   end function is_triangular

   pure logical function is_quasi_triangular(a)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      is_quasi_triangular = .false.
      do j = 1, size(a, 2) - 2
         if (a(j + 1, j) /= 0 .and. a(j + 2, j + 1) /= 0) return
      end do
      is_quasi_triangular = is_triangular(a(2:, :))
   end function is_quasi_triangular

   pure logical function is_identity(a)
      real(dp), intent(in) :: a(:, :)
      integer :: j

      is_identity = .false.
      do j = 1, size(a, 2)
         if (a(j, j) /= 1 .or. any(a(:j - 1, j) /= 0) .or. any(a(j + 1:, j) /= 0)) return
      end do
      is_identity = .true.
   end function is_identity
end module structure
