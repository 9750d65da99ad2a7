/* The Cholesky factor of a real equation, from SLICOT's complex routine SG03BZ. */
#ifndef REFERENCE_COMPLEX_FACTOR_H
#define REFERENCE_COMPLEX_FACTOR_H

/* s, t, q and z are a real Schur form. in_out holds B, and its upper triangle gets U. REPORT_INFO is INFO. */
int lyap_complex_factor(int flags, int n, int m, const double* s, const double* t, const double* q, const double* z,
                        double* in_out, int ldb, double* report);

#endif
