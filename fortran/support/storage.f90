!> Workspace that is allocated without ever stopping the process.
!>
!> `reserve` does nothing once `status` says that memory has run out, so a run of calls needs one check at its end.
module storage
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use constants, only: dp, sp, status_no_memory
   implicit none(type, external)
   private
   public :: reserve

   interface reserve
      module procedure reserve_stack, reserve_matrix, reserve_vector, reserve_integers, reserve_singles
   end interface reserve

   interface
      !> Zero if a fresh block of this size has left OpenBLAS too little room.
      integer(c_int) function has_headroom(bytes) bind(C, name='lyap_has_headroom')
         import :: c_int, c_size_t
         implicit none(type, external)
         integer(c_size_t), value, intent(in) :: bytes
      end function has_headroom
   end interface
contains
   subroutine reserve_stack(a, rows, columns, layers, status)
      real(dp), allocatable, intent(out) :: a(:, :, :)
      integer, intent(in) :: rows, columns, layers
      integer, intent(inout) :: status
      integer :: failure

      if (status == status_no_memory) return
      allocate (a(rows, columns, layers), stat=failure)
      if (failure /= 0) status = status_no_memory
      if (failure == 0) call require_headroom(8*size(a, kind=c_size_t), status)
   end subroutine reserve_stack

   subroutine reserve_matrix(a, rows, columns, status)
      real(dp), allocatable, intent(out) :: a(:, :)
      integer, intent(in) :: rows, columns
      integer, intent(inout) :: status
      integer :: failure

      if (status == status_no_memory) return
      allocate (a(rows, columns), stat=failure)
      if (failure /= 0) status = status_no_memory
      if (failure == 0) call require_headroom(8*size(a, kind=c_size_t), status)
   end subroutine reserve_matrix

   subroutine reserve_vector(v, length, status)
      real(dp), allocatable, intent(out) :: v(:)
      integer, intent(in) :: length
      integer, intent(inout) :: status
      integer :: failure

      if (status == status_no_memory) return
      allocate (v(max(1, length)), stat=failure)
      if (failure /= 0) status = status_no_memory
      if (failure == 0) call require_headroom(8*size(v, kind=c_size_t), status)
   end subroutine reserve_vector

   subroutine reserve_integers(v, length, status)
      integer, allocatable, intent(out) :: v(:)
      integer, intent(in) :: length
      integer, intent(inout) :: status
      integer :: failure

      if (status == status_no_memory) return
      allocate (v(max(1, length)), stat=failure)
      if (failure /= 0) status = status_no_memory
      if (failure == 0) call require_headroom(4*size(v, kind=c_size_t), status)
   end subroutine reserve_integers

   subroutine reserve_singles(a, rows, columns, status)
      real(sp), allocatable, intent(out) :: a(:, :)
      integer, intent(in) :: rows, columns
      integer, intent(inout) :: status
      integer :: failure

      if (status == status_no_memory) return
      allocate (a(rows, columns), stat=failure)
      if (failure /= 0) status = status_no_memory
      if (failure == 0) call require_headroom(4*size(a, kind=c_size_t), status)
   end subroutine reserve_singles

   subroutine require_headroom(bytes, status)
      integer(c_size_t), intent(in) :: bytes
      integer, intent(inout) :: status
      if (has_headroom(bytes) == 0) status = status_no_memory
   end subroutine require_headroom
end module storage
