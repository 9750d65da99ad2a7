/* The choice of our kernels, and what OpenBLAS tells of itself. */
#include <stdlib.h>
#include <string.h>

#include "lyapunov4j.h"

char* openblas_get_config(void);
char* openblas_get_corename(void);

static int kernel = KERNEL_BASELINE;

__attribute__((constructor)) static void choose_kernel(void) {
#if defined(__x86_64__)
  const char* limit = getenv("LYAPUNOV4J_KERNEL");
  limit = limit == NULL ? "" : limit;
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && strcmp(limit, "baseline") != 0) {
    int wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
               __builtin_cpu_supports("avx512dq");
    kernel = wide && strcmp(limit, "avx2") != 0 ? KERNEL_AVX512 : KERNEL_AVX2;
  }
#endif
}

int lyapunov4j_kernel(void) { return kernel; }

const char* lyapunov4j_blas_config(void) { return openblas_get_config(); }

const char* lyapunov4j_blas_kernel(void) { return openblas_get_corename(); }
