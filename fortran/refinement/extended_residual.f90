!> The residual C - Omega(X) in extra precision. Solving for it gives the error of X.
module extended_residual
   use constants, only: dp, flag_discrete, flag_factors, flag_one_word, flag_three_words, flag_transposed, has, status_no_memory
   use extended_products, only: accumulate, add_product, multiply, reserve_zero, round_to
   use norms, only: largest
   use rearrange, only: copy, copy_op, mirror, transpose_into
   use scaling, only: magnitude, normalize, rescale, zero_magnitude
   use storage, only: reserve
   use triangular_pencils, only: pencil_size, size_of
   implicit none(type, external)
   private
   public :: find_extended_residual
contains
   !> The residual of X + change is r 2**power, where r has the square root of the operator's size, so that neither it
   !> nor its solution leaves the range of doubles. The change has two words, side by side. With flag_factors, c and x
   !> are B and U.
   subroutine find_extended_residual(flags, a, e, c, x, change, r, power, status)
      integer, intent(in) :: flags
      real(dp), contiguous, intent(in) :: a(:, :), c(:, :), x(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :), change(:, :)
      real(dp), contiguous, intent(out) :: r(:, :)
      integer, intent(out) :: power
      integer, intent(inout) :: status
      real(dp), allocatable :: unknown(:, :, :), right_side(:, :, :), total(:, :, :)
      type(pencil_size) :: sizes
      integer :: r_power, k

      sizes = size_of(has(flags, flag_discrete), a, e)
      power = max(power_of(flags, c), power_of(flags, x) + sizes%operator_power, zero_magnitude/2)
      call load_symmetric(flags, 1.0_dp, x, sizes%operator_power - power, unknown, status)
      if (status /= status_no_memory) call reserve_zero(total, size(r, 1), size(r, 1), size(unknown, 3), status)
      if (status == status_no_memory) return
      do k = 0, merge(1, -1, present(change))
         call copy(change(:, k*size(x, 2) + 1:(k + 1)*size(x, 2)), r)
         call rescale(sizes%operator_power - power, r)
         call accumulate(r, unknown)
      end do
      call subtract_operator(flags, a, e, sizes, unknown, total, r, status)
      ! C comes last, so that the terms of a huge X cannot swallow it.
      if (allocated(unknown)) deallocate (unknown)
      call load_symmetric(flags, -1.0_dp, c, -power, right_side, status)
      if (status == status_no_memory) return
      do k = 1, size(total, 3)
         call accumulate(right_side(:, :, k), total)
      end do
      call round_to(total, r)
      call mirror('U', r)
      call normalize(r, r_power)
      call rescale(sizes%operator_power/2, r)
      power = power + r_power - sizes%operator_power/2
   end subroutine find_extended_residual

   !> The power of two of C or X, which with flag_factors is given by a factor.
   pure integer function power_of(flags, matrix)
      integer, intent(in) :: flags
      real(dp), intent(in) :: matrix(:, :)
      power_of = merge(2, 1, has(flags, flag_factors))*magnitude(matrix)
   end function power_of

   !> The matrix, or with flag_factors weight op(matrix)' op(matrix), times 2**power.
   subroutine load_symmetric(flags, weight, matrix, power, loaded, status)
      integer, intent(in) :: flags, power
      real(dp), intent(in) :: weight, matrix(:, :)
      real(dp), allocatable, intent(out) :: loaded(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: factor(:, :, :)
      integer :: n, k, own_power

      own_power = magnitude(matrix)
      n = size(matrix, merge(1, 2, has(flags, flag_transposed)))
      call reserve_zero(loaded, n, n, merge(3, merge(1, 2, has(flags, flag_one_word)), has(flags, flag_three_words)), status)
      if (status == status_no_memory .or. own_power == zero_magnitude) return
      if (has(flags, flag_factors)) then
         call load_op(flags, matrix, own_power, factor, status)
         call add_product(weight, factor, factor, .true., loaded, status)
         do k = 1, size(loaded, 3)
            call mirror('U', loaded(:, :, k))
            call rescale(2*own_power + power, loaded(:, :, k))
         end do
      else
         call copy(matrix, loaded(:, :, 1))
         call rescale(power, loaded(:, :, 1))
      end if
   end subroutine load_symmetric

   !> Takes Omega(x) from the upper triangle of `total`, and spends x.
   subroutine subtract_operator(flags, a, e, sizes, x, total, scratch, status)
      integer, intent(in) :: flags
      real(dp), intent(in) :: a(:, :)
      real(dp), intent(in), optional :: e(:, :)
      type(pencil_size), intent(in) :: sizes
      real(dp), allocatable, intent(inout) :: x(:, :, :), total(:, :, :)
      real(dp), contiguous, intent(out) :: scratch(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: m(:, :, :), n(:, :, :), half(:, :, :), states(:), reciprocals(:)
      integer :: words, k

      words = size(total, 3)
      call reserve(states, size(a, 1), status)
      call reserve(reciprocals, size(a, 1), status)
      call load_op(flags, a, sizes%a_power, m, status)
      if (present(e)) call load_op(flags, e, sizes%e_power, n, status)
      if (status == status_no_memory) return
      call find_state_sizes(x(:, :, 1), states)
      reciprocals(:) = 1/states
      if (has(flags, flag_discrete)) then
         call multiply(x, m, words, half, status, reciprocals)
         call add_product(-1.0_dp, m, half, .true., total, status, states)
         if (present(e)) then
            call multiply(x, n, words, half, status, reciprocals)
            call add_product(1.0_dp, n, half, .true., total, status, states)
         else
            do k = 1, words
               scratch = sizes%identity**2*x(:, :, k)
               call accumulate(scratch, total)
            end do
         end if
      else
         if (present(e)) then
            call multiply(x, n, words, half, status, reciprocals)
            call move_alloc(half, x)
         end if
         call multiply(m, x, words, half, status, states)
         if (status == status_no_memory) return
         do k = 1, words
            half(:, :, k) = -half(:, :, k)
            call transpose_into(half(:, :, k), scratch)
            call accumulate(scratch, total)
            call accumulate(half(:, :, k), total)
         end do
      end if
   end subroutine subtract_operator

   !> Powers of two near the square roots of x's diagonal, so that a small state gets as many extra bits as a large one.
   !> Where x is indefinite a diagonal entry can vanish by chance, so the rest of its column counts.
   pure subroutine find_state_sizes(x, states)
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: states(:)
      real(dp), parameter :: least = 2.0_dp**(-300)
      real(dp) :: root
      integer :: j

      root = max(sqrt(largest(x)), tiny(root))
      do j = 1, size(x, 2)
         states(j) = scale(1.0_dp, exponent(max(sqrt(abs(x(j, j)))/root, largest(x(:, j:j))/root/root, least)))
      end do
   end subroutine find_state_sizes

   !> op(matrix) / 2**power, as an extended matrix of one word.
   subroutine load_op(flags, matrix, power, loaded, status)
      integer, intent(in) :: flags, power
      real(dp), intent(in) :: matrix(:, :)
      real(dp), allocatable, intent(out) :: loaded(:, :, :)
      integer, intent(inout) :: status
      integer :: side

      side = merge(2, 1, has(flags, flag_transposed))
      call reserve(loaded, size(matrix, side), size(matrix, 3 - side), 1, status)
      if (status == status_no_memory) return
      call copy_op(has(flags, flag_transposed), matrix, loaded(:, :, 1))
      call rescale(-power, loaded(:, :, 1))
   end subroutine load_op
end module extended_residual
