#include "lu.h"

using complex = std::complex<double>;

GROW_SAFELY(complex, complex)
GROW_SAFELY(complex, int)

struct complex_lu : factorization {
  lu<complex> factors;

  void solve(bool transposed, int m, double* x) override {
    Eigen::Map<Eigen::MatrixXd> parts(x, factors.rows(), 2 * m);
    Eigen::MatrixXcd columns(factors.rows(), m);
    columns.real() = parts.leftCols(m);
    columns.imag() = parts.rightCols(m);
    Eigen::MatrixXcd solved = factors.divide(transposed, columns);
    parts.leftCols(m) = solved.real();
    parts.rightCols(m) = solved.imag();
  }
};

std::unique_ptr<factorization> factor_complex(compressed_columns pattern, const double* real, const double* imaginary) {
  Eigen::VectorXcd values(pattern.starts[pattern.n]);
  values.real() = Eigen::VectorXd::Map(real, values.size());
  values.imag() = Eigen::VectorXd::Map(imaginary, values.size());
  auto found = std::make_unique<complex_lu>();
  return found->factors.factor(pattern.with(values.data())) ? std::move(found) : nullptr;
}
