!> The units, as powers of two, in which a pencil is well scaled.
module equilibrate_driver
   use scaling_sweeps, only: equilibrate_matrix, equilibrate_pencil
   use constants, only: dp, flag_discrete, flag_unit_free, has, status_no_memory
   use logarithmic_fit, only: fit_row_factors
   use scaling, only: magnitude_of
   use sparse_sizes, only: centre_wide_range, compress, sparse_size
   use structure, only: is_identity, is_symmetric
   implicit none(type, external)
   private
   public :: find_scale_factors, find_factors_of_sizes
contains
   !> Entry (i, j) of A and E is to be multiplied by 2**(powers(i, 1) + powers(j, 2)). An absent E, or the identity,
   !> stays as it is, and a symmetric pencil stays symmetric. a and e are destroyed.
   subroutine find_scale_factors(flags, a, e, powers, status)
      integer, intent(in) :: flags
      real(dp), pointer, contiguous, intent(in) :: a(:, :), e(:, :)
      real(dp), contiguous, intent(out) :: powers(:, :)
      integer, intent(inout) :: status
      real(dp), pointer, contiguous :: entries(:, :)
      type(sparse_size) :: a_size, e_size
      integer :: n
      logical :: pencil, symmetric

      n = size(a, 1)
      pencil = associated(e)
      if (pencil) pencil = .not. is_identity(e)
      symmetric = pencil
      if (pencil) symmetric = is_symmetric(a) .and. is_symmetric(e)
      entries(1:n*n, 1:1) => a
      call compress(n, entries, a_size, status)
      if (pencil) entries(1:n*n, 1:1) => e
      if (pencil) call compress(n, entries, e_size, status)
      if (status /= status_no_memory) call find_factors_of_sizes(flags, pencil, symmetric, a_size, e_size, powers, status)
   end subroutine find_scale_factors

   !> e_size is referenced only for a `pencil`.
   subroutine find_factors_of_sizes(flags, pencil, symmetric, a_size, e_size, powers, status)
      integer, intent(in) :: flags
      logical, intent(in) :: pencil, symmetric
      type(sparse_size), intent(inout) :: a_size
      type(sparse_size), intent(in) :: e_size
      real(dp), contiguous, intent(out) :: powers(:, :)
      integer, intent(inout) :: status
      integer :: power

      associate (left => powers(:, 1), right => powers(:, 2))
         left = 1
         if (pencil) then
            if (has(flags, flag_unit_free)) call fit_row_factors(a_size, e_size, left, status)
            call equilibrate_pencil(a_size, e_size, has(flags, flag_discrete), left, right, power, status)
            if (symmetric) left = sqrt(left)*sqrt(right)
            if (symmetric) right = left
            left = nearest_power(left) - power/4
            right = nearest_power(right) - power/4
         else
            if (has(flags, flag_unit_free)) call fit_row_factors(a_size, left=left, status=status)
            call centre_wide_range(a_size)
            call equilibrate_matrix(a_size, has(flags, flag_discrete), .not. has(flags, flag_unit_free), left, status)
            left = nearest_power(left)
            right = -left
         end if
      end associate
   end subroutine find_factors_of_sizes

   elemental integer function nearest_power(factor)
      real(dp), intent(in) :: factor
      nearest_power = magnitude_of(factor*sqrt(0.5_dp))
   end function nearest_power
end module equilibrate_driver
