!> The working copy of a Schur form: scaled to size one, with true zeros below, and cut into tiles.
!>
!> A flipped pencil holds J S'J and J T'J, which are upper triangular again. Its plain equation, with rows and columns
!> reversed, is the transposed equation of the form, so the solvers need no transposed variant.
module triangular_pencils
   use constants, only: dp, status_no_memory
   use norms, only: frobenius, largest
   use rearrange, only: clear_below, copy, flip_into
   use scaling, only: magnitude, magnitude_of, rescale, zero_magnitude
   use schur_forms, only: schur_form
   use storage, only: reserve
   use sylvester_terms, only: cut_into_tiles, lanes, sylvester_term
   implicit none(type, external)
   private
   public :: triangular_pencil, pencil_size, prepare_pencil, size_of, operator_norm, lyapunov_terms

   !> The powers of two that have been divided out.
   type :: pencil_size
      integer :: a_power = 0, e_power = 0
      !> That of the Lyapunov operator. It is even, so that a Cholesky factor scales exactly too.
      integer :: operator_power = 0
      !> The multiple of I that stands for an absent E.
      real(dp) :: identity = 1
   end type pencil_size

   type :: triangular_pencil
      logical :: discrete = .false., flipped = .false.
      type(pencil_size) :: size
      real(dp), allocatable :: a(:, :), e(:, :)
      !> Frobenius norms. That of an absent E counts as its diagonal entry.
      real(dp) :: a_norm = 0, e_norm = 0
      integer :: tiles = 0
      integer, allocatable :: cuts(:)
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

   pure integer function upper_magnitude(a, subdiagonals)
      real(dp), intent(in) :: a(:, :)
      integer, intent(in) :: subdiagonals
      real(dp) :: top
      integer :: j

      top = 0
      do j = 1, size(a, 2)
         top = max(top, largest(a(:min(j + subdiagonals, size(a, 1)), j:j)))
      end do
      upper_magnitude = magnitude_of(top)
   end function upper_magnitude

   !> The scaling for a full A, and perhaps a full E.
   pure type(pencil_size) function size_of(discrete, a, e)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: a(:, :)
      real(dp), intent(in), optional :: e(:, :)

      if (present(e)) then
         size_of = choose_size(discrete, magnitude(a), magnitude(e))
      else
         size_of = choose_size(discrete, magnitude(a))
      end if
   end function size_of

   !> The bound on the Lyapunov operator's norm that follows from those of A and E.
   pure real(dp) function operator_norm(discrete, a_norm, e_norm)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: a_norm, e_norm
      operator_norm = merge(a_norm**2 + e_norm**2, 2*a_norm*e_norm, discrete)
   end function operator_norm

   !> The scaling for an A, and perhaps an E, of the given magnitudes.
   pure function choose_size(discrete, a, e) result(chosen)
      logical, intent(in) :: discrete
      integer, intent(in) :: a
      integer, intent(in), optional :: e
      type(pencil_size) :: chosen
      ! A discrete A is left as it is until its square nears overflow.
      integer, parameter :: harmless_power = 200
      integer :: a_power, e_power

      a_power = a
      e_power = 0
      if (present(e)) e_power = e
      if (discrete) then
         a_power = max(merge(a_power, a_power - harmless_power, present(e)), e_power)
         e_power = a_power
      end if
      if (a_power == zero_magnitude) a_power = 0
      if (e_power == zero_magnitude) e_power = 0
      a_power = a_power + modulo(a_power + e_power, 2)
      chosen = pencil_size(a_power, e_power, a_power + e_power, scale(1.0_dp, merge(0, -e_power, present(e))))
   end function choose_size

   !> A'XE + E'XA or A'XA - E'XE, without the terms' products.
   subroutine lyapunov_terms(pencil, terms)
      type(triangular_pencil), target, intent(in) :: pencil
      type(sylvester_term), intent(out) :: terms(2)

      terms(1)%left => pencil%a
      terms(merge(1, 2, pencil%discrete))%right => pencil%a
      if (allocated(pencil%e)) then
         terms(2)%left => pencil%e
         terms(merge(2, 1, pencil%discrete))%right => pencil%e
      end if
      if (pencil%discrete) terms(2)%weight = -pencil%size%identity**2
   end subroutine lyapunov_terms
end module triangular_pencils
