/*
 * Short sums of products in two words, for extended_products.f90. A fused multiply-add gives the rounding error of a product
 * at once (Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26, 2005), and Fortran 2018 compilers cannot yet be asked for one.
 * This file is compiled without contraction, which would fuse the sums as well.
 */
#include <stddef.h>

/* The rows of the result that are summed side by side, and the longest sum that is asked for. */
#define LANES 4
#define LONGEST_SUM 32

#if defined(__x86_64__)
#define WITH_FMA __attribute__((target("avx2,fma")))
#else
#define WITH_FMA
#endif

struct pair {
  double high, low;
};

WITH_FMA static inline struct pair two_sum(double first, double second) {
  double total = first + second, taken = total - first;
  return (struct pair){total, (first - (total - taken)) + (second - taken)};
}

/* Once a sum has cancelled, its second word can be as large as its first. */
WITH_FMA static inline struct pair entry(const double* matrix, size_t place, size_t entries, int words) {
  return words == 1 ? (struct pair){matrix[place], 0} : two_sum(matrix[place], matrix[place + entries]);
}

/* c, of two words, gains weight a'b. With `upper`, only its upper triangle is right afterwards. */
WITH_FMA void lyap_add_fused_product(double weight, int length, int height, int breadth, const double* a, int a_words,
                                     const double* b, int b_words, int upper, double* c) {
  size_t inner = (size_t)length, rows = (size_t)height, columns = (size_t)breadth;
  double high[LONGEST_SUM][LANES], low[LONGEST_SUM][LANES];
  for (size_t top = 0; top < rows; top += LANES) {
    for (size_t k = 0; k < inner; k++) {
      for (size_t i = 0; i < LANES; i++) {
        struct pair found = entry(a, k + inner * (top + i < rows ? top + i : top), inner * rows, a_words);
        high[k][i] = weight * found.high;
        low[k][i] = weight * found.low;
      }
    }
    for (size_t j = upper ? top : 0; j < columns; j++) {
      double sums[LANES] = {0}, rests[LANES] = {0};
      for (size_t k = 0; k < inner; k++) {
        struct pair factor = entry(b, k + inner * j, inner * columns, b_words);
#pragma omp simd
        for (size_t i = 0; i < LANES; i++) {
          double product = high[k][i] * factor.high;
          double rest = __builtin_fma(high[k][i], factor.high, -product);
          rest = __builtin_fma(high[k][i], factor.low, __builtin_fma(low[k][i], factor.high, rest));
          struct pair sum = two_sum(sums[i], product);
          sums[i] = sum.high;
          rests[i] += sum.low + rest;
        }
      }
      for (size_t i = 0; i < LANES && top + i < rows; i++) {
        double* target = c + top + i + rows * j;
        struct pair sum = two_sum(*target, sums[i]);
        *target = sum.high;
        target[rows * columns] += sum.low + rests[i];
      }
    }
  }
}
