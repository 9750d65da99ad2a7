!> The residual C - Omega(X) in extra precision. Solving for it gives the error of X.
module extended_residual
   use constants, only: dp, flag_discrete, flag_factors, flag_one_word, flag_three_words, flag_transposed, has, status_no_memory
   use extended_products, only: accumulate, add_product, multiply, reserve_zero, round_to
   use norms, only: largest
   use pencil_sizes, only: pencil_size, pencil_view, size_of, sizes_of_both
   use rearrange, only: copy, copy_op, mirror, transpose_into
   use scaling, only: magnitude, magnitude_of, normalize, rescale, two_to, zero_magnitude
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_extended_residual, find_state_sizes
contains
   !> The residual of X + change is r 2**power, where r has the square root of the operator's size, so that neither it
   !> nor its solution leaves the range of doubles. The change has two words, side by side. With flag_factors, c and x
   !> are B and U. A Lyapunov equation has one pencil, and a Sylvester equation two.
   subroutine find_extended_residual(flags, pencils, c, x, change, r, power, status)
      integer, intent(in) :: flags
      type(pencil_view), intent(in) :: pencils(:)
      real(dp), contiguous, intent(in) :: c(:, :), x(:, :)
      real(dp), contiguous, intent(in), optional :: change(:, :)
      real(dp), contiguous, intent(out) :: r(:, :)
      integer, intent(out) :: power
      integer, intent(inout) :: status
      real(dp), allocatable :: unknown(:, :, :), right_side(:, :, :), total(:, :, :)
      type(pencil_size) :: sizes(2)
      integer :: operator_power, r_power, k

      if (size(pencils) == 1) sizes = size_of(has(flags, flag_discrete), pencils(1)%a, pencils(1)%e)
      if (size(pencils) == 2) sizes = sizes_of_both(has(flags, flag_discrete), pencils(1), pencils(2))
      operator_power = sizes(1)%operator_power
      power = max(power_of(flags, c), power_of(flags, x) + operator_power, zero_magnitude/2)
      call reserve_zero(total, size(r, 1), size(r, 2), &
                        merge(3, merge(1, 2, has(flags, flag_one_word)), has(flags, flag_three_words)), status)
      call load_like(total, flags, 1.0_dp, x, operator_power - power, unknown, status)
      if (status == status_no_memory) return
      do k = 0, merge(1, -1, present(change))
         call copy(change(:, k*size(x, 2) + 1:(k + 1)*size(x, 2)), r)
         call rescale(operator_power - power, r)
         call accumulate(r, unknown)
      end do
      if (size(pencils) == 1) call subtract_lyapunov(has(flags, flag_discrete), pencils(1), sizes(1), unknown, total, r, status)
      if (size(pencils) == 2) call subtract_sylvester(has(flags, flag_discrete), pencils, sizes, unknown, total, r, status)
      ! C comes last, so that the terms of a huge X cannot swallow it.
      if (allocated(unknown)) deallocate (unknown)
      call load_like(total, flags, -1.0_dp, c, -power, right_side, status)
      if (status == status_no_memory) return
      do k = 1, size(total, 3)
         call accumulate(right_side(:, :, k), total)
      end do
      call round_to(total, r)
      if (size(pencils) == 1) call mirror('U', r)
      call normalize(r, r_power)
      call rescale(operator_power/2, r)
      power = power + r_power - operator_power/2
   end subroutine find_extended_residual

   !> The power of two of C or X, which with flag_factors is given by a factor.
   pure integer function power_of(flags, matrix)
      integer, intent(in) :: flags
      real(dp), intent(in) :: matrix(:, :)
      power_of = merge(2, 1, has(flags, flag_factors))*magnitude(matrix)
   end function power_of

   !> The matrix, or with flag_factors weight op(matrix)' op(matrix), times 2**power, in the shape of `model`.
   subroutine load_like(model, flags, weight, matrix, power, loaded, status)
      real(dp), allocatable, intent(in) :: model(:, :, :)
      integer, intent(in) :: flags, power
      real(dp), intent(in) :: weight, matrix(:, :)
      real(dp), allocatable, intent(out) :: loaded(:, :, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: factor(:, :, :)
      integer :: k, own_power

      own_power = magnitude(matrix)
      if (status /= status_no_memory) call reserve_zero(loaded, size(model, 1), size(model, 2), size(model, 3), status)
      if (status == status_no_memory .or. own_power == zero_magnitude) return
      if (has(flags, flag_factors)) then
         call load_op(has(flags, flag_transposed), matrix, own_power, factor, status)
         call add_product(weight, factor, factor, .true., loaded, status)
         do k = 1, size(loaded, 3)
            call mirror('U', loaded(:, :, k))
            call rescale(2*own_power + power, loaded(:, :, k))
         end do
      else
         call copy(matrix, loaded(:, :, 1))
         call rescale(power, loaded(:, :, 1))
      end if
   end subroutine load_like

   !> Takes Omega(x) from the upper triangle of `total`, and spends x.
   subroutine subtract_lyapunov(discrete, pencil, sizes, x, total, scratch, status)
      logical, intent(in) :: discrete
      type(pencil_view), intent(in) :: pencil
      type(pencil_size), intent(in) :: sizes
      real(dp), allocatable, intent(inout) :: x(:, :, :), total(:, :, :)
      real(dp), contiguous, intent(out) :: scratch(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: m(:, :, :), n(:, :, :), half(:, :, :), states(:), reciprocals(:)
      integer :: words, k

      words = size(total, 3)
      call reserve(states, size(x, 1), status)
      call reserve(reciprocals, size(x, 1), status)
      call load_pencil(pencil, sizes, m, n, status)
      if (status == status_no_memory) return
      call find_state_sizes(.true., x(:, :, 1), states)
      reciprocals(:) = 1/states
      if (discrete) then
         call multiply(x, m, words, half, status, reciprocals)
         call add_product(-1.0_dp, m, half, .true., total, status, states)
         if (allocated(n)) then
            call multiply(x, n, words, half, status, reciprocals)
            call add_product(1.0_dp, n, half, .true., total, status, states)
         else
            call add_multiple(sizes%identity**2, x, total, scratch)
         end if
      else
         if (allocated(n)) then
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
   end subroutine subtract_lyapunov

   !> Takes Omega(x) from `total`.
   subroutine subtract_sylvester(discrete, pencils, sizes, x, total, scratch, status)
      logical, intent(in) :: discrete
      type(pencil_view), intent(in) :: pencils(2)
      type(pencil_size), intent(in) :: sizes(2)
      real(dp), allocatable, intent(inout) :: x(:, :, :), total(:, :, :)
      real(dp), contiguous, intent(out) :: scratch(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: a(:, :, :), e(:, :, :), b(:, :, :), f(:, :, :), turned(:, :, :), rows(:), columns(:)
      integer :: k

      call load_pencil(pencils(1), sizes(1), a, e, status)
      call load_pencil(pencils(2), sizes(2), b, f, status)
      call reserve(turned, size(x, 2), size(x, 1), size(x, 3), status)
      call reserve(rows, size(x, 1), status)
      call reserve(columns, size(x, 2), status)
      if (status == status_no_memory) return
      do k = 1, size(x, 3)
         call transpose_into(x(:, :, k), turned(:, :, k))
      end do
      call find_state_sizes(.false., turned(:, :, 1), rows)
      call find_state_sizes(.false., x(:, :, 1), columns)
      columns(:) = 1/columns
      if (discrete) then
         call subtract_term(a, b)
         call add_multiple(sizes(1)%identity*sizes(2)%identity, x, total, scratch)
      else
         call subtract_term(a, f)
         call subtract_term(e, b)
      end if
   contains
      !> left' x right, where one of the two may be absent.
      subroutine subtract_term(left, right)
         real(dp), allocatable, intent(in) :: left(:, :, :), right(:, :, :)
         real(dp), allocatable :: half(:, :, :)

         if (.not. allocated(left)) then
            call add_product(-1.0_dp, turned, right, .false., total, status, columns)
         else if (.not. allocated(right)) then
            call add_product(-1.0_dp, left, x, .false., total, status, rows)
         else
            call multiply(turned, right, size(total, 3), half, status, columns)
            call add_product(-1.0_dp, left, half, .false., total, status, rows)
         end if
      end subroutine subtract_term
   end subroutine subtract_sylvester

   !> The factor is a power of two.
   pure subroutine add_multiple(factor, x, total, scratch)
      real(dp), intent(in) :: factor, x(:, :, :)
      real(dp), intent(inout) :: total(:, :, :)
      real(dp), intent(out) :: scratch(:, :)
      integer :: k

      do k = 1, size(x, 3)
         scratch = factor*x(:, :, k)
         call accumulate(scratch, total)
      end do
   end subroutine add_multiple

   !> Powers of two near the sizes of x's columns, so that a small state gets as many extra bits as a large one. In a
   !> symmetric x that is the square root of the diagonal entry, unless it has vanished by chance.
   pure subroutine find_state_sizes(symmetric, x, states)
      logical, intent(in) :: symmetric
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: states(:)
      real(dp), parameter :: least = 2.0_dp**(-300)
      real(dp) :: root
      integer :: j

      root = max(sqrt(largest(x)), tiny(root))
      do j = 1, size(x, 2)
         states(j) = max(largest(x(:, j:j))/root/root, least)
         if (symmetric) states(j) = max(states(j), sqrt(abs(x(j, j)))/root)
         states(j) = two_to(magnitude_of(states(j)))
      end do
   end subroutine find_state_sizes

   !> e stays unallocated if the pencil has none.
   subroutine load_pencil(pencil, sizes, a, e, status)
      type(pencil_view), intent(in) :: pencil
      type(pencil_size), intent(in) :: sizes
      real(dp), allocatable, intent(out) :: a(:, :, :), e(:, :, :)
      integer, intent(inout) :: status

      call load_op(pencil%transposed, pencil%a, sizes%a_power, a, status)
      if (associated(pencil%e)) call load_op(pencil%transposed, pencil%e, sizes%e_power, e, status)
   end subroutine load_pencil

   !> op(matrix) / 2**power, as an extended matrix of one word.
   subroutine load_op(transposed, matrix, power, loaded, status)
      logical, intent(in) :: transposed
      integer, intent(in) :: power
      real(dp), intent(in) :: matrix(:, :)
      real(dp), allocatable, intent(out) :: loaded(:, :, :)
      integer, intent(inout) :: status
      integer :: side

      side = merge(2, 1, transposed)
      call reserve(loaded, size(matrix, side), size(matrix, 3 - side), 1, status)
      if (status == status_no_memory) return
      call copy_op(transposed, matrix, loaded(:, :, 1))
      call rescale(-power, loaded(:, :, 1))
   end subroutine load_op
end module extended_residual
