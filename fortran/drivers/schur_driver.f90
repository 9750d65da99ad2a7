!> The first step of every routine: a Schur form is computed, or the supplied one is checked.
module schur_driver
   use constants, only: dp, flag_form_supplied, flag_form_trusted, has, report_info, report_length, report_route, report_row, &
                        route_supplied, status_no_convergence, status_no_memory, status_ok, status_overflow, status_real_block
   use kernel_choice, only: chosen_kernels
   use norms, only: is_finite, largest
   use schur_forms, only: read_eigenvalues, schur_form
   use schur_routes, only: compute_schur_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: obtain_form
contains
   subroutine obtain_form(flags, form, report, status)
      integer, intent(in) :: flags
      type(schur_form), intent(inout) :: form
      real(dp), intent(inout) :: report(report_length)
      integer, intent(out) :: status
      integer :: route, info, row

      status = status_ok
      route = route_supplied
      info = 0
      row = 0
      if (.not. has(flags, flag_form_supplied)) call compute_form(form, route, info, status)
      if (status == status_ok) then
         call read_eigenvalues(form, row, status)
         ! A computed form that is not valid is no fault of the caller's.
         if (status /= status_ok .and. route /= route_supplied) then
            status = status_no_convergence
            info = row
         end if
         if (status == status_real_block .and. has(flags, flag_form_trusted)) status = status_ok
      end if
      report(report_route) = route
      report(report_info) = info
      report(report_row) = merge(0, row, status == status_ok)
   end subroutine obtain_form

   subroutine compute_form(form, route, info, status)
      type(schur_form), intent(in) :: form
      integer, intent(inout) :: route, info, status
      real(dp), allocatable, target :: unwanted_basis(:, :)
      type(schur_form) :: with_basis

      with_basis = form
      if (.not. associated(form%q)) then
         call reserve(unwanted_basis, form%n, form%n, status)
         if (status == status_no_memory) return
         with_basis%q => unwanted_basis
         with_basis%z => unwanted_basis
      end if
      call compute_schur_form(chosen_kernels(), with_basis, route, info, status)
      if (status == status_ok .and. .not. is_finite(largest(form%s))) status = status_overflow
      if (status == status_ok .and. associated(form%t)) then
         if (.not. is_finite(largest(form%t))) status = status_overflow
      end if
   end subroutine compute_form
end module schur_driver
