!> How well a solver knows M = z E - A: the factor by which a step of iterative refinement shrinks an error. It is the spectral
!> radius of I - solve(M), which no change of units alters, and is found by the power method.
!>
!> Each product with M is given rounding errors of random phase, so the factor includes what the last bits of A and E do.
!> Far under 1, it shows that neither those bits nor the solver's errors can move an eigenvalue to z.
module contraction
   use constants, only: dp, status_no_memory, unit_roundoff
   use norms, only: is_finite
   use random_numbers, only: fill_uniformly
   use shifted_pencils, only: find_image, find_terms, from_form, shifted_pencil, solve_in_form, to_form
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: find_contractions

   !> The first steps can be large because of units alone, so the factor is the mean of the last ones.
   integer, parameter :: steps = 7, counted_steps = 4
   !> No caller tells factors under this apart by more than their order of magnitude.
   real(dp), parameter :: plainly_small = 1.0_dp/64
contains
   !> The first column gets the factor, and the second its part that is due to the last bits of A and E.
   subroutine find_contractions(pencil, z, factors, status)
      type(shifted_pencil), intent(inout) :: pencil
      complex(dp), intent(in) :: z(:)
      real(dp), intent(out) :: factors(:, :)
      integer, intent(inout) :: status
      real(dp), allocatable :: draws(:), y(:, :), x(:, :), image(:, :), terms(:, :), growth(:, :)
      integer :: n

      n = size(pencil%a, 1)
      call reserve(draws, 2*n*(steps + 1), status)
      call reserve(y, n, 2*size(z), status)
      call reserve(x, n, 2*size(z), status)
      call reserve(image, n, 2*size(z), status)
      call reserve(terms, n, size(z), status)
      call reserve(growth, size(z), steps, status)
      if (status == status_no_memory) return
      call fill_uniformly(draws)
      call iterate(.true., 1)
      ! A random vector has about 1 / sqrt(n) of its length in the direction that grows most.
      factors(:, 1) = sqrt(real(n, dp))*growth(:, 1)
      factors(:, 2) = factors(:, 1)
      if (all(factors(:, 1) <= plainly_small)) return
      call iterate(.true., steps)
      call take_means(factors(:, 1))
      call iterate(.false., steps)
      call take_means(factors(:, 2))
   contains
      subroutine iterate(with_solver, count)
         logical, intent(in) :: with_solver
         integer, intent(in) :: count
         integer :: step, k

         do k = 1, size(z)
            y(:, 2*k - 1) = draws(:n)
            y(:, 2*k) = draws(n + 1:2*n)
            y(:, 2*k - 1:2*k) = y(:, 2*k - 1:2*k)/norm2(y(:, 2*k - 1:2*k))
         end do
         do step = 1, count
            call from_form(pencil, y, x)
            call find_terms(pencil, z, x, terms)
            image(:, :) = 0
            if (with_solver) call find_image(pencil, z, x, image)
            do k = 1, size(z)
               image(:, 2*k - 1) = image(:, 2*k - 1) + unit_roundoff*draws(2*n*step + 1:2*n*step + n)*terms(:, k)
               image(:, 2*k) = image(:, 2*k) + unit_roundoff*draws(2*n*step + n + 1:2*n*(step + 1))*terms(:, k)
            end do
            call to_form(pencil, image, x)
            call solve_in_form(pencil, z, x)
            y(:, :) = merge(1, 0, with_solver)*y - x
            do k = 1, size(z)
               growth(k, step) = norm2(y(:, 2*k - 1:2*k))
               if (.not. all(is_finite(y(:, 2*k - 1:2*k)))) growth(k, step) = huge(1.0_dp)
               if (growth(k, step) > 0) y(:, 2*k - 1:2*k) = y(:, 2*k - 1:2*k)/growth(k, step)
            end do
         end do
      end subroutine iterate

      !> Geometric means, of four steps each. A factor that the first step has shown to be small stays as it is.
      subroutine take_means(means)
         real(dp), intent(inout) :: means(:)
         integer :: k

         do k = 1, size(z)
            if (means(k) > plainly_small) means(k) = product(sqrt(sqrt(growth(k, steps - counted_steps + 1:))))
         end do
      end subroutine take_means
   end subroutine find_contractions
end module contraction
