!> Moves entries about without arithmetic beyond exact scaling. Transposing loops work on cache-sized tiles.
module rearrange
   use constants, only: wp => dp
   implicit none(type, external)
   private
   public :: copy, copy_op, transpose_into, flip_into, reverse, reverse_rows, reverse_columns, mirror
   public :: add_transpose, add_to_diagonal, set_identity, clear_below

   integer, parameter :: tile = 32
contains
   pure subroutine copy(from, to)
      real(wp), intent(in) :: from(:, :)
      real(wp), intent(out) :: to(:, :)
      to = from
   end subroutine copy

   pure subroutine copy_op(transposed, from, to)
      logical, intent(in) :: transposed
      real(wp), intent(in) :: from(:, :)
      real(wp), intent(out) :: to(:, :)

      if (transposed) then
         call transpose_into(from, to)
      else
         call copy(from, to)
      end if
   end subroutine copy_op

   pure subroutine transpose_into(from, to)
      real(wp), intent(in) :: from(:, :)
      real(wp), intent(out) :: to(:, :)
      integer :: i0, j0, i, j

      do j0 = 1, size(to, 2), tile
         do i0 = 1, size(to, 1), tile
            do j = j0, min(j0 + tile - 1, size(to, 2))
               !GCC$ unroll 4
               do i = i0, min(i0 + tile - 1, size(to, 1))
                  to(i, j) = from(j, i)
               end do
            end do
         end do
      end do
   end subroutine transpose_into

   !> to = J from' J, where J reverses the order. This keeps a matrix upper triangular.
   pure subroutine flip_into(from, to)
      real(wp), intent(in) :: from(:, :)
      real(wp), intent(out) :: to(:, :)
      call transpose_into(from(size(from, 1):1:-1, size(from, 2):1:-1), to)
   end subroutine flip_into

   !> a = J a J
   pure subroutine reverse(a)
      real(wp), contiguous, intent(inout) :: a(:, :)
      integer :: m, j

      m = size(a, 2)
      do j = 1, m/2
         call swap(a(:, j), a(size(a, 1):1:-1, m + 1 - j))
      end do
      if (mod(m, 2) == 1) call reverse_rows(a(:, m/2 + 1:m/2 + 1))
   end subroutine reverse

   pure subroutine reverse_rows(a)
      real(wp), intent(inout) :: a(:, :)
      integer :: n, j

      n = size(a, 1)
      do j = 1, size(a, 2)
         call swap(a(:n/2, j), a(n:n + 1 - n/2:-1, j))
      end do
   end subroutine reverse_rows

   pure subroutine reverse_columns(a)
      real(wp), intent(inout) :: a(:, :)
      integer :: m, j

      m = size(a, 2)
      do j = 1, m/2
         call swap(a(:, j), a(:, m + 1 - j))
      end do
   end subroutine reverse_columns

   pure subroutine swap(x, y)
      real(wp), intent(inout) :: x(:), y(:)
      real(wp) :: kept
      integer :: i

      do i = 1, size(x)
         kept = x(i)
         x(i) = y(i)
         y(i) = kept
      end do
   end subroutine swap

   !> Makes a symmetric from its triangle `uplo`.
   pure recursive subroutine mirror(uplo, a)
      character, intent(in) :: uplo
      real(wp), intent(inout) :: a(:, :)
      integer :: i, j, half

      if (size(a, 1) > tile) then
         half = size(a, 1)/2
         call mirror(uplo, a(:half, :half))
         call mirror(uplo, a(half + 1:, half + 1:))
         if (uplo == 'U') call transpose_into(a(:half, half + 1:), a(half + 1:, :half))
         if (uplo == 'L') call transpose_into(a(half + 1:, :half), a(:half, half + 1:))
         return
      end if
      do j = 1, size(a, 2)
         do i = j + 1, size(a, 1)
            if (uplo == 'U') a(i, j) = a(j, i)
            if (uplo == 'L') a(j, i) = a(i, j)
         end do
      end do
   end subroutine mirror

   !> a = weight (a + a')
   pure subroutine add_transpose(weight, a)
      real(wp), intent(in) :: weight
      real(wp), intent(inout) :: a(:, :)
      integer :: i0, j0, i, j

      do j0 = 1, size(a, 2), tile
         do i0 = j0, size(a, 1), tile
            do j = j0, min(j0 + tile - 1, size(a, 2))
               do i = max(i0, j), min(i0 + tile - 1, size(a, 1))
                  a(i, j) = weight*(a(i, j) + a(j, i))
                  a(j, i) = a(i, j)
               end do
            end do
         end do
      end do
   end subroutine add_transpose

   pure subroutine add_to_diagonal(term, a)
      real(wp), intent(in) :: term
      real(wp), intent(inout) :: a(:, :)
      integer :: j

      do j = 1, size(a, 1)
         a(j, j) = a(j, j) + term
      end do
   end subroutine add_to_diagonal

   pure subroutine set_identity(a)
      real(wp), intent(out) :: a(:, :)
      integer :: j

      a = 0
      do j = 1, minval(shape(a))
         a(j, j) = 1
      end do
   end subroutine set_identity

   !> Zeroes all but the upper triangle and `subdiagonals` diagonals under it.
   pure subroutine clear_below(subdiagonals, a)
      integer, intent(in) :: subdiagonals
      real(wp), intent(inout) :: a(:, :)
      integer :: j

      do j = 1, size(a, 2)
         a(j + subdiagonals + 1:, j) = 0
      end do
   end subroutine clear_below
end module rearrange
