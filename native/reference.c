/* The reference engine: the calls of the default engine, made on SLICOT, with its INFO turned into a status. */
#include <stdint.h>
#include <string.h>

#include "gate.h"
#include "lyapunov4j.h"
#include "reference_complex_factor.h"
#include "reference_library.h"

/* SLICOT 5.0 has no workspace query, and later releases choose slower algorithms when workspace is short. */
struct workspace {
  double* reals;
  int* integers;
  int length;
};

static struct workspace make_workspace(int n, int m, int squares, int wants_integers) {
  long long square = (long long)n * n;
  long long length = squares * square + 128LL * n + 64LL * (m < 20000 ? m : 20000) + 8192;
  double* block = (double*)(uintptr_t)lyapunov4j_allocate(length + (wants_integers ? square / 2 : 0) + 1);
  return (struct workspace){block, block == NULL ? NULL : (int*)(block + length), (int)length};
}

static void release(void* block) { lyapunov4j_release((long long)(uintptr_t)block); }

static flag dico(int flags) { return flags & FLAG_DISCRETE ? "D" : "C"; }

static flag fact(int flags) { return flags & FLAG_FORM_SUPPLIED ? "F" : "N"; }

static flag trans(int flags) { return flags & FLAG_TRANSPOSED ? "T" : "N"; }

static flag uplo(int flags) { return flags & FLAG_LOWER ? "L" : "U"; }

static int status_from_table(int info, const int* table, int length) {
  return info >= 0 && info < length ? table[info] : STATUS_REFERENCE_FAILED;
}

static int status_from_order(int info, int n) {
  if (info <= 0) {
    return info == 0 ? STATUS_OK : STATUS_REFERENCE_FAILED;
  }
  return info <= n ? STATUS_NO_CONVERGENCE : STATUS_PERTURBED;
}

static void copy_matrix(int rows, int columns, const double* from, int from_stride, double* to, int to_stride) {
  for (size_t j = 0; j < (size_t)columns; j++) {
    memcpy(to + j * to_stride, from + j * from_stride, rows * sizeof(double));
  }
}

static void negate(size_t count, double* values) {
  for (size_t k = 0; k < count; k++) {
    values[k] = -values[k];
  }
}

static int is_zero(size_t count, const double* values) {
  while (count > 0 && values[count - 1] == 0) {
    count--;
  }
  return count == 0;
}

static void set_unit_betas(int n, double* eigenvalues) {
  for (int j = 0; j < n; j++) {
    eigenvalues[2 * n + j] = 1;
  }
}

int lyapunov4j_reference_solve(int flags, int n, double* s, double* t, double* q, double* z, double* eigenvalues,
                               const double* c, double* x, double* report) {
  static const int sg03ad_statuses[] = {STATUS_OK, STATUS_NOT_QUASI_TRIANGULAR, STATUS_NO_CONVERGENCE,
                                        STATUS_PERTURBED, STATUS_PERTURBED};
  int separation = flags & FLAG_WANT_SEPARATION;
  flag job = !separation ? "X" : flags & FLAG_WANT_SOLUTION ? "B" : "S";
  struct workspace work = make_workspace(n, 0, 2, separation);
  if (work.reals == NULL) {
    return STATUS_NO_MEMORY;
  }
  double unreferenced = 0;
  if (flags & FLAG_WANT_SOLUTION) {
    copy_matrix(n, n, c, n, x, n);
  } else {
    x = &unreferenced;
  }
  int info = 0;
  int status;
  lyap_note_slicot(1);
  if (flags & FLAG_GENERALIZED) {
    lyap_slicot.sg03ad(dico(flags), job, fact(flags), trans(flags), uplo(flags), &n, s, &n, t, &n, q, &n, z, &n, x, &n,
                       report + REPORT_SCALE, report + REPORT_SEPARATION, report + REPORT_ERROR, eigenvalues,
                       eigenvalues + n, eigenvalues + 2 * n, work.integers, work.reals, &work.length, &info, 1, 1, 1,
                       1, 1);
    status = status_from_table(info, sg03ad_statuses, sizeof sg03ad_statuses / sizeof(int));
  } else {
    set_unit_betas(n, eigenvalues);
    lyap_slicot.sb03md(dico(flags), job, fact(flags), trans(flags), &n, s, &n, q, &n, x, &n, report + REPORT_SCALE,
                       report + REPORT_SEPARATION, report + REPORT_ERROR, eigenvalues, eigenvalues + n, work.integers,
                       work.reals, &work.length, &info, 1, 1, 1, 1);
    status = status_from_order(info, n);
  }
  lyap_note_slicot(0);
  release(work.reals);
  report[REPORT_INFO] = info;
  return status;
}

/* SG03BD's job by SG03BZ, which has no real Schur form to give. So that comes from SG03AD, on the way to X = 0. */
static int factor_by_sg03bz(int flags, int n, int m, double* s, double* t, double* q, double* z, double* eigenvalues,
                            double* in_out, int ldb, double* report) {
  if (!(flags & FLAG_FORM_SUPPLIED)) {
    double* zeros = (double*)(uintptr_t)lyapunov4j_allocate(2LL * n * n);
    if (zeros == NULL) {
      return STATUS_NO_MEMORY;
    }
    memset(zeros, 0, (size_t)n * n * sizeof(double));
    int status = lyapunov4j_reference_solve(flags | FLAG_WANT_SOLUTION, n, s, t, q, z, eigenvalues, zeros,
                                            zeros + (size_t)n * n, report);
    release(zeros);
    if (status != STATUS_OK && status != STATUS_PERTURBED) {
      return status;
    }
  }
  return lyap_complex_factor(flags, n, m, s, t, q, z, in_out, ldb, report);
}

/* in_out holds B, and gets U. */
static int factor_in_place(int flags, int n, int m, double* s, double* t, double* q, double* z, double* eigenvalues,
                           double* in_out, int ldb, double* report) {
  static const int sg03bd_statuses[] = {STATUS_OK,         STATUS_PERTURBED,      STATUS_NOT_QUASI_TRIANGULAR,
                                        STATUS_REAL_BLOCK, STATUS_NO_CONVERGENCE, STATUS_UNSTABLE,
                                        STATUS_UNSTABLE,   STATUS_NO_CONVERGENCE};
  static const int sb03od_statuses[] = {STATUS_OK,         STATUS_PERTURBED,
                                        STATUS_UNSTABLE,   STATUS_UNSTABLE,
                                        STATUS_NOT_QUASI_TRIANGULAR, STATUS_REAL_BLOCK,
                                        STATUS_NO_CONVERGENCE};
  /* The release that brought SG03BZ also brought an SG03BD that can be wrong, or hang, on ordinary models. */
  if (flags & FLAG_GENERALIZED && lyap_slicot.sg03bz != NULL) {
    return factor_by_sg03bz(flags, n, m, s, t, q, z, eigenvalues, in_out, ldb, report);
  }
  struct workspace work = make_workspace(n, m, 2, 0);
  if (work.reals == NULL) {
    return STATUS_NO_MEMORY;
  }
  int info = 0;
  int status;
  lyap_note_slicot(1);
  if (flags & FLAG_GENERALIZED) {
    lyap_slicot.sg03bd(dico(flags), fact(flags), trans(flags), &n, &m, s, &n, t, &n, q, &n, z, &n, in_out, &ldb,
                       report + REPORT_SCALE, eigenvalues, eigenvalues + n, eigenvalues + 2 * n, work.reals,
                       &work.length, &info, 1, 1, 1);
    status = status_from_table(info, sg03bd_statuses, sizeof sg03bd_statuses / sizeof(int));
  } else {
    set_unit_betas(n, eigenvalues);
    lyap_slicot.sb03od(dico(flags), fact(flags), trans(flags), &n, &m, s, &n, q, &n, in_out, &ldb,
                       report + REPORT_SCALE, eigenvalues, eigenvalues + n, work.reals, &work.length, &info, 1, 1, 1);
    status = status_from_table(info, sb03od_statuses, sizeof sb03od_statuses / sizeof(int));
  }
  lyap_note_slicot(0);
  release(work.reals);
  report[REPORT_INFO] = info;
  return status;
}

int lyapunov4j_reference_factor(int flags, int n, int m, double* s, double* t, double* q, double* z,
                                double* eigenvalues, const double* b, double* u, double* report) {
  int transposed = flags & FLAG_TRANSPOSED;
  int ldb = !transposed && m > n ? m : n;
  size_t count = (size_t)n * (m > n ? m : n);
  double* in_out = m > n ? (double*)(uintptr_t)lyapunov4j_allocate((long long)count) : u;
  if (in_out == NULL) {
    return STATUS_NO_MEMORY;
  }
  memset(in_out, 0, count * sizeof(double));
  copy_matrix(transposed ? n : m, transposed ? m : n, b, transposed ? n : m, in_out, ldb);
  /* With M = 0, and in release 5.9 with B = 0, SLICOT returns before it has a Schur form of A or tested its stability. */
  int vanishes = is_zero((size_t)n * m, b);
  if (vanishes) {
    m = 1;
    in_out[0] = 1;
  }
  int status = factor_in_place(flags, n, m, s, t, q, z, eigenvalues, in_out, ldb, report);
  if (in_out != u) {
    copy_matrix(n, n, in_out, ldb, u, n);
    release(in_out);
  }
  if (vanishes) {
    memset(u, 0, (size_t)n * n * sizeof(double));
    report[REPORT_SCALE] = 1;
  }
  /* Working values are left under the diagonal. */
  for (size_t j = 0; j < (size_t)n; j++) {
    memset(u + j * n + j + 1, 0, (n - j - 1) * sizeof(double));
  }
  return status;
}

int lyapunov4j_reference_estimate(int flags, int n, double* s, double* q, const double* a, const double* c, double* x,
                                  double* report) {
  flag job = !(flags & FLAG_WANT_ERROR) ? "C" : flags & FLAG_WANT_CONDITION ? "B" : "E";
  /* Release 5.9's SB03QD wants one square more than 5.0's for the triangular equation. */
  struct workspace work = make_workspace(n, 0, flags & FLAG_TRIANGULAR ? 4 : 3, 1);
  if (work.reals == NULL) {
    return STATUS_NO_MEMORY;
  }
  /* For A = 0 and A = I, SLICOT returns before it has set U. */
  for (size_t k = 0; q != NULL && !(flags & FLAG_FORM_SUPPLIED) && k < (size_t)n * n; k++) {
    q[k] = k % (n + 1) == 0;
  }
  double unreferenced = 0;
  int info = 0;
  estimate_routine* routine = flags & FLAG_DISCRETE ? lyap_slicot.sb03sd : lyap_slicot.sb03qd;
  lyap_note_slicot(1);
  routine(job, fact(flags), trans(flags), uplo(flags), flags & FLAG_TRIANGULAR ? "R" : "O", &n, report + REPORT_SCALE,
          a == NULL ? &unreferenced : a, &n, s, &n, q == NULL ? &unreferenced : q, &n, c, &n, x, &n,
          report + REPORT_SEPARATION, report + REPORT_RCOND, report + REPORT_ERROR, work.integers, work.reals,
          &work.length, &info, 1, 1, 1, 1, 1);
  lyap_note_slicot(0);
  release(work.reals);
  report[REPORT_INFO] = info;
  return status_from_order(info, n);
}

int lyapunov4j_reference_sylvester(int flags, int n, int m, double* a, double* b, double* x, double* report) {
  sylvester_routine* routine = flags & FLAG_DISCRETE ? lyap_slicot.sb04qd : lyap_slicot.sb04md;
  if (routine == NULL) {
    return STATUS_NO_ROUTINE;
  }
  struct workspace work = make_workspace(n, m, 2, 0);
  size_t square = (size_t)m * m;
  double* basis = (double*)(uintptr_t)lyapunov4j_allocate((long long)square + 2LL * n);
  int status = STATUS_NO_MEMORY;
  if (work.reals != NULL && basis != NULL) {
    /* SB04QD solves X + A X B = C. */
    if (flags & FLAG_DISCRETE) {
      negate(square, b);
      negate((size_t)n * m, x);
    }
    int info = 0;
    lyap_note_slicot(1);
    routine(&n, &m, a, &n, b, &m, x, &n, basis, &m, (int*)(basis + square), work.reals, &work.length, &info);
    lyap_note_slicot(0);
    report[REPORT_INFO] = info;
    status = info > m ? STATUS_SINGULAR : status_from_order(info, m);
  }
  release(work.reals);
  release(basis);
  return status;
}

int lyapunov4j_reference_truncate(int flags, int n, int m, int p, int order, double* a, double* b, double* c, double* d,
                                  double* values, double* report) {
  if (lyap_slicot.ab09ad == NULL || lyap_slicot.ab09bd == NULL) {
    return STATUS_NO_ROUTINE;
  }
  long long widest = m > p ? m : p;
  long long length = n * (3LL * n + (widest > n ? widest : n) + 128) + 8192;
  double* work = length > INT32_MAX ? NULL : (double*)(uintptr_t)lyapunov4j_allocate(length + n);
  if (work == NULL) {
    return STATUS_NO_MEMORY;
  }
  int ldwork = (int)length;
  int* integers = (int*)(work + length);
  double default_tolerance = 0;
  int warning = 0;
  int info = 0;
  lyap_note_slicot(1);
  if (d == NULL) {
    lyap_slicot.ab09ad(dico(flags), "B", "N", "F", &n, &m, &p, &order, a, &n, b, &n, c, &p, values, &default_tolerance,
                       integers, work, &ldwork, &warning, &info, 1, 1, 1, 1);
  } else {
    /* In discrete time SLICOT 5.0 misses the DC gain with JOB = 'B', and its balancing-free method is right. */
    flag job = flags & FLAG_DISCRETE ? "N" : "B";
    lyap_slicot.ab09bd(dico(flags), job, "N", "F", &n, &m, &p, &order, a, &n, b, &n, c, &p, d, &p, values,
                       &default_tolerance, &default_tolerance, integers, work, &ldwork, &warning, &info, 1, 1, 1, 1);
  }
  lyap_note_slicot(0);
  release(work);
  report[REPORT_INFO] = info;
  report[REPORT_ORDER] = order;
  return info == 0 ? STATUS_OK : STATUS_REFERENCE_FAILED;
}

int lyapunov4j_reference_peak(int flags, int n, int m, int p, double* a, double* e, double* b, double* c, double* d,
                              double tolerance, double* peak, double* report) {
  if (lyap_slicot.ab13dd == NULL) {
    return STATUS_NO_ROUTINE;
  }
  /* Both lengths cover the documented bounds, with room for blocked algorithms. */
  long long size = (long long)n + m + p;
  long long reals = 15 * size * size + 256 * size;
  long long complexes = size * size + 128 * size;
  double* work = reals > INT32_MAX ? NULL : (double*)(uintptr_t)lyapunov4j_allocate(reals + 2 * complexes + n);
  if (work == NULL) {
    return STATUS_NO_MEMORY;
  }
  int ldwork = (int)reals;
  int lcwork = (int)complexes;
  int generalized = e != NULL;
  int info = 0;
  peak[2] = 0;
  peak[3] = 1;
  lyap_note_slicot(1);
  lyap_slicot.ab13dd(dico(flags), generalized ? "G" : "I", "N", is_zero((size_t)p * m, d) ? "Z" : "D", &n, &m, &p, peak + 2,
                     a, &n, generalized ? e : a, &n, b, &n, c, &p, d, &p, peak, &tolerance,
                     (int*)(work + reals + 2 * complexes), work, &ldwork, work + reals, &lcwork, &info, 1, 1, 1, 1);
  lyap_note_slicot(0);
  release(work);
  report[REPORT_INFO] = info;
  return info == 0 ? STATUS_OK : STATUS_REFERENCE_FAILED;
}
