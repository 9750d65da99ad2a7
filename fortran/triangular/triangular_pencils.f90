!> The working copy of a Schur form: scaled to size one, with true zeros below, and cut into tiles.
!>
!> A flipped pencil holds J S'J and J T'J, which are upper triangular again. Its plain equation, with rows and columns
!> reversed, is the transposed equation of the form, so the solvers need no transposed variant.
module triangular_pencils
   use constants, only: dp, status_no_memory
   use norms, only: frobenius
   use pencil_sizes, only: choose_size, operator_norm, pencil_size
   use rearrange, only: clear_below, copy, flip_into
   use scaling, only: magnitude_of, rescale
   use schur_forms, only: schur_form
   use storage, only: reserve
   use sylvester_terms, only: cut_into_tiles, lanes, sylvester_term
   use zero_runs, only: first_entry
   implicit none(type, external)
   private
   public :: triangular_pencil, prepare_pencil, norm_bound, operator_terms, reserve_solver_workspace

   type :: triangular_pencil
      logical :: discrete = .false., flipped = .false.
      type(pencil_size) :: size
      real(dp), allocatable :: a(:, :), e(:, :)
      !> Frobenius norms. That of an absent E counts as its diagonal entry.
      real(dp) :: a_norm = 0, e_norm = 0
      integer :: tiles = 0
      !> See cut_into_tiles and sylvester_term.
      integer, allocatable :: cuts(:), tops(:)
   end type triangular_pencil
contains
   !> `size` overrides the scaling, for callers that have scaled A and E already.
   subroutine prepare_pencil(form, discrete, flipped, pencil, status, size)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: discrete, flipped
      type(triangular_pencil), intent(out) :: pencil
      integer, intent(inout) :: status
      type(pencil_size), intent(in), optional :: size

      pencil%discrete = discrete
      pencil%flipped = flipped
      call reserve(pencil%a, form%n, form%n, status)
      if (associated(form%t)) call reserve(pencil%e, form%n, form%n, status)
      call reserve(pencil%cuts, form%n/lanes + 2, status)
      call reserve(pencil%tops, form%n, status)
      if (status == status_no_memory) return
      if (present(size)) then
         pencil%size = size
      else if (associated(form%t)) then
         pencil%size = choose_size(discrete, upper_magnitude(form%s, 1), upper_magnitude(form%t, 0))
      else
         pencil%size = choose_size(discrete, upper_magnitude(form%s, 1))
      end if
      call load(form%s, 1, pencil%size%a_power, pencil%a, pencil%a_norm)
      pencil%e_norm = pencil%size%identity
      if (associated(form%t)) call load(form%t, 0, pencil%size%e_power, pencil%e, pencil%e_norm)
      call cut_into_tiles(pencil%a, pencil%cuts, pencil%tiles)
      call find_tops(pencil%a, pencil%e, pencil%tops)
   contains
      !> Works on strips of columns, so that memory is passed over only once.
      subroutine load(from, subdiagonals, power, to, norm)
         real(dp), intent(in) :: from(:, :)
         integer, intent(in) :: subdiagonals, power
         real(dp), intent(out) :: to(:, :), norm
         integer, parameter :: strip = 32
         integer :: n, first, last, bottom

         n = form%n
         norm = 0
         do first = 1, n, strip
            last = min(first + strip - 1, n)
            bottom = min(last + subdiagonals, n)
            if (flipped) then
               call flip_into(from(n + 1 - last:n + 1 - first, n + 1 - bottom:), to(:bottom, first:last))
            else
               call copy(from(:bottom, first:last), to(:bottom, first:last))
            end if
            call clear_below(subdiagonals, to(first:, first:last))
            call rescale(-power, to(:bottom, first:last))
            norm = norm + frobenius(to(:bottom, first:last))**2
         end do
         norm = sqrt(norm)
      end subroutine load
   end subroutine prepare_pencil

   pure subroutine find_tops(a, e, tops)
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      integer, intent(out) :: tops(:)
      integer :: top, j

      top = size(a, 2)
      do j = size(a, 2), 1, -1
         top = min(top, j)
         top = first_entry(1, top - 1, a(:, j))
         if (present(e)) top = first_entry(1, top - 1, e(:, j))
         tops(j) = top
      end do
   end subroutine find_tops

   !> Workspace for any number of solves with the pencils or their flips.
   subroutine reserve_solver_workspace(left, right, unsymmetric_too, work, status)
      type(triangular_pencil), intent(in) :: left, right
      logical, intent(in) :: unsymmetric_too
      real(dp), allocatable, intent(out) :: work(:, :)
      integer, intent(inout) :: status
      integer :: n, m, side, products

      n = size(left%a, 1)
      m = size(right%a, 1)
      products = merge(2, merge(1, 0, left%discrete), allocated(left%e) .or. allocated(right%e))
      side = min(n, m, n/2 + 2*lanes + 1)
      call reserve(work, max(side**2, merge((n*m + 1)/2, 0, unsymmetric_too .and. products > 0)), 1 + 2*products, status)
   end subroutine reserve_solver_workspace

   pure integer function upper_magnitude(a, subdiagonals)
      real(dp), contiguous, intent(in) :: a(:, :)
      integer, intent(in) :: subdiagonals
      real(dp) :: top
      integer :: i, j

      top = 0
      do j = 1, size(a, 2)
         !$omp simd reduction(max:top)
         do i = 1, min(j + subdiagonals, size(a, 1))
            top = max(top, abs(a(i, j)))
         end do
      end do
      upper_magnitude = magnitude_of(top)
   end function upper_magnitude

   !> The bound on the norm of the operator with these pencils on the two sides of X.
   pure real(dp) function norm_bound(left, right)
      type(triangular_pencil), intent(in) :: left, right
      norm_bound = operator_norm(left%discrete, left%a_norm, left%e_norm, right%a_norm, right%e_norm)
   end function norm_bound

   !> A'XF + E'XB or A'XB - E'XF, without the terms' products, where left is (A, E) and right is (B, F).
   subroutine operator_terms(left, right, terms)
      type(triangular_pencil), target, intent(in) :: left, right
      type(sylvester_term), intent(inout) :: terms(2)
      integer :: k

      do k = 1, 2
         terms(k)%weight = 1
         nullify (terms(k)%left, terms(k)%right, terms(k)%product)
         terms(k)%left_tops => left%tops
         terms(k)%right_tops => right%tops
      end do
      terms(1)%left => left%a
      terms(merge(1, 2, left%discrete))%right => right%a
      if (allocated(left%e)) terms(2)%left => left%e
      if (allocated(right%e)) terms(merge(2, 1, left%discrete))%right => right%e
      if (left%discrete) terms(2)%weight = -left%size%identity*right%size%identity
   end subroutine operator_terms
end module triangular_pencils
