!> LAPACK's route to the real Schur form of one matrix.
module qr_algorithm
   use, intrinsic :: iso_c_binding, only: c_null_ptr
   use constants, only: dp, status_no_memory
   use lapack, only: dgees
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: run_qr_algorithm

   !> Under this order the cheaper routes save less than they cost.
   integer, parameter, public :: shortcut_order = 16
   !> LAPACK's blocked reductions start above this order; under it a workspace query is wasted time.
   integer, parameter, public :: blocked_order = 75
contains
   !> Overwrites A, in s, with Q'AQ. `info` is LAPACK's.
   subroutine run_qr_algorithm(s, q, info, status)
      real(dp), contiguous, intent(inout) :: s(:, :)
      real(dp), contiguous, intent(out) :: q(:, :)
      integer, intent(out) :: info
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      real(dp) :: wanted(1), unused(1, 2)
      integer :: n, selected

      n = size(s, 1)
      info = 0
      wanted = 8*n
      if (n > blocked_order) then
         call dgees('V', 'N', c_null_ptr, n, s, n, selected, unused(:, 1), unused(:, 2), q, n, wanted, -1, c_null_ptr, info)
      end if
      call reserve(work, 2*n + nint(wanted(1)), status)
      if (status == status_no_memory) return
      call dgees('V', 'N', c_null_ptr, n, s, n, selected, work(:n), work(n + 1:2*n), q, n, work(2*n + 1:), &
                 size(work) - 2*n, c_null_ptr, info)
   end subroutine run_qr_algorithm
end module qr_algorithm
