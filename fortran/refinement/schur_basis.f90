!> The change of a matrix to the basis of its own Schur vectors. The result is triangular but for what the QR iteration has
!> left out, which is kept. So the large entries of a non-normal matrix no longer cancel in its powers and its eigenvalues.
module schur_basis
   use constants, only: dp, status_no_memory
   use equilibrate_driver, only: find_scale_factors
   use extended_algebra, only: divide_from_left, extend, multiply_from_right, word_precision
   use owned_forms, only: compute_owned_form, owned_form
   use rearrange, only: copy
   use scaling, only: scale_both
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: change_to_schur_basis
contains
   !> f becomes basis \ f basis, in three words. The basis includes the units that equilibrate f. Unless one is `found`, f is
   !> as it was.
   subroutine change_to_schur_basis(f, basis, found, status)
      real(dp), allocatable, intent(inout) :: f(:, :, :)
      real(dp), allocatable, intent(out) :: basis(:, :, :)
      logical, intent(out) :: found
      integer, intent(inout) :: status
      type(owned_form), target :: owner
      real(dp), allocatable, target :: scratch(:, :)
      real(dp), allocatable :: scaled(:, :, :), units(:, :)
      real(dp), pointer, contiguous :: matrix(:, :), no_e(:, :)
      real(dp) :: error
      integer :: n, k

      found = .false.
      if (status == status_no_memory) return
      n = size(f, 1)
      call reserve(scratch, n, n, status)
      call reserve(scaled, n, n, size(f, 3), status)
      call reserve(units, n, 2, status)
      if (status == status_no_memory) return
      call copy(f(:, :, 1), scratch)
      matrix => scratch
      no_e => null()
      call find_scale_factors(0, matrix, no_e, units, status)
      if (status == status_no_memory) return
      units(:, :) = scale(1.0_dp, nint(units))
      do k = 1, size(f, 3)
         call scale_both(units(:, 1), f(:, :, k), units(:, 2), scaled(:, :, k))
      end do
      call compute_owned_form(scaled(:, :, 1), owner=owner, found=found, status=status)
      if (.not. found) return
      call extend(owner%form%q, 1, basis, status)
      call multiply_from_right(scaled, basis, 3, status)
      call divide_from_left(basis, scaled, word_precision**3, error, status)
      found = status /= status_no_memory
      if (.not. found) return
      call move_alloc(scaled, f)
      do k = 1, n
         basis(:, k, 1) = units(:, 2)*basis(:, k, 1)
      end do
   end subroutine change_to_schur_basis
end module schur_basis
