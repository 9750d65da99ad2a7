!> The eigenvectors of a symmetric tridiagonal matrix, by Cuppen's method (Numer. Math. 36, 1981). DSTEDC takes the small
!> blocks. The large ones are halved here, so that the halves, the roots and the products can be shared among our threads.
module divide_and_conquer
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_int, c_loc, c_ptr
   use blas, only: gemm
   use constants, only: dp, eps, status_no_memory
   use lapack, only: dlaed2, dstedc
   use parallel_tasks, only: run_tasks
   use rearrange, only: copy
   use secular_equation, only: diagonalize_rank_one_update
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: diagonalize_tridiagonal

   integer, parameter :: leaf_order = 100
   !> Each row of the matrix owns this many integers, and a column of the real workspace. So blocks never share any.
   integer, parameter :: integers_per_row = 8

   type :: problem
      real(dp), pointer, contiguous :: d(:), e(:), q(:, :), work(:, :)
      integer, pointer, contiguous :: integers(:)
   end type problem

   type :: halves
      type(problem) :: whole
      integer :: first(0:1), last(0:1), info(0:1)
   end type halves
contains
   !> The diagonal d becomes the eigenvalues, in ascending order, and the subdiagonal e is destroyed. `info` is LAPACK's.
   subroutine diagonalize_tridiagonal(d, e, q, info, status)
      real(dp), contiguous, target, intent(inout) :: d(:), e(:)
      real(dp), contiguous, target, intent(out) :: q(:, :)
      integer, intent(out) :: info
      integer, intent(inout) :: status
      real(dp), allocatable, target :: work(:, :)
      integer, allocatable, target :: integers(:)
      integer :: n, first, last, power

      n = size(d)
      info = 0
      call reserve(work, 2*n + 4, n, status)
      call reserve(integers, integers_per_row*n, status)
      if (status == status_no_memory) return
      q = 0
      first = 1
      do last = 1, n
         if (last < n) then
            if (abs(e(last)) > eps/2*sqrt(abs(d(last)))*sqrt(abs(d(last + 1)))) cycle
         end if
         ! Deflation takes a block to be of size one. Uncoupled ones keep their own digits, however small they are.
         power = exponent(max(maxval(abs(d(first:last))), maxval(abs(e(first:last - 1)))))
         d(first:last) = scale(d(first:last), -power)
         e(first:last - 1) = scale(e(first:last - 1), -power)
         call conquer(problem(d, e, q, work, integers), first, last, info)
         if (info /= 0) return
         d(first:last) = scale(d(first:last), power)
         first = last + 1
      end do
      call sort(d, q, work)
   end subroutine diagonalize_tridiagonal

   recursive subroutine conquer(whole, first, last, info)
      type(problem), intent(in) :: whole
      integer, intent(in) :: first, last
      integer, intent(out) :: info
      type(halves), target :: job
      integer :: middle

      if (last - first < leaf_order) then
         call solve_leaf(whole, first, last, size(whole%q, 1), whole%q, info)
         return
      end if
      middle = (first + last - 1)/2
      whole%d(middle:middle + 1) = whole%d(middle:middle + 1) - abs(whole%e(middle))
      job = halves(whole, [first, middle + 1], [middle, last], 0)
      call run_tasks(2, c_funloc(conquer_half), c_loc(job))
      info = maxval(job%info)
      if (info /= 0) return
      call sort(whole%d(first:middle), whole%q(first:middle, first:middle), whole%work(:, first:middle))
      call sort(whole%d(middle + 1:last), whole%q(middle + 1:last, middle + 1:last), whole%work(:, middle + 1:last))
      call join(first, middle - first + 1, last - first + 1, whole%d(first:last), whole%e(middle), size(whole%q, 1), whole%q, &
                whole%work(:, first:last), whole%integers(integers_per_row*(first - 1) + 1:), info)
   end subroutine conquer

   recursive subroutine conquer_half(address, k) bind(C, name='')
      type(c_ptr), value, intent(in) :: address
      integer(c_int), value, intent(in) :: k
      type(halves), pointer :: job

      call c_f_pointer(address, job)
      call conquer(job%whole, job%first(k), job%last(k), job%info(k))
   end subroutine conquer_half

   subroutine solve_leaf(whole, first, last, ld, q, info)
      type(problem), intent(in) :: whole
      integer, intent(in) :: first, last, ld
      real(dp), intent(inout) :: q(ld, ld)
      integer, intent(out) :: info
      integer :: n

      n = last - first + 1
      call dstedc('I', n, whole%d(first:), whole%e(first:), q(first, first), ld, whole%work(:, first:last), &
                  n*size(whole%work, 1), whole%integers(integers_per_row*(first - 1) + 1:), integers_per_row*n, info)
   end subroutine solve_leaf

   !> The block of order n starts in row `first` of q, and `coupling` has been taken out after its row `half`.
   subroutine join(first, half, n, d, coupling, ld, q, work, integers, info)
      integer, intent(in) :: first, half, n, ld
      real(dp), intent(inout) :: d(n), q(ld, ld)
      real(dp), value :: coupling
      real(dp), target, intent(out) :: work(n, 2*n + 3)
      integer, intent(out) :: integers(n, 5), info
      real(dp), pointer :: upper(:, :), lower(:, :)
      integer :: kept, last, middle, j, kinds(3)

      last = first + n - 1
      middle = first + half - 1
      associate (z => work(:, 2*n + 1), poles => work(:, 2*n + 2), weights => work(:, 2*n + 3), places => integers(:, 3))
         z(:half) = q(middle, first:middle)
         z(half + 1:) = q(middle + 1, middle + 1:last)
         do j = 1, n
            integers(j, 1) = merge(j, j - half, j <= half)
         end do
         call dlaed2(kept, n, half, d, q(first, first), ld, integers(:, 1), coupling, work(:, 2*n + 1), work(:, 2*n + 2), &
                     work(:, 2*n + 3), work(:, :n), integers(:, 2), integers(:, 3), integers(:, 4), integers(:, 5), info)
         if (kept == 0) return
         call diagonalize_rank_one_update(poles(:kept), coupling, weights(:kept), places(:kept), d(:kept), &
                                          q(first:first + kept - 1, first:first + kept - 1), work(:kept, n + 1:n + kept), info)
         if (info /= 0) return
      end associate
      ! DLAED2 has packed the vectors that are left. They have entries in the upper half, in both, or in the lower one.
      kinds = integers(:3, 5)
      call locate_halves(work(:, :n))
      associate (mixtures => work(:kept, n + 1:n + kept), new => q(first:last, first:first + kept - 1))
         call gemm('N', 'N', 1.0_dp, upper, mixtures(:kinds(1) + kinds(2), :), 0.0_dp, new(:half, :))
         call gemm('N', 'N', 1.0_dp, lower, mixtures(kinds(1) + 1:, :), 0.0_dp, new(half + 1:, :))
      end associate
   contains
      subroutine locate_halves(packed)
         real(dp), target, intent(in) :: packed(n*n)

         upper(1:half, 1:kinds(1) + kinds(2)) => packed
         lower(1:n - half, 1:kinds(2) + kinds(3)) => packed(size(upper) + 1:)
      end subroutine locate_halves
   end subroutine join

   subroutine sort(values, vectors, scratch)
      real(dp), intent(inout) :: values(:), vectors(:, :)
      real(dp), intent(out) :: scratch(:, :)
      integer :: n, j, place

      n = size(values)
      if (all(values(2:) >= values(:n - 1))) return
      do j = 1, n
         place = count(values(:j) <= values(j)) + count(values(j + 1:) < values(j))
         scratch(:n, place) = vectors(:, j)
         scratch(n + 1, place) = values(j)
      end do
      call copy(scratch(:n, :n), vectors)
      values = scratch(n + 1, :n)
   end subroutine sort
end module divide_and_conquer
