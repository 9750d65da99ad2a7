/* The routines of the installed SLICOT. Fortran passes the length of each CHARACTER argument after all the others. */
#ifndef REFERENCE_LIBRARY_H
#define REFERENCE_LIBRARY_H

#include <stddef.h>

typedef const char* flag;
typedef const int* extent;

typedef void sb03md_routine(flag dico, flag job, flag fact, flag trana, extent n, double* a, extent lda, double* u,
                            extent ldu, double* c, extent ldc, double* scale, double* sep, double* ferr, double* wr,
                            double* wi, int* iwork, double* dwork, extent ldwork, int* info, size_t, size_t, size_t,
                            size_t);
typedef void sg03ad_routine(flag dico, flag job, flag fact, flag trans, flag uplo, extent n, double* a, extent lda,
                            double* e, extent lde, double* q, extent ldq, double* z, extent ldz, double* x, extent ldx,
                            double* scale, double* sep, double* ferr, double* alphar, double* alphai, double* beta,
                            int* iwork, double* dwork, extent ldwork, int* info, size_t, size_t, size_t, size_t,
                            size_t);
typedef void sb03od_routine(flag dico, flag fact, flag trans, extent n, extent m, double* a, extent lda, double* q,
                            extent ldq, double* b, extent ldb, double* scale, double* wr, double* wi, double* dwork,
                            extent ldwork, int* info, size_t, size_t, size_t);
typedef void sg03bd_routine(flag dico, flag fact, flag trans, extent n, extent m, double* a, extent lda, double* e,
                            extent lde, double* q, extent ldq, double* z, extent ldz, double* b, extent ldb,
                            double* scale, double* alphar, double* alphai, double* beta, double* dwork, extent ldwork,
                            int* info, size_t, size_t, size_t);
/* Every array but dwork is complex, with the two parts of each entry side by side. */
typedef void sg03bz_routine(flag dico, flag fact, flag trans, extent n, extent m, double* a, extent lda, double* e,
                            extent lde, double* q, extent ldq, double* z, extent ldz, double* b, extent ldb,
                            double* scale, double* alpha, double* beta, double* dwork, double* zwork, extent lzwork,
                            int* info, size_t, size_t, size_t);
typedef void estimate_routine(flag job, flag fact, flag trana, flag uplo, flag lyapun, extent n, const double* scale,
                              const double* a, extent lda, double* t, extent ldt, double* u, extent ldu,
                              const double* c, extent ldc, double* x, extent ldx, double* sep, double* rcond,
                              double* ferr, int* iwork, double* dwork, extent ldwork, int* info, size_t, size_t,
                              size_t, size_t, size_t);
typedef void ab09ad_routine(flag dico, flag job, flag equil, flag ordsel, extent n, extent m, extent p, int* nr, double* a,
                            extent lda, double* b, extent ldb, double* c, extent ldc, double* hsv, const double* tol,
                            int* iwork, double* dwork, extent ldwork, int* iwarn, int* info, size_t, size_t, size_t,
                            size_t);
typedef void ab09bd_routine(flag dico, flag job, flag equil, flag ordsel, extent n, extent m, extent p, int* nr, double* a,
                            extent lda, double* b, extent ldb, double* c, extent ldc, double* d, extent ldd, double* hsv,
                            const double* tol1, const double* tol2, int* iwork, double* dwork, extent ldwork, int* iwarn,
                            int* info, size_t, size_t, size_t, size_t);
typedef void ab13dd_routine(flag dico, flag jobe, flag equil, flag jobd, extent n, extent m, extent p, double* fpeak,
                            const double* a, extent lda, const double* e, extent lde, const double* b, extent ldb,
                            const double* c, extent ldc, const double* d, extent ldd, double* gpeak, const double* tol,
                            int* iwork, double* dwork, extent ldwork, double* cwork, extent lcwork, int* info, size_t,
                            size_t, size_t, size_t);
typedef void sylvester_routine(extent n, extent m, double* a, extent lda, double* b, extent ldb, double* c, extent ldc,
                               double* z, extent ldz, int* iwork, double* dwork, extent ldwork, int* info);

typedef void sb02od_routine(flag dico, flag jobb, flag fact, flag uplo, flag jobl, flag sort, extent n, extent m, extent p,
                            double* a, extent lda, double* b, extent ldb, double* q, extent ldq, double* r, extent ldr,
                            double* l, extent ldl, double* rcond, double* x, extent ldx, double* alfar, double* alfai,
                            double* beta, double* s, extent lds, double* t, extent ldt, double* u, extent ldu,
                            const double* tol, int* iwork, double* dwork, extent ldwork, int* bwork, int* info, size_t,
                            size_t, size_t, size_t, size_t, size_t);
typedef void sg02ad_routine(flag dico, flag jobb, flag fact, flag uplo, flag jobl, flag scal, flag sort, flag acc, extent n,
                            extent m, extent p, double* a, extent lda, double* e, extent lde, double* b, extent ldb,
                            double* q, extent ldq, double* r, extent ldr, double* l, extent ldl, double* rcondu, double* x,
                            extent ldx, double* alfar, double* alfai, double* beta, double* s, extent lds, double* t,
                            extent ldt, double* u, extent ldu, const double* tol, int* iwork, double* dwork, extent ldwork,
                            int* bwork, int* iwarn, int* info, size_t, size_t, size_t, size_t, size_t, size_t, size_t,
                            size_t);

/* Each routine with its type, and whether a library must have it. Any other may be null: SG03BZ came with release 5.8. */
#define FOR_EACH_ROUTINE(ENTRY) \
  ENTRY(sb03md, sb03md_routine, 1) \
  ENTRY(sg03ad, sg03ad_routine, 1) \
  ENTRY(sb03od, sb03od_routine, 1) \
  ENTRY(sg03bd, sg03bd_routine, 1) \
  ENTRY(sb03qd, estimate_routine, 1) \
  ENTRY(sb03sd, estimate_routine, 1) \
  ENTRY(ab09ad, ab09ad_routine, 0) \
  ENTRY(ab09bd, ab09bd_routine, 0) \
  ENTRY(sb04md, sylvester_routine, 0) \
  ENTRY(sb04qd, sylvester_routine, 0) \
  ENTRY(ab13dd, ab13dd_routine, 0) \
  ENTRY(sb02od, sb02od_routine, 0) \
  ENTRY(sg02ad, sg02ad_routine, 0) \
  ENTRY(sg03bz, sg03bz_routine, 0)

struct slicot_routines {
#define MEMBER(name, type, required) type* name;
  FOR_EACH_ROUTINE(MEMBER)
#undef MEMBER
};

/* Filled in by lyapunov4j_reference_open. */
extern struct slicot_routines lyap_slicot;

#endif
