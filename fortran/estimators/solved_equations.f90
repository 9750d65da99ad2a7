!> An equation together with a claimed solution, scaled so that none of their products can overflow.
module solved_equations
   use blas, only: gemm, gemm_triangle
   use constants, only: dp, flag_discrete, flag_factors, flag_lower, flag_transposed, has, status_no_memory, unit_roundoff
   use norms, only: frobenius
   use pencil_sizes, only: operator_norm, pencil_size, pencil_view, size_of, sizes_of_both
   use rearrange, only: add_transpose, copy, copy_op, mirror, transpose_into
   use scaling, only: magnitude, normalize, rescale, zero_magnitude
   use sparse_products, only: multiply_sparse
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: solved_equation, load_equation, load_sylvester_equation, relative_residual, find_residual, apply_operator
   public :: bound_residual, gram

   !> op(A), and op(E) if there is one.
   type :: coefficients
      type(pencil_size) :: size
      real(dp), allocatable :: a(:, :), e(:, :)
   end type coefficients

   type :: solved_equation
      logical :: discrete = .false., transposed = .false.
      !> The index of the side right of X. A Lyapunov equation has the first one there too.
      integer :: right = 1
      type(coefficients) :: sides(2)
      !> Both in full.
      real(dp), allocatable :: c(:, :), x(:, :)
      !> |B|, if C is made from a factor.
      real(dp), allocatable :: b_size(:, :)
   end type solved_equation
contains
   !> With flag_factors, c and x are B and U. The right-hand side is multiplied by `c_factor`.
   subroutine load_equation(flags, a, e, c, c_factor, x, equation, status)
      integer, intent(in) :: flags
      real(dp), intent(in) :: a(:, :), c(:, :), c_factor, x(:, :)
      real(dp), intent(in), optional :: e(:, :)
      type(solved_equation), intent(out) :: equation
      integer, intent(inout) :: status
      real(dp), allocatable :: u(:, :)
      integer :: n, c_power, x_power

      n = size(a, 1)
      equation%discrete = has(flags, flag_discrete)
      equation%transposed = has(flags, flag_transposed)
      call load_side(equation%transposed, a, e, size_of(equation%discrete, a, e), equation%sides(1), status)
      call reserve(equation%c, n, n, status)
      call reserve(equation%x, n, n, status)
      if (has(flags, flag_factors)) then
         call reserve(equation%b_size, size(c, 1), size(c, 2), status)
         call reserve(u, n, n, status)
      end if
      if (status == status_no_memory) return

      if (has(flags, flag_factors)) then
         call square(c, -1.0_dp, equation%b_size, equation%c, c_power)
         equation%b_size(:, :) = abs(equation%b_size)
         call square(x, 1.0_dp, u, equation%x, x_power)
      else
         call copy(c, equation%c)
         call mirror(merge('L', 'U', has(flags, flag_lower)), equation%c)
         if (c_factor /= 1) equation%c(:, :) = fraction(c_factor)*equation%c
         c_power = merge(exponent(c_factor), 0, c_factor /= 1)
         call copy(x, equation%x)
         x_power = 0
      end if
      call bring_to_size(c_power, x_power, equation)
   contains
      !> product 2**power = weight op(factor)' op(factor)
      subroutine square(factor, weight, scaled, product, power)
         real(dp), intent(in) :: factor(:, :), weight
         real(dp), intent(out) :: scaled(:, :), product(:, :)
         integer, intent(out) :: power

         scaled = factor
         call normalize(scaled, power)
         power = 2*power
         call gram(equation%transposed, weight, scaled, product)
      end subroutine square
   end subroutine load_equation

   subroutine load_sylvester_equation(discrete, pencils, c, x, equation, status)
      logical, intent(in) :: discrete
      type(pencil_view), intent(in) :: pencils(2)
      real(dp), intent(in) :: c(:, :), x(:, :)
      type(solved_equation), intent(out) :: equation
      integer, intent(inout) :: status
      type(pencil_size) :: sizes(2)
      integer :: side

      equation%discrete = discrete
      equation%right = 2
      sizes = sizes_of_both(discrete, pencils(1), pencils(2))
      do side = 1, 2
         call load_side(pencils(side)%transposed, pencils(side)%a, pencils(side)%e, sizes(side), equation%sides(side), status)
      end do
      call reserve(equation%c, size(c, 1), size(c, 2), status)
      call reserve(equation%x, size(c, 1), size(c, 2), status)
      if (status == status_no_memory) return
      call copy(c, equation%c)
      call copy(x, equation%x)
      call bring_to_size(0, 0, equation)
   end subroutine load_sylvester_equation

   subroutine load_side(transposed, a, e, sizes, side, status)
      logical, intent(in) :: transposed
      real(dp), intent(in) :: a(:, :)
      real(dp), intent(in), optional :: e(:, :)
      type(pencil_size), intent(in) :: sizes
      type(coefficients), intent(out) :: side
      integer, intent(inout) :: status

      side%size = sizes
      call reserve(side%a, size(a, 1), size(a, 1), status)
      if (present(e)) call reserve(side%e, size(a, 1), size(a, 1), status)
      if (status == status_no_memory) return
      call copy_op(transposed, a, side%a)
      call rescale(-sizes%a_power, side%a)
      if (.not. present(e)) return
      call copy_op(transposed, e, side%e)
      call rescale(-sizes%e_power, side%e)
   end subroutine load_side

   !> C and X stand for themselves times these powers of two. The larger side of the equation comes to size one.
   pure subroutine bring_to_size(c_power, x_power, equation)
      integer, intent(in) :: c_power, x_power
      type(solved_equation), intent(inout) :: equation
      integer :: image_power, common_power

      image_power = x_power + equation%sides(1)%size%operator_power
      common_power = max(magnitude(equation%c) + c_power, magnitude(equation%x) + image_power)
      if (common_power < zero_magnitude/2) return
      common_power = common_power + modulo(common_power, 2)
      call rescale(c_power - common_power, equation%c)
      call rescale(image_power - common_power, equation%x)
      if (allocated(equation%b_size)) call rescale((c_power - common_power)/2, equation%b_size)
   end subroutine bring_to_size

   !> product = weight op(factor)' op(factor), exactly symmetric.
   subroutine gram(transposed, weight, factor, product)
      logical, intent(in) :: transposed
      real(dp), intent(in) :: weight, factor(:, :)
      real(dp), intent(inout) :: product(:, :)

      call gemm_triangle(merge('N', 'T', transposed), merge('T', 'N', transposed), weight, factor, factor, 0.0_dp, product)
      call mirror('U', product)
   end subroutine gram

   !> The Frobenius norm of the residual, over the sum of the bounds on its terms.
   subroutine relative_residual(equation, ratio, status)
      type(solved_equation), intent(in) :: equation
      real(dp), intent(out) :: ratio
      integer, intent(inout) :: status
      real(dp), allocatable :: residual(:, :)
      real(dp) :: a_norms(2), e_norms(2), bound
      integer :: side

      ratio = 0
      call find_residual(equation, residual, status)
      if (status == status_no_memory) return
      do side = 1, equation%right
         a_norms(side:) = frobenius(equation%sides(side)%a)
         e_norms(side:) = equation%sides(side)%size%identity
         if (allocated(equation%sides(side)%e)) e_norms(side:) = frobenius(equation%sides(side)%e)
      end do
      bound = operator_norm(equation%discrete, a_norms(1), e_norms(1), a_norms(2), e_norms(2))*frobenius(equation%x) &
              + frobenius(equation%c)
      if (bound == 0) return
      call rescale(-exponent(bound), residual)
      ratio = frobenius(residual)/fraction(bound)
   end subroutine relative_residual

   !> An entrywise bound on the exact residual, which allows for the rounding in the computed one.
   subroutine bound_residual(equation, residual, bound, status)
      type(solved_equation), intent(in) :: equation
      real(dp), intent(in) :: residual(:, :)
      real(dp), allocatable, intent(out) :: bound(:, :)
      integer, intent(inout) :: status
      type(solved_equation) :: sizes
      real(dp) :: roundings
      integer :: n, side

      n = maxval(shape(equation%x))
      sizes%discrete = equation%discrete
      sizes%right = equation%right
      do side = 1, equation%right
         sizes%sides(side)%size = equation%sides(side)%size
         call take_absolute(equation%sides(side)%a, sizes%sides(side)%a, status)
         if (allocated(equation%sides(side)%e)) call take_absolute(equation%sides(side)%e, sizes%sides(side)%e, status)
      end do
      call take_absolute(equation%x, sizes%x, status)
      call reserve(bound, size(equation%x, 1), size(equation%x, 2), status)
      if (status == status_no_memory) return
      if (allocated(equation%sides(1)%e) .or. allocated(equation%sides(2)%e)) then
         roundings = 2*n + 3
         call apply_operator(sizes, sizes%x, roundings, roundings, bound, status)
      else
         roundings = merge(2*n + 2, n + 3, equation%discrete)
         call apply_operator(sizes, sizes%x, roundings, 3.0_dp, bound, status)
      end if
      if (status == status_no_memory) return
      if (allocated(equation%b_size)) then
         roundings = size(equation%b_size)/n + 3
         call gram(equation%transposed, roundings, equation%b_size, sizes%x)
         bound(:, :) = abs(residual) + unit_roundoff*(sizes%x + bound)
      else
         bound(:, :) = abs(residual) + unit_roundoff*(3*abs(equation%c) + bound)
      end if
   end subroutine bound_residual

   subroutine find_residual(equation, residual, status)
      type(solved_equation), intent(in) :: equation
      real(dp), allocatable, intent(out) :: residual(:, :)
      integer, intent(inout) :: status

      call reserve(residual, size(equation%x, 1), size(equation%x, 2), status)
      if (status /= status_no_memory) call apply_operator(equation, equation%x, 1.0_dp, -1.0_dp, residual, status)
      if (status /= status_no_memory) residual(:, :) = residual - equation%c
   end subroutine find_residual

   !> image = weight (A'XF + E'XB), or weight A'XB + e_weight E'XF, where the left side is (A, E) and the right (B, F).
   subroutine apply_operator(equation, x, weight, e_weight, image, status)
      type(solved_equation), intent(in) :: equation
      real(dp), intent(in) :: x(:, :), weight, e_weight
      real(dp), intent(inout) :: image(:, :)
      integer, intent(inout) :: status

      associate (left => equation%sides(1), right => equation%sides(2))
         if (equation%right == 1) then
            call apply_symmetric(equation%discrete, left, x, weight, e_weight, image, status)
         else if (equation%discrete) then
            image = (e_weight*left%size%identity*right%size%identity)*x
            call add_term(weight, left%a, x, right%a, image, status)
         else
            image = 0
            call add_term(weight, left%a, x, right%e, image, status)
            call add_term(weight, left%e, x, right%a, image, status)
         end if
      end associate
   end subroutine apply_operator

   !> image gains weight left' x right. One of the two may be absent.
   subroutine add_term(weight, left, x, right, image, status)
      real(dp), intent(in) :: weight, x(:, :)
      real(dp), allocatable, intent(in) :: left(:, :), right(:, :)
      real(dp), intent(inout) :: image(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: half(:, :)

      if (.not. allocated(left)) then
         call gemm('N', 'N', weight, x, right, 1.0_dp, image)
      else if (.not. allocated(right)) then
         call gemm('T', 'N', weight, left, x, 1.0_dp, image)
      else
         call reserve(half, size(x, 1), size(x, 2), status)
         if (status == status_no_memory) return
         call gemm('N', 'N', 1.0_dp, x, right, 0.0_dp, half)
         call gemm('T', 'N', weight, left, half, 1.0_dp, image)
      end if
   end subroutine add_term

   !> The same with one pencil and a symmetric x, in half the work.
   subroutine apply_symmetric(discrete, side, x, weight, e_weight, image, status)
      logical, intent(in) :: discrete
      type(coefficients), intent(in) :: side
      real(dp), intent(in) :: x(:, :), weight, e_weight
      real(dp), intent(inout) :: image(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: half(:, :)

      associate (a => side%a)
         if (discrete .or. allocated(side%e)) call reserve(half, size(a, 1), size(a, 1), status)
         if (status == status_no_memory) return
         if (allocated(side%e)) call multiply_sparse('T', side%e, x, image, status)
         if (allocated(side%e)) call transpose_into(image, half)
         if (discrete) then
            if (allocated(side%e)) then
               call gemm_triangle('T', 'N', e_weight, side%e, half, 0.0_dp, image)
            else
               image = (e_weight*side%size%identity**2)*x
            end if
            call gemm('N', 'N', 1.0_dp, x, a, 0.0_dp, half)
            call gemm_triangle('T', 'N', weight, a, half, 1.0_dp, image)
            call mirror('U', image)
         else
            if (allocated(side%e)) then
               call multiply_sparse('T', a, half, image, status)
            else
               call multiply_sparse('T', a, x, image, status)
            end if
            call add_transpose(weight, image)
         end if
      end associate
   end subroutine apply_symmetric

   subroutine take_absolute(a, absolute, status)
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), allocatable, intent(out) :: absolute(:, :)
      integer, intent(inout) :: status

      call reserve(absolute, size(a, 1), size(a, 2), status)
      if (status /= status_no_memory) absolute(:, :) = abs(a)
   end subroutine take_absolute
end module solved_equations
