!> The one function on sparse matrices of native/lyapunov4j.h that is in Fortran.
module sparse_interface
   use, intrinsic :: iso_c_binding, only: c_int, c_ptr
   use c_interface, only: view
   use constants, only: dp, flag_generalized, has, status_ok
   use equilibrate_driver, only: find_factors_of_sizes
   use sparse_sizes, only: adopt, sparse_size
   implicit none(type, external)
   private
   public :: lyapunov4j_sparse_equilibrate
contains
   integer(c_int) function lyapunov4j_sparse_equilibrate(flags, n, a_starts, a_rows, a, e_starts, e_rows, e, powers) &
      bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      integer(c_int), intent(in) :: a_starts(n + 1), a_rows(a_starts(n + 1)), e_starts(n + 1), e_rows(e_starts(n + 1))
      type(c_ptr), value, intent(in) :: a, e
      real(dp), intent(out) :: powers(n, 2)
      real(dp), pointer, contiguous :: a_view(:, :), e_view(:, :)
      type(sparse_size) :: a_size, e_size

      status = status_ok
      call view(a, size(a_rows), 1, .true., a_view)
      call view(e, size(e_rows), 1, .true., e_view)
      call adopt(a_starts, a_rows, a_view, a_size, status)
      call adopt(e_starts, e_rows, e_view, e_size, status)
      if (status == status_ok) call find_factors_of_sizes(flags, has(flags, flag_generalized), .false., a_size, e_size, powers, &
                                                          status)
   end function lyapunov4j_sparse_equilibrate
end module sparse_interface
