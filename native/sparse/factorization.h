/* What the sparse factorizations share. Eigen does the work, and throws std::bad_alloc when memory runs out. */
#ifndef FACTORIZATION_H
#define FACTORIZATION_H

#define EIGEN_MPL2_ONLY
/* A failed assertion would stop the process. */
#define EIGEN_NO_DEBUG
/* Work arrays stay off the stack of a Java thread. */
#define EIGEN_STACK_ALLOCATION_LIMIT 0
#define EIGEN_DONT_PARALLELIZE

#include <Eigen/SparseCore>
#include <memory>
#include <new>

extern "C" {
#include "room.h"
}

struct compressed_columns {
  int n;
  const int* starts;
  const int* rows;

  template <typename Scalar>
  Eigen::Map<const Eigen::SparseMatrix<Scalar>> with(const Scalar* values) const {
    return {n, n, starts[n], starts, rows, values};
  }
};

struct factorization {
  virtual ~factorization() = default;
  /* As lyapunov4j_sparse_solve. */
  virtual void solve(bool transposed, int m, double* x) = 0;
};

inline void require_headroom() {
  if (!lyap_has_room(HEADROOM_BYTES)) {
    throw std::bad_alloc();
  }
}

/* Each is null if a pivot fails. */
std::unique_ptr<factorization> factor_real(compressed_columns pattern, const double* values, bool definite);
std::unique_ptr<factorization> factor_complex(compressed_columns pattern, const double* real, const double* imaginary);

#endif
