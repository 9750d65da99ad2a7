!> What the eigenvalues say about an equation: whether it is singular.
module solvability
   use boundary, only: is_stable
   use constants, only: dp, eps, report_length, report_gap, report_norm_power, status_no_memory
   use norms, only: largest
   use scaling, only: rescale
   use schur_forms, only: schur_form
   use storage, only: reserve
   use sylvester_terms, only: vanishing_pivot
   use triangular_pencils, only: norm_bound, triangular_pencil
   implicit none(type, external)
   private
   public :: test_singularity

   !> The eigenvalues of a pencil at the size of its working copy, and how far rounding may have moved them.
   type :: spectrum
      real(dp), allocatable :: values(:, :)
      real(dp) :: alpha_error = 0, beta_error = 0
   end type spectrum
contains
   !> The operator's eigenvalues are alpha_i beta_j + beta_i alpha_j, or alpha_i alpha_j - beta_i beta_j. It counts as
   !> singular if moving each alpha by eps |A| and each beta by eps |E| can make one of them zero. The report gets the
   !> gap: how many times as far they would have to move. In a Sylvester equation j runs over the right pencil.
   subroutine test_singularity(form, pencil, report, singular, status, right_form, right_pencil)
      type(schur_form), intent(in) :: form
      type(triangular_pencil), intent(in) :: pencil
      real(dp), intent(inout) :: report(report_length)
      logical, intent(out) :: singular
      integer, intent(inout) :: status
      type(schur_form), intent(in), optional :: right_form
      type(triangular_pencil), intent(in), optional :: right_pencil
      type(spectrum) :: left, right
      real(dp) :: gap, norm
      integer :: j, first
      logical :: stable

      singular = .false.
      call read_spectrum(form, pencil, left, status)
      if (present(right_form)) call read_spectrum(right_form, right_pencil, right, status)
      if (status == status_no_memory) return
      gap = 1/eps
      if (present(right_form)) then
         call find_slack(pencil%discrete, right%alpha_error, right%beta_error, 1.0_dp, left%values)
         call find_slack(pencil%discrete, left%alpha_error, left%beta_error, 1.0_dp, right%values)
         do j = 1, right_form%n
            call lower_gap(pencil%discrete, left%values, 1, form%n, right%values(j, :), gap)
         end do
         norm = norm_bound(pencil, right_pencil)
      else
         ! An eigenvalue and its conjugate share their beta, so its error cannot part their imaginary parts.
         call find_slack(pencil%discrete, left%alpha_error, left%beta_error, 0.0_dp, left%values)
         stable = is_stable(form%eigenvalues, pencil%discrete)
         do j = 1, form%n
            ! Of a stable spectrum, the closest pair is an eigenvalue and its conjugate.
            first = merge(j, 1, stable)
            call lower_gap(pencil%discrete, left%values, first, j, left%values(j, :), gap)
         end do
         norm = norm_bound(pencil, pencil)
      end if
      singular = gap < 1
      report(report_gap) = max(gap, 0.0_dp)
      report(report_norm_power) = exponent(norm) + pencil%size%operator_power
   end subroutine test_singularity

   subroutine read_spectrum(form, pencil, found, status)
      type(schur_form), intent(in) :: form
      type(triangular_pencil), intent(in) :: pencil
      type(spectrum), intent(out) :: found
      integer, intent(inout) :: status

      call reserve(found%values, form%n, 4, status)
      if (status == status_no_memory) return
      found%values(:, :3) = form%eigenvalues
      call rescale(-pencil%size%a_power, found%values(:, :2))
      call rescale(-pencil%size%e_power, found%values(:, 3:3))
      ! Errors of eps |A| would have moved some eigenvalue to sqrt(eps) |A| at least. If all are far smaller, A is
      ! graded, like a companion matrix, and the Schur form has respected that.
      found%alpha_error = min(eps*pencil%a_norm, 100*sqrt(eps)*largest(found%values(:, :2)))
      if (pencil%discrete .or. allocated(pencil%e)) found%beta_error = eps*pencil%e_norm
   end subroutine read_spectrum

   !> The fourth column gets what such errors in its partner do to each eigenvalue's share of the operator's.
   pure subroutine find_slack(discrete, alpha_error, beta_error, imaginary_weight, values)
      logical, intent(in) :: discrete
      real(dp), intent(in) :: alpha_error, beta_error, imaginary_weight
      real(dp), intent(inout) :: values(:, :)
      integer :: j

      associate (re => values(:, 1), im => values(:, 2), beta => values(:, 3), slack => values(:, 4))
         do j = 1, size(values, 1)
            if (discrete) then
               slack(j) = alpha_error*(abs(re(j)) + abs(im(j))) + beta_error*beta(j)
            else
               slack(j) = alpha_error*beta(j) + beta_error*(abs(re(j)) + imaginary_weight*abs(im(j)))
            end if
            slack(j) = max(slack(j), vanishing_pivot/2)
         end do
      end associate
   end subroutine find_slack

   !> Pairs the conjugate of one eigenvalue with rows first to last of the others.
   pure subroutine lower_gap(discrete, others, first, last, one, gap)
      logical, intent(in) :: discrete
      real(dp), contiguous, intent(in) :: others(:, :)
      integer, intent(in) :: first, last
      real(dp), intent(in) :: one(:)
      real(dp), intent(inout) :: gap
      integer :: i

      associate (re => others(:, 1), im => others(:, 2), beta => others(:, 3), slack => others(:, 4))
         if (discrete) then
            !$omp simd reduction(min:gap)
            do i = first, last
               gap = min(gap, (abs(re(i)*one(1) + im(i)*one(2) - beta(i)*one(3)) + abs(im(i)*one(1) - re(i)*one(2)) &
                                     - vanishing_pivot)/(slack(i) + one(4)))
            end do
         else
            !$omp simd reduction(min:gap)
            do i = first, last
               gap = min(gap, (abs(re(i)*one(3) + beta(i)*one(1)) + abs(im(i)*one(3) - beta(i)*one(2)) &
                                     - vanishing_pivot)/(slack(i) + one(4)))
            end do
         end if
      end associate
   end subroutine lower_gap
end module solvability
