!> The routines of serial_blas, with a large result cut into parts for the helper threads.
module shared_blas
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use constants, only: dp, wp => dp
   use parallel_tasks, only: count_parts, part_end, run_tasks
   use serial_blas, only: serial_gemm, serial_gemv, serial_triangular
   implicit none(type, external)
   private
   public :: shared_gemv, shared_gemm, shared_triangular

   !> A part takes some ten microseconds or more: so many products in DGEMM, or entries of a matrix times a vector.
   real(dp), parameter, public :: least_products = 250000, least_entries = 30000
   !> DGEMM copies its operands first, and one entry costs it as much as this many products.
   real(dp), parameter :: copy_cost = 16

   type :: vector_product
      character :: trans
      real(wp) :: alpha, beta
      real(wp), pointer :: a(:, :)
      real(wp), pointer, contiguous :: x(:), y(:)
      integer :: parts
   end type vector_product

   type :: matrix_product
      character :: transa, transb
      real(wp) :: alpha, beta
      real(wp), pointer :: a(:, :), b(:, :), c(:, :)
      integer :: row_parts, column_parts
   end type matrix_product

   type :: triangular_job
      logical :: divides
      character :: side, uplo
      real(wp), pointer :: t(:, :), b(:, :)
      integer :: parts
   end type triangular_job
contains
   subroutine shared_gemv(trans, alpha, a, x, beta, y)
      character, intent(in) :: trans
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :)
      real(wp), contiguous, target, intent(in) :: x(:)
      real(wp), contiguous, target, intent(inout) :: y(:)
      type(vector_product), target :: job

      job%parts = count_parts(real(size(a), dp), least_entries)
      if (job%parts == 1) then
         call serial_gemv(trans, alpha, a, x, beta, y)
      else
         job = vector_product(trans, alpha, beta, a, x, y, job%parts)
         call run_tasks(job%parts, c_funloc(gemv_part), c_loc(job))
      end if
   end subroutine shared_gemv

   subroutine gemv_part(address, k) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: k
      type(vector_product), pointer :: job
      integer :: length, first, last

      call c_f_pointer(address, job)
      length = size(job%a, merge(1, 2, job%trans == 'N'))
      first = part_end(k, job%parts, length) + 1
      last = part_end(k + 1, job%parts, length)
      if (first > last) return
      if (job%trans == 'N') then
         call serial_gemv('N', job%alpha, job%a(first:last, :), job%x, job%beta, job%y(first:last))
      else
         call serial_gemv('T', job%alpha, job%a(:, first:last), job%x, job%beta, job%y(first:last))
      end if
   end subroutine gemv_part

   subroutine shared_gemm(transa, transb, alpha, a, b, beta, c)
      character, intent(in) :: transa, transb
      real(wp), intent(in) :: alpha, beta
      real(wp), target, intent(in) :: a(:, :), b(:, :)
      real(wp), target, intent(inout) :: c(:, :)
      type(matrix_product), target :: job
      integer :: parts, row_parts

      parts = count_parts(real(size(c), dp)*size(a, merge(2, 1, transa == 'N')), least_products)
      if (parts == 1) then
         call serial_gemm(transa, transb, alpha, a, b, beta, c)
      else
         row_parts = best_row_parts(size(c, 1), size(c, 2), parts)
         job = matrix_product(transa, transb, alpha, beta, a, b, c, row_parts, parts/row_parts)
         call run_tasks(job%row_parts*job%column_parts, c_funloc(gemm_part), c_loc(job))
      end if
   end subroutine shared_gemm

   !> The grid whose tiles take the least time, with their copying.
   pure integer function best_row_parts(rows, columns, parts)
      integer, intent(in) :: rows, columns, parts
      real(dp) :: height, width, cost, least_cost
      integer :: k

      best_row_parts = 1
      least_cost = huge(cost)
      do k = 1, parts
         height = real(rows, dp)/k
         width = real(columns, dp)/(parts/k)
         cost = height*width + copy_cost*(height + width)
         if (cost < least_cost) best_row_parts = k
         least_cost = min(least_cost, cost)
      end do
   end function best_row_parts

   subroutine gemm_part(address, k) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: k
      type(matrix_product), pointer :: job
      real(wp), pointer :: a(:, :), b(:, :)
      integer :: top, bottom, first, last

      call c_f_pointer(address, job)
      top = part_end(mod(k, job%row_parts), job%row_parts, size(job%c, 1)) + 1
      bottom = part_end(mod(k, job%row_parts) + 1, job%row_parts, size(job%c, 1))
      first = part_end(k/job%row_parts, job%column_parts, size(job%c, 2)) + 1
      last = part_end(k/job%row_parts + 1, job%column_parts, size(job%c, 2))
      if (job%transa == 'N') a => job%a(top:bottom, :)
      if (job%transa /= 'N') a => job%a(:, top:bottom)
      if (job%transb == 'N') b => job%b(:, first:last)
      if (job%transb /= 'N') b => job%b(first:last, :)
      call serial_gemm(job%transa, job%transb, job%alpha, a, b, job%beta, job%c(top:bottom, first:last))
   end subroutine gemm_part

   subroutine shared_triangular(divides, side, uplo, t, b)
      logical, intent(in) :: divides
      character, intent(in) :: side, uplo
      real(wp), target, intent(in) :: t(:, :)
      real(wp), target, intent(inout) :: b(:, :)
      type(triangular_job), target :: job

      job%parts = count_parts(real(size(b), dp)*size(b, merge(1, 2, side == 'L'))/2, least_products)
      if (job%parts == 1) then
         call serial_triangular(divides, side, uplo, t, b)
      else
         job = triangular_job(divides, side, uplo, t, b, job%parts)
         call run_tasks(job%parts, c_funloc(triangular_part), c_loc(job))
      end if
   end subroutine shared_triangular

   subroutine triangular_part(address, k) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: k
      type(triangular_job), pointer :: job
      integer :: length, first, last

      call c_f_pointer(address, job)
      length = size(job%b, merge(2, 1, job%side == 'L'))
      first = part_end(k, job%parts, length) + 1
      last = part_end(k + 1, job%parts, length)
      if (job%side == 'L') then
         call serial_triangular(job%divides, 'L', job%uplo, job%t, job%b(:, first:last))
      else
         call serial_triangular(job%divides, 'R', job%uplo, job%t, job%b(first:last, :))
      end if
   end subroutine triangular_part
end module shared_blas
