!> Explicit interfaces of the LAPACK routines in use.
module lapack
   use, intrinsic :: iso_c_binding, only: c_ptr
   use constants, only: dp
   implicit none(type, external)
   private
   public :: dgees, dgges, dgges3, dstedc, dlaed2, dlaed4, dpotrf, dgeqr2, dgeqrt, dgemqrt, dgesvd, dgesdd, dgejsv
   public :: dlanv2, dlag2, dlagv2, dlasv2, dlartg, qz_driver, dgeqp3, dtrsen, dtgsen

   abstract interface
      subroutine qz_driver(jobvsl, jobvsr, sort, selctg, n, a, lda, b, ldb, sdim, alphar, alphai, beta, &
                           vsl, ldvsl, vsr, ldvsr, work, lwork, bwork, info)
         import :: dp, c_ptr
         implicit none(type, external)
         character, intent(in) :: jobvsl, jobvsr, sort
         type(c_ptr), value, intent(in) :: selctg, bwork
         integer, intent(in) :: n, lda, ldb, ldvsl, ldvsr, lwork
         real(dp), intent(inout) :: a(lda, *), b(ldb, *), alphar(*), alphai(*), beta(*)
         real(dp), intent(out) :: vsl(ldvsl, *), vsr(ldvsr, *), work(*)
         integer, intent(out) :: sdim, info
      end subroutine qz_driver
   end interface
   procedure(qz_driver) :: dgges, dgges3

   interface
      subroutine dgees(jobvs, sort, select, n, a, lda, sdim, wr, wi, vs, ldvs, work, lwork, bwork, info)
         import :: dp, c_ptr
         implicit none(type, external)
         character, intent(in) :: jobvs, sort
         type(c_ptr), value, intent(in) :: select, bwork
         integer, intent(in) :: n, lda, ldvs, lwork
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: wr(*), wi(*), vs(ldvs, *), work(*)
         integer, intent(out) :: sdim, info
      end subroutine dgees

      subroutine dstedc(compz, n, d, e, z, ldz, work, lwork, iwork, liwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: compz
         integer, intent(in) :: n, ldz, lwork, liwork
         real(dp), intent(inout) :: d(*), e(*)
         real(dp), intent(out) :: z(ldz, *), work(*)
         integer, intent(out) :: iwork(*), info
      end subroutine dstedc

      subroutine dlaed2(k, n, n1, d, q, ldq, indxq, rho, z, dlambda, w, q2, indx, indxc, indxp, coltyp, info)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: n, n1, ldq
         real(dp), intent(inout) :: d(*), q(ldq, *), rho, z(*)
         integer, intent(inout) :: indxq(*)
         real(dp), intent(out) :: dlambda(*), w(*), q2(*)
         integer, intent(out) :: k, indx(*), indxc(*), indxp(*), coltyp(*), info
      end subroutine dlaed2

      subroutine dlaed4(n, i, d, z, delta, rho, dlam, info)
         import :: dp, c_ptr
         implicit none(type, external)
         integer, intent(in) :: n, i
         type(c_ptr), value, intent(in) :: d, z, delta
         real(dp), intent(in) :: rho
         real(dp), intent(out) :: dlam
         integer, intent(out) :: info
      end subroutine dlaed4

      subroutine dpotrf(uplo, n, a, lda, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: uplo
         integer, intent(in) :: n, lda
         real(dp), intent(inout) :: a(lda, *)
         integer, intent(out) :: info
      end subroutine dpotrf

      subroutine dgeqr2(m, n, a, lda, tau, work, info)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: m, n, lda
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: tau(*), work(*)
         integer, intent(out) :: info
      end subroutine dgeqr2

      subroutine dgeqrt(m, n, nb, a, lda, t, ldt, work, info)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: m, n, nb, lda, ldt
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: t(ldt, *), work(*)
         integer, intent(out) :: info
      end subroutine dgeqrt

      subroutine dgemqrt(side, trans, m, n, k, nb, v, ldv, t, ldt, c, ldc, work, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: side, trans
         integer, intent(in) :: m, n, k, nb, ldv, ldt, ldc
         real(dp), intent(in) :: v(ldv, *), t(ldt, *)
         real(dp), intent(inout) :: c(ldc, *)
         real(dp), intent(out) :: work(*)
         integer, intent(out) :: info
      end subroutine dgemqrt

      subroutine dgesvd(jobu, jobvt, m, n, a, lda, s, u, ldu, vt, ldvt, work, lwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: jobu, jobvt
         integer, intent(in) :: m, n, lda, ldu, ldvt, lwork
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: s(*), u(*), vt(*), work(*)
         integer, intent(out) :: info
      end subroutine dgesvd

      subroutine dgesdd(jobz, m, n, a, lda, s, u, ldu, vt, ldvt, work, lwork, iwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: jobz
         integer, intent(in) :: m, n, lda, ldu, ldvt, lwork
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: s(*), u(ldu, *), vt(ldvt, *), work(*)
         integer, intent(out) :: iwork(*), info
      end subroutine dgesdd

      subroutine dgejsv(joba, jobu, jobv, jobr, jobt, jobp, m, n, a, lda, sva, u, ldu, v, ldv, work, lwork, iwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: joba, jobu, jobv, jobr, jobt, jobp
         integer, intent(in) :: m, n, lda, ldu, ldv, lwork
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: sva(*), u(ldu, *), v(ldv, *), work(*)
         integer, intent(out) :: iwork(*), info
      end subroutine dgejsv

      subroutine dgeqp3(m, n, a, lda, jpvt, tau, work, lwork, info)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: m, n, lda, lwork
         real(dp), intent(inout) :: a(lda, *)
         integer, intent(inout) :: jpvt(*)
         real(dp), intent(out) :: tau(*), work(*)
         integer, intent(out) :: info
      end subroutine dgeqp3

      !> Here and in DTGSEN, the logical arguments are passed as integers of 0 and 1.
      subroutine dtrsen(job, compq, select, n, t, ldt, q, ldq, wr, wi, m, s, sep, work, lwork, iwork, liwork, info)
         import :: dp
         implicit none(type, external)
         character, intent(in) :: job, compq
         integer, intent(in) :: select(*), n, ldt, ldq, lwork, liwork
         real(dp), intent(inout) :: t(ldt, *), q(ldq, *)
         real(dp), intent(out) :: wr(*), wi(*), s, sep, work(*)
         integer, intent(out) :: m, iwork(*), info
      end subroutine dtrsen

      subroutine dtgsen(ijob, wantq, wantz, select, n, a, lda, b, ldb, alphar, alphai, beta, q, ldq, z, ldz, m, pl, pr, dif, &
                        work, lwork, iwork, liwork, info)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: ijob, wantq, wantz, select(*), n, lda, ldb, ldq, ldz, lwork, liwork
         real(dp), intent(inout) :: a(lda, *), b(ldb, *), q(ldq, *), z(ldz, *)
         real(dp), intent(out) :: alphar(*), alphai(*), beta(*), pl, pr, dif(*), work(*)
         integer, intent(out) :: m, iwork(*), info
      end subroutine dtgsen

      subroutine dlanv2(a, b, c, d, rt1r, rt1i, rt2r, rt2i, cs, sn)
         import :: dp
         implicit none(type, external)
         real(dp), intent(inout) :: a, b, c, d
         real(dp), intent(out) :: rt1r, rt1i, rt2r, rt2i, cs, sn
      end subroutine dlanv2

      subroutine dlag2(a, lda, b, ldb, safmin, scale1, scale2, wr1, wr2, wi)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: lda, ldb
         real(dp), intent(in) :: a(lda, *), b(ldb, *), safmin
         real(dp), intent(out) :: scale1, scale2, wr1, wr2, wi
      end subroutine dlag2

      subroutine dlagv2(a, lda, b, ldb, alphar, alphai, beta, csl, snl, csr, snr)
         import :: dp
         implicit none(type, external)
         integer, intent(in) :: lda, ldb
         real(dp), intent(inout) :: a(lda, *), b(ldb, *)
         real(dp), intent(out) :: alphar(2), alphai(2), beta(2), csl, snl, csr, snr
      end subroutine dlagv2

      subroutine dlasv2(f, g, h, ssmin, ssmax, snr, csr, snl, csl)
         import :: dp
         implicit none(type, external)
         real(dp), intent(in) :: f, g, h
         real(dp), intent(out) :: ssmin, ssmax, snr, csr, snl, csl
      end subroutine dlasv2

      subroutine dlartg(f, g, c, s, r)
         import :: dp
         implicit none(type, external)
         real(dp), intent(in) :: f, g
         real(dp), intent(out) :: c, s, r
      end subroutine dlartg
   end interface
end module lapack
