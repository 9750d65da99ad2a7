#include "lu.h"

GROW_SAFELY(double, double)
GROW_SAFELY(double, int)
MULTIPLY_BY_BLAS(double, dgemm_)

struct real_lu : factorization {
  lu<double> factors;

  void solve(bool transposed, int m, double* x) override {
    Eigen::Map<Eigen::MatrixXd> columns(x, factors.rows(), m);
    factors.divide<4>(transposed, columns);
  }
};

std::unique_ptr<factorization> factor_real(compressed_columns pattern, const double* values, bool definite) {
  auto found = std::make_unique<real_lu>();
  return found->factors.factor(pattern.with(values), definite) ? std::move(found) : nullptr;
}
