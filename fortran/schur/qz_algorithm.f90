!> LAPACK's QZ algorithms.
module qz_algorithm
   use, intrinsic :: iso_c_binding, only: c_null_ptr
   use constants, only: dp, status_no_memory
   use lapack, only: dgges, dgges3, qz_driver
   use qr_algorithm, only: blocked_order
   use rearrange, only: clear_below, copy, reverse, reverse_rows
   use schur_forms, only: schur_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: run_qz
contains
   !> `info` is LAPACK's.
   subroutine run_qz(multishift, a, e, form, info, status)
      logical, intent(in) :: multishift
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :)
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: info
      integer, intent(inout) :: status

      call copy(a, form%s)
      call copy(e, form%t)
      call reduce_in_place(multishift, form, info, status)
      if (info == 0 .or. multishift) return
      ! Close pairs on the imaginary axis can stall the shifts. The states in reverse order give the iteration a new start.
      call copy(a, form%s)
      call copy(e, form%t)
      call reverse(form%s)
      call reverse(form%t)
      call reduce_in_place(multishift, form, info, status)
      call reverse_rows(form%q)
      call reverse_rows(form%z)
   end subroutine run_qz

   subroutine reduce_in_place(multishift, form, info, status)
      logical, intent(in) :: multishift
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: info
      integer, intent(inout) :: status
      procedure(qz_driver), pointer :: driver
      real(dp), allocatable :: work(:)
      real(dp) :: wanted(1)

      driver => dgges
      if (multishift) driver => dgges3
      info = 0
      ! DGGES3 reads these as shifts before it has set them all.
      form%eigenvalues = 0
      wanted = 0
      if (form%n > blocked_order) call invoke(wanted, -1)
      call reserve(work, nint(wanted(1)) + 16*form%n + 16, status)
      if (status == status_no_memory) return
      call invoke(work, size(work))
      ! Beside the zero pivots of infinite eigenvalues, DGGES3 leaves rounding errors under the diagonal.
      call clear_below(0, form%t)
      call clear_below(1, form%s)
   contains
      subroutine invoke(space, length)
         real(dp), intent(out) :: space(*)
         integer, intent(in) :: length
         integer :: n, selected

         n = form%n
         call driver('V', 'V', 'N', c_null_ptr, n, form%s, n, form%t, n, selected, form%eigenvalues(:, 1), &
                     form%eigenvalues(:, 2), form%eigenvalues(:, 3), form%q, n, form%z, n, space, length, c_null_ptr, info)
      end subroutine invoke
   end subroutine reduce_in_place
end module qz_algorithm
