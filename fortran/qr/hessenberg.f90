!> Householder's reduction to Hessenberg form, with its orthogonal factor.
module hessenberg
   use blocked_hessenberg, only: reduce_in_panels
   use constants, only: dp, status_no_memory
   use householder, only: make_householder
   use qr, only: form_orthogonal_factor
   use qr_kernels, only: kernel_set, lanes, padded, reserve_padded, round_up
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: reduce_to_hessenberg, find_hessenberg_reflectors

   !> While the matrix stays near the cache, one pass over it in each step beats panels.
   integer, parameter :: one_pass_order = 600
contains
   !> Overwrites A with Q'AQ. Under the form a is left undefined.
   subroutine reduce_to_hessenberg(kernels, a, q, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), intent(inout) :: a(:, :)
      real(dp), intent(out) :: q(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: tau(:)
      integer :: n

      n = size(a, 1)
      call reserve(tau, n, status)
      if (status == status_no_memory) return
      call find_hessenberg_reflectors(kernels, a, q, tau, status)
      q(1, :) = 0
      q(:, 1) = 0
      q(1, 1) = 1
      call form_orthogonal_factor(a(2:, :n - 1), tau(:n - 1), q(2:, 2:), status)
   end subroutine reduce_to_hessenberg

   !> As DGEHRD does. The scratch has the shape of a.
   subroutine find_hessenberg_reflectors(kernels, a, scratch, tau, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), intent(inout) :: a(:, :)
      real(dp), intent(out) :: scratch(:, :), tau(:)
      integer, intent(inout) :: status

      if (size(a, 1) > one_pass_order) then
         call reduce_in_panels(a, scratch, tau, status)
      else
         call reduce_in_one_pass(kernels, a, tau, status)
      end if
   end subroutine find_hessenberg_reflectors

   !> Each step's update is put off until the next step's products pass over the matrix
   !> (Van Zee, van de Geijn, Quintana-Orti and Elizondo, ACM Trans. Math. Softw. 39, 2012).
   subroutine reduce_in_one_pass(kernels, a, tau, status)
      type(kernel_set), intent(in) :: kernels
      real(dp), intent(inout) :: a(:, :)
      real(dp), intent(out) :: tau(:)
      integer, intent(inout) :: status
      type(padded), target :: h, vectors
      integer :: n, ld, rows, k

      n = size(a, 1)
      rows = round_up(n, lanes)
      ld = round_up(n, 2*lanes) + lanes
      call reserve_padded(h, ld, n + 4, status)
      call reserve_padded(vectors, ld, 6, status)
      if (status == status_no_memory) return
      h%a(:n, :n) = a
      do k = 1, n
         associate (old => vectors%a(:, 1 + 3*mod(k, 2):3 + 3*mod(k, 2)), new => vectors%a(:, 4 - 3*mod(k, 2):6 - 3*mod(k, 2)))
            call take_step(kernels, n, ld, rows, k, h%a, old, new, a(:, k), tau(k))
         end associate
      end do
   end subroutine reduce_in_one_pass

   subroutine take_step(kernels, n, ld, rows, k, h, old, new, column, tau)
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: n, ld, rows, k
      real(dp), intent(inout) :: h(ld, n + 4), new(ld, 3)
      real(dp), intent(in) :: old(ld, 3)
      real(dp), intent(out) :: column(n), tau
      real(dp) :: overlap
      integer :: i

      column = (h(:n, k) - old(:n, 2)*old(k, 1)) - old(:n, 1)*old(k, 3)
      tau = 0
      if (k == n) return
      new(:, 1) = 0
      call make_householder(column(k + 1:), new(k + 1:n, 1), tau)
      column(k + 2:) = new(k + 2:n, 1)
      call kernels%update_and_multiply(h, ld, lanes*((k - 1)/lanes), rows, k + 1, n, old, new)
      overlap = 0
      !$omp simd reduction(+:overlap)
      do i = k + 1, n
         overlap = overlap + new(i, 1)*new(i, 2)
      end do
      new(:n, 2) = tau*new(:n, 2)
      new(k + 1:n, 3) = tau*(new(k + 1:n, 3) - (tau*overlap)*new(k + 1:n, 1))
   end subroutine take_step
end module hessenberg
