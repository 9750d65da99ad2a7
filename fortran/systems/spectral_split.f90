!> Splits a Schur form into two independent parts: it is reordered, and a Sylvester solve removes the coupling.
module spectral_split
   use blas, only: gemm
   use constants, only: dp, status_no_memory, status_singular
   use lapack, only: dtgsen, dtgsyl, dtrsen, dtrsyl
   use norms, only: frobenius, is_finite
   use rearrange, only: set_identity
   use schur_forms, only: schur_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: split_form
contains
   !> The eigenvalues with a nonzero `leading` come first. Then Q'AZ and Q'EZ are the diagonal blocks of S and T. Q and Z
   !> need not be orthogonal, and are two arrays even without an E. `growth` is the norm of the projection on either part.
   subroutine split_form(form, leading, growth, status)
      type(schur_form), intent(in) :: form
      real(dp), intent(in) :: leading(:)
      real(dp), intent(out) :: growth
      integer, intent(inout) :: status
      real(dp), allocatable :: left(:, :), right(:, :), work(:), turn(:, :), kept(:, :)
      integer, allocatable :: chosen(:), integers(:)
      real(dp) :: unused(4), shrink
      integer :: n, k, found, info

      n = form%n
      k = count(leading /= 0)
      growth = 1
      call reserve(chosen, n, status)
      call reserve(integers, n + 6, status)
      call reserve(work, 7*n + 16, status)
      call reserve(left, k, n - k, status)
      call reserve(right, k, n - k, status)
      if (status == status_no_memory .or. k == 0 .or. k == n) return
      chosen(:) = merge(1, 0, leading /= 0)
      if (associated(form%t)) then
         call dtgsen(0, 1, 1, chosen, n, form%s, n, form%t, n, work(:n), work(n + 1:2*n), work(2*n + 1:3*n), form%q, n, form%z, &
                     n, found, unused(1), unused(2), unused(3:), work(3*n + 1:), 4*n + 16, integers, 1, info)
      else
         call reorder_matrix()
      end if
      if (status == status_no_memory) return
      if (info == 0 .and. found == k) then
         ! gfortran would pack a null pointer for an optional array of explicit shape.
         if (associated(form%t)) then
            call decouple(form%s, form%t)
         else
            call decouple(form%s)
         end if
      end if
      if (info /= 0 .or. found /= k .or. .not. is_finite(growth)) then
         status = status_singular
         return
      end if
      call gemm('N', 'N', -1/shrink, form%z(:, :k), right, 1.0_dp, form%z(:, k + 1:))
      call gemm('N', 'T', 1/shrink, form%q(:, k + 1:), left, 1.0_dp, form%q(:, :k))
   contains
      subroutine reorder_matrix()
         call reserve(turn, n, n, status)
         call reserve(kept, n, n, status)
         if (status == status_no_memory) return
         call set_identity(turn)
         call dtrsen('N', 'V', chosen, n, form%s, n, turn, n, work(:n), work(n + 1:2*n), found, unused(1), unused(2), &
                     work(2*n + 1:), n, integers, 1, info)
         kept(:, :) = form%q
         call gemm('N', 'N', 1.0_dp, kept, turn, 0.0_dp, form%q)
         kept(:, :) = form%z
         call gemm('N', 'N', 1.0_dp, kept, turn, 0.0_dp, form%z)
      end subroutine reorder_matrix

      !> S11 R - L S22 = S12, and the same of T. Without a T, L is R.
      subroutine decouple(s, t)
         real(dp), intent(in) :: s(n, n)
         real(dp), intent(in), optional :: t(n, n)

         right(:, :) = s(:k, k + 1:)
         if (present(t)) then
            left(:, :) = t(:k, k + 1:)
            call dtgsyl('N', 0, k, n - k, s, n, s(k + 1, k + 1), n, right, k, t, n, t(k + 1, k + 1), n, left, k, shrink, &
                        unused(1), work, 1, integers, info)
         else
            call dtrsyl('N', 'N', -1, k, n - k, s, n, s(k + 1, k + 1), n, right, k, shrink, info)
            left(:, :) = right
         end if
         growth = sqrt(1 + (max(frobenius(left), frobenius(right))/shrink)**2)
      end subroutine decouple
   end subroutine split_form
end module spectral_split
