!> The recursive triangular Sylvester solver. All work outside the tiles is DGEMM.
module sylvester
   use blas, only: gemm
   use constants, only: wp => dp
   use leaf_baseline, only: solve_tile_baseline => solve_tile
#ifdef X86_KERNELS
   use constants, only: chosen_kernel, kernel_avx2, kernel_avx512
   use leaf_avx2, only: solve_tile_avx2 => solve_tile
   use leaf_avx2short, only: solve_short_tile => solve_tile
   use leaf_avx512, only: solve_tile_avx512 => solve_tile
   use sylvester_terms, only: lanes
#endif
   use sylvester_terms, only: first_coupled_row, sylvester_term
   implicit none(type, external)
   private
   public :: solve_sylvester, add_known_columns
contains
   !> Overwrites C with X in the tiles that `rows` and `columns` cut out of x.
   recursive subroutine solve_sylvester(terms, rows, columns, x)
      type(sylvester_term), intent(in) :: terms(2)
      integer, intent(in) :: rows(:), columns(:)
      real(wp), intent(inout) :: x(:, :)
      integer :: top, bottom, first, last, half, cut, k

      top = rows(1) + 1
      bottom = rows(size(rows))
      first = columns(1) + 1
      last = columns(size(columns))
      if (size(rows) == 2 .and. size(columns) == 2) then
         call solve_tile(terms, top, first, x(top:bottom, first:last))
      else if (size(columns) >= size(rows)) then
         half = (size(columns) + 1)/2
         cut = columns(half)
         call solve_sylvester(terms, rows, columns(:half), x)
         call add_known_columns(terms, top, bottom, first, cut, last, 1.0_wp, x)
         call solve_sylvester(terms, rows, columns(half:), x)
      else
         half = (size(rows) + 1)/2
         cut = rows(half)
         call solve_sylvester(terms, rows(:half), columns, x)
         do k = 1, 2
            if (associated(terms(k)%product)) then
               call subtract_known_rows(terms(k), terms(k)%product(top:cut, first:last))
            else if (associated(terms(k)%left)) then
               call subtract_known_rows(terms(k), x(top:cut, first:last))
            end if
         end do
         call solve_sylvester(terms, rows(half:), columns, x)
      end if
   contains
      subroutine subtract_known_rows(term, known)
         type(sylvester_term), intent(in) :: term
         real(wp), intent(in) :: known(:, :)
         integer :: from

         from = first_coupled_row(term%left_tops, top, cut)
         call gemm('T', 'N', -term%weight, term%left(from:cut, cut + 1:bottom), known(from - top + 1:, :), &
                   1.0_wp, x(cut + 1:bottom, first:last))
      end subroutine subtract_known_rows
   end subroutine solve_sylvester

   !> Accounts for the solved columns first:cut in the equations of columns cut + 1:last.
   !> `keep` is one to add to the terms' products, and zero to start them.
   subroutine add_known_columns(terms, top, bottom, first, cut, last, keep, x)
      type(sylvester_term), intent(in) :: terms(2)
      integer, intent(in) :: top, bottom, first, cut, last
      real(wp), intent(in) :: keep
      real(wp), intent(inout) :: x(:, :)
      integer :: k, from

      do k = 1, 2
         from = first_coupled_row(terms(k)%right_tops, first, cut)
         if (associated(terms(k)%product)) then
            call gemm('N', 'N', 1.0_wp, x(top:bottom, from:cut), terms(k)%right(from:cut, cut + 1:last), &
                      keep, terms(k)%product(top:bottom, cut + 1:last))
         else if (associated(terms(k)%right)) then
            call gemm('N', 'N', -terms(k)%weight, x(top:bottom, from:cut), terms(k)%right(from:cut, cut + 1:last), &
                      1.0_wp, x(top:bottom, cut + 1:last))
         end if
      end do
   end subroutine add_known_columns

   subroutine solve_tile(terms, first_row, first_column, x)
      type(sylvester_term), intent(in) :: terms(2)
      integer, intent(in) :: first_row, first_column
      real(wp), intent(inout) :: x(:, :)
      logical :: fits

      fits = .false.
#ifdef X86_KERNELS
      if (chosen_kernel() >= kernel_avx2 .and. max(size(x, 1), size(x, 2)) <= lanes) &
         call solve_short_tile(terms, first_row, first_column, x, fits)
      if (.not. fits .and. chosen_kernel() == kernel_avx512) call solve_tile_avx512(terms, first_row, first_column, x, fits)
      if (.not. fits .and. chosen_kernel() == kernel_avx2) call solve_tile_avx2(terms, first_row, first_column, x, fits)
#endif
      if (.not. fits) call solve_tile_baseline(terms, first_row, first_column, x, fits)
   end subroutine solve_tile
end module sylvester
