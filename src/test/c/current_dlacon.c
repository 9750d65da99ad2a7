/*
 * SLICOT 5.0 estimates norms with DLACON, and later releases with DLACN2, which gives zeros another sign. Loaded first, this
 * makes 5.0 give today's estimates.
 */
void dlacn2_(const int* n, double* v, double* x, int* signs, double* estimate, int* request, int* state);

void dlacon_(const int* n, double* v, double* x, int* signs, double* estimate, int* request) {
  static int state[3];
  dlacn2_(n, v, x, signs, estimate, request, state);
}
