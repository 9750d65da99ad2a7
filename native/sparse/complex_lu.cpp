#include "lu.h"

using entry = std::complex<double>;

GROW_SAFELY(entry, entry)
GROW_SAFELY(entry, int)
MULTIPLY_BY_BLAS(entry, zgemm_)

struct complex_lu : factorization {
  lu<entry> factors;

  void solve(bool transposed, int m, double* x) override {
    Eigen::Map<Eigen::MatrixXd> parts(x, factors.rows(), 2 * m);
    Eigen::MatrixXcd columns(factors.rows(), m);
    columns.real() = parts.leftCols(m);
    columns.imag() = parts.rightCols(m);
    factors.divide<2>(transposed, columns);
    parts.leftCols(m) = columns.real();
    parts.rightCols(m) = columns.imag();
  }
};

std::unique_ptr<factorization> factor_complex(compressed_columns pattern, const double* real, const double* imaginary) {
  Eigen::VectorXcd values(pattern.starts[pattern.n]);
  values.real() = Eigen::VectorXd::Map(real, values.size());
  values.imag() = Eigen::VectorXd::Map(imaginary, values.size());
  auto found = std::make_unique<complex_lu>();
  return found->factors.factor(pattern.with(values.data()), false) ? std::move(found) : nullptr;
}
