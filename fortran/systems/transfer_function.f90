!> C x, where (z E - A) x = B, with the figures that say how far to trust it. x is refined against A and E until its
!> componentwise backward error (Oettli and Prager), |r| / ((|z| |E| + |A|) |x| + |B|), is that of rounding.
!>
!> A row whose terms are all zero or tiny may never get there. As in Arioli, Demmel and Duff (SIAM J. Matrix Anal. Appl. 10,
!> 1989) such rows are set apart, and what their residuals can do to each value is estimated on its own.
module transfer_function
   use blas, only: gemm
   use constants, only: dp, eps, status_no_memory, unit_roundoff
   use contraction, only: find_contractions
   use random_numbers, only: fill_uniformly
   use shifted_pencils, only: factor_at, find_image, find_terms, from_form, prepare, shifted_pencil, solve_in_form, to_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: evaluate_transfer_function

   !> Points are taken together until there are about this many vectors.
   integer, parameter :: batch_vectors = 64
   integer, parameter :: most_plain_steps = 12
   !> Deep in a stop band each further step finds entries that are up to 15 digits smaller than those before. Such steps shrink the
   !> correction at least by this factor, and can cross the whole range of doubles. A row that had just passed can fail again,
   !> which costs an idle step.
   real(dp), parameter :: plunge = 2.0_dp**(-20)
   integer, parameter :: most_steps = most_plain_steps + 24, most_idle_steps = 3
   !> The phases of a vector's refinement.
   integer, parameter :: done = 0, all_rows = 1, failing_rows = 2
   !> Refinement aims for the first backward error. Rounding in the residual of a long row can leave it at the second.
   real(dp), parameter :: wanted_error = 4*eps, passing_error = 32*eps
   real(dp), parameter :: cancelled = 2.0_dp**(-40)

   !> The vectors of some points, one for each input.
   type :: batch
      complex(dp), allocatable :: z(:)
      real(dp), allocatable :: x(:, :), residual(:, :), terms(:, :), y(:, :), change(:, :)
   end type batch
contains
   !> A row of `points` holds a real and an imaginary part. For each point and then each input, `values` has two columns: the
   !> real and the imaginary parts. In the same places `errors` has a sample of what the last bits of the data do to each
   !> value, and what the rows that were set apart can do to it. Both rest on a small factor in that point's row of
   !> `contractions`, which the module contraction describes.
   subroutine evaluate_transfer_function(pencil, b, c, points, values, errors, contractions, status)
      type(shifted_pencil), intent(inout) :: pencil
      real(dp), contiguous, intent(in) :: b(:, :), c(:, :), points(:, :)
      real(dp), contiguous, intent(out) :: values(:, :), errors(:, :), contractions(:, :)
      integer, intent(inout) :: status
      type(batch) :: work
      complex(dp) :: z(batch_vectors)
      integer :: m, most, first, last

      m = size(b, 2)
      most = merge(min(size(points, 1), max(1, batch_vectors/max(1, m))), 1, associated(pencil%s))
      call prepare(pencil, most*max(1, m), status)
      do first = 1, size(points, 1), most
         if (status == status_no_memory) return
         last = min(size(points, 1), first + most - 1)
         z(:last - first + 1) = cmplx(points(first:last, 1), points(first:last, 2), dp)
         if (.not. associated(pencil%s)) call factor_at(pencil, z(1))
         call find_contractions(pencil, z(:last - first + 1), contractions(first:last, :), status)
         if (size(values) == 0) cycle
         call start_batch(z(:last - first + 1), size(b, 1), m, work, status)
         call refine(pencil, b, work, status)
         if (status == status_no_memory) return
         call gemm('N', 'N', 1.0_dp, c, work%x, 0.0_dp, values(:, 2*m*(first - 1) + 1:2*m*last))
         call estimate_errors(pencil, c, work, errors(:, 2*m*(first - 1) + 1:2*m*last), status)
      end do
   end subroutine evaluate_transfer_function

   subroutine start_batch(z, n, m, work, status)
      complex(dp), intent(in) :: z(:)
      integer, intent(in) :: n, m
      type(batch), intent(out) :: work
      integer, intent(inout) :: status
      integer :: k

      allocate (work%z(m*size(z)), stat=k)
      if (k /= 0) status = status_no_memory
      call reserve(work%x, n, 2*m*size(z), status)
      call reserve(work%residual, n, 2*m*size(z), status)
      call reserve(work%terms, n, m*size(z), status)
      call reserve(work%y, n, 2*m*size(z), status)
      call reserve(work%change, n, 2*m*size(z), status)
      if (status == status_no_memory) return
      do k = 1, size(z)
         work%z(m*(k - 1) + 1:m*k) = z(k)
      end do
   end subroutine start_batch

   !> Leaves x, its residual, and the sizes of the residual's terms. A vector goes on while its backward error or its
   !> correction at least halves, and then with those rows alone that still fail.
   subroutine refine(pencil, b, work, status)
      type(shifted_pencil), intent(inout) :: pencil
      real(dp), contiguous, intent(in) :: b(:, :)
      type(batch), intent(inout) :: work
      integer, intent(inout) :: status
      real(dp), allocatable :: last_error(:), last_change(:), peaks(:, :)
      integer, allocatable :: phase(:), idle(:)
      real(dp) :: error, change
      integer :: step, k

      if (status == status_no_memory) return
      call reserve(last_error, size(work%z), status)
      call reserve(last_change, size(work%z), status)
      call reserve(idle, size(work%z), status)
      call reserve(phase, size(work%z), status)
      call reserve(peaks, size(b, 1), size(work%z), status)
      if (status == status_no_memory) return
      last_error(:) = huge(error)
      last_change(:) = huge(error)
      phase(:) = all_rows
      idle(:) = 0
      peaks(:, :) = 0
      work%x(:, :) = 0
      work%residual(:, :) = 0
      do k = 1, size(work%z)
         work%residual(:, 2*k - 1) = b(:, input(k))
      end do
      do step = 1, most_steps
         call solve(pencil, work)
         do k = 1, size(work%z)
            if (phase(k) /= done) call correct(work%x(:, 2*k - 1:2*k), work%change(:, 2*k - 1:2*k), peaks(:, k))
         end do
         call find_image(pencil, work%z, work%x, work%residual)
         call find_terms(pencil, work%z, work%x, work%terms)
         work%residual(:, :) = -work%residual
         do k = 1, size(work%z)
            work%residual(:, 2*k - 1) = work%residual(:, 2*k - 1) + b(:, input(k))
            work%terms(:, k) = work%terms(:, k) + abs(b(:, input(k)))
            ! Terms that have underflowed are not held against x.
            error = maxval((abs(work%residual(:, 2*k - 1)) + abs(work%residual(:, 2*k)))/(work%terms(:, k) + tiny(eps)/eps))
            change = norm2(work%y(:, 2*k - 1:2*k))
            if (phase(k) == failing_rows) then
               if (.not. change < plunge*last_change(k)) idle(k) = idle(k) + 1
               if (.not. error > passing_error .or. idle(k) > most_idle_steps) phase(k) = done
               change = min(change, last_change(k))
            else if (phase(k) == all_rows) then
               if (step == most_plain_steps .or. .not. (error < last_error(k)/2 .or. change < last_change(k)/2)) then
                  phase(k) = merge(failing_rows, done, error > passing_error)
                  change = huge(change)
               end if
               if (.not. error > wanted_error) phase(k) = done
            end if
            last_error(k) = error
            last_change(k) = change
         end do
         if (all(phase == done) .or. step == most_steps) return
         ! The rounding errors of the rows that have passed would drown the small entries that the others still lack.
         do k = 1, size(work%z)
            if (phase(k) == failing_rows) call clear_rows_within(passing_error, work%terms(:, k), work%residual(:, 2*k - 1:2*k))
         end do
      end do
   contains
      pure integer function input(vector)
         integer, intent(in) :: vector
         input = modulo(vector - 1, size(b, 2)) + 1
      end function input
   end subroutine refine

   pure subroutine clear_rows_within(error, terms, residual)
      real(dp), intent(in) :: error, terms(:)
      real(dp), intent(inout) :: residual(:, :)
      integer :: i

      do i = 1, size(terms)
         if (abs(residual(i, 1)) + abs(residual(i, 2)) <= error*terms(i) + tiny(eps)) residual(i, :) = 0
      end do
   end subroutine clear_rows_within

   !> An entry that the corrections have all but cancelled was rounding error in the place of a zero. Only the zero itself
   !> passes a componentwise test, so it is put there. `peak` is the largest that each entry has been since it was zero.
   pure subroutine correct(x, change, peak)
      real(dp), intent(inout) :: x(:, :), peak(:)
      real(dp), intent(in) :: change(:, :)
      integer :: i

      x = x + change
      do i = 1, size(peak)
         peak(i) = max(peak(i), abs(x(i, 1)) + abs(x(i, 2)))
         if (abs(x(i, 1)) + abs(x(i, 2)) >= cancelled*peak(i)) cycle
         x(i, :) = 0
         peak(i) = 0
      end do
   end subroutine correct

   !> change = M \ residual, and y is the same in the solver's coordinates.
   subroutine solve(pencil, work)
      type(shifted_pencil), intent(inout) :: pencil
      type(batch), intent(inout) :: work

      call to_form(pencil, work%residual, work%y)
      call solve_in_form(pencil, work%z, work%y)
      call from_form(pencil, work%y, work%change)
   end subroutine solve

   !> Both estimates solve for a right side of random phase. Spends the batch.
   subroutine estimate_errors(pencil, c, work, errors, status)
      type(shifted_pencil), intent(inout) :: pencil
      real(dp), contiguous, intent(in) :: c(:, :)
      type(batch), intent(inout) :: work
      real(dp), contiguous, intent(out) :: errors(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: draws(:), effect(:, :)
      real(dp) :: length
      integer :: n, i, k

      n = size(c, 2)
      call reserve(draws, 2*n, status)
      call reserve(effect, size(c, 1), size(errors, 2), status)
      if (status == status_no_memory) return
      call fill_uniformly(draws)
      errors = 0
      do k = 1, size(work%z)
         call clear_rows_within(passing_error, work%terms(:, k), work%residual(:, 2*k - 1:2*k))
      end do
      if (any(work%residual /= 0)) then
         ! The solver would mix these small residuals up, so only their length is taken from it.
         call to_form(pencil, work%residual, work%y)
         do k = 1, size(work%z)
            length = norm2(work%y(:, 2*k - 1:2*k))
            work%y(:, 2*k - 1) = length*draws(:n)
            work%y(:, 2*k) = length*draws(n + 1:)
         end do
         call solve_in_form(pencil, work%z, work%y)
         call from_form(pencil, work%y, work%change)
         call add_effect(0)
      end if

      do k = 1, size(work%z)
         work%residual(:, 2*k - 1) = unit_roundoff*draws(:n)*work%terms(:, k)
         work%residual(:, 2*k) = unit_roundoff*draws(n + 1:)*work%terms(:, k)
         do i = 1, n
            errors(:, 2*k - 1) = errors(:, 2*k - 1) + unit_roundoff*abs(c(:, i))*(abs(work%x(i, 2*k - 1)) + abs(work%x(i, 2*k)))
         end do
      end do
      call solve(pencil, work)
      call add_effect(1)
   contains
      !> Adds |C change| to the first (1) or the second (0) column of each vector.
      subroutine add_effect(back)
         integer, intent(in) :: back
         integer :: j

         call gemm('N', 'N', 1.0_dp, c, work%change, 0.0_dp, effect)
         do j = 2, size(errors, 2), 2
            errors(:, j - back) = errors(:, j - back) + abs(effect(:, j - 1)) + abs(effect(:, j))
         end do
      end subroutine add_effect
   end subroutine estimate_errors
end module transfer_function
