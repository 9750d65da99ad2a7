!> The generalized real Schur form of a pencil, by the cheapest route that is as accurate as QZ.
module pencil_reduction
   use, intrinsic :: iso_c_binding, only: c_null_ptr
   use constants, only: dp, route_divide_by_a, route_divide_by_e, route_qz, route_symmetric, route_triangular, &
                        status_no_convergence, status_no_memory, status_ok
   use lapack, only: dgges, dgges3, qz_driver
   use matrix_reduction, only: blocked_order, reduce_matrix, shortcut_order
   use pencil_blocks, only: standardize_blocks
   use pencil_shortcuts, only: try_definite, try_quotient
   use rearrange, only: copy, set_identity
   use scaling, only: normalize, rescale
   use schur_forms, only: schur_form
   use storage, only: reserve
   use structure, only: is_identity, is_quasi_triangular, is_symmetric, is_triangular
   implicit none(type, external)
   private
   public :: reduce_pencil

   !> An E with a smaller pivot may be singular, and only QZ makes infinite eigenvalues exactly infinite.
   real(dp), parameter :: trusted_pivot_ratio = 1e-11_dp
contains
   !> On entry form%s and form%t hold A and E. `info` is LAPACK's.
   subroutine reduce_pencil(form, route, info, status)
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: route, info
      integer, intent(inout) :: status
      integer :: a_power, e_power

      if (is_identity(form%t)) then
         call reduce_matrix(form%s, form%q, route, info, status)
         if (status /= status_ok) return
         call copy(form%q, form%z)
         call standardize_blocks(form)
         return
      end if
      info = 0
      call normalize(form%s, a_power)
      call normalize(form%t, e_power)
      if (is_triangular(form%t) .and. is_quasi_triangular(form%s)) then
         route = route_triangular
         call set_identity(form%q)
         call set_identity(form%z)
      else
         call reduce_dense_pencil(form, route, info, status)
         if (status /= status_ok) return
      end if
      call standardize_blocks(form)
      call rescale(a_power, form%s)
      call rescale(e_power, form%t)
   end subroutine reduce_pencil

   subroutine reduce_dense_pencil(form, route, info, status)
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: route, info
      integer, intent(inout) :: status
      real(dp), allocatable :: a(:, :), e(:, :)

      route = route_qz
      info = 0
      if (form%n >= shortcut_order) then
         call reserve(a, form%n, form%n, status)
         call reserve(e, form%n, form%n, status)
         if (status == status_no_memory) return
         call copy(form%s, a)
         call copy(form%t, e)
         call try_shortcuts(a, e, form, route, status)
         if (route /= route_qz .or. status /= status_ok) return
         call copy(a, form%s)
         call copy(e, form%t)
         if (form%n > blocked_order) then
            call run_qz(dgges3, form, info, status)
            if (info == 0) return
            ! The multishift iteration can fail where the classic one does not.
            call copy(a, form%s)
            call copy(e, form%t)
         end if
      end if
      call run_qz(dgges, form, info, status)
      if (info /= 0) status = status_no_convergence
   end subroutine reduce_dense_pencil

   !> `route` is route_qz if none was accepted.
   subroutine try_shortcuts(a, e, form, route, status)
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :)
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: route
      integer, intent(inout) :: status
      logical :: accepted
      real(dp) :: pivot_ratio

      accepted = .false.
      if (is_symmetric(a) .and. is_symmetric(e)) then
         route = route_symmetric
         call try_definite(a, e, form%s, form%t, form%q, form%z, accepted, status)
         if (accepted) return
      end if
      route = route_divide_by_e
      call try_quotient(a, e, form%s, form%t, form%q, form%z, accepted, pivot_ratio, status)
      if (accepted) return
      if (pivot_ratio > trusted_pivot_ratio) then
         route = route_divide_by_a
         call try_quotient(e, a, form%t, form%s, form%q, form%z, accepted, pivot_ratio, status)
      end if
      if (.not. accepted) route = route_qz
   end subroutine try_shortcuts

   subroutine run_qz(driver, form, info, status)
      procedure(qz_driver) :: driver
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: info
      integer, intent(inout) :: status
      real(dp), allocatable :: work(:)
      real(dp) :: wanted(1)

      info = 0
      ! DGGES3 reads these as shifts before it has set them all.
      form%eigenvalues = 0
      wanted = 0
      if (form%n > blocked_order) call invoke(wanted, -1)
      call reserve(work, nint(wanted(1)) + 16*form%n + 16, status)
      if (status == status_no_memory) return
      call invoke(work, size(work))
   contains
      subroutine invoke(space, length)
         real(dp), intent(out) :: space(*)
         integer, intent(in) :: length
         integer :: n, selected

         n = form%n
         call driver('V', 'V', 'N', c_null_ptr, n, form%s, n, form%t, n, selected, form%eigenvalues(:, 1), &
                     form%eigenvalues(:, 2), form%eigenvalues(:, 3), form%q, n, form%z, n, space, length, c_null_ptr, info)
      end subroutine invoke
   end subroutine run_qz
end module pencil_reduction
