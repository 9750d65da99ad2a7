/* Eigen's supernodal LU factorization, for a matrix whose rows and columns have been ordered alike. */
#ifndef LU_H
#define LU_H

#include "substitution.h"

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

/* Eigen 3.4.0 has a product of its own for the dense blocks, which knows only the baseline's vectors. */
#ifdef EIGEN_SPARSELU_GEMM_KERNEL_H
#define MULTIPLY_BY_BLAS(Scalar, gemm)                                                                                    \
  extern "C" void gemm(const char*, const char*, const int*, const int*, const int*, const Scalar*, const Scalar*,        \
                       const int*, const Scalar*, const int*, const Scalar*, Scalar*, const int*, size_t, size_t);        \
  template <>                                                                                                             \
  void Eigen::internal::sparselu_gemm<Scalar>(Index m, Index n, Index k, const Scalar* a, Index lda, const Scalar* b,     \
                                              Index ldb, Scalar* c, Index ldc) {                                          \
    const int sizes[] = {(int)m, (int)n, (int)k, (int)lda, (int)ldb, (int)ldc};                                           \
    const Scalar one = 1;                                                                                                 \
    if (m > 0 && n > 0 && k > 0) {                                                                                        \
      gemm("N", "N", sizes, sizes + 1, sizes + 2, &one, a, sizes + 3, b, sizes + 4, &one, c, sizes + 5, 1, 1);            \
    }                                                                                                                     \
  }
#else
#define MULTIPLY_BY_BLAS(Scalar, gemm)
#endif

template <typename Scalar>
struct lu : Eigen::SparseLU<Eigen::SparseMatrix<Scalar>, Eigen::NaturalOrdering<int>> {
  /* With `definite`, every pivot must lie on the diagonal and be positive, as in Cholesky's method. */
  bool factor(const Eigen::SparseMatrix<Scalar>& matrix, bool definite) {
    this->isSymmetric(true);
    /* Any other pivot than the diagonal spoils the order, so that is kept unless it is small. */
    this->setPivotThreshold(definite ? 0 : 0.01);
    this->compute(matrix);
    bool sound = this->m_factorizationIsOk;
    for (int j = 0; definite && sound && j < this->cols(); j++) {
      sound = this->m_perm_r.indices()[j] == this->m_perm_c.indices()[j] && std::real(*column_at(j).pivot) > 0;
    }
    return sound;
  }

  template <int width, typename Columns>
  void divide(bool transposed, Columns& x) const {
    x = (transposed ? this->m_perm_c : this->m_perm_r) * x.eval();
    in_groups_of<width>(x, [&](auto& sides) {
      for (int j = 0; j < this->cols(); j++) {
        transposed ? by_upper(true, j, sides) : by_lower(false, j, sides);
      }
      for (int j = (int)this->cols() - 1; j >= 0; j--) {
        transposed ? by_lower(true, j, sides) : by_upper(false, j, sides);
      }
    });
    x = (transposed ? this->m_perm_r : this->m_perm_c).inverse() * x.eval();
  }

 private:
  /* A column of a supernode, from its pivot. The entries before that belong to U, and those after it to L. */
  struct column {
    const Scalar* pivot;
    const int* row;
    int before, after;
  };

  column column_at(int j) const {
    const auto& store = this->m_Lstore;
    int first = store.supToCol()[store.colToSup()[j]];
    int start = store.rowIndexPtr()[first], before = j - first;
    return {store.valuePtr() + store.colIndexPtr()[j] + before, store.rowIndex() + start + before, before,
            store.rowIndexPtr()[first + 1] - start - before - 1};
  }

  template <typename Sides>
  [[gnu::flatten]] void by_lower(bool transposed, int j, Sides& sides) const {
    column own = column_at(j);
    auto entries = [&](auto visit) {
      for (int k = 1; k <= own.after; k++) {
        visit(own.row[k], own.pivot[k]);
      }
    };
    substitute(transposed, j, Scalar(1), entries, sides);
  }

  template <typename Sides>
  [[gnu::flatten]] void by_upper(bool transposed, int j, Sides& sides) const {
    column own = column_at(j);
    auto entries = [&](auto visit) {
      for (int k = 1; k <= own.before; k++) {
        visit(j - k, own.pivot[-k]);
      }
      const auto& store = this->m_Ustore;
      for (int k = store.outerIndexPtr()[j]; k < store.outerIndexPtr()[j + 1]; k++) {
        visit(store.innerIndexPtr()[k], store.valuePtr()[k]);
      }
    };
    substitute(transposed, j, *own.pivot, entries, sides);
  }
};

#endif
