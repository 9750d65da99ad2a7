package org.lyapunov4j.structured;

import static org.lyapunov4j.testing.Precise.DIGITS;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.structured.Polynomial.Root;

/**
 * The right answers for a transfer function with distinct poles, from its residues in 160 digits.
 */
final class ModalForm {
  private static final Root ONE = Root.of(new Complex(1, 0));

  private final boolean discrete;
  private final double direct;
  private final Polynomial denominator;
  private final Polynomial numerator;
  private final List<Root> poles;
  private final List<Root> residues = new ArrayList<>();

  /** Of the controllable canonical form, whose entries are the coefficients. */
  ModalForm(Model form) {
    int n = form.order();
    this.discrete = form.discrete();
    this.direct = form.d().get(0);
    this.denominator = polynomial(n + 1, k -> k == n ? 1 : -form.a().get(0, n - 1 - k));
    this.numerator = polynomial(n, k -> form.c().get(n - 1 - k));
    this.poles = denominator.preciseRoots(1e-60);
    for (int k = 0; k < n; k++) {
      Root residue = numerator.at(poles.get(k));
      for (int j = 0; j < n; j++) {
        residue = j == k ? residue : residue.over(poles.get(k).minus(poles.get(j)));
      }
      residues.add(residue);
    }
  }

  private static Polynomial polynomial(int length, IntFunction<Double> coefficient) {
    return new Polynomial(
        IntStream.range(0, length)
            .mapToObj(k -> new BigDecimal(coefficient.apply(k)))
            .toArray(BigDecimal[]::new));
  }

  List<Complex> poles() {
    return poles.stream().map(Root::rounded).toList();
  }

  double gain(Complex point) {
    Root z = Root.of(point);
    return numerator
        .at(z)
        .over(denominator.at(z))
        .minus(Root.of(new Complex(-direct, 0)))
        .rounded()
        .modulus();
  }

  /** The share of the denominator's value that the last bits of its coefficients can make up. */
  double sensitivity(Complex point) {
    Polynomial sizes =
        new Polynomial(
            Arrays.stream(denominator.coefficients())
                .map(BigDecimal::abs)
                .toArray(BigDecimal[]::new));
    Root terms = sizes.at(Root.of(new Complex(point.modulus(), 0)));
    return Math.ulp(1.0) * terms.over(denominator.at(Root.of(point))).rounded().modulus();
  }

  /** Without D. */
  double h2Norm() {
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < poles.size(); i++) {
      for (int j = 0; j < poles.size(); j++) {
        sum = sum.add(residues.get(i).times(cross(i, j)).x(), DIGITS);
      }
    }
    return Math.sqrt(sum.doubleValue());
  }

  /**
   * The sums of the second and the fourth powers of the Hankel values. Those are the moduli of the
   * eigenvalues of the cross Gramian.
   */
  double[] hankelMoments() {
    int n = poles.size();
    Root[][] cross = new Root[n][n];
    for (int k = 0; k < n * n; k++) {
      cross[k / n][k % n] = cross(k / n, k % n);
    }
    Root[][] square = new Root[n][n];
    for (int k = 0; k < n * n; k++) {
      Root sum = Root.of(new Complex(0, 0));
      for (int l = 0; l < n; l++) {
        sum = sum.plus(cross[k / n][l].times(cross[l][k % n]));
      }
      square[k / n][k % n] = sum;
    }
    BigDecimal second = BigDecimal.ZERO;
    BigDecimal fourth = BigDecimal.ZERO;
    for (int k = 0; k < n * n; k++) {
      second = k / n == k % n ? second.add(square[k / n][k / n].x()) : second;
      fourth = fourth.add(square[k / n][k % n].times(square[k % n][k / n]).x(), DIGITS);
    }
    return new double[] {second.doubleValue(), fourth.doubleValue()};
  }

  private Root cross(int i, int j) {
    Root zero = Root.of(new Complex(0, 0));
    return residues
        .get(j)
        .over(
            discrete
                ? ONE.minus(poles.get(i).times(poles.get(j)))
                : zero.minus(poles.get(i)).minus(poles.get(j)));
  }
}
