!> Changes the order of the eigenvalues in a Schur form.
module reordering
   use blas, only: gemm
   use constants, only: dp, status_no_memory, status_singular
   use lapack, only: dtgsen, dtrsen
   use rearrange, only: add_to_diagonal, set_identity
   use scaling, only: normalize, rescale
   use schur_forms, only: schur_form
   use storage, only: reserve
   use structure, only: common_shift
   implicit none(type, external)
   private
   public :: reorder_form
contains
   !> The eigenvalues with a nonzero `leading` come first. Q and Z need not be orthogonal, and are two arrays even without
   !> an E.
   subroutine reorder_form(form, leading, status)
      type(schur_form), intent(in) :: form
      real(dp), intent(in) :: leading(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:), turn(:, :), kept(:, :)
      integer, allocatable :: chosen(:)
      real(dp) :: unused(4), shift
      integer :: n, found, info, integers(1), s_power, t_power

      n = form%n
      call reserve(chosen, n, status)
      call reserve(work, 7*n + 16, status)
      if (.not. associated(form%t)) call reserve(turn, n, n, status)
      if (.not. associated(form%t)) call reserve(kept, n, n, status)
      if (status == status_no_memory) return
      chosen(:) = merge(1, 0, leading /= 0)
      shift = merge(0.0_dp, common_shift(form%s), associated(form%t))
      call add_to_diagonal(-shift, form%s)
      ! LAPACK's swaps test pivots that mix S and T, so the unit of time must not show in their sizes.
      call normalize(form%s, s_power)
      if (associated(form%t)) then
         call normalize(form%t, t_power)
         call dtgsen(0, 1, 1, chosen, n, form%s, n, form%t, n, work(:n), work(n + 1:2*n), work(2*n + 1:3*n), form%q, n, form%z, &
                     n, found, unused(1), unused(2), unused(3:), work(3*n + 1:), 4*n + 16, integers, 1, info)
         call rescale(t_power, form%t)
      else
         call set_identity(turn)
         call dtrsen('N', 'V', chosen, n, form%s, n, turn, n, work(:n), work(n + 1:2*n), found, unused(1), unused(2), &
                     work(2*n + 1:), n, integers, 1, info)
         kept(:, :) = form%q
         call gemm('N', 'N', 1.0_dp, kept, turn, 0.0_dp, form%q)
         kept(:, :) = form%z
         call gemm('N', 'N', 1.0_dp, kept, turn, 0.0_dp, form%z)
      end if
      call rescale(s_power, form%s)
      call add_to_diagonal(shift, form%s)
      if (info /= 0 .or. found /= sum(chosen)) status = status_singular
   end subroutine reorder_form
end module reordering
