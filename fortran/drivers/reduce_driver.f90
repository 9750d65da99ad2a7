!> The first step of every routine: a Schur form is computed, or the supplied one is checked.
module reduce_driver
   use constants, only: dp, flag_form_supplied, flag_form_trusted, has, report_detail, report_length, report_route, &
                        route_supplied, status_no_convergence, status_no_memory, status_ok, status_overflow, status_real_block
   use lapack, only: dgebal
   use matrix_reduction, only: reduce_matrix
   use norms, only: is_finite, largest
   use pencil_reduction, only: reduce_pencil
   use scaling, only: normalize
   use schur_forms, only: read_eigenvalues, schur_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: obtain_form, find_balancing
contains
   subroutine obtain_form(flags, form, report, status)
      integer, intent(in) :: flags
      type(schur_form), intent(inout) :: form
      real(dp), intent(inout) :: report(report_length)
      integer, intent(out) :: status
      real(dp), allocatable :: unwanted_basis(:, :)
      integer :: route, detail

      status = status_ok
      route = route_supplied
      detail = 0
      if (.not. has(flags, flag_form_supplied)) then
         if (associated(form%t)) then
            call reduce_pencil(form, route, detail, status)
            if (status == status_ok .and. .not. is_finite(largest(form%t))) status = status_overflow
         else if (associated(form%q)) then
            call reduce_matrix(form%s, form%q, route, detail, status)
         else
            call reserve(unwanted_basis, form%n, form%n, status)
            if (status /= status_no_memory) call reduce_matrix(form%s, unwanted_basis, route, detail, status)
         end if
         if (status == status_ok .and. .not. is_finite(largest(form%s))) status = status_overflow
      end if
      if (status == status_ok) then
         call read_eigenvalues(form, detail, status)
         ! A computed form that is not valid is no fault of the caller's.
         if (status /= status_ok .and. route /= route_supplied) status = status_no_convergence
         if (status == status_real_block .and. has(flags, flag_form_trusted)) status = status_ok
      end if
      report(report_route) = route
      report(report_detail) = detail
   end subroutine obtain_form

   !> The diagonal similarity that evens out a, which is destroyed.
   subroutine find_balancing(a, diagonal)
      real(dp), contiguous, intent(inout) :: a(:, :)
      real(dp), contiguous, intent(out) :: diagonal(:)
      integer :: power, low, high, info

      call normalize(a, power)
      call dgebal('S', size(a, 1), a, size(a, 1), low, high, diagonal, info)
   end subroutine find_balancing
end module reduce_driver
