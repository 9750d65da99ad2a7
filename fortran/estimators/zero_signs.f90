!> Signs for the exact zeros of a triangular solution.
!>
!> The norm estimator goes on from the signs of a solution, and a triangular solve for one unit entry leaves most of the
!> others exactly zero. Any sign is valid there, but the choice steers the search. SLICOT 5.0 takes the sign bit of the
!> zero, which is the one that elimination with complete pivoting leaves when the block's right-hand side is zero.
!> Making the same choice is what lets the two engines' estimates agree on a triangular equation.
module zero_signs
   use constants, only: dp
   use rearrange, only: mirror
   use schur_forms, only: block_end, schur_form
   implicit none(type, external)
   private
   public :: sign_zero_blocks
contains
   !> Replaces each zero block in the upper triangle of w, and its mirror image, by the smallest numbers of its signs.
   !> `known` keeps the signs from call to call, and starts as zero.
   subroutine sign_zero_blocks(form, discrete, transposed, known, w)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete, transposed
      integer, intent(inout) :: known(form%n, form%n)
      real(dp), intent(inout) :: w(form%n, form%n)
      integer :: top, bottom, first, last

      last = 0
      do while (last < form%n)
         first = last + 1
         last = block_end(form%s, first)
         bottom = 0
         do while (bottom < last)
            top = bottom + 1
            bottom = block_end(form%s, top)
            if (any(w(top:bottom, first:last) /= 0)) cycle
            if (known(top, first) == 0) call find_signs(form, discrete, transposed, top, first, known(top:bottom, first:last))
            w(top:bottom, first:last) = known(top:bottom, first:last)*tiny(w)
         end do
      end do
      call mirror('U', w)
   end subroutine sign_zero_blocks

   subroutine find_signs(form, discrete, transposed, top, first, signs)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete, transposed
      integer, intent(in) :: top, first
      integer, intent(out) :: signs(:, :)
      real(dp) :: system(4, 4), a(2, 2, 2), e(2, 2, 2), x(4)
      integer :: rows, columns, left, i, j, k, l
      logical :: standard, lower

      standard = .not. associated(form%t)
      ! Ties between pivots are common, so the order of the unknowns counts: this is the block that SLICOT solves for.
      lower = standard .and. .not. transposed
      left = merge(2, 1, lower)
      call load(top, size(signs, 1), a(:, :, left), e(:, :, left))
      call load(first, size(signs, 2), a(:, :, 3 - left), e(:, :, 3 - left))
      rows = size(signs, left)
      columns = size(signs, 3 - left)
      system = 0
      do concurrent(l=1:columns, k=1:rows, j=1:columns, i=1:rows)
         system(i + rows*(j - 1), k + rows*(l - 1)) = &
            merge(a(k, i, 1)*a(l, j, 2) - e(k, i, 1)*e(l, j, 2), a(k, i, 1)*e(l, j, 2) + e(k, i, 1)*a(l, j, 2), discrete)
      end do
      ! The zeros that stand for the identity's are positive.
      if (standard) system = system + 0

      if (top == first .and. rows == 2 .and. standard) then
         ! A symmetric block has three unknowns.
         system(:, 2) = system(:, 2) + system(:, 3)
         system(:, 3) = system(:, 4)
         system(3, :) = system(4, :)
         if (.not. discrete) system(1:3:2, :) = system(1:3:2, :)/2
         call solve_for_zero(3, .true., system, x)
         x(4) = x(3)
         x(3) = x(2)
      else
         call solve_for_zero(rows*columns, standard .and. rows*columns == 4, system, x)
         if (top == first .and. rows == 2) x(2) = x(3)
      end if
      do concurrent(j=1:columns, i=1:rows)
         signs(merge(j, i, lower), merge(i, j, lower)) = nint(sign(1.0_dp, x(i + rows*(j - 1))))
      end do
   contains
      !> The diagonal blocks of op(S) and op(T).
      pure subroutine load(start, order, s, t)
         integer, intent(in) :: start, order
         real(dp), intent(out) :: s(2, 2), t(2, 2)
         integer :: p, q, row, column

         do q = 1, order
            do p = 1, order
               row = start - 1 + merge(q, p, transposed)
               column = start - 1 + merge(p, q, transposed)
               s(p, q) = form%s(row, column)
               t(p, q) = merge(1, 0, p == q)
               if (.not. standard .and. row <= column) t(p, q) = form%t(row, column)
            end do
         end do
      end subroutine load
   end subroutine find_signs

   !> Elimination with complete pivoting for a right-hand side of zero. Only the sign bits of x mean anything.
   pure subroutine solve_for_zero(n, last_of_equals, a, x)
      integer, intent(in) :: n
      logical, intent(in) :: last_of_equals
      real(dp), intent(inout) :: a(4, 4)
      real(dp), intent(out) :: x(4)
      real(dp) :: best, kept(4)
      integer :: unknown(4), k, i, j, row, column, ties

      unknown = [1, 2, 3, 4]
      do k = 1, n - 1
         best = 0
         do j = k, n
            do i = k, n
               best = max(best, abs(a(i, j)))
            end do
         end do
         ! A bit for each entry that large, row by row. A search with branches would mispredict most of them.
         ties = 0
         do j = k, n
            do i = k, n
               ties = ior(ties, shiftl(merge(0, 1, abs(a(i, j)) < best), 4*(i - 1) + j - 1))
            end do
         end do
         ties = merge(bit_size(ties) - 1 - leadz(ties), trailz(ties), last_of_equals)
         row = 1 + ties/4
         column = 1 + mod(ties, 4)
         kept = a(row, :)
         a(row, :) = a(k, :)
         a(k, :) = kept
         kept = a(:, column)
         a(:, column) = a(:, k)
         a(:, k) = kept
         j = unknown(column)
         unknown(column) = unknown(k)
         unknown(k) = j
         do i = k + 1, n
            a(i, k + 1:n) = a(i, k + 1:n) - (a(i, k)/a(k, k))*a(k, k + 1:n)
         end do
      end do
      do k = n, 1, -1
         ! A difference of zeros is negative only when a positive zero is taken from a negative one.
         kept(k) = sign(1.0_dp, a(k, k))
         do j = k + 1, n
            kept(k) = max(kept(k), -sign(1.0_dp, a(k, k))*sign(1.0_dp, a(k, j))*kept(j))
         end do
         x(unknown(k)) = kept(k)
      end do
   end subroutine solve_for_zero
end module zero_signs
