!> The real Schur form A = Q S Z', E = Q T Z', and the eigenvalues that it shows.
module schur_forms
   use constants, only: dp, status_not_quasi_triangular, status_real_block
   use lapack, only: dlag2, dlanv2
   use scaling, only: normalize
   implicit none(type, external)
   private
   public :: schur_form, block_end, read_eigenvalues, pencil_block_eigenvalues

   !> A view of the caller's arrays. Entries under the subdiagonal of s and the diagonal of t are never read.
   type :: schur_form
      integer :: n = 0
      real(dp), pointer, contiguous :: s(:, :) => null()
      !> Absent when E = I; z is then q.
      real(dp), pointer, contiguous :: t(:, :) => null()
      !> Absent when the equation is that of s and t themselves.
      real(dp), pointer, contiguous :: q(:, :) => null(), z(:, :) => null()
      !> Three columns: eigenvalue j is (column 1 + i column 2) / column 3.
      real(dp), pointer, contiguous :: eigenvalues(:, :) => null()
   end type schur_form
contains
   !> The last row of the diagonal block that starts at row `first`.
   pure integer function block_end(s, first)
      real(dp), intent(in) :: s(:, :)
      integer, intent(in) :: first

      block_end = first
      if (first < size(s, 1)) then
         if (s(first + 1, first) /= 0) block_end = first + 1
      end if
   end function block_end

   !> Fills in the eigenvalues. If the form is not valid, `status` says why and `faulty_row` where.
   subroutine read_eigenvalues(form, faulty_row, status)
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: faulty_row
      integer, intent(inout) :: status
      real(dp) :: pair(2, 3)
      integer :: j, last

      do faulty_row = 1, form%n - 2
         if (form%s(faulty_row + 1, faulty_row) /= 0 .and. form%s(faulty_row + 2, faulty_row + 1) /= 0) then
            status = status_not_quasi_triangular
            return
         end if
      end do
      faulty_row = 0
      j = 1
      do while (j <= form%n)
         last = block_end(form%s, j)
         if (last == j) then
            pair(1, :) = [0.0_dp, 0.0_dp, 1.0_dp]
            if (associated(form%t)) pair(1, 3) = form%t(j, j)
            pair(1, 1) = sign(1.0_dp, pair(1, 3))*form%s(j, j)
            pair(1, 3) = abs(pair(1, 3))
         else if (associated(form%t)) then
            call pencil_block_eigenvalues(form%s(j:last, j:last), form%t(j:last, j:last), pair)
         else
            call matrix_block_eigenvalues(form%s(j:last, j:last), pair)
         end if
         if (last > j .and. pair(1, 2) == 0 .and. faulty_row == 0) then
            faulty_row = j
            status = status_real_block
         end if
         form%eigenvalues(j:last, :) = pair(:last - j + 1, :)
         j = last + 1
      end do
   end subroutine read_eigenvalues

   subroutine matrix_block_eigenvalues(s, pair)
      real(dp), intent(in) :: s(:, :)
      real(dp), intent(out) :: pair(2, 3)
      real(dp) :: a(2, 2), cosine, sine

      if (s(1, 1) == s(2, 2) .and. sign(1.0_dp, s(2, 1))*s(1, 2) < 0) then
         pair(:, 1) = s(1, 1)
         pair(1, 2) = sqrt(abs(s(1, 2)))*sqrt(abs(s(2, 1)))
         pair(2, 2) = -pair(1, 2)
      else
         a = s
         call dlanv2(a(1, 1), a(1, 2), a(2, 1), a(2, 2), pair(1, 1), pair(1, 2), pair(2, 1), pair(2, 2), cosine, sine)
      end if
      pair(:, 3) = 1
   end subroutine matrix_block_eigenvalues

   !> Beta is the geometric mean of T's diagonal, so that alpha and beta have the sizes of S and T.
   subroutine pencil_block_eigenvalues(s, t, pair)
      real(dp), intent(in) :: s(:, :), t(:, :)
      real(dp), intent(out) :: pair(2, 3)
      real(dp) :: a(2, 2), e(2, 2), divisor(2), real_part(2), imaginary_part, beta
      integer :: a_power, e_power

      a = s
      e = t
      e(2, 1) = 0
      call normalize(a, a_power)
      call normalize(e, e_power)
      call dlag2(a, 2, e, 2, tiny(a), divisor(1), divisor(2), real_part(1), real_part(2), imaginary_part)
      beta = sqrt(abs(e(1, 1)))*sqrt(abs(e(2, 2)))
      if (imaginary_part /= 0 .and. beta > 0) then
         pair(:, 1) = scale(real_part(1)*(beta/divisor(1)), a_power)
         pair(1, 2) = scale(imaginary_part*(beta/divisor(1)), a_power)
         pair(2, 2) = -pair(1, 2)
         pair(:, 3) = scale(beta, e_power)
      else
         pair(:, 1) = scale(real_part, a_power)
         pair(:, 2) = 0
         pair(:, 3) = scale(divisor, e_power)
      end if
   end subroutine pencil_block_eigenvalues
end module schur_forms
