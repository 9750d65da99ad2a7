!> Exact tests for the structures that allow a cheaper route to the Schur form. A dense matrix fails each within a few entries.
module structure
   use constants, only: dp
   use zero_runs, only: first_entry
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
      real(dp), contiguous, intent(in) :: a(:, :)
      is_triangular = ends_within(0, a)
   end function is_triangular

   !> Whether a has no entry under so many subdiagonals.
   pure logical function ends_within(subdiagonals, a)
      integer, intent(in) :: subdiagonals
      real(dp), contiguous, intent(in) :: a(:, :)
      integer :: j

      ends_within = .false.
      do j = 1, min(size(a, 2), size(a, 1) - subdiagonals - 1)
         if (first_entry(j + subdiagonals + 1, size(a, 1), a(:, j)) <= size(a, 1)) return
      end do
      ends_within = .true.
   end function ends_within

   pure logical function is_quasi_triangular(a)
      real(dp), contiguous, intent(in) :: a(:, :)
      integer :: j

      is_quasi_triangular = .false.
      do j = 1, size(a, 2) - 2
         if (a(j + 1, j) /= 0 .and. a(j + 2, j + 1) /= 0) return
      end do
      is_quasi_triangular = ends_within(1, a)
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
