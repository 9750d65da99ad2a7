!> Independent tasks, which helper threads share when there are processors for them: see native/tasks.c.
!>
!> How a job is cut into tasks must follow from its size and `thread_limit` alone. Then the load changes no bit of a result.
module parallel_tasks
   use, intrinsic :: iso_c_binding, only: c_funptr, c_int, c_ptr
   use constants, only: dp
   implicit none(type, external)
   private
   public :: run_tasks, thread_limit, count_parts, part_end

   interface
      !> Calls task(context, k), for k from 0 to count - 1, and returns when all are done. Task 0 runs on this thread.
      subroutine run_tasks(count, task, context) bind(C, name='lyap_run_tasks')
         import :: c_funptr, c_int, c_ptr
         implicit none(type, external)
         integer(c_int), value, intent(in) :: count
         type(c_funptr), value, intent(in) :: task
         type(c_ptr), value, intent(in) :: context
      end subroutine run_tasks

      integer(c_int) function thread_limit() bind(C, name='lyap_thread_limit')
         import :: c_int
         implicit none(type, external)
      end function thread_limit
   end interface

   !> Parts end on multiples of this, which suits cache lines and the BLAS kernels.
   integer, parameter :: grain = 8
contains
   !> One part for each thread, but none with less than the least work.
   integer function count_parts(work, least_work)
      real(dp), intent(in) :: work, least_work

      count_parts = 1
      if (work >= 2*least_work) count_parts = int(min(real(thread_limit(), dp), work/least_work))
   end function count_parts

   !> Where the first k of the nearly equal parts of 1:length end. A part may be empty.
   pure integer function part_end(k, parts, length)
      integer, intent(in) :: k, parts, length

      part_end = length
      if (k < parts) part_end = min(length, grain*nint(real(length, dp)*k/(grain*parts)))
   end function part_end
end module parallel_tasks
