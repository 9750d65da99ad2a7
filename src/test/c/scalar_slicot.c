/*
 * A stand-in for a user's SLICOT on Windows, where there is no real one to test with. Its SB03MD solves continuous
 * equations of order one, and its other routines are only names. Half are named as Intel's Fortran names them.
 */
#include "reference_library.h"

void SB03MD(flag dico, flag job, flag fact, flag trana, extent n, double* a, extent lda, double* u, extent ldu, double* c,
            extent ldc, double* scale, double* sep, double* ferr, double* wr, double* wi, int* iwork, double* work,
            extent length, int* info, size_t first_length, size_t second, size_t third, size_t last_length) {
  (void)job, (void)fact, (void)trana, (void)lda, (void)ldu, (void)ldc, (void)sep, (void)ferr, (void)iwork, (void)work;
  (void)length, (void)second, (void)third;
  *info = *dico == 'C' && *n == 1 && first_length == 1 && last_length == 1 ? 0 : -1;
  *u = *scale = 1;
  *wr = *a;
  *wi = 0;
  *c /= 2 * *a;
}

void SG03AD(void) {}
void SB03OD(void) {}
void sg03bd_(void) {}
void sb03qd_(void) {}
void sb03sd_(void) {}
