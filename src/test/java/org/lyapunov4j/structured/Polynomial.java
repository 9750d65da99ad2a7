package org.lyapunov4j.structured;

import static org.lyapunov4j.testing.Precise.DIGITS;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.testing.Precise;

/** Coefficients from the constant one up, with a last one that is not zero. */
record Polynomial(BigDecimal[] coefficients) {
  /** A complex number in 160 digits. */
  record Root(BigDecimal x, BigDecimal y) {
    static Root of(Complex value) {
      return new Root(new BigDecimal(value.real()), new BigDecimal(value.imaginary()));
    }

    Root plus(Root other) {
      return new Root(x.add(other.x, DIGITS), y.add(other.y, DIGITS));
    }

    Root minus(Root other) {
      return new Root(x.subtract(other.x, DIGITS), y.subtract(other.y, DIGITS));
    }

    Root times(Root other) {
      return new Root(
          x.multiply(other.x).subtract(y.multiply(other.y)).round(DIGITS),
          x.multiply(other.y).add(y.multiply(other.x)).round(DIGITS));
    }

    Root over(Root other) {
      BigDecimal square = other.x.pow(2).add(other.y.pow(2)).round(DIGITS);
      Root product = times(new Root(other.x, other.y.negate()));
      return new Root(product.x.divide(square, DIGITS), product.y.divide(square, DIGITS));
    }

    Complex rounded() {
      return new Complex(
          x.round(MathContext.DECIMAL128).doubleValue(),
          y.round(MathContext.DECIMAL128).doubleValue());
    }
  }

  /** {@code det(z E - A)} with no rounding, by Laplace's expansion over the sets of columns. */
  static Polynomial determinant(Precise a, Precise e) {
    int n = a.rows();
    BigDecimal[][] minors = new BigDecimal[1 << n][n + 2];
    Arrays.stream(minors).forEach(minor -> Arrays.fill(minor, BigDecimal.ZERO));
    minors[0][0] = BigDecimal.ONE;
    for (int set = 1; set < 1 << n; set++) {
      int row = Integer.bitCount(set) - 1;
      for (int j = 0; j < n; j++) {
        BigDecimal sign = BigDecimal.valueOf(Integer.bitCount(set >> j) % 2 == 1 ? 1 : -1);
        for (int k = 0; (set >> j & 1) == 1 && k <= row; k++) {
          BigDecimal term = minors[set ^ 1 << j][k].multiply(sign);
          minors[set][k] = minors[set][k].subtract(term.multiply(a.get(row, j)));
          minors[set][k + 1] = minors[set][k + 1].add(term.multiply(e.get(row, j)));
        }
      }
    }
    BigDecimal[] all = minors[(1 << n) - 1];
    int length = all.length;
    while (length > 0 && all[length - 1].signum() == 0) {
      length--;
    }
    return new Polynomial(Arrays.copyOf(all, length));
  }

  /**
   * The characteristic polynomial, by Faddeev and LeVerrier. Rounding on the way would scatter zero
   * roots.
   */
  static Polynomial characteristic(Precise a) {
    int n = a.rows();
    BigDecimal[] all = new BigDecimal[n + 1];
    all[n] = BigDecimal.ONE;
    Precise m = Precise.identity(n);
    for (int k = 1; k <= n; k++) {
      Precise product = a.timesExactly(m);
      BigDecimal next = product.trace().divide(BigDecimal.valueOf(-k));
      all[n - k] = next.round(DIGITS);
      m = Precise.of(n, n, (i, j) -> i.equals(j) ? product.get(i, j).add(next) : product.get(i, j));
    }
    return new Polynomial(all);
  }

  int degree() {
    return coefficients.length - 1;
  }

  List<Complex> roots() {
    return preciseRoots(1e-17).stream().map(Root::rounded).toList();
  }

  /** By the iteration of Weierstrass, Durand and Kerner, from the circles of Newton's polygon. */
  List<Root> preciseRoots(double tolerance) {
    int zeros = 0;
    while (coefficients[zeros].signum() == 0) {
      zeros++;
    }
    Polynomial rest =
        new Polynomial(
            Arrays.stream(coefficients)
                .skip(zeros)
                .map(c -> c.round(DIGITS))
                .toArray(BigDecimal[]::new));
    Root[] roots = rest.startingPoints();
    double step = 1;
    for (int round = 0; round < 2000 && step > tolerance; round++) {
      step = 0;
      for (int k = 0; k < roots.length; k++) {
        Root change = rest.correction(roots, k);
        roots[k] = roots[k].minus(change);
        step = Math.max(step, change.rounded().modulus() / roots[k].rounded().modulus());
      }
    }
    List<Root> all = new ArrayList<>(List.of(roots));
    while (all.size() < degree()) {
      all.add(Root.of(new Complex(0, 0)));
    }
    return all;
  }

  private Root[] startingPoints() {
    Root[] points = new Root[degree()];
    for (int from = 0; from < degree(); ) {
      int to = degree();
      for (int k = from + 1; k < degree(); k++) {
        to = coefficients[k].signum() != 0 && radius(from, k) < radius(from, to) ? k : to;
      }
      for (int k = from; k < to; k++) {
        points[k] = Root.of(Complex.polar(radius(from, to), 0.4 + 2.4 * k));
      }
      from = to;
    }
    return points;
  }

  private double radius(int from, int to) {
    BigDecimal ratio = coefficients[from].divide(coefficients[to], MathContext.DECIMAL64).abs();
    // The ratio itself can be out of the range of doubles.
    double logarithm = Math.log10(ratio.unscaledValue().doubleValue()) - ratio.scale();
    return Math.pow(10, logarithm / (to - from));
  }

  Root at(Root point) {
    Root value = new Root(coefficients[degree()], BigDecimal.ZERO);
    for (int j = degree() - 1; j >= 0; j--) {
      value = value.times(point).plus(new Root(coefficients[j], BigDecimal.ZERO));
    }
    return value;
  }

  private Root correction(Root[] roots, int k) {
    Root value = at(roots[k]);
    Root product = new Root(coefficients[degree()], BigDecimal.ZERO);
    for (int j = degree() - 1; j >= 0; j--) {
      product = j == k ? product : product.times(roots[k].minus(roots[j]));
    }
    // Two iterates may meet exactly in a multiple root.
    return product.x.signum() == 0 && product.y.signum() == 0 ? product : value.over(product);
  }

  /** For real roots: how many lie above the level, by Descartes' rule of signs. */
  int countAbove(BigDecimal level) {
    BigDecimal[] shifted = coefficients.clone();
    for (int k = 0; k < degree(); k++) {
      for (int j = degree() - 1; j >= k; j--) {
        shifted[j] = shifted[j].add(level.multiply(shifted[j + 1])).round(DIGITS);
      }
    }
    int[] signs =
        Arrays.stream(shifted).mapToInt(BigDecimal::signum).filter(sign -> sign != 0).toArray();
    int changes = 0;
    for (int k = 1; k < signs.length; k++) {
      changes += signs[k] == signs[k - 1] ? 0 : 1;
    }
    return changes;
  }
}
