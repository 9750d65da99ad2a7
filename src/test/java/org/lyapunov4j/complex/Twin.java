package org.lyapunov4j.complex;

import java.math.BigDecimal;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Precise;

/** A complex matrix for tests, with arithmetic that knows nothing of real forms. */
record Twin(SimpleMatrix re, SimpleMatrix im) {
  static Twin of(ComplexMatrix matrix) {
    return new Twin(Dense.of(matrix.real()), Dense.of(matrix.imaginary()));
  }

  static Twin of(String real, String imaginary) {
    return new Twin(Dense.of(Dense.matrix(real)), Dense.of(Dense.matrix(imaginary)));
  }

  static Twin real(SimpleMatrix matrix) {
    return new Twin(matrix, matrix.scale(0));
  }

  static Twin identity(int n) {
    return real(Dense.identity(n));
  }

  static Twin gaussian(Random random, int rows, int columns) {
    return new Twin(Dense.gaussian(random, rows, columns), Dense.gaussian(random, rows, columns));
  }

  /** Its eigenvalues fill the unit disc. */
  static Twin disc(Random random, int n) {
    return gaussian(random, n, n).times(1 / Math.sqrt(2 * n), 0);
  }

  int rows() {
    return re.getNumRows();
  }

  ComplexMatrix matrix() {
    return ComplexMatrix.of(Dense.matrix(re), Dense.matrix(im));
  }

  Twin adjoint() {
    return new Twin(re.transpose(), im.transpose().negative());
  }

  Twin plus(double weight, Twin other) {
    return new Twin(re.plus(weight, other.re), im.plus(weight, other.im));
  }

  Twin times(double real, double imaginary) {
    return new Twin(re.scale(real).plus(-imaginary, im), im.scale(real).plus(imaginary, re));
  }

  Twin times(Twin other) {
    return new Twin(
        re.mult(other.re).minus(im.mult(other.im)), re.mult(other.im).plus(im.mult(other.re)));
  }

  Twin hermitian() {
    return plus(1, adjoint());
  }

  double largest() {
    return Math.max(re.elementMaxAbs(), im.elementMaxAbs());
  }

  double errorOf(ComplexMatrix actual) {
    return plus(-1, of(actual)).largest() / largest();
  }

  /** The X of {@code A X F + sign E X B = C}, from its Kronecker matrix in 160 digits. */
  static Twin solve(Twin a, Twin f, double sign, Twin e, Twin b, Twin c) {
    int n = c.rows();
    int size = n * c.re.getNumCols();
    Precise kronecker =
        Precise.of(
            2 * size,
            2 * size,
            (i, j) ->
                product(a, f, i, j, n, size)
                    .add(product(e, b, i, j, n, size).multiply(new BigDecimal(sign))));
    SimpleMatrix x =
        kronecker
            .solve(
                Precise.of(
                    2 * size,
                    1,
                    (i, j) ->
                        new BigDecimal((i < size ? c.re : c.im).get(i % size % n, i % size / n))))
            .rounded();
    Twin result = c.times(0, 0);
    for (int k = 0; k < 2 * size; k++) {
      (k < size ? result.re : result.im).set(k % size % n, k % size / n, x.get(k));
    }
    return result;
  }

  /** What one part of an entry of X adds to one part of an entry of {@code left X right}. */
  private static BigDecimal product(Twin left, Twin right, int i, int j, int n, int size) {
    BigDecimal[] x = left.entry(i % size % n, j % size % n);
    BigDecimal[] y = right.entry(j % size / n, i % size / n);
    BigDecimal imaginary = x[0].multiply(y[1]).add(x[1].multiply(y[0]));
    return i / size == j / size
        ? x[0].multiply(y[0]).subtract(x[1].multiply(y[1]))
        : i < size ? imaginary.negate() : imaginary;
  }

  private BigDecimal[] entry(int i, int j) {
    return new BigDecimal[] {new BigDecimal(re.get(i, j)), new BigDecimal(im.get(i, j))};
  }

  /** That of {@code op(A)* X op(E) + op(E)* X op(A) = C}, or of the discrete equation. */
  static Twin lyapunov(Kind kind, Twin a, Twin e, Twin c) {
    Twin opA = kind.transposed() ? a.adjoint() : a;
    Twin opE = kind.transposed() ? e.adjoint() : e;
    return kind.discrete()
        ? solve(opA.adjoint(), opA, -1, opE.adjoint(), opE, c)
        : solve(opA.adjoint(), opE, 1, opE.adjoint(), opA, c);
  }

  static ComplexLyapunov equation(Kind kind, Twin a, Twin e) {
    ComplexLyapunov plain =
        kind.generalized()
            ? kind.discrete()
                ? ComplexLyapunov.discrete(a.matrix(), e.matrix())
                : ComplexLyapunov.continuous(a.matrix(), e.matrix())
            : kind.discrete()
                ? ComplexLyapunov.discrete(a.matrix())
                : ComplexLyapunov.continuous(a.matrix());
    return kind.transposed() ? plain.adjoint() : plain;
  }

  /** A diagonal of powers of two. */
  static Twin units(Random random, int n, int most) {
    return real(
        SimpleMatrix.diag(
            random
                .ints(n, -most, most + 1)
                .mapToDouble(power -> Math.scalb(1.0, power))
                .toArray()));
  }

  /** Of such a diagonal. */
  Twin inverse() {
    return real(
        SimpleMatrix.diag(IntStream.range(0, rows()).mapToDouble(k -> 1 / re.get(k, k)).toArray()));
  }
}
