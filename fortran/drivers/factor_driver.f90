!> SB03OD and SG03BD, once the Schur form is there.
!>
!> For the transposed equation the flipped pencil is solved. The QR factorization at the end then runs on reversed
!> columns, and flipping its R gives the upper triangular U with X = U U'.
module factor_driver
   use blas, only: gemm, multiply_by_upper
   use boundary, only: is_stable
   use constants, only: dp, flag_discrete, flag_transposed, has, report_length, report_scale, status_no_memory, &
                        status_overflow, status_unstable
   use hammarling, only: factor_triangular
   use norms, only: largest
   use qr, only: triangularize
   use rearrange, only: copy_op, flip_into, reverse_columns, transpose_into
   use scaling, only: normalize, restore_size, retry_limit, retry_step, safe_size, two_to
   use schur_forms, only: schur_form
   use solvability, only: test_singularity
   use solve_driver, only: note_singularity
   use sparse_products, only: is_sparse, multiply_by_sparse
   use storage, only: reserve
   use triangular_pencils, only: prepare_pencil, triangular_pencil
   implicit none(type, external)
   private
   public :: factor_equation
contains
   subroutine factor_equation(flags, form, b, u, report, status)
      integer, intent(in) :: flags
      type(schur_form), intent(in) :: form
      real(dp), intent(in) :: b(:, :)
      real(dp), contiguous, intent(out) :: u(:, :)
      real(dp), intent(inout) :: report(report_length)
      integer, intent(inout) :: status
      type(triangular_pencil) :: pencil
      real(dp), allocatable :: scaled_b(:, :), rotated_b(:, :)
      integer :: rows, rank, b_power, shrink
      logical :: singular, perturbed

      if (.not. is_stable(form%eigenvalues, has(flags, flag_discrete))) then
         status = status_unstable
         return
      end if
      call prepare_pencil(form, has(flags, flag_discrete), has(flags, flag_transposed), pencil, status)
      if (status == status_no_memory) return
      call test_singularity(form, pencil, report, singular, status)
      call load_right_factor(b, pencil%flipped, scaled_b, rows, b_power, status)
      call reserve(rotated_b, rows, form%n, status)
      if (status == status_no_memory) return

      do shrink = 0, retry_limit, retry_step
         if (pencil%flipped) then
            call gemm('N', 'N', two_to(-shrink), scaled_b(:rows, :), form%q, 0.0_dp, rotated_b)
            call reverse_columns(rotated_b)
         else
            call gemm('N', 'N', two_to(-shrink), scaled_b(:rows, :), form%z, 0.0_dp, rotated_b)
         end if
         call factor_triangular(pencil, rotated_b, u, rank, perturbed, status)
         if (status == status_no_memory) return
         if (largest(u(:rank, :)) <= safe_size) exit
      end do
      if (shrink > retry_limit) then
         status = status_overflow
      else
         call transform_back(form, pencil%flipped, rank, u, pencil%a, status)
         if (status == status_no_memory) return
         call restore_size(b_power + shrink - pencil%size%operator_power/2, largest(u), u, report(report_scale), status)
      end if
      call note_singularity(singular .or. perturbed, status)
   end subroutine factor_equation

   !> The first `rows` rows of `scaled`, times 2**power, have the Gram matrix of op(b). There are at least two.
   subroutine load_right_factor(b, transposed, scaled, rows, power, status)
      real(dp), intent(in) :: b(:, :)
      logical, intent(in) :: transposed
      real(dp), allocatable, intent(out) :: scaled(:, :)
      integer, intent(out) :: rows, power
      integer, intent(inout) :: status
      integer :: m, n

      m = size(b, merge(2, 1, transposed))
      n = size(b, merge(1, 2, transposed))
      rows = max(2, min(m, n))
      power = 0
      call reserve(scaled, max(2, m), n, status)
      if (status == status_no_memory) return
      scaled(m + 1:, :) = 0
      call copy_op(transposed, b, scaled(:m, :))
      call normalize(scaled, power)
      if (m > rows) call triangularize(m, scaled, status)
   end subroutine load_right_factor

   !> Turns the triangular factor, whose rows past `rank` are zero, into the factor in the caller's basis.
   subroutine transform_back(form, flipped, rank, u, work, status)
      type(schur_form), intent(in) :: form
      logical, intent(in) :: flipped
      integer, intent(in) :: rank
      real(dp), contiguous, intent(inout) :: u(:, :)
      real(dp), allocatable, intent(inout) :: work(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: product(:, :)

      if (rank == 0) return
      if (flipped) then
         call flip_into(form%z, work)
      else
         call transpose_into(form%q, work)
      end if
      if (is_sparse(work)) then
         call reserve(product, form%n, form%n, status)
         if (status == status_no_memory) return
         call multiply_by_sparse(u, work, product)
         call move_alloc(product, work)
      else
         call multiply_by_upper('L', u(:rank, :rank), work(:rank, :))
         if (rank < form%n) call gemm('N', 'N', 1.0_dp, u(:rank, rank + 1:), work(rank + 1:, :), 1.0_dp, work(:rank, :))
      end if
      call triangularize(rank, work, status)
      if (status == status_no_memory) return
      call make_diagonal_nonnegative(work(:rank, :), u(:rank, 1))
      if (flipped) then
         call flip_into(work, u)
      else
         u = work
      end if
   end subroutine transform_back

   pure subroutine make_diagonal_nonnegative(r, signs)
      real(dp), intent(inout) :: r(:, :)
      real(dp), intent(out) :: signs(:)
      integer :: j, last

      do j = 1, size(r, 2)
         last = min(j, size(r, 1))
         if (last == j) signs(j) = sign(1.0_dp, r(j, j))
         ! Adding zero turns -0 into 0.
         r(:last, j) = signs(:last)*r(:last, j) + 0
      end do
   end subroutine make_diagonal_nonnegative
end module factor_driver
