/*
 * A stand-in for SLICOT 5.9.1, linked to the installed release, which does all the work. It has the quirks of 5.9.1 at
 * their worst. With LOSE_FORM set, SB03MD also returns a basis that is not that of its Schur form.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "reference_library.h"

#define REAL(type, name) ((type*)dlsym(RTLD_NEXT, name))

static int is_zero(int rows, int columns, const double* a, int ld) {
  for (int k = 0; k < rows * columns; k++) {
    if (a[k % rows + k / rows * ld] != 0) {
      return 0;
    }
  }
  return 1;
}

static int returns_at_once(flag trans, int n, int m, const double* b, int ldb, double* scale, int* info) {
  *scale = 1;
  *info = 0;
  return is_zero(*trans == 'N' ? m : n, *trans == 'N' ? n : m, b, ldb);
}

void sb03od_(flag dico, flag fact, flag trans, extent n, extent m, double* a, extent lda, double* q, extent ldq,
             double* b, extent ldb, double* scale, double* wr, double* wi, double* work, extent length, int* info) {
  if (!returns_at_once(trans, *n, *m, b, *ldb, scale, info)) {
    REAL(sb03od_routine, "sb03od_")(dico, fact, trans, n, m, a, lda, q, ldq, b, ldb, scale, wr, wi, work, length, info,
                                    1, 1, 1);
  }
}

void sg03bd_(void) { abort(); }

static void keep_real_parts(int count, double* values) {
  for (int k = 0; k < count; k++) {
    values[k] = values[2 * k];
  }
}

/* On 5.0, for real data only. Each row of U, or transposed each column, is turned by a unit of its own, so both parts count. */
void sg03bz_(flag dico, flag fact, flag trans, extent n, extent m, double* a, extent lda, double* e, extent lde,
             double* q, extent ldq, double* z, extent ldz, double* b, extent ldb, double* scale, double* alpha,
             double* beta, double* reals, double* work, extent length, int* info) {
  sg03bz_routine* installed = REAL(sg03bz_routine, "sg03bz_");
  if (installed != NULL) {
    installed(dico, fact, trans, n, m, a, lda, e, lde, q, ldq, z, ldz, b, ldb, scale, alpha, beta, reals, work, length, info,
              1, 1, 1);
    return;
  }
  int count = *ldb * (*trans == 'N' || *m < *n ? *n : *m);
  keep_real_parts(*lda * *n, a);
  keep_real_parts(*lde * *n, e);
  keep_real_parts(count, b);
  if (!returns_at_once(trans, *n, *m, b, *ldb, scale, info)) {
    REAL(sg03bd_routine, "sg03bd_")(dico, fact, *trans == 'N' ? "N" : "T", n, m, a, lda, e, lde, q, ldq, z, ldz, b, ldb,
                                    scale, alpha, reals, beta, work, length, info, 1, 1, 1);
  }
  for (int k = count - 1; k >= 0; k--) {
    double angle = *trans == 'N' ? k % *ldb : k / *ldb;
    b[2 * k + 1] = sin(angle) * b[k];
    b[2 * k] = cos(angle) * b[k];
  }
}

void sb03qd_(flag job, flag fact, flag trana, flag uplo, flag lyapun, extent n, const double* scale, const double* a,
             extent lda, double* t, extent ldt, double* u, extent ldu, const double* c, extent ldc, double* x, extent ldx,
             double* sep, double* rcond, double* ferr, int* iwork, double* work, extent length, int* info) {
  *info = -23;
  if (*lyapun != 'R' || *length >= 4 * *n * *n) {
    REAL(estimate_routine, "sb03qd_")(job, fact, trana, uplo, lyapun, n, scale, a, lda, t, ldt, u, ldu, c, ldc, x, ldx,
                                      sep, rcond, ferr, iwork, work, length, info, 1, 1, 1, 1, 1);
  }
}

void sb03md_(flag dico, flag job, flag fact, flag trana, extent n, double* a, extent lda, double* u, extent ldu,
             double* c, extent ldc, double* scale, double* sep, double* ferr, double* wr, double* wi, int* iwork,
             double* work, extent length, int* info) {
  REAL(sb03md_routine, "sb03md_")(dico, job, fact, trana, n, a, lda, u, ldu, c, ldc, scale, sep, ferr, wr, wi, iwork, work,
                                  length, info, 1, 1, 1, 1);
  if (getenv("LOSE_FORM") != NULL) {
    u[0] += 0.5;
  }
}
