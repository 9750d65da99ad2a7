!> A start for the equilibration that owes nothing to the given units: the factors that bring the logarithms of all entries
!> closest to one level per matrix, by least squares (Ward, SIAM J. Sci. Stat. Comput. 2, 1981).
!>
!> It finds a slow drift of units along a chain, which sweeps cannot see. But a speck of noise counts as much as any
!> other entry, so it is never the first choice.
module logarithmic_fit
   use scaling_sweeps, only: within_range
   use constants, only: dp, status_no_memory
   use sparse_sizes, only: sparse_size
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: fit_row_factors
contains
   !> Without e, the columns get the reciprocals of the row factors.
   !> The unknowns are the logarithms of n row factors, n column factors and two levels. The method is conjugate
   !> gradients on the normal equations, with the counts of entries as the preconditioner.
   subroutine fit_row_factors(a, e, left, status)
      type(sparse_size), intent(in) :: a
      type(sparse_size), intent(in), optional :: e
      real(dp), intent(out) :: left(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:, :)
      real(dp) :: progress, previous, first, step
      integer :: n, iteration

      n = a%n
      left = 1
      call reserve(work, 2*n + 2, 5, status)
      if (status == status_no_memory) return
      work(:, :) = 0
      associate (unknowns => work(:, 1), descent => work(:, 2), direction => work(:, 3), image => work(:, 4), &
                 counts => work(:, 5))
         call add_start(a, 2*n + 1, descent, counts)
         if (present(e)) call add_start(e, 2*n + 2, descent, counts)
         counts = max(counts, 1.0_dp)
         first = sum(descent**2/counts)
         previous = 1
         do iteration = 1, 4*n + 20
            progress = sum(descent**2/counts)
            if (progress <= max(1e-20_dp*first, 1e-12_dp)) exit
            direction = descent/counts + (progress/previous)*direction
            previous = progress
            image = 0
            call add_image(a, 2*n + 1, direction, image)
            if (present(e)) call add_image(e, 2*n + 2, direction, image)
            step = progress/dot_product(direction, image)
            unknowns = unknowns + step*direction
            descent = descent - step*image
         end do
         step = (maxval(unknowns(:n)) + minval(unknowns(:n)))/2
         !$omp simd simdlen(1)
         do iteration = 1, n
            left(iteration) = within_range(exp(unknowns(iteration) - step))
         end do
      end associate
   contains
      subroutine add_start(matrix, level, descent, counts)
         type(sparse_size), intent(in) :: matrix
         integer, intent(in) :: level
         real(dp), intent(inout) :: descent(:), counts(:)
         integer :: j, k

         do j = 1, n
            do k = matrix%starts(j), matrix%starts(j + 1) - 1
               call spread_over(matrix%rows(k), j, level, -log(max(matrix%values(k, 1), tiny(step))), descent)
               counts(matrix%rows(k)) = counts(matrix%rows(k)) + 1
               counts(merge(n + j, j, present(e))) = counts(merge(n + j, j, present(e))) + 1
            end do
         end do
         counts(level) = size(matrix%values)
      end subroutine add_start

      subroutine add_image(matrix, level, x, image)
         type(sparse_size), intent(in) :: matrix
         integer, intent(in) :: level
         real(dp), intent(in) :: x(:)
         real(dp), intent(inout) :: image(:)
         integer :: j, k

         do j = 1, n
            do k = matrix%starts(j), matrix%starts(j + 1) - 1
               call spread_over(matrix%rows(k), j, level, x(matrix%rows(k)) + merge(x(n + j), -x(j), present(e)) + x(level), image)
            end do
         end do
      end subroutine add_image

      !> Adds the amount to the three unknowns on which entry (i, j) depends.
      subroutine spread_over(i, j, level, amount, sums)
         integer, intent(in) :: i, j, level
         real(dp), intent(in) :: amount
         real(dp), intent(inout) :: sums(:)

         sums(i) = sums(i) + amount
         sums(level) = sums(level) + amount
         if (present(e)) sums(n + j) = sums(n + j) + amount
         if (.not. present(e)) sums(j) = sums(j) - amount
      end subroutine spread_over
   end subroutine fit_row_factors
end module logarithmic_fit
