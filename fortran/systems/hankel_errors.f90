!> The errors of Hankel singular values, from the measured errors dP and dQ of the Gramians P = R R' and Q = L'L.
!>
!> With L E R = W S V', the squares of the values are the eigenvalues of S^2, and the errors add G + H to it:
!>
!>    G = (E'L'W)' dP (E'L'W),    H = (E R V)' dQ (E R V).
!>
!> To first order, square i moves by G(i, i) + H(i, i). Each other entry moves it by what it does in its 2x2 block.
module hankel_errors
   use blas, only: gemm
   use constants, only: dp, eps, status_no_convergence, status_no_memory
   use extended_algebra, only: subtract_from_product
   use extended_products, only: multiply, round_to
   use graded_svd, only: decompose_graded, is_graded
   use hankel_products, only: rounding_floor
   use low_rank, only: dropped_roundings
   use rearrange, only: transpose_into
   use scaling, only: normalize, rescale
   use storage, only: reserve
   use svd, only: decompose
   implicit none(type, external)
   private
   public :: find_hankel_errors

   !> The errors of the Gramians are themselves good to a digit or so, and terms of third order are left out.
   real(dp), parameter :: safety = 2
   !> What is not known of the Gramians' errors may use up this share of that margin.
   real(dp), parameter :: uncertain_share = 0.1_dp
   !> LAPACK stops its iteration at this relative tolerance, which shows in close pairs of values.
   real(dp), parameter :: svd_roundings = 100
   !> The rounding errors of a product of two words, over those of a plain one.
   real(dp), parameter :: extra_precision = 2.0_dp**(-40)
contains
   !> The errors of the Gramians have two words. The first column of `errors` gets the errors of the values in its second.
   !> They hold if dQ and dP are right to the two `tolerances`, relative to their largest entries. The five matrices are destroyed.
   subroutine find_hankel_errors(l, e, r, q_error, p_error, errors, tolerances, status)
      real(dp), contiguous, intent(inout) :: l(:, :), e(:, :), r(:, :), q_error(:, :, :), p_error(:, :, :)
      real(dp), contiguous, intent(out) :: errors(:, :)
      real(dp), intent(out) :: tolerances(2)
      integer, intent(inout) :: status
      real(dp), allocatable :: le(:, :), w(:, :), vt(:, :), values(:), floors(:), uncancelled(:, :)
      integer :: n, powers(3)

      n = size(l, 1)
      call reserve(le, n, n, status)
      call reserve(w, n, n, status)
      call reserve(vt, n, n, status)
      call reserve(values, n, status)
      call reserve(floors, n, status)
      call reserve(uncancelled, n, 2, status)
      if (status == status_no_memory) return
      call normalize(l, powers(1))
      call normalize(e, powers(2))
      call normalize(r, powers(3))
      floors(:) = rounding_floor(l, e, r, values)
      call gemm('N', 'N', 1.0_dp, l, e, 0.0_dp, le)
      call gemm('N', 'N', 1.0_dp, le, r, 0.0_dp, w)
      if (is_graded(w)) then
         call decompose_and_measure(l, e, r, w, values, vt, floors, status)
      else
         l = w
         call decompose(l, w, values, vt, status)
         floors(:) = floors + (4*values(1) + dropped_roundings*norm2(values))*eps
      end if
      if (status == status_no_memory .or. status == status_no_convergence) return

      call gemm('T', 'N', 1.0_dp, le, w, 0.0_dp, l)
      call transform(l, -2*powers(3), p_error, uncancelled(:, 2), status)
      call gemm('N', 'T', 1.0_dp, r, vt, 0.0_dp, w)
      call gemm('N', 'N', 1.0_dp, e, w, 0.0_dp, l)
      call transform(l, -2*powers(1), q_error, uncancelled(:, 1), status)
      if (status == status_no_memory) return
      call perturb(values, p_error(:, :, 1), q_error(:, :, 1), floors, errors(:, 1))
      tolerances(1) = tolerance_for(values, errors(:, 1), uncancelled(:, 1))
      tolerances(2) = tolerance_for(values, errors(:, 1), uncancelled(:, 2))
      errors(:, 2) = values
      call rescale(sum(powers), errors)
   end subroutine find_hankel_errors

   !> The rounding errors of a graded product and of its SVD are far under any bound that rests on the largest value. So
   !> W'(L E R)V - S is measured in extra precision. On entry w holds the product, and `floors` the bound on its rounding.
   subroutine decompose_and_measure(l, e, r, w, values, vt, floors, status)
      real(dp), contiguous, intent(in) :: l(:, :), e(:, :), r(:, :)
      real(dp), contiguous, intent(inout) :: w(:, :), floors(:)
      real(dp), contiguous, intent(out) :: values(:), vt(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: product(:, :), rounding(:, :), f(:, :), wt(:, :), v(:, :)
      real(dp) :: coupling
      integer :: n, i, j

      n = size(l, 1)
      call reserve(product, n, n, status)
      call reserve(rounding, n, n, status)
      call reserve(f, n, n, status)
      call reserve(wt, n, n, status)
      call reserve(v, n, n, status)
      if (status == status_no_memory) return
      product(:, :) = w
      rounding(:, :) = w
      f(:, :) = w
      call decompose_graded(f, values, status, w, vt)
      call transpose_into(w, wt)
      call transpose_into(vt, v)
      f(:, :) = 0
      do j = 1, n
         f(j, j) = values(j)
      end do
      call subtract_from_product(wt, product, v, 2, f, status)
      call subtract_from_product(l, e, r, 2, rounding, status)
      call gemm('N', 'N', 1.0_dp, rounding, v, 0.0_dp, product)
      call gemm('N', 'N', 1.0_dp, wt, product, 1.0_dp, f)
      do i = 1, n
         floors(i) = extra_precision*floors(i) + safety*abs(f(i, i))
         do j = 1, n
            coupling = abs(f(i, j)) + abs(f(j, i))
            if (j /= i .and. coupling > 0) floors(i) = floors(i) + coupling*(coupling/max(abs(values(i) - values(j)), coupling))
         end do
      end do
   end subroutine decompose_and_measure

   !> The first word of a becomes basis' a basis 2**power. Far from balanced coordinates, this product cancels by as much
   !> as the product of the Gramians' norms exceeds the square of the largest value. `uncancelled` gets the size that
   !> each diagonal entry would have if the entries of a had random signs.
   subroutine transform(basis, power, a, uncancelled, status)
      real(dp), intent(in) :: basis(:, :)
      integer, intent(in) :: power
      real(dp), intent(inout) :: a(:, :, :)
      real(dp), intent(out) :: uncancelled(:)
      integer, intent(inout) :: status
      real(dp), allocatable :: side(:, :, :), middle(:, :, :), half(:, :, :)
      real(dp) :: largest
      integer :: i

      call reserve(side, size(a, 1), size(a, 1), 1, status)
      call reserve(middle, size(a, 1), size(a, 1), 2, status)
      if (status == status_no_memory) return
      side(:, :, 1) = basis
      middle(:, :, :) = a
      call rescale(power, middle(:, :, 1))
      call rescale(power, middle(:, :, 2))
      largest = maxval(abs(middle))
      do i = 1, size(uncancelled)
         uncancelled(i) = largest*sum(basis(:, i)**2)
      end do
      call multiply(middle, side, 2, half, status)
      call multiply(side, half, 2, middle, status)
      if (status /= status_no_memory) call round_to(middle, a(:, :, 1))
   end subroutine transform

   !> The relative change in the error of a Gramian that the stated error of every value leaves room for, or else one.
   pure real(dp) function tolerance_for(values, errors, uncancelled) result(tolerance)
      real(dp), intent(in) :: values(:), errors(:), uncancelled(:)
      real(dp) :: room
      integer :: i

      tolerance = 1
      do i = 1, size(values)
         room = uncertain_share*errors(i)*(values(i) + errors(i))
         if (room < tolerance*uncancelled(i)) tolerance = room/uncancelled(i)
      end do
   end function tolerance_for

   pure subroutine perturb(values, g, h, floors, errors)
      real(dp), intent(in) :: values(:), g(:, :), h(:, :), floors(:)
      real(dp), intent(out) :: errors(:)
      real(dp) :: shift, coupling, gap, ceiling, lowest
      integer :: i, j

      do i = 1, size(values)
         shift = abs(g(i, i) + h(i, i))
         do j = 1, size(values)
            ! The product of the two errors, in balanced coordinates.
            shift = shift + abs(g(j, i)*h(j, i))/(own_size(i)*own_size(j))
            if (j == i) cycle
            coupling = abs(g(j, i)) + abs(h(j, i))
            gap = abs(values(i)**2 - values(j)**2)
            if (coupling > 0) shift = shift + coupling*(coupling/max(gap, coupling))
         end do
         shift = safety*shift
         if (shift < values(i)**2) then
            errors(i) = shift/(values(i) + sqrt(values(i)**2 - shift)) + floors(i)
         else
            errors(i) = max(values(i), sqrt(values(i)**2 + shift) - values(i)) + floors(i)
         end if
         errors(i) = errors(i) + svd_roundings*eps*values(i)
      end do
      ! A value can rise past those before it, and then takes their place.
      ceiling = 0
      do i = size(values), 1, -1
         errors(i) = max(errors(i), ceiling - values(i))
         ceiling = values(i) + errors(i)
      end do
      ! It can also fall past those after it, and each of them then moves up a place.
      lowest = huge(lowest)
      do i = 1, size(values)
         errors(i) = max(errors(i), values(i) - lowest)
         lowest = max(0.0_dp, values(i) - errors(i))
      end do
   contains
      !> The size of value k, or of its first-order error if that is larger.
      pure real(dp) function own_size(k)
         integer, intent(in) :: k
         own_size = max(values(k), sqrt(abs(g(k, k)) + abs(h(k, k))), floors(k), sqrt(tiny(eps)))
      end function own_size
   end subroutine perturb
end module hankel_errors
