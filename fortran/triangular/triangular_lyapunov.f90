!> The Lyapunov and Sylvester equations of triangular pencils: Bartels and Stewart's method, by recursive halving.
module triangular_lyapunov
   use blas, only: add_symmetric_product
   use constants, only: wp => dp
   use rearrange, only: add_transpose, copy, mirror, transpose_into
   use sylvester, only: add_known_columns, solve_sylvester
   use sylvester_terms, only: first_coupled_row, sylvester_term
   implicit none(type, external)
   private
   public :: solve_symmetric, solve_unsymmetric
contains
   !> Overwrites any C with X. The pencils on its two sides may differ.
   subroutine solve_unsymmetric(terms, rows, columns, x, work)
      type(sylvester_term), intent(inout) :: terms(2)
      integer, intent(in) :: rows(:), columns(:)
      real(wp), intent(inout) :: x(:, :)
      real(wp), contiguous, target, intent(inout) :: work(:, :)
      integer :: k

      do k = 1, 2
         if (.not. is_two_sided(terms(k))) cycle
         terms(k)%product(1:size(x, 1), 1:size(x, 2)) => work(:, 2*k:2*k + 1)
         terms(k)%product = 0
      end do
      call solve_sylvester(terms, rows, columns, x)
   end subroutine solve_unsymmetric

   !> In the diagonal block of x between the cuts, the upper triangle of C becomes the exactly symmetric solution.
   recursive subroutine solve_symmetric(terms, cuts, x, work)
      type(sylvester_term), intent(inout) :: terms(2)
      integer, intent(in) :: cuts(:)
      real(wp), intent(inout) :: x(:, :)
      real(wp), contiguous, target, intent(inout) :: work(:, :)
      integer :: first, last, half, k

      first = cuts(1) + 1
      last = cuts(size(cuts))
      if (size(cuts) > 2) then
         half = middle_cut(cuts)
         call solve_symmetric(terms, cuts(:half), x, work)
         call solve_off_diagonal_block(terms, cuts(:half), cuts(half:), x, work)
         call solve_symmetric(terms, cuts(half:), x, work)
         return
      end if
      do k = 1, 2
         if (.not. is_two_sided(terms(k))) cycle
         terms(k)%product(first:last, first:last) => work(:, 2*k)
         terms(k)%product = 0
      end do
      call mirror('U', x(first:last, first:last))
      call solve_sylvester(terms, cuts, cuts, x)
      ! The mean has the mean residual. Either triangle alone could have a large one.
      call add_transpose(0.5_wp, x(first:last, first:last))
   end subroutine solve_symmetric

   !> Given X11, finds X12 and takes the share of both out of C22. For each term that share is L12'H + H'L12, with
   !> H = X11 R12 / 2 + X12 R22.
   subroutine solve_off_diagonal_block(terms, rows, columns, x, work)
      type(sylvester_term), intent(inout) :: terms(2)
      integer, intent(in) :: rows(:), columns(:)
      real(wp), intent(inout) :: x(:, :)
      real(wp), contiguous, target, intent(inout) :: work(:, :)
      real(wp), pointer :: start(:, :), scratch(:, :)
      integer :: first, cut, last, k

      first = rows(1) + 1
      cut = columns(1)
      last = columns(size(columns))
      do k = 1, 2
         if (is_two_sided(terms(k))) terms(k)%product(first:cut, cut + 1:last) => work(:, 2*k)
      end do
      call add_known_columns(terms, first, cut, first, cut, last, 0.0_wp, x)
      do k = 1, 2
         if (.not. is_two_sided(terms(k))) cycle
         start(first:cut, cut + 1:last) => work(:, 2*k + 1)
         call copy(terms(k)%product, start)
      end do

      call solve_sylvester(terms, rows, columns, x)

      call transpose_into(x(first:cut, cut + 1:last), x(cut + 1:last, first:cut))
      scratch(cut + 1:last, cut + 1:last) => work(:, 1)
      do k = 1, 2
         if (is_two_sided(terms(k))) then
            start(first:cut, cut + 1:last) => work(:, 2*k + 1)
            call subtract_half(start, terms(k)%product)
            call update_trailing_block(terms(k), terms(k)%product)
         else if (associated(terms(k)%left)) then
            call update_trailing_block(terms(k), x(first:cut, cut + 1:last))
         end if
      end do
   contains
      subroutine update_trailing_block(term, h)
         type(sylvester_term), intent(in) :: term
         real(wp), intent(in) :: h(:, :)
         integer :: from

         from = first_coupled_row(term%left_tops, first, cut)
         if (from <= cut) call add_symmetric_product(-term%weight, term%left(from:cut, cut + 1:last), h(from - first + 1:, :), &
                                                     x(cut + 1:last, cut + 1:last), scratch)
      end subroutine update_trailing_block
   end subroutine solve_off_diagonal_block

   pure subroutine subtract_half(x, y)
      real(wp), intent(in) :: x(:, :)
      real(wp), intent(inout) :: y(:, :)
      y = y - x/2
   end subroutine subtract_half

   !> The first inner cut at or past the middle row, so that neither side exceeds half by more than a tile.
   pure integer function middle_cut(cuts)
      integer, intent(in) :: cuts(:)

      do middle_cut = 2, size(cuts) - 2
         if (2*cuts(middle_cut) >= cuts(1) + cuts(size(cuts))) return
      end do
   end function middle_cut

   pure logical function is_two_sided(term)
      type(sylvester_term), intent(in) :: term
      is_two_sided = associated(term%left) .and. associated(term%right)
   end function is_two_sided
end module triangular_lyapunov
