/* The Riccati solvers of the reference. */
#include <stdint.h>

#include "gate.h"
#include "lyapunov4j.h"
#include "reference_library.h"

/* The arrays that all three routines want, in one block, for a pencil of order 2n that is cut out of one of order `height`. */
struct pencil_space {
  double *eigenvalues, *s, *t, *u, *reals;
  int *integers, *logicals;
  int length;
};

static struct pencil_space make_space(long long n, long long height) {
  long long square = height * height;
  long long length = 256 * height + 1024;
  double* block = square > INT32_MAX ? NULL : (double*)(uintptr_t)lyapunov4j_allocate(6 * n + 3 * square + length + 2 * height);
  if (block == NULL) {
    return (struct pencil_space){0};
  }
  double* s = block + 6 * n;
  double* reals = s + 3 * square;
  return (struct pencil_space){
      block, s, s + square, s + 2 * square, reals, (int*)(reals + length), (int*)(reals + length + height), (int)length};
}

static int finish(struct pencil_space* space, int info, double* report) {
  lyap_note_slicot(0);
  lyapunov4j_release((long long)(uintptr_t)space->eigenvalues);
  report[REPORT_DETAIL] = info;
  return info == 0 ? STATUS_OK : STATUS_REFERENCE_FAILED;
}

int lyapunov4j_reference_riccati(int flags, int n, int m, double* a, double* b, double* q, double* r, double* e, double* s,
                                 double* x, double* report) {
  if (e == NULL ? lyap_slicot.sb02od == NULL : lyap_slicot.sg02ad == NULL) {
    return STATUS_NO_ROUTINE;
  }
  int height = 2 * n + m;
  struct pencil_space space = make_space(n, height);
  if (space.eigenvalues == NULL) {
    return STATUS_NO_MEMORY;
  }
  flag dico = flags & FLAG_DISCRETE ? "D" : "C";
  flag jobl = s == NULL ? "Z" : "N";
  double* cross = s == NULL ? b : s;
  double* values = space.eigenvalues;
  int ldr = m > 0 ? m : 1;
  double default_tolerance = 0;
  double rcond;
  int warning;
  int info = 0;
  lyap_note_slicot(1);
  if (e == NULL) {
    lyap_slicot.sb02od(dico, "B", "N", "U", jobl, "S", &n, &m, &m, a, &n, b, &n, q, &n, r, &ldr, cross, &n, &rcond, x, &n, values,
                       values + 2 * n, values + 4 * n, space.s, &height, space.t, &height, space.u, &height, &default_tolerance,
                       space.integers, space.reals, &space.length, space.logicals, &info, 1, 1, 1, 1, 1, 1);
  } else {
    lyap_slicot.sg02ad(dico, "B", "N", "U", jobl, "G", "S", "R", &n, &m, &m, a, &n, e, &n, b, &n, q, &n, r, &ldr, cross, &n,
                       &rcond, x, &n, values, values + 2 * n, values + 4 * n, space.s, &height, space.t, &height, space.u, &height,
                       &default_tolerance, space.integers, space.reals, &space.length, space.logicals, &warning, &info, 1, 1, 1,
                       1, 1, 1, 1, 1);
  }
  return finish(&space, info, report);
}

int lyapunov4j_reference_hamiltonian(int flags, int n, double* a, double* g, double* x, double* report) {
  if (lyap_slicot.sb02md == NULL) {
    return STATUS_NO_ROUTINE;
  }
  int height = 2 * n;
  struct pencil_space space = make_space(n, height);
  if (space.eigenvalues == NULL) {
    return STATUS_NO_MEMORY;
  }
  double rcond;
  int info = 0;
  lyap_note_slicot(1);
  /* The symplectic matrix that it forms directly has the reciprocals of the poles. */
  lyap_slicot.sb02md(flags & FLAG_DISCRETE ? "D" : "C", "D", "U", "N", flags & FLAG_DISCRETE ? "U" : "S", &n, a, &n, g, &n, x, &n,
                     &rcond, space.eigenvalues, space.eigenvalues + height, space.s, &height, space.u, &height, space.integers,
                     space.reals, &space.length, space.logicals, &info, 1, 1, 1, 1, 1);
  return finish(&space, info, report);
}
