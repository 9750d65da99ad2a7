!> A system without E, x' = F x + G u, in the coordinates in which its exponential is taken.
module explicit_systems
   use constants, only: dp, status_no_memory, status_overflow
   use equilibrate_driver, only: find_scale_factors
   use extended_algebra, only: divide_from_left, extend, multiply_from_right, transpose_words, word_precision
   use extended_products, only: reserve_zero
   use norms, only: is_finite, largest
   use rearrange, only: copy, set_identity, transpose_into
   use scaling, only: normalize, scale_both
   use schur_basis, only: change_to_schur_basis
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: explicit_system, make_explicit, change_basis

   !> The caller's state is `states` times the basis times this one, and the caller's G is 2**power times as large.
   type :: explicit_system
      !> F' and G, as extended matrices.
      real(dp), allocatable :: turned(:, :, :), g(:, :, :)
      real(dp), allocatable :: states(:), reciprocals(:)
      !> They are not allocated for the identity.
      real(dp), allocatable :: basis(:, :, :), inverse(:, :, :)
      integer :: power = 0
      !> The relative error that the division by E has left.
      real(dp) :: error = 0
   end type explicit_system
contains
   !> Equilibrates the pencil, and divides E out in so many words, to the relative tolerance.
   subroutine make_explicit(a, e, b, words, tolerance, system, status)
      real(dp), contiguous, intent(in) :: a(:, :), b(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      integer, intent(in) :: words
      real(dp), intent(in) :: tolerance
      type(explicit_system), intent(out) :: system
      integer, intent(inout) :: status
      real(dp), allocatable, target :: plant(:, :, :), scaled_e(:, :, :)
      real(dp), allocatable :: powers(:, :), rows(:)
      real(dp), pointer, contiguous :: a_copy(:, :), e_copy(:, :)
      integer :: n, m, j

      n = size(a, 1)
      m = size(b, 2)
      call reserve_zero(plant, n, n + m, merge(words, 1, present(e)), status)
      call reserve_zero(system%turned, n, n, words, status)
      call reserve_zero(system%g, n, m, words, status)
      call reserve(system%states, n, status)
      call reserve(system%reciprocals, n, status)
      call reserve(rows, n, status)
      call reserve(powers, n, 2, status)
      if (present(e)) call extend(e, 1, scaled_e, status)
      if (status == status_no_memory) return
      a_copy => plant(:, :n, 1)
      call copy(a, a_copy)
      e_copy => null()
      if (present(e)) e_copy => scaled_e(:, :, 1)
      call find_scale_factors(0, a_copy, e_copy, powers, status)
      if (status == status_no_memory) return
      rows(:) = scale(1.0_dp, nint(powers(:, 1)))
      system%states(:) = scale(1.0_dp, nint(powers(:, 2)))
      system%reciprocals(:) = 1/system%states
      call scale_both(rows, a, system%states, a_copy)
      do j = 1, m
         plant(:, n + j, 1) = rows*b(:, j)
      end do
      if (is_finite(largest(plant(:, n + 1:, 1)))) call normalize(plant(:, n + 1:, 1), system%power)
      if (present(e)) then
         call scale_both(rows, e, system%states, e_copy)
         call divide_from_left(scaled_e, plant, tolerance, system%error, status)
      end if
      if (status == status_no_memory) return
      do j = 1, size(plant, 3)
         call transpose_into(plant(:, :n, j), system%turned(:, :, j))
         call copy(plant(:, n + 1:, j), system%g(:, :, j))
      end do
      if (.not. is_finite(largest(plant(:, :, 1))) .or. system%error == huge(1.0_dp)) status = status_overflow
   end subroutine make_explicit

   !> To the Schur vectors of F, if they are `found`.
   subroutine change_basis(system, found, status)
      type(explicit_system), intent(inout) :: system
      logical, intent(out) :: found
      integer, intent(inout) :: status
      real(dp), allocatable :: f(:, :, :), basis(:, :, :)
      real(dp) :: error

      call transpose_words(system%turned, f, status)
      call change_to_schur_basis(f, basis, found, status)
      if (.not. found) return
      call transpose_words(f, system%turned, status)
      call divide_from_left(basis, system%g, word_precision**3, error, status)
      if (allocated(system%basis)) then
         call multiply_from_right(system%basis, basis, 3, status)
      else
         call extend(basis(:, :, 1), 1, system%basis, status)
         call reserve_zero(system%inverse, size(f, 1), size(f, 1), 3, status)
         if (status /= status_no_memory) call set_identity(system%inverse(:, :, 1))
      end if
      call divide_from_left(basis, system%inverse, word_precision**3, error, status)
      found = status /= status_no_memory
   end subroutine change_basis
end module explicit_systems
