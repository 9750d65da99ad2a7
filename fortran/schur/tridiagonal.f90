!> The reduction of a symmetric matrix to tridiagonal form, by panels (Dongarra, Hammarling and Sorensen, J. Comput. Appl.
!> Math. 27, 1989). DSYTRD does the same, but cannot share its work with our threads.
module tridiagonal
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use blas, only: gemv
   use constants, only: dp, status_no_memory
   use householder, only: make_householder
   use parallel_tasks, only: count_parts, run_tasks
   use qr_kernels, only: kernel_set
   use serial_blas, only: serial_gemm
   use shared_blas, only: least_entries
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: tridiagonalize

   integer, parameter :: panel = 32
   !> The update after a panel runs by strips of this many columns, each with a little waste above the diagonal.
   integer, parameter :: strip = 96

   !> What is left to reduce is the lower triangle of a(first:, first:), less `pairs` times the transpose of `swapped`.
   type :: reduction
      type(kernel_set) :: kernels
      real(dp), pointer, contiguous :: a(:, :) => null()
      integer :: n = 0, first = 0, parts = 0
      !> The panel's vectors as v, w, v, w, ... and as w, v, w, v, ...
      real(dp), allocatable :: pairs(:, :), swapped(:, :)
      !> A reflector's vector, and what each part of the matrix gives for its product with it.
      real(dp), allocatable :: v(:), shares(:, :)
   end type reduction
contains
   !> Reads the lower triangle of a, and leaves the reflectors under its subdiagonal. The upper triangle is scratch.
   subroutine tridiagonalize(kernels, a, diagonal, subdiagonal, tau, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), contiguous, target, intent(inout) :: a(:, :)
      real(dp), intent(out) :: diagonal(:), subdiagonal(:), tau(:)
      integer, intent(inout) :: status
      type(reduction), target :: state
      integer :: n, j, done

      n = size(a, 1)
      state%kernels = kernels
      state%a => a
      state%n = n
      call reserve(state%pairs, n, 2*panel, status)
      call reserve(state%swapped, n, 2*panel, status)
      call reserve(state%v, n, status)
      call reserve(state%shares, n, count_parts(real(n, dp)**2/2, least_entries), status)
      if (status == status_no_memory) return
      do j = 1, n
         done = 2*mod(j - 1, panel)
         state%first = j + 1
         if (done > 0) call update_column(state, j, done)
         diagonal(j) = a(j, j)
         if (j == n) exit
         call make_householder(a(j + 1:, j), state%v(j + 1:), tau(j))
         subdiagonal(j) = a(j + 1, j)
         a(j + 2:, j) = state%v(j + 2:)
         call add_pair(state, done, tau(j))
         if (mod(j, panel) == 0) call run_tasks((n - j + strip - 1)/strip, c_funloc(update_strip), c_loc(state))
      end do
   end subroutine tridiagonalize

   subroutine update_column(state, j, done)
      type(reduction), intent(inout) :: state
      integer, intent(in) :: j, done
      real(dp) :: weights(2*panel)

      weights(:done) = state%swapped(j, :done)
      call gemv('N', -1.0_dp, state%pairs(j:, :done), weights, 1.0_dp, state%a(j:, j))
   end subroutine update_column

   !> Finds the w with which the reflector of v takes v w' + w v' from what is left.
   subroutine add_pair(state, done, tau)
      type(reduction), target, intent(inout) :: state
      integer, intent(in) :: done
      real(dp), intent(in) :: tau
      real(dp) :: overlaps(2*panel)
      integer :: first, k

      first = state%first
      state%parts = min(size(state%shares, 2), count_parts(real(state%n - first + 1, dp)**2/2, least_entries))
      call run_tasks(state%parts, c_funloc(multiply_part), c_loc(state))
      associate (v => state%v(first:), w => state%shares(first:, 1))
         do k = 2, state%parts
            call add_multiple(1.0_dp, state%shares(first:, k), w)
         end do
         if (done > 0) then
            call gemv('T', 1.0_dp, state%swapped(first:, :done), state%v(first:), 0.0_dp, overlaps)
            call gemv('N', -1.0_dp, state%pairs(first:, :done), overlaps, 1.0_dp, state%shares(first:, 1))
         end if
         w = tau*w
         call add_multiple(-tau/2*inner_product(v, w), v, w)
         state%pairs(first:, done + 1) = v
         state%pairs(first:, done + 2) = w
         state%swapped(first:, done + 1) = w
         state%swapped(first:, done + 2) = v
      end associate
   end subroutine add_pair

   pure subroutine add_multiple(factor, x, y)
      real(dp), intent(in) :: factor, x(:)
      real(dp), intent(inout) :: y(:)
      y = y + factor*x
   end subroutine add_multiple

   pure real(dp) function inner_product(x, y) result(total)
      real(dp), intent(in) :: x(:), y(:)
      integer :: i

      total = 0
      !$omp simd reduction(+:total)
      do i = 1, size(x)
         total = total + x(i)*y(i)
      end do
   end function inner_product

   subroutine multiply_part(address, k) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: k
      type(reduction), pointer :: state
      real(dp), pointer, contiguous :: a(:, :)

      call c_f_pointer(address, state)
      a => state%a
      state%shares(state%first:, k + 1) = 0
      call state%kernels%multiply_symmetric(a, state%n, last_column(state, k) + 1, last_column(state, k + 1), state%v, &
                                            state%shares(:, k + 1))
   end subroutine multiply_part

   !> Of the first k parts, which have equal areas and whole fours of columns.
   pure integer function last_column(state, k)
      type(reduction), intent(in) :: state
      integer, intent(in) :: k

      last_column = state%n
      if (k == state%parts) return
      last_column = state%first - 1 + 4*int((state%n - state%first + 1)*(1 - sqrt(1 - real(k, dp)/state%parts))/4)
   end function last_column

   subroutine update_strip(address, k) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: k
      type(reduction), pointer :: state
      integer :: first, last

      call c_f_pointer(address, state)
      first = state%first + k*strip
      last = min(first + strip - 1, state%n)
      call serial_gemm('N', 'T', -1.0_dp, state%pairs(first:, :), state%swapped(first:last, :), 1.0_dp, state%a(first:, first:last))
   end subroutine update_strip
end module tridiagonal
