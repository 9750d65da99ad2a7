!> The two steps of a complex equation that its real form cannot take. Each entry is a real and then an imaginary part.
module complex_interface
   use, intrinsic :: iso_c_binding, only: c_int
   use constants, only: dp, flag_generalized, has, status_no_convergence, status_ok
   use storage, only: reserve
   implicit none(type, external)
   private
   public :: lyapunov4j_complex_triangle, lyapunov4j_complex_eigenvalues

   integer, parameter :: panel = 16

   interface
      subroutine ztpqrt(m, n, l, nb, a, lda, b, ldb, t, ldt, work, info)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: m, n, l, nb, lda, ldb, ldt
         real(dp), intent(inout) :: a(2*lda, *), b(2*ldb, *)
         real(dp), intent(out) :: t(2*ldt, *), work(*)
         integer, intent(out) :: info
      end subroutine ztpqrt

      subroutine zgeev(jobvl, jobvr, n, a, lda, w, vl, ldvl, vr, ldvr, work, lwork, rwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: jobvl, jobvr
         integer, intent(in) :: n, lda, ldvl, ldvr, lwork
         real(dp), intent(inout) :: a(2*lda, *)
         real(dp), intent(out) :: w(*), vl(*), vr(*), work(*), rwork(*)
         integer, intent(out) :: info
      end subroutine zgeev

      subroutine zggev(jobvl, jobvr, n, a, lda, b, ldb, alpha, beta, vl, ldvl, vr, ldvr, work, lwork, rwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: jobvl, jobvr
         integer, intent(in) :: n, lda, ldb, ldvl, ldvr, lwork
         real(dp), intent(inout) :: a(2*lda, *), b(2*ldb, *)
         real(dp), intent(out) :: alpha(*), beta(*), vl(*), vr(*), work(*), rwork(*)
         integer, intent(out) :: info
      end subroutine zggev
   end interface
contains
   integer(c_int) function lyapunov4j_complex_triangle(n, top, bottom) bind(C) result(status)
      integer(c_int), value, intent(in) :: n
      real(dp), intent(inout) :: top(2*n, n), bottom(2*n, n)
      real(dp), allocatable :: reflectors(:, :), work(:)
      integer :: width, info

      status = status_ok
      width = min(n, panel)
      call reserve(reflectors, 2*width, n, status)
      call reserve(work, 2*width*n, status)
      if (status == status_ok) call ztpqrt(n, n, n, width, top, n, bottom, n, reflectors, width, work, info)
   end function lyapunov4j_complex_triangle

   integer(c_int) function lyapunov4j_complex_eigenvalues(flags, n, a, e, values) bind(C) result(status)
      integer(c_int), value, intent(in) :: flags, n
      real(dp), intent(inout) :: a(2*n, n), e(2*n, *)
      real(dp), intent(out) :: values(2*n, 2)
      real(dp), allocatable :: work(:), real_work(:)
      real(dp) :: no_left(2), no_right(2)
      integer :: length, info

      status = status_ok
      length = 4*panel*(n + 4*panel)
      call reserve(work, 2*length, status)
      call reserve(real_work, 8*n, status)
      if (status /= status_ok) return
      if (has(flags, flag_generalized)) then
         call zggev('N', 'N', n, a, n, e, n, values(:, 1), values(:, 2), no_left, 1, no_right, 1, work, length, real_work, info)
      else
         call zgeev('N', 'N', n, a, n, values(:, 1), no_left, 1, no_right, 1, work, length, real_work, info)
         values(:, 2) = 1
      end if
      if (info /= 0) status = status_no_convergence
   end function lyapunov4j_complex_eigenvalues
end module complex_interface
