!> The Schur vectors of a matrix that fits in the cache: Householder's reduction, and Francis's double shift.
!>
!> Only the block that is still active is kept up to date. So the result is the vectors, and the diagonal blocks of the
!> form. The rest of the form is cheaper to get from two matrix products than from every step.
module small_schur
   use constants, only: dp
   use francis_steps, only: exceptional_shifts, find_split, first_column, shift_pair, trailing_shifts
   use householder, only: make_householder
   use qr_kernels, only: kernel_set, lanes, padded, reserve_padded, round_up
   use standard_pairs, only: standardize_pair
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: small_problem, reserve_small_problem, load, make_hessenberg, annihilate, iterate

   !> A matrix in h, and the vectors in v. Both are zero outside their leading n rows and columns.
   type :: small_problem
      type(kernel_set) :: kernels
      integer :: n = 0, largest_order = 0, ld = 0
      type(padded) :: h, v, work
      real(dp), allocatable :: reflectors(:, :)
   end type small_problem

   !> Exceptional shifts come after this many sweeps without a deflation, and it gives up after `most_sweeps`.
   integer, parameter :: patience = 10, most_sweeps = 300
contains
   subroutine reserve_small_problem(problem, kernels, largest_order, status)
      type(small_problem), target, intent(out) :: problem
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: largest_order
      integer, intent(inout) :: status

      problem%kernels = kernels
      problem%largest_order = largest_order
      ! A bulge reaches one row and column further. An odd number of cache lines spreads a row over the whole cache.
      problem%ld = round_up(largest_order + 1 + lanes, 2*lanes) - lanes
      call reserve_padded(problem%h, problem%ld, problem%ld, status)
      call reserve_padded(problem%v, problem%ld, problem%ld, status)
      call reserve_padded(problem%work, problem%ld, min(problem%ld, 2*lanes), status)
      call reserve(problem%reflectors, 5, largest_order, status)
   end subroutine reserve_small_problem

   !> h becomes a, and v the identity.
   subroutine load(problem, a)
      type(small_problem), intent(inout) :: problem
      real(dp), intent(in) :: a(:, :)
      integer :: j

      problem%h%a(:, :problem%n) = 0
      problem%v%a(:, :problem%n) = 0
      problem%n = size(a, 1)
      do j = 1, problem%n
         problem%h%a(:problem%n, j) = a(:, j)
         problem%v%a(j, j) = 1
      end do
   end subroutine load

   !> Reduces the leading block of this order, under which h must be zero.
   subroutine make_hessenberg(problem, order)
      type(small_problem), intent(inout) :: problem
      integer, intent(in) :: order
      integer :: j

      do j = 1, order - 2
         call annihilate(problem, j + 1, order, problem%h%a(:, j))
      end do
   end subroutine make_hessenberg

   !> Applies to h and v the reflector that leaves nothing of x(first:last) but its first entry, which it does to x too.
   subroutine annihilate(problem, first, last, x)
      type(small_problem), intent(in) :: problem
      integer, intent(in) :: first, last
      real(dp), contiguous, intent(inout) :: x(:)
      real(dp) :: tau
      integer :: bottom

      do bottom = last, first + 1, -1
         if (x(bottom) /= 0) exit
      end do
      if (bottom <= first) return
      associate (v => problem%work%a(:, 1))
         v = 0
         call make_householder(x(first:bottom), v(first:bottom), tau)
         x(first + 1:bottom) = 0
         call problem%kernels%reflect_both_sides(problem%h%a, problem%v%a, problem%ld, round_up(problem%n, lanes), first, &
                                                 bottom, last, v, tau, problem%work%a(:, 2:3))
      end associate
   end subroutine annihilate

   !> Takes the Hessenberg h until its diagonal blocks are those of a Schur form, with the 2x2 ones in standard form.
   subroutine iterate(problem, converged)
      type(small_problem), intent(inout) :: problem
      logical, intent(out) :: converged
      type(shift_pair) :: shifts
      integer :: low, high, sweeps

      converged = .false.
      high = problem%n
      sweeps = 0
      do while (high > 1)
         call find_split(problem%h%a, high, sweeps >= patience - 1, low)
         if (high - low < 2) then
            if (high > low) call standardize(problem, low)
            high = low - 1
            sweeps = 0
            cycle
         end if
         sweeps = sweeps + 1
         if (sweeps > most_sweeps) return
         associate (h => problem%h%a)
            if (mod(sweeps, 2*patience) == 0) then
               shifts = exceptional_shifts(h, low, abs(h(low + 1, low)) + abs(h(low + 2, low + 1)), sweeps/patience)
            else if (mod(sweeps, patience) == 0) then
               shifts = exceptional_shifts(h, high, abs(h(high, high - 1)) + abs(h(high - 1, high - 2)), sweeps/patience)
            else
               shifts = trailing_shifts(h, high)
            end if
         end associate
         call sweep(problem, low, high, first_column(problem%h%a, low, shifts))
      end do
      converged = .true.
   end subroutine iterate

   subroutine sweep(problem, low, high, start)
      type(small_problem), intent(inout) :: problem
      integer, intent(in) :: low, high
      real(dp), intent(in) :: start(3)

      call problem%kernels%chase(problem%h%a, problem%ld, low, high, low, high - 1, low - mod(low - 1, lanes), high, start, &
                                 problem%reflectors)
      call problem%kernels%reflect_columns(problem%v%a(:, low:), problem%ld, round_up(problem%n, lanes), high - low, &
                                           problem%reflectors)
   end subroutine sweep

   subroutine standardize(problem, j)
      type(small_problem), intent(inout) :: problem
      integer, intent(in) :: j
      real(dp) :: cosine, sine, rotated
      integer :: i

      associate (h => problem%h%a, v => problem%v%a)
         call standardize_pair(h(j, j), h(j, j + 1), h(j + 1, j), h(j + 1, j + 1), cosine, sine)
         do i = 1, problem%n
            rotated = cosine*v(i, j) + sine*v(i, j + 1)
            v(i, j + 1) = cosine*v(i, j + 1) - sine*v(i, j)
            v(i, j) = rotated
         end do
      end associate
   end subroutine standardize
end module small_schur
