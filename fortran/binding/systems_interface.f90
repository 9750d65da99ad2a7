!> The functions of native/lyapunov4j.h that model reduction needs.
module systems_interface
   use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_ptr
   use blas, only: gemm
   use c_interface, only: view, view_form
   use constants, only: dp, flag_form_supplied, flag_generalized, flag_scaled, flag_three_words, flag_transposed, has, &
                        report_order, report_error, report_length, status_ok
   use extended_algebra, only: subtract_from_product
   use hankel_products, only: find_balancing_bases
   use lu, only: solve_linear
   use qr, only: factorize, order_columns
   use reordering, only: reorder_form
   use shifted_pencils, only: shifted_pencil
   use storage, only: reserve
   use transfer_function, only: evaluate_transfer_function
   implicit none(type, external)
   private
   public :: lyapunov4j_multiply, lyapunov4j_divide, lyapunov4j_order_columns, lyapunov4j_reorder, lyapunov4j_respond
   public :: lyapunov4j_balancing_bases, lyapunov4j_product_error, lyapunov4j_triangularize
contains
   integer(c_int) function lyapunov4j_multiply(flags, m, n, k, a, b, c) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, m, n, k
      real(dp), intent(in) :: a(merge(k, m, has(flags, flag_transposed)), merge(m, k, has(flags, flag_transposed))), b(k, n)
      real(dp), intent(inout) :: c(m, n)

      status = status_ok
      call gemm(merge('T', 'N', has(flags, flag_transposed)), 'N', 1.0_dp, a, b, 0.0_dp, c)
   end function lyapunov4j_multiply

   integer(c_int) function lyapunov4j_divide(n, m, a, b, x) bind(C) result(status)
      integer(c_int), value, intent(in) :: n, m
      real(dp), intent(in) :: a(n, n), b(n, m)
      real(dp), intent(out) :: x(n, m)

      status = status_ok
      x = b
      call solve_linear('N', a, x, status)
   end function lyapunov4j_divide

   integer(c_int) function lyapunov4j_triangularize(m, n, a) bind(C) result(status)
      integer(c_int), value, intent(in) :: m, n
      real(dp), intent(inout) :: a(m, n)
      real(dp), allocatable :: tau(:)

      status = status_ok
      call reserve(tau, n, status)
      if (status == status_ok) call factorize(m, a, tau, status)
   end function lyapunov4j_triangularize

   integer(c_int) function lyapunov4j_order_columns(m, n, a, order) bind(C) result(status)
      integer(c_int), value, intent(in) :: m, n
      real(dp), intent(inout) :: a(m, n)
      real(dp), intent(out) :: order(n, 2)

      status = status_ok
      call order_columns(a, order(:, 1), order(:, 2), status)
   end function lyapunov4j_order_columns

   integer(c_int) function lyapunov4j_product_error(flags, m, n, k, left, middle, right, target) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, m, n, k
      real(dp), intent(in) :: left(m, k), right(k, n)
      type(c_ptr), value, intent(in) :: middle
      real(dp), intent(inout) :: target(m, n)
      real(dp), pointer, contiguous :: middle_view(:, :)

      status = status_ok
      call view(middle, k, k, c_associated(middle), middle_view)
      call subtract_from_product(left, middle_view, right, merge(3, 2, has(flags, flag_three_words)), target, status)
   end function lyapunov4j_product_error

   integer(c_int) function lyapunov4j_reorder(flags, n, s, t, q, z, leading) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      type(c_ptr), value, intent(in) :: s, t, q, z
      real(dp), intent(in) :: leading(n)

      status = status_ok
      call reorder_form(view_form(ior(flags, flag_scaled), n, s, t, q, z, s), leading, status)
   end function lyapunov4j_reorder

   integer(c_int) function lyapunov4j_respond(flags, n, m, p, count, a, e, s, t, left, right, b, c, points, values, errors, &
                                              contractions) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n, m, p, count
      type(c_ptr), value, intent(in) :: a, e, s, t, left, right
      real(dp), intent(in) :: b(n, m), c(p, n), points(count, 2)
      real(dp), intent(out) :: values(p, 2*m*count), errors(p, 2*m*count), contractions(count, 2)
      type(shifted_pencil) :: pencil
      logical :: has_form

      status = status_ok
      has_form = has(flags, flag_form_supplied)
      call view(a, n, n, .true., pencil%a)
      call view(e, n, n, has(flags, flag_generalized), pencil%e)
      call view(s, n, n, has_form, pencil%s)
      call view(t, n, n, has_form .and. c_associated(t), pencil%t)
      call view(left, n, n, has_form, pencil%left)
      call view(right, n, merge(n, 1, has_form), .true., pencil%right)
      call evaluate_transfer_function(pencil, b, c, points, values, errors, contractions, status)
   end function lyapunov4j_respond

   integer(c_int) function lyapunov4j_balancing_bases(flags, n, left, e, right, values, report) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      real(dp), intent(inout) :: left(n, n), right(n, n), report(report_length)
      type(c_ptr), value, intent(in) :: e
      real(dp), intent(out) :: values(n, 1)
      real(dp), pointer, contiguous :: e_view(:, :)
      integer :: rank

      status = status_ok
      call view(e, n, n, has(flags, flag_generalized), e_view)
      call find_balancing_bases(left, e_view, right, values, rank, report(report_error), status)
      report(report_order) = rank
   end function lyapunov4j_balancing_bases
end module systems_interface
