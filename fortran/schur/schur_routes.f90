!> The real Schur form of a matrix or a pencil: the routes are tried from the cheapest on, and the first form that
!> passes the check of its backward error is kept.
module schur_routes
   use block_order, only: find_block_order, permute, restore_rows
   use constants, only: dp, route_classic_qz, route_divide_by_a, route_divide_by_e, route_lapack_qr, route_qr, route_qz, &
                        route_shifted, route_symmetric, route_triangular, status_no_convergence, status_no_memory, status_ok
   use form_check, only: check_form
   use qr_algorithm, only: blocked_order, run_qr_algorithm, shortcut_order
   use pencil_blocks, only: standardize_blocks
   use pencil_shortcuts, only: try_definite, try_quotient, try_shifted_quotient
   use qr_kernels, only: kernel_set
   use qz_algorithm, only: run_qz
   use rearrange, only: add_to_diagonal, copy, set_identity
   use scaling, only: normalize, rescale
   use schur_forms, only: schur_form
   use schur_vectors, only: complete_schur_form, find_schur_vectors
   use storage, only: reserve
   use structure, only: common_shift, is_identity, is_quasi_triangular, is_symmetric, is_triangular
   use symmetric_eigenvectors, only: diagonalize
   implicit none(type, external)
   private
   public :: compute_schur_form

   integer, parameter :: matrix_routes(*) = [route_symmetric, route_qr, route_lapack_qr]
   integer, parameter :: pencil_routes(*) = [route_triangular, route_symmetric, route_divide_by_e, route_divide_by_a, &
                                             route_shifted, route_qz, route_classic_qz]
   !> An E with a smaller pivot may be singular, and only QZ makes infinite eigenvalues exactly infinite.
   real(dp), parameter :: trusted_pivot_ratio = 1e-11_dp
contains
   !> On entry form%s and form%t hold A and E. `info` is LAPACK's.
   subroutine compute_schur_form(kernels, form, route, info, status)
      type(kernel_set), intent(in) :: kernels
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: route, info
      integer, intent(inout) :: status
      real(dp), allocatable :: a(:, :), e(:, :), column(:)
      integer, allocatable :: order(:)
      real(dp) :: shift
      integer :: a_power, e_power
      logical :: pencil

      route = route_triangular
      info = 0
      pencil = associated(form%t)
      if (pencil) pencil = .not. is_identity(form%t)
      call reserve(order, form%n, status)
      call reserve(column, form%n, status)
      call reserve(a, form%n, form%n, status)
      if (associated(form%t)) call reserve(e, form%n, form%n, status)
      if (status /= status_no_memory) call find_block_order(form%s, form%t, order, status)
      if (status == status_no_memory) return
      call permute(order, form%s, a)
      if (associated(form%t)) call permute(order, form%t, e)

      if (.not. pencil .and. is_triangular(a)) then
         call copy(a, form%s)
         call set_identity(form%q)
         call set_identity(form%z)
      else
         e_power = 0
         shift = merge(0.0_dp, common_shift(a), pencil)
         if (shift /= 0) call add_to_diagonal(-shift, a)
         call normalize(a, a_power)
         if (pencil) call normalize(e, e_power)
         if (pencil) call try_routes(kernels, pencil_routes, pencil, a, e, form, route, info, status)
         if (.not. pencil) call try_routes(kernels, matrix_routes, pencil, a, e, form, route, info, status)
         if (status /= status_ok) return
         if (a_power < 0) call keep_blocks_complex(a_power, form%s)
         call rescale(a_power, form%s)
         if (shift /= 0) call add_to_diagonal(shift, form%s)
         if (pencil) call rescale(e_power, form%t)
      end if
      call restore_rows(order, form%q, column)
      if (associated(form%t)) call restore_rows(order, form%z, column)
   end subroutine compute_schur_form

   !> A 2x2 block would turn real if its upper corner underflowed in the multiplication by 2**power.
   pure subroutine keep_blocks_complex(power, s)
      integer, intent(in) :: power
      real(dp), intent(inout) :: s(:, :)
      real(dp) :: least
      integer :: j

      least = scale(1.0_dp, minexponent(least) - digits(least) - power)
      do j = 1, size(s, 1) - 1
         if (s(j + 1, j) /= 0 .and. s(j, j + 1) /= 0) s(j, j + 1) = sign(max(abs(s(j, j + 1)), least), s(j, j + 1))
      end do
   end subroutine keep_blocks_complex

   !> Unless it is a `pencil`, e is absent or the identity.
   subroutine try_routes(kernels, routes, pencil, a, e, form, route, info, status)
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: routes(:)
      logical, intent(in) :: pencil
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      type(schur_form), intent(inout) :: form
      integer, intent(out) :: route, info
      integer, intent(inout) :: status
      real(dp) :: pivot_ratio
      logical :: found
      integer :: k

      pivot_ratio = 0
      do k = 1, size(routes)
         route = routes(k)
         if (pencil) then
            call try_pencil_route(kernels, route, a, e, form, pivot_ratio, found, info, status)
         else
            call try_matrix_route(kernels, route, a, form, found, info, status)
         end if
         if (status == status_no_memory) return
         if (found .and. present(e)) call standardize_blocks(form)
         if (found) call check_form(a, e, form, found, status)
         if (found .or. status == status_no_memory) return
      end do
      status = status_no_convergence
   end subroutine try_routes

   subroutine try_matrix_route(kernels, route, a, form, found, info, status)
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: route
      real(dp), contiguous, intent(in) :: a(:, :)
      type(schur_form), intent(inout) :: form
      logical, intent(out) :: found
      integer, intent(out) :: info
      integer, intent(inout) :: status

      info = 0
      found = route /= route_symmetric .or. (form%n >= shortcut_order .and. is_symmetric(a))
      if (.not. found) return
      call copy(a, form%s)
      if (route == route_qr) then
         call find_schur_vectors(kernels, form%s, form%q, found, status)
         if (found) call complete_schur_form(a, form%q, form%s, status)
      else
         if (route == route_symmetric) call diagonalize(kernels, form%s, form%q, info, status)
         if (route == route_lapack_qr) call run_qr_algorithm(form%s, form%q, info, status)
         found = info == 0
      end if
      if (.not. associated(form%t)) return
      call set_identity(form%t)
      call copy(form%q, form%z)
   end subroutine try_matrix_route

   !> `pivot_ratio` carries what dividing by E has shown of its rank to the later routes.
   subroutine try_pencil_route(kernels, route, a, e, form, pivot_ratio, found, info, status)
      type(kernel_set), intent(in) :: kernels
      integer, intent(in) :: route
      real(dp), contiguous, intent(in) :: a(:, :), e(:, :)
      type(schur_form), intent(inout) :: form
      real(dp), intent(inout) :: pivot_ratio
      logical, intent(out) :: found
      integer, intent(out) :: info
      integer, intent(inout) :: status
      real(dp) :: unused

      info = 0
      found = .false.
      select case (route)
      case (route_triangular)
         found = is_triangular(e) .and. is_quasi_triangular(a)
         if (.not. found) return
         call copy(a, form%s)
         call copy(e, form%t)
         call set_identity(form%q)
         call set_identity(form%z)
      case (route_symmetric)
         if (form%n < shortcut_order .or. .not. (is_symmetric(a) .and. is_symmetric(e))) return
         call try_definite(kernels, a, e, form%s, form%t, form%q, form%z, found, status)
      case (route_divide_by_e)
         call try_quotient(kernels, a, e, form%s, form%t, form%q, form%z, found, pivot_ratio, status)
      case (route_divide_by_a)
         if (form%n < shortcut_order .or. pivot_ratio <= trusted_pivot_ratio) return
         call try_quotient(kernels, e, a, form%t, form%s, form%q, form%z, found, unused, status)
      case (route_shifted)
         if (form%n < shortcut_order .or. pivot_ratio <= trusted_pivot_ratio) return
         call try_shifted_quotient(kernels, a, e, form%s, form%t, form%q, form%z, found, status)
      case default
         ! The multishift iteration can fail where the classic one does not.
         if (route == route_qz .and. form%n <= blocked_order) return
         call run_qz(route == route_qz, a, e, form, info, status)
         found = info == 0
      end select
   end subroutine try_pencil_route
end module schur_routes
