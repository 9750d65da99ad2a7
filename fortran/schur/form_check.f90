!> The check that every computed Schur form passes before it is used. It multiplies one pseudo-random vector through
!> both sides of A = Q S Z', E = Q T Z', I = Q Q' and I = Z Z', at a cost of order n^2.
module form_check
   use blas, only: gemv
   use constants, only: dp, eps, status_no_memory
   use norms, only: frobenius
   use random_numbers, only: fill_uniformly
   use schur_forms, only: schur_form
   use storage, only: reserve
   use structure, only: is_quasi_triangular, is_triangular
   implicit none(type, external)
   private
   public :: check_form
contains
   !> a and e have been scaled to size one.
   subroutine check_form(a, e, form, passed, status)
      real(dp), contiguous, intent(in) :: a(:, :)
      real(dp), contiguous, intent(in), optional :: e(:, :)
      type(schur_form), intent(in) :: form
      logical, intent(out) :: passed
      integer, intent(inout) :: status
      integer, parameter :: probe = 1, turned = 2, image = 3, gap = 4
      real(dp), allocatable :: v(:, :)
      real(dp) :: tolerance

      passed = .false.
      call reserve(v, form%n, 4, status)
      if (status == status_no_memory) return
      ! Some ten times the largest error of a backward stable form. The probe's entries have a size of about one.
      tolerance = (100 + 10*form%n)*eps
      call fill_uniformly(v(:, probe))
      passed = is_quasi_triangular(form%s)
      call require_orthogonal(form%q)
      if (present(e)) then
         passed = passed .and. is_triangular(form%t)
         call require_orthogonal(form%z)
         call require_reproduces(e, form%t)
      end if
      call require_reproduces(a, form%s)
   contains
      !> Leaves the probe, turned by the basis, for require_reproduces.
      subroutine require_orthogonal(basis)
         real(dp), contiguous, intent(in) :: basis(:, :)

         call gemv('T', 1.0_dp, basis, v(:, probe), 0.0_dp, v(:, turned))
         call gemv('N', 1.0_dp, basis, v(:, turned), 0.0_dp, v(:, gap))
         v(:, gap) = v(:, gap) - v(:, probe)
         passed = passed .and. frobenius(v(:, gap:gap)) <= tolerance*sqrt(real(form%n, dp))
      end subroutine require_orthogonal

      subroutine require_reproduces(original, triangular)
         real(dp), contiguous, intent(in) :: original(:, :), triangular(:, :)

         call gemv('N', 1.0_dp, triangular, v(:, turned), 0.0_dp, v(:, image))
         call gemv('N', 1.0_dp, form%q, v(:, image), 0.0_dp, v(:, gap))
         call gemv('N', 1.0_dp, original, v(:, probe), -1.0_dp, v(:, gap))
         passed = passed .and. frobenius(v(:, gap:gap)) <= tolerance*frobenius(original)
      end subroutine require_reproduces
   end subroutine check_form
end module form_check
