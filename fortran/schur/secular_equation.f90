!> The eigenvectors of D + rho z z', for a positive rho and a diagonal D with distinct, ascending entries. z is computed anew
!> from the roots, which makes the vectors orthogonal (Gu and Eisenstat, SIAM J. Matrix Anal. Appl. 15, 1994).
module secular_equation
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use constants, only: dp
   use lapack, only: dlaed4
   use norms, only: frobenius
   use parallel_tasks, only: run_tasks
   implicit none(type, external)
   private
   public :: diagonalize_rank_one_update

   !> The roots, rows or columns of one task.
   integer, parameter :: batch = 64

   type :: update
      real(dp), pointer :: poles(:), z(:), roots(:), gaps(:, :), vectors(:, :)
      integer, pointer :: rows(:)
      real(dp) :: rho
   end type update
contains
   !> Row i of `vectors` is row rows(i) of the eigenvectors. z is destroyed, and `gaps` is scratch with contiguous columns.
   subroutine diagonalize_rank_one_update(poles, rho, z, rows, roots, gaps, vectors, info)
      real(dp), target, intent(in) :: poles(:)
      real(dp), intent(in) :: rho
      real(dp), target, intent(inout) :: z(:)
      integer, target, intent(in) :: rows(:)
      real(dp), target, intent(out) :: roots(:), gaps(:, :), vectors(:, :)
      integer, intent(out) :: info
      type(update), target :: job
      integer :: tasks

      job = update(poles, z, roots, gaps, vectors, rows, rho)
      tasks = (size(z) + batch - 1)/batch
      call run_tasks(tasks, c_funloc(find_roots), c_loc(job))
      info = count(.not. roots < huge(roots))
      if (info /= 0) return
      if (size(z) <= 2) then
         ! For these DLAED4 gives the vectors in place of the gaps.
         vectors(1, :) = gaps(rows(1), :)
         vectors(size(z), :) = gaps(rows(size(z)), :)
         return
      end if
      call run_tasks(tasks, c_funloc(recompute_z), c_loc(job))
      call run_tasks(tasks, c_funloc(form_vectors), c_loc(job))
   end subroutine diagonalize_rank_one_update

   !> Column j of the gaps holds the poles less root j, to full precision. A root that is not found is marked as huge.
   subroutine find_roots(address, task) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: task
      type(update), pointer :: job
      integer :: j, info

      call c_f_pointer(address, job)
      do j = task*batch + 1, min((task + 1)*batch, size(job%z))
         call dlaed4(size(job%z), j, c_loc(job%poles(1)), c_loc(job%z(1)), c_loc(job%gaps(1, j)), job%rho, job%roots(j), info)
         if (info /= 0) job%roots(j) = huge(job%rho)
      end do
   end subroutine find_roots

   !> Loewner's formula. Since roots and poles interlace, the quotients keep the product in range.
   subroutine recompute_z(address, task) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: task
      type(update), pointer :: job
      real(dp) :: products(batch), own(batch), distances(batch)
      integer :: skip, rows, j

      call c_f_pointer(address, job)
      skip = task*batch
      rows = min(batch, size(job%z) - skip)
      own(:rows) = job%poles(skip + 1:skip + rows)
      products = 1
      do j = 1, size(job%z)
         distances(:rows) = own(:rows) - job%poles(j)
         if (j > skip .and. j <= skip + rows) distances(j - skip) = -1
         products(:rows) = products(:rows)*(job%gaps(skip + 1:skip + rows, j)/distances(:rows))
      end do
      job%z(skip + 1:skip + rows) = sign(sqrt(products(:rows)), job%z(skip + 1:skip + rows))
   end subroutine recompute_z

   subroutine form_vectors(address, task) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: task
      type(update), pointer :: job
      integer :: j

      call c_f_pointer(address, job)
      do j = task*batch + 1, min((task + 1)*batch, size(job%z))
         call form_vector(job%z, job%rows, job%gaps(:, j:j), job%vectors(:, j))
      end do
   end subroutine form_vectors

   pure subroutine form_vector(z, rows, gaps, vector)
      real(dp), intent(in) :: z(:)
      integer, intent(in) :: rows(:)
      real(dp), intent(inout) :: gaps(:, :)
      real(dp), intent(out) :: vector(:)
      real(dp) :: inverse_length
      integer :: i

      gaps(:, 1) = z/gaps(:, 1)
      inverse_length = 1/frobenius(gaps)
      do i = 1, size(z)
         vector(i) = inverse_length*gaps(rows(i), 1)
      end do
   end subroutine form_vector
end module secular_equation
