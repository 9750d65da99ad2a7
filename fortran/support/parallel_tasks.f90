!> Independent tasks on OpenBLAS's own threads: see native/tasks.c.
module parallel_tasks
   use, intrinsic :: iso_c_binding, only: c_funptr, c_int, c_ptr
   implicit none(type, external)
   private
   public :: run_tasks

   interface
      !> Calls task(context, k), for k from 0 to count - 1, and returns when all are done. Task 0 runs on this thread.
      !> No task may call the BLAS, whose threads are taken.
      subroutine run_tasks(count, task, context) bind(C, name='lyap_run_tasks')
         import :: c_funptr, c_int, c_ptr
         implicit none(type, external)
         integer(c_int), value, intent(in) :: count
         type(c_funptr), value, intent(in) :: task
         type(c_ptr), value, intent(in) :: context
      end subroutine run_tasks
   end interface
end module parallel_tasks
