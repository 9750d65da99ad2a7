!> The boundary of stability: the imaginary axis, or in discrete time the unit circle.
module boundary
   use constants, only: dp
   implicit none(type, external)
   private
   public :: inward_distance, is_stable, onto_boundary, point_of_rest
contains
   !> The distance of the eigenvalue alpha / beta from the boundary, times beta. It is positive inside.
   elemental real(dp) function inward_distance(alpha, beta, discrete)
      complex(dp), intent(in) :: alpha
      real(dp), intent(in) :: beta
      logical, intent(in) :: discrete

      if (discrete) then
         inward_distance = beta - abs(alpha)
      else
         inward_distance = -real(alpha)
      end if
   end function inward_distance

   !> For rows with the two parts of alpha, and beta.
   pure logical function is_stable(eigenvalues, discrete)
      real(dp), intent(in) :: eigenvalues(:, :)
      logical, intent(in) :: discrete

      is_stable = all(eigenvalues(:, 3) > 0 .and. &
                      inward_distance(cmplx(eigenvalues(:, 1), eigenvalues(:, 2), dp), eigenvalues(:, 3), discrete) > 0)
   end function is_stable

   !> The nearest point of the boundary.
   pure complex(dp) function onto_boundary(point, discrete)
      complex(dp), intent(in) :: point
      logical, intent(in) :: discrete

      onto_boundary = cmplx(0, aimag(point), dp)
      if (discrete) onto_boundary = 1
      if (discrete .and. abs(point) > 0) onto_boundary = point/abs(point)
   end function onto_boundary

   !> The pole of an integrator.
   pure real(dp) function point_of_rest(discrete)
      logical, intent(in) :: discrete
      point_of_rest = merge(1, 0, discrete)
   end function point_of_rest
end module boundary
