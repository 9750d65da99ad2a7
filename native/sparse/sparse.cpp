/* The sparse functions of lyapunov4j.h, with the ordering and Cholesky's method. No exception leaves this file. */
#include <cstdint>

#include "lyapunov4j.h"
#include "substitution.h"

/* After the definitions of factorization.h. */
#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>

namespace {

struct cholesky : factorization {
  Eigen::SimplicialLLT<Eigen::SparseMatrix<double>, Eigen::Upper, Eigen::NaturalOrdering<int>> factors;

  void solve(bool, int m, double* x) override {
    Eigen::Map<Eigen::MatrixXd> columns(x, factors.rows(), m);
    auto divide = [&](auto& sides) {
      for (int j = 0; j < factors.cols(); j++) {
        step(false, j, sides);
      }
      for (int j = (int)factors.cols() - 1; j >= 0; j--) {
        step(true, j, sides);
      }
    };
    m > 4 ? in_groups_of<8>(columns, divide) : in_groups_of<4>(columns, divide);
  }

  /* The pivot comes first in its column. */
  template <typename Sides>
  [[gnu::flatten]] void step(bool transposed, int j, Sides& sides) const {
    const auto& lower = factors.matrixL().nestedExpression();
    int first = lower.outerIndexPtr()[j], end = lower.outerIndexPtr()[j + 1];
    auto entries = [&](auto visit) {
      for (int k = first + 1; k < end; k++) {
        visit(lower.innerIndexPtr()[k], lower.valuePtr()[k]);
      }
    };
    substitute(transposed, j, lower.valuePtr()[first], entries, sides);
  }
};

std::unique_ptr<factorization> factor_definite(compressed_columns pattern, const double* values) {
  auto found = std::make_unique<cholesky>();
  found->factors.compute(pattern.with(values));
  return found->factors.info() == Eigen::Success ? std::move(found) : nullptr;
}

/*
 * Row k of a Cholesky factor has the nodes of the elimination tree between k and the entries of the matrix's row (Liu,
 * SIAM J. Matrix Anal. Appl. 11, 1990). The count stops where Eigen's indices would overflow.
 */
void count_fill(compressed_columns pattern, const Eigen::VectorXi& order, double* cost) {
  int n = pattern.n;
  Eigen::VectorXi place(n), parent = Eigen::VectorXi::Constant(n, -1), seen(n), heights = Eigen::VectorXi::Ones(n);
  for (int k = 0; k < n; k++) {
    place[order[k]] = k;
  }
  long long entries = n;
  for (int k = 0; k < n && entries < INT32_MAX; k++) {
    seen[k] = k;
    for (int entry = pattern.starts[order[k]]; entry < pattern.starts[order[k] + 1]; entry++) {
      for (int node = place[pattern.rows[entry]]; node < k && seen[node] != k; node = parent[node]) {
        parent[node] = parent[node] < 0 ? k : parent[node];
        seen[node] = k;
        heights[node]++;
        entries++;
      }
    }
  }
  cost[0] = (double)entries;
  cost[1] = heights.cast<double>().squaredNorm() / 2;
}

factorization* at(long long address) { return reinterpret_cast<factorization*>((std::uintptr_t)address); }

}  // namespace

int lyapunov4j_sparse_order(int n, const int* starts, const int* rows, double* order, double* cost) try {
  compressed_columns pattern{n, starts, rows};
  Eigen::VectorXf ones = Eigen::VectorXf::Ones(starts[n]);
  Eigen::SparseMatrix<float> matrix = pattern.with(ones.data());
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
  Eigen::AMDOrdering<int>()(matrix.selfadjointView<Eigen::Lower>(), permutation);
  count_fill(pattern, permutation.indices(), cost);
  Eigen::VectorXd::Map(order, n) = permutation.indices().cast<double>();
  return STATUS_OK;
} catch (...) {
  return STATUS_NO_MEMORY;
}

long long lyapunov4j_sparse_factor(int flags, int n, const int* starts, const int* rows, const double* real,
                                   const double* imaginary) try {
  compressed_columns pattern{n, starts, rows};
  bool definite = flags & FLAG_DEFINITE;
  std::unique_ptr<factorization> found = imaginary != nullptr                    ? factor_complex(pattern, real, imaginary)
                                         : definite && !(flags & FLAG_SUPERNODAL) ? factor_definite(pattern, real)
                                                                                  : factor_real(pattern, real, definite);
  require_headroom();
  return found ? (long long)reinterpret_cast<std::uintptr_t>(found.release()) : -STATUS_SINGULAR;
} catch (...) {
  return -STATUS_NO_MEMORY;
}

int lyapunov4j_sparse_solve(int flags, long long factorization, int m, double* x) try {
  at(factorization)->solve(flags & FLAG_TRANSPOSED, m, x);
  return STATUS_OK;
} catch (...) {
  return STATUS_NO_MEMORY;
}

void lyapunov4j_sparse_release(long long factorization) { delete at(factorization); }
