/*
 * SG03BZ solves the equation of the real form (S, T) for a complex factor V. The solution is real, so it is
 * Re V' Re V + Im V' Im V, or the transposed products. One orthogonal factorization of the two parts, taken back to the given
 * coordinates, makes it the square of a real triangle.
 */
#include "reference_complex_factor.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "gate.h"
#include "lyapunov4j.h"
#include "reference_library.h"

void dgemm_(flag transa, flag transb, extent m, extent n, extent k, const double* alpha, const double* a, extent lda,
            const double* b, extent ldb, const double* beta, double* c, extent ldc, size_t, size_t);
void dgeqrf_(extent m, extent n, double* a, extent lda, double* tau, double* work, extent length, int* info);
void dgerqf_(extent m, extent n, double* a, extent lda, double* tau, double* work, extent length, int* info);

#define ZERO_POWER (-100000)
/* Far under any rounding error of a matrix of size one, and well inside the range. */
#define NEGLIGIBLE_POWER (-300)

/* c = op(a) op(b), which is m by n. */
static void multiply(flag op_a, flag op_b, int m, int n, int k, const double* a, int lda, const double* b, int ldb, double* c,
                     int ldc) {
  dgemm_(op_a, op_b, &m, &n, &k, &(double){1}, a, &lda, b, &ldb, &(double){0}, c, &ldc, 1, 1);
}

/* The entries down to `below` places under the diagonal. A supplied form may hold anything further down. */
static void make_complex(int n, int below, const double* real, double* result) {
  memset(result, 0, 2 * (size_t)n * n * sizeof(double));
  for (size_t j = 0; j < (size_t)n; j++) {
    for (size_t i = 0; i < (size_t)n && i <= j + below; i++) {
      result[2 * (i + j * n)] = real[i + j * n];
    }
  }
}

/* An even power of two near the largest entry, or ZERO_POWER. */
static int size_power(size_t count, const double* values) {
  double largest = 0;
  for (size_t k = 0; k < count; k++) {
    largest = fabs(values[k]) > largest ? fabs(values[k]) : largest;
  }
  int power;
  frexp(largest, &power);
  return largest == 0 ? ZERO_POWER : power / 2 * 2;
}

static void times_power(int power, size_t count, double* values) {
  for (size_t k = 0; k < count; k++) {
    values[k] = ldexp(values[k], power);
  }
}

/*
 * SG03BZ's own scaling goes wrong if a matrix is zero or near the ends of the range. So each gets the size one, which changes
 * no digit. Returns the power by which U is then to be multiplied, or ZERO_POWER if a zero matrix makes the pencil unstable.
 */
static int normalize(int discrete, size_t square, double* a, double* e, size_t count, double* b) {
  int of_a = size_power(square, a);
  int of_e = size_power(square, e);
  int of_b = size_power(count, b);
  of_b = of_b == ZERO_POWER ? 0 : of_b;
  if (of_e == ZERO_POWER || (!discrete && of_a == ZERO_POWER)) {
    return ZERO_POWER;
  }
  if (discrete) {
    of_a = of_e = of_a > of_e ? of_a : of_e;
  }
  times_power(-of_a, square, a);
  times_power(-of_e, square, e);
  times_power(-of_b, count, b);
  /* In discrete time they share their factor, so one of them can still be negligible. */
  a[0] = size_power(square, a) < NEGLIGIBLE_POWER ? ldexp(1, NEGLIGIBLE_POWER) : a[0];
  e[0] = size_power(square, e) < NEGLIGIBLE_POWER ? ldexp(1, NEGLIGIBLE_POWER) : e[0];
  return of_b - (of_a + of_e) / 2;
}

/* The real or, with `part` one, the imaginary part of an upper triangle. */
static void take_part(int n, const double* v, int ldv, int part, double* result) {
  for (size_t j = 0; j < (size_t)n; j++) {
    for (size_t i = 0; i < (size_t)n; i++) {
      result[i + j * n] = i <= j ? v[2 * (i + j * ldv) + part] : 0;
    }
  }
}

/* u gets the triangle of [Re V; Im V] Q', or transposed that of Z [Re V, Im V]. `space` holds three squares. */
static void make_real_factor(int transposed, int n, const double* v, const double* basis, double* u, int ld, double* space,
                             double* work, int length) {
  size_t square = (size_t)n * n;
  double* both = space + square;
  int twice = 2 * n;
  for (int part = 0; part < 2; part++) {
    take_part(n, v, ld, part, space);
    if (transposed) {
      multiply("N", "N", n, n, n, basis, n, space, n, both + part * square, n);
    } else {
      multiply("N", "T", n, n, n, space, n, basis, n, both + part * n, twice);
    }
  }
  int info;
  if (transposed) {
    dgerqf_(&n, &twice, both, &n, space, work, &length, &info);
  } else {
    dgeqrf_(&twice, &n, both, &twice, space, work, &length, &info);
  }
  const double* triangle = transposed ? both + square : both;
  size_t stride = transposed ? n : twice;
  for (size_t j = 0; j < (size_t)n; j++) {
    for (size_t i = 0; i <= j; i++) {
      double entry = triangle[i + j * stride];
      u[i + j * ld] = triangle[(transposed ? j : i) * (stride + 1)] < 0 ? -entry : entry;
    }
  }
}

int lyap_complex_factor(int flags, int n, int m, const double* s, const double* t, const double* q, const double* z,
                        double* in_out, int ldb, double* report) {
  int transposed = flags & FLAG_TRANSPOSED;
  size_t square = (size_t)n * n;
  size_t count = (size_t)n * (m > n ? m : n);
  int length = 128 * n + 8192;
  double* pencil = (double*)(uintptr_t)lyapunov4j_allocate((long long)(8 * square + 2 * count) + 12LL * n + 16 + 2LL * length);
  if (pencil == NULL) {
    return STATUS_NO_MEMORY;
  }
  double* v = pencil + 8 * square;
  double* alpha = v + 2 * count;
  double* work = alpha + 12 * n + 16;

  /* B in the coordinates of the form is real at first, and spreads from the back. */
  memset(v, 0, 2 * count * sizeof(double));
  if (transposed) {
    multiply("T", "N", n, m, n, q, n, in_out, ldb, v, ldb);
  } else {
    multiply("N", "N", m, n, n, in_out, ldb, z, n, v, ldb);
  }
  for (size_t k = count; k-- > 0;) {
    v[2 * k] = v[k];
    v[2 * k + 1] = 0;
  }
  make_complex(n, 1, s, pencil);
  make_complex(n, 0, t, pencil + 2 * square);
  int power = normalize(flags & FLAG_DISCRETE, 2 * square, pencil, pencil + 2 * square, 2 * count, v);

  int info = flags & FLAG_DISCRETE ? 6 : 5;
  lyap_note_slicot(1);
  if (power != ZERO_POWER) {
    lyap_slicot.sg03bz(flags & FLAG_DISCRETE ? "D" : "C", "N", transposed ? "C" : "N", &n, &m, pencil, &n, pencil + 2 * square,
                       &n, pencil + 4 * square, &n, pencil + 6 * square, &n, v, &ldb, report + REPORT_SCALE, alpha,
                       alpha + 2 * n, alpha + 4 * n, work, &length, &info, 1, 1, 1);
  }
  if (info == 0) {
    memset(in_out, 0, count * sizeof(double));
    make_real_factor(transposed, n, v, transposed ? z : q, in_out, ldb, pencil, work, length);
    /* What would overflow goes into SCALE. */
    int excess = size_power(count, in_out) + power - (DBL_MAX_EXP - 2);
    excess = excess > 0 ? excess : 0;
    times_power(power - excess, count, in_out);
    times_power(-excess, 1, report + REPORT_SCALE);
  }
  lyap_note_slicot(0);
  lyapunov4j_release((long long)(uintptr_t)pencil);
  report[REPORT_INFO] = info;
  return info == 0                ? STATUS_OK
         : info == 5 || info == 6 ? STATUS_UNSTABLE
         : info == 4 || info == 7 ? STATUS_NO_CONVERGENCE
                                  : STATUS_REFERENCE_FAILED;
}
