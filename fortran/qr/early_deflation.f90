!> Aggressive early deflation (Braman, Byers and Mathias, SIAM J. Matrix Anal. Appl. 23, 2002, part II).
!>
!> The Schur form of a window at the end of the active block hangs on the rest by one column, the spike. Eigenvalues at
!> the end whose entries in it are negligible have converged. The others make good shifts.
module early_deflation
   use constants, only: dp, eps
   use francis_steps, only: negligible, shift_pair
   use qr_kernels, only: lanes, round_up
   use rearrange, only: clear_below, transpose_into
   use small_schur, only: annihilate, iterate, load, make_hessenberg, small_problem
   use transformation_logs, only: largest_square, note_square, transformation_log
   implicit none(type, external)
   private
   public :: deflate_early
contains
   !> The window is rows first:high of the block low:high, and may be all of it. The shifts come from its end up.
   subroutine deflate_early(window, h, low, first, high, log, deflated, shifts, shift_count, converged)
      type(small_problem), intent(inout) :: window
      real(dp), contiguous, intent(inout) :: h(:, :)
      integer, intent(in) :: low, first, high
      type(transformation_log), intent(inout) :: log
      integer, intent(out) :: deflated, shift_count
      type(shift_pair), intent(out) :: shifts(:)
      logical, intent(out) :: converged
      real(dp) :: spike(largest_square)
      integer :: n, kept

      deflated = 0
      shift_count = 0
      n = high - first + 1
      call load(window, h(first:high, first:high))
      call iterate(window, converged)
      if (.not. converged) return
      spike(:n) = 0
      if (first > low) spike(:n) = h(first, first - 1)*window%v%a(1, :n)
      kept = last_kept(window%h%a(:n, :n), spike(:n))
      call collect_shifts(window%h%a(:kept, :kept), shifts, shift_count)
      deflated = n - kept
      if (deflated == 0) return

      if (kept > 0) then
         call complete_leading_block(window, h(first:high, first:high), kept)
         call annihilate(window, 1, kept, spike)
         call make_hessenberg(window, kept)
      end if
      if (first > low) then
         h(first, first - 1) = merge(spike(1), 0.0_dp, kept > 0)
         call update_rows_above(window, size(h, 1), h, low, first)
      end if
      h(first:high, first:high) = window%h%a(:n, :n)
      call note_square(log, first, n, window%v%a)
   end subroutine deflate_early

   !> The last row that does not deflate.
   pure integer function last_kept(t, spike) result(last)
      real(dp), intent(in) :: t(:, :), spike(:)
      real(dp) :: modulus
      integer :: first

      last = size(spike)
      do while (last > 0)
         first = last
         if (last > 1) first = merge(last - 1, last, t(last, last - 1) /= 0)
         modulus = abs(t(last, last))
         if (first < last) modulus = modulus + sqrt(abs(t(first, last)))*sqrt(abs(t(last, first)))
         if (modulus == 0) modulus = maxval(abs(spike))
         if (maxval(abs(spike(first:last))) > max(negligible, eps*modulus)) return
         last = first - 1
      end do
   end function last_kept

   !> A real eigenvalue that finds no partner is used twice.
   pure subroutine collect_shifts(t, shifts, count)
      real(dp), intent(in) :: t(:, :)
      type(shift_pair), intent(inout) :: shifts(:)
      integer, intent(inout) :: count
      integer :: j, single

      single = 0
      j = size(t, 1)
      do while (j > 0 .and. count < size(shifts))
         if (j > 1) then
            if (t(j, j - 1) /= 0) then
               count = count + 1
               shifts(count) = shift_pair(t(j, j), t(j, j), sqrt(abs(t(j, j - 1)))*sqrt(abs(t(j - 1, j))))
               j = j - 2
               cycle
            end if
         end if
         if (single > 0) then
            shifts(single)%second = t(j, j)
            single = 0
         else
            count = count + 1
            single = count
            shifts(single) = shift_pair(t(j, j), t(j, j), 0)
         end if
         j = j - 1
      end do
   end subroutine collect_shifts

   !> Fills in the window's Schur form above the diagonal blocks of its leading rows, as V'AV.
   subroutine complete_leading_block(window, a, order)
      type(small_problem), intent(inout) :: window
      real(dp), intent(inout) :: a(:, :)
      integer, intent(in) :: order
      real(dp) :: diagonals(-1:1, largest_square)
      integer :: n, j

      n = window%n
      associate (t => window%h%a)
         do j = 1, n
            diagonals(:, j) = [t(max(j - 1, 1), j), t(j, j), t(j + 1, j)]
         end do
         call transpose_into(a, t(:n, :n))
         call window%kernels%multiply(t, window%ld, round_up(n, 2*lanes), n, window%v%a, window%ld, window%work%a)
         call transpose_into(t(:n, :n), a)
         t(:n, :n) = a
         call window%kernels%multiply(t, window%ld, round_up(order, 2*lanes), n, window%v%a, window%ld, window%work%a)
         call clear_below(0, t(:n, :n))
         do j = 1, n
            t(j:j + 1, j) = diagonals(0:, j)
            if (j > 1) then
               if (t(j, j - 1) /= 0) t(j - 1, j) = diagonals(-1, j)
            end if
         end do
      end associate
   end subroutine complete_leading_block

   !> The last group of rows reaches into the window, which is overwritten afterwards.
   subroutine update_rows_above(window, ld, h, low, first)
      type(small_problem), intent(in) :: window
      integer, intent(in) :: ld, low, first
      real(dp), intent(inout) :: h(ld, *)
      integer :: top

      top = low - mod(low - 1, lanes)
      call window%kernels%multiply(h(top, first), ld, round_up(first - top, 2*lanes), window%n, window%v%a, window%ld, &
                                   window%work%a)
   end subroutine update_rows_above
end module early_deflation
