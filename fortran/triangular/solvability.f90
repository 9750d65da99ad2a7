!> What the eigenvalues say about an equation: whether it is stable, and whether it is singular.
module solvability
   use constants, only: dp, eps, report_length, report_margin, report_norm_power, status_no_memory
   use norms, only: largest
   use scaling, only: rescale
   use schur_forms, only: schur_form
   use storage, only: reserve
   use sylvester_terms, only: vanishing_pivot
   use triangular_pencils, only: operator_norm, triangular_pencil
   implicit none(type, external)
   private
   public :: is_stable, test_singularity
contains
   pure logical function is_stable(eigenvalues, discrete)
      real(dp), intent(in) :: eigenvalues(:, :)
      logical, intent(in) :: discrete

      if (discrete) then
         ! HYPOT would need glibc 2.35.
         is_stable = all(abs(cmplx(eigenvalues(:, 1), eigenvalues(:, 2), dp)) < eigenvalues(:, 3))
      else
         is_stable = all(eigenvalues(:, 1) < 0 .and. eigenvalues(:, 3) > 0)
      end if
   end function is_stable

   !> The operator's eigenvalues are alpha_i beta_j + beta_i alpha_j, or alpha_i alpha_j - beta_i beta_j. It counts as
   !> singular if moving each alpha by eps |A| and each beta by eps |E| can make one of them zero. The report gets the
   !> margin: how many times as far they would have to move.
   subroutine test_singularity(form, pencil, report, singular, status)
      type(schur_form), intent(in) :: form
      type(triangular_pencil), intent(in) :: pencil
      real(dp), intent(inout) :: report(report_length)
      logical, intent(out) :: singular
      integer, intent(inout) :: status
      real(dp), allocatable :: scaled(:, :)
      real(dp) :: alpha_error, beta_error, margin
      integer :: i, j, first
      logical :: stable

      singular = .false.
      call reserve(scaled, form%n, 4, status)
      if (status == status_no_memory) return
      scaled(:, :3) = form%eigenvalues
      call rescale(-pencil%size%a_power, scaled(:, :2))
      call rescale(-pencil%size%e_power, scaled(:, 3:3))
      alpha_error = eps*pencil%a_norm
      ! Errors of that size would have moved some eigenvalue to sqrt(eps) |A| at least. If all are far smaller, A is
      ! graded, like a companion matrix, and the reduction has respected that.
      alpha_error = min(alpha_error, 100*sqrt(eps)*largest(scaled(:, :2)))
      beta_error = eps*pencil%e_norm
      stable = is_stable(form%eigenvalues, pencil%discrete)

      associate (re => scaled(:, 1), im => scaled(:, 2), beta => scaled(:, 3), slack => scaled(:, 4))
         do j = 1, form%n
            if (pencil%discrete) then
               slack(j) = alpha_error*(abs(re(j)) + abs(im(j))) + beta_error*beta(j)
            else
               slack(j) = alpha_error*beta(j)
               if (allocated(pencil%e)) slack(j) = slack(j) + beta_error*abs(re(j))
            end if
         end do
         slack = max(slack, vanishing_pivot/2)
         margin = 1/eps
         do j = 1, form%n
            ! Of a stable spectrum, the closest pair is an eigenvalue and its conjugate.
            first = merge(j, 1, stable)
            if (pencil%discrete) then
               !$omp simd reduction(min:margin)
               do i = first, j
                  margin = min(margin, (abs(re(i)*re(j) + im(i)*im(j) - beta(i)*beta(j)) + abs(im(i)*re(j) - re(i)*im(j)) &
                                        - vanishing_pivot)/(slack(i) + slack(j)))
               end do
            else
               !$omp simd reduction(min:margin)
               do i = first, j
                  margin = min(margin, (abs(re(i)*beta(j) + beta(i)*re(j)) + abs(im(i)*beta(j) - beta(i)*im(j)) &
                                        - vanishing_pivot)/(slack(i) + slack(j)))
               end do
            end if
         end do
      end associate
      singular = margin < 1
      report(report_margin) = max(margin, 0.0_dp)
      report(report_norm_power) = exponent(operator_norm(pencil%discrete, pencil%a_norm, pencil%e_norm)) &
                                  + pencil%size%operator_power
   end subroutine test_singularity
end module solvability
