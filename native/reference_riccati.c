/* The Riccati solvers of the reference. */
#include <stdint.h>

#include "gate.h"
#include "lyapunov4j.h"
#include "reference_library.h"

int lyapunov4j_reference_riccati(int flags, int n, int m, double* a, double* b, double* q, double* r, double* e, double* s,
                                 double* x, double* report) {
  if (e == NULL ? lyap_slicot.sb02od == NULL : lyap_slicot.sg02ad == NULL) {
    return STATUS_NO_ROUTINE;
  }
  int height = 2 * n + m;
  long long square = (long long)height * height;
  int length = 256 * height + 1024;
  double* values = square > INT32_MAX ? NULL : (double*)(uintptr_t)lyapunov4j_allocate(6LL * n + 3 * square + length + 2LL * height);
  if (values == NULL) {
    return STATUS_NO_MEMORY;
  }
  flag dico = flags & FLAG_DISCRETE ? "D" : "C";
  flag jobl = s == NULL ? "Z" : "N";
  double* cross = s == NULL ? b : s;
  double* form = values + 6 * n;
  double* reals = form + 3 * square;
  int* integers = (int*)(reals + length);
  int* logicals = (int*)(reals + length + height);
  int ldr = m > 0 ? m : 1;
  double default_tolerance = 0;
  double rcond;
  int warning;
  int info = 0;
  lyap_note_slicot(1);
  if (e == NULL) {
    lyap_slicot.sb02od(dico, "B", "N", "U", jobl, "S", &n, &m, &m, a, &n, b, &n, q, &n, r, &ldr, cross, &n, &rcond, x, &n, values,
                       values + 2 * n, values + 4 * n, form, &height, form + square, &height, form + 2 * square, &height,
                       &default_tolerance, integers, reals, &length, logicals, &info, 1, 1, 1, 1, 1, 1);
  } else {
    lyap_slicot.sg02ad(dico, "B", "N", "U", jobl, "G", "S", "R", &n, &m, &m, a, &n, e, &n, b, &n, q, &n, r, &ldr, cross, &n,
                       &rcond, x, &n, values, values + 2 * n, values + 4 * n, form, &height, form + square, &height,
                       form + 2 * square, &height, &default_tolerance, integers, reals, &length, logicals, &warning, &info, 1, 1,
                       1, 1, 1, 1, 1, 1);
  }
  lyap_note_slicot(0);
  lyapunov4j_release((long long)(uintptr_t)values);
  report[REPORT_INFO] = info;
  return info == 0 ? STATUS_OK : STATUS_REFERENCE_FAILED;
}
