!> An equation together with a claimed solution, scaled so that none of their products can overflow.
module solved_equations
   use blas, only: gemm, gemm_triangle
   use constants, only: dp, flag_discrete, flag_factors, flag_lower, flag_transposed, has, status_no_memory, unit_roundoff
   use norms, only: frobenius
   use rearrange, only: add_transpose, copy, copy_op, mirror
   use scaling, only: magnitude, normalize, rescale, zero_magnitude
   use storage, only: reserve
   use triangular_pencils, only: operator_norm, pencil_size, size_of
   implicit none(type, external)
   private
   public :: solved_equation, load_equation, relative_residual, find_residual, apply_operator, bound_residual, gram

   type :: solved_equation
      logical :: discrete = .false., transposed = .false.
      type(pencil_size) :: size
      !> op(A), op(E) if there is one, and the full symmetric C and X.
      real(dp), allocatable :: a(:, :), e(:, :), c(:, :), x(:, :)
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
      integer :: n, c_power, x_power, common_power

      n = size(a, 1)
      equation%discrete = has(flags, flag_discrete)
      equation%transposed = has(flags, flag_transposed)
      call reserve(equation%a, n, n, status)
      if (present(e)) call reserve(equation%e, n, n, status)
      call reserve(equation%c, n, n, status)
      call reserve(equation%x, n, n, status)
      if (has(flags, flag_factors)) then
         call reserve(equation%b_size, size(c, 1), size(c, 2), status)
         call reserve(u, n, n, status)
      end if
      if (status == status_no_memory) return

      equation%size = size_of(equation%discrete, a, e)
      call load_coefficient(a, equation%size%a_power, equation%a)
      if (present(e)) call load_coefficient(e, equation%size%e_power, equation%e)
      if (has(flags, flag_factors)) then
         call square(c, -1.0_dp, equation%b_size, equation%c, c_power)
         call make_absolute(equation%b_size)
         call square(x, 1.0_dp, u, equation%x, x_power)
      else
         call copy(c, equation%c)
         call mirror(merge('L', 'U', has(flags, flag_lower)), equation%c)
         if (c_factor /= 1) equation%c(:, :) = fraction(c_factor)*equation%c
         c_power = merge(exponent(c_factor), 0, c_factor /= 1)
         call copy(x, equation%x)
         x_power = 0
      end if
      x_power = x_power + equation%size%operator_power
      common_power = max(magnitude(equation%c) + c_power, magnitude(equation%x) + x_power)
      if (common_power < zero_magnitude/2) return
      common_power = common_power + modulo(common_power, 2)
      call rescale(c_power - common_power, equation%c)
      call rescale(x_power - common_power, equation%x)
      if (allocated(equation%b_size)) call rescale((c_power - common_power)/2, equation%b_size)
   contains
      subroutine load_coefficient(from, power, to)
         real(dp), intent(in) :: from(:, :)
         integer, intent(in) :: power
         real(dp), intent(out) :: to(:, :)

         call copy_op(equation%transposed, from, to)
         call rescale(-power, to)
      end subroutine load_coefficient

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
      real(dp) :: a_norm, e_norm, bound

      ratio = 0
      call find_residual(equation, residual, status)
      if (status == status_no_memory) return
      a_norm = frobenius(equation%a)
      e_norm = equation%size%identity
      if (allocated(equation%e)) e_norm = frobenius(equation%e)
      bound = operator_norm(equation%discrete, a_norm, e_norm)*frobenius(equation%x) + frobenius(equation%c)
      if (bound == 0) return
      call rescale(-exponent(bound), residual)
      ratio = frobenius(residual)/fraction(bound)
   end subroutine relative_residual

   !> An entrywise bound on the exact residual, which allows for the rounding in the computed one.
   !> This spends the equation: its matrices are left as their absolute values.
   subroutine bound_residual(equation, residual, bound, status)
      type(solved_equation), intent(inout) :: equation
      real(dp), intent(in) :: residual(:, :)
      real(dp), allocatable, intent(out) :: bound(:, :)
      integer, intent(inout) :: status
      real(dp) :: roundings
      integer :: n

      n = size(equation%a, 1)
      call reserve(bound, n, n, status)
      if (status == status_no_memory) return
      call make_absolute(equation%a)
      call make_absolute(equation%x)
      if (allocated(equation%e)) then
         call make_absolute(equation%e)
         roundings = 2*n + 3
         call apply_operator(equation, equation%x, roundings, roundings, bound, status)
      else
         roundings = merge(2*n + 2, n + 3, equation%discrete)
         call apply_operator(equation, equation%x, roundings, 3.0_dp, bound, status)
      end if
      if (status == status_no_memory) return
      if (allocated(equation%b_size)) then
         roundings = size(equation%b_size)/n + 3
         call gram(equation%transposed, roundings/3, equation%b_size, equation%c)
      end if
      bound(:, :) = abs(residual) + unit_roundoff*(3*abs(equation%c) + bound)
   end subroutine bound_residual

   subroutine find_residual(equation, residual, status)
      type(solved_equation), intent(in) :: equation
      real(dp), allocatable, intent(out) :: residual(:, :)
      integer, intent(inout) :: status

      call reserve(residual, size(equation%a, 1), size(equation%a, 1), status)
      if (status /= status_no_memory) call apply_operator(equation, equation%x, 1.0_dp, -1.0_dp, residual, status)
      if (status /= status_no_memory) residual(:, :) = residual - equation%c
   end subroutine find_residual

   !> image = weight (A'XE + E'XA), or weight A'XA + e_weight E'XE
   subroutine apply_operator(equation, x, weight, e_weight, image, status)
      type(solved_equation), intent(in) :: equation
      real(dp), intent(in) :: x(:, :), weight, e_weight
      real(dp), intent(inout) :: image(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: half(:, :)

      associate (a => equation%a)
         if (equation%discrete .or. allocated(equation%e)) call reserve(half, size(a, 1), size(a, 1), status)
         if (status == status_no_memory) return
         if (allocated(equation%e)) call gemm('N', 'N', 1.0_dp, x, equation%e, 0.0_dp, half)
         if (equation%discrete) then
            if (allocated(equation%e)) then
               call gemm_triangle('T', 'N', e_weight, equation%e, half, 0.0_dp, image)
            else
               image = (e_weight*equation%size%identity**2)*x
            end if
            call gemm('N', 'N', 1.0_dp, x, a, 0.0_dp, half)
            call gemm_triangle('T', 'N', weight, a, half, 1.0_dp, image)
            call mirror('U', image)
         else
            if (allocated(equation%e)) then
               call gemm('T', 'N', 1.0_dp, a, half, 0.0_dp, image)
            else
               call gemm('T', 'N', 1.0_dp, a, x, 0.0_dp, image)
            end if
            call add_transpose(weight, image)
         end if
      end associate
   end subroutine apply_operator

   pure subroutine make_absolute(a)
      real(dp), intent(inout) :: a(:, :)
      a = abs(a)
   end subroutine make_absolute
end module solved_equations
