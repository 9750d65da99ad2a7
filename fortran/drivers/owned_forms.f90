!> A Schur form that native code makes for its own use, with the arrays that hold it.
module owned_forms
   use constants, only: dp, report_length, status_no_memory, status_ok
   use norms, only: is_finite, largest
   use rearrange, only: copy
   use schur_driver, only: obtain_form
   use schur_forms, only: schur_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: owned_form, compute_owned_form

   type :: owned_form
      type(schur_form) :: form
      real(dp), allocatable :: space(:, :)
   end type owned_form
contains
   !> None is `found` for matrices that are not finite, or if the iteration fails.
   subroutine compute_owned_form(a, e, owner, found, status)
      real(dp), intent(in) :: a(:, :)
      real(dp), intent(in), optional :: e(:, :)
      type(owned_form), target, intent(out) :: owner
      logical, intent(out) :: found
      integer, intent(inout) :: status
      real(dp) :: report(report_length)
      integer :: n, outcome

      n = size(a, 1)
      call reserve(owner%space, n, 3 + merge(4, 2, present(e))*n, status)
      found = status /= status_no_memory .and. is_finite(largest(a))
      if (present(e)) found = found .and. is_finite(largest(e))
      if (.not. found) return
      owner%form%n = n
      owner%form%eigenvalues => owner%space(:, :3)
      owner%form%s => owner%space(:, 4:3 + n)
      owner%form%q => owner%space(:, 4 + n:3 + 2*n)
      owner%form%z => owner%form%q
      call copy(a, owner%form%s)
      if (present(e)) then
         owner%form%t => owner%space(:, 4 + 2*n:3 + 3*n)
         owner%form%z => owner%space(:, 4 + 3*n:)
         call copy(e, owner%form%t)
      end if
      call obtain_form(0, owner%form, report, outcome)
      if (outcome == status_no_memory) status = outcome
      found = outcome == status_ok
   end subroutine compute_owned_form
end module owned_forms
