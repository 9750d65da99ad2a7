/* Eigen's supernodal LU factorization, for a matrix whose rows and columns have been ordered alike. */
#ifndef LU_H
#define LU_H

#include "factorization.h"

/* After the definitions of factorization.h. */
#include <Eigen/SparseLU>

/*
 * How Eigen's factors grow. Its own way frees an array before it has the larger one, and so frees it twice if memory runs
 * out. This one keeps the array until then.
 */
template <typename Vector>
Eigen::Index grow(Vector& array, Eigen::Index& length, Eigen::Index keeps_length, Eigen::Index& expansions) {
  Eigen::Index wanted = expansions == 0 || keeps_length ? length : length + length / 2 + 1;
  if (wanted > Eigen::NumTraits<int>::highest()) {
    if (expansions == 0) {
      /* Eigen then halves its first guess. */
      return -1;
    }
    throw std::bad_alloc();
  }
  array.conservativeResize(wanted);
  require_headroom();
  length = wanted;
  expansions += expansions != 0;
  return 0;
}

#define GROW_SAFELY(Scalar, Entry)                                                                                  \
  template <>                                                                                                       \
  template <>                                                                                                       \
  Eigen::Index Eigen::internal::SparseLUImpl<Scalar, int>::expand(Eigen::Matrix<Entry, Eigen::Dynamic, 1>& array,   \
                                                                  Eigen::Index& length, Eigen::Index,               \
                                                                  Eigen::Index keeps_length, Eigen::Index& count) { \
    return grow(array, length, keeps_length, count);                                                                \
  }

template <typename Scalar>
struct lu : Eigen::SparseLU<Eigen::SparseMatrix<Scalar>, Eigen::NaturalOrdering<int>> {
  using dense = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;

  bool factor(const Eigen::SparseMatrix<Scalar>& matrix) {
    this->isSymmetric(true);
    /* Any other pivot than the diagonal spoils the order, so that is kept unless it is small. */
    this->setPivotThreshold(0.01);
    this->compute(matrix);
    return this->m_factorizationIsOk;
  }

  dense divide(bool transposed, const dense& right) {
    return transposed ? dense(this->transpose().solve(right)) : dense(this->solve(right));
  }
};

#endif
