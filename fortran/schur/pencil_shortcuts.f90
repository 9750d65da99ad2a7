!> Generalized Schur forms without the QZ algorithm.
!>
!> If Z holds the Schur vectors of E \ A, and E Z = Q T is a QR factorization, then Q'AZ is quasi-triangular up to a
!> remainder. Q and Z are orthogonal and T is exact to rounding whatever happened before, so the remainder is the whole
!> backward error. It is measured, and the form is accepted only if it is as small as QZ's own error.
module pencil_shortcuts
   use blas, only: gemm, gemv
   use constants, only: dp, eps, status_no_memory
   use lu, only: divide, eliminate
   use norms, only: frobenius
   use qr, only: orthogonalize
   use qr_kernels, only: kernel_set
   use random_numbers, only: fill_uniformly
   use scaling, only: normalize
   use schur_vectors, only: find_schur_vectors
   use sparse_products, only: multiply_sparse
   use storage, only: reserve
   use structure, only: is_symmetric
   use symmetric_eigenvectors, only: diagonalize, find_definite_vectors
   implicit none(type, external)
   private
   public :: try_quotient, try_shifted_quotient, try_definite

   !> The remainder is about the QR algorithm's error times the amplification. Past this it is sure to be refused.
   real(dp), parameter :: hopeless_amplification = 2.5_dp
contains
   !> Tries the Schur vectors of e \ a. On success s = q'az is quasi-triangular and t = q'ez is triangular.
   !> `pivot_ratio` is small when e is close to singular.
   subroutine try_quotient(kernels, a, e, s, t, q, z, accepted, pivot_ratio, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :)
      real(dp), contiguous, intent(out) :: s(:, :), t(:, :), q(:, :), z(:, :)
      logical, intent(out) :: accepted
      real(dp), intent(out) :: pivot_ratio
      integer, intent(inout) :: status
      real(dp), allocatable :: subdiagonal(:)
      integer, allocatable :: pivots(:)
      real(dp) :: limit
      integer :: n, j, info, power
      logical :: converged

      n = size(a, 1)
      accepted = .false.
      pivot_ratio = 0
      call reserve(subdiagonal, n, status)
      call reserve(pivots, n, status)
      if (status == status_no_memory) return
      t = e
      call eliminate(t, pivots)
      pivot_ratio = 1
      do j = 1, n
         pivot_ratio = min(pivot_ratio, abs(t(j, j)))
      end do
      ! The image of one vector spares most hopeless divisions. A singular e gives NaN or infinity, which fail as well.
      limit = hopeless_amplification*sqrt(real(n, dp))*frobenius(a)/frobenius(e)
      call fill_uniformly(subdiagonal)
      call gemv('N', 1.0_dp, a, subdiagonal, 0.0_dp, s(:, 1))
      call divide(t, pivots, s(:, 1:1))
      if (.not. frobenius(s(:, 1:1)) <= 4*limit) return
      s = a
      call divide(t, pivots, s)
      if (.not. frobenius(s) <= limit) return

      call normalize(s, power)
      if (is_symmetric(s)) then
         call diagonalize(kernels, s, z, info, status)
         converged = info == 0
      else
         call find_schur_vectors(kernels, s, z, converged, status)
      end if
      if (.not. converged .or. status == status_no_memory) return
      subdiagonal = 0
      do j = 1, n - 1
         subdiagonal(j) = s(j + 1, j)
      end do
      call complete_form(a, e, z, subdiagonal, s, t, q, accepted, status)
   end subroutine try_quotient

   !> Tries the Schur vectors of (a - shift e) \ e, with the shift that gives both terms the same size. The difference is
   !> often well conditioned when neither a nor e is. On success s and t are block triangular alike.
   subroutine try_shifted_quotient(kernels, a, e, s, t, q, z, accepted, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :)
      real(dp), contiguous, intent(out) :: s(:, :), t(:, :), q(:, :), z(:, :)
      logical, intent(out) :: accepted
      integer, intent(inout) :: status
      real(dp), allocatable :: difference(:, :)
      real(dp) :: shift, unused

      accepted = .false.
      call reserve(difference, size(a, 1), size(a, 1), status)
      if (status == status_no_memory) return
      shift = frobenius(a)/frobenius(e)
      difference(:, :) = a - shift*e
      call try_quotient(kernels, e, difference, t, s, q, z, accepted, unused, status)
      if (accepted) s = s + shift*t
   end subroutine try_shifted_quotient

   !> Tries the eigenvectors of a symmetric pencil, if e is positive definite. They span the same nested subspaces as
   !> its Schur vectors.
   subroutine try_definite(kernels, a, e, s, t, q, z, accepted, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :)
      real(dp), contiguous, intent(out) :: s(:, :), t(:, :), q(:, :), z(:, :)
      logical, intent(out) :: accepted
      integer, intent(inout) :: status
      real(dp), allocatable :: subdiagonal(:)
      logical :: found

      accepted = .false.
      call reserve(subdiagonal, size(a, 1), status)
      if (status == status_no_memory) return
      s = a
      t = e
      call find_definite_vectors(kernels, s, t, z, found, status)
      if (.not. found) return
      call orthogonalize(z, t, status)
      subdiagonal = 0
      call complete_form(a, e, z, subdiagonal, s, t, q, accepted, status)
   end subroutine try_definite

   !> Finds q, s and t for the given z. s may have a subdiagonal entry only where `subdiagonal` has one.
   subroutine complete_form(a, e, z, subdiagonal, s, t, q, accepted, status)
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :), z(:, :), subdiagonal(:)
      real(dp), contiguous, intent(out) :: s(:, :), t(:, :), q(:, :)
      logical, intent(out) :: accepted
      integer, intent(inout) :: status
      real(dp), allocatable :: az(:, :)
      real(dp) :: remainder
      integer :: n, j, first

      n = size(a, 1)
      accepted = .false.
      call reserve(az, n, n, status)
      if (status == status_no_memory) return
      call multiply_sparse('N', e, z, q, status)
      call orthogonalize(q, t, status)
      call multiply_sparse('N', a, z, az, status)
      if (status == status_no_memory) return
      call gemm('T', 'N', 1.0_dp, q, az, 0.0_dp, s)
      remainder = 0
      do j = 1, n - 1
         first = merge(j + 2, j + 1, subdiagonal(j) /= 0)
         remainder = remainder + frobenius(s(first:, j:j))**2
         s(first:, j) = 0
      end do
      ! QZ's own backward error on random pencils is one to two times sqrt(n) eps.
      accepted = sqrt(remainder) <= (4 + 2*sqrt(real(n, dp)))*eps*frobenius(a)
   end subroutine complete_form
end module pencil_shortcuts
