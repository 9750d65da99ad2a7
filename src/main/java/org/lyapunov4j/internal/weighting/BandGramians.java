package org.lyapunov4j.internal.weighting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.schur.SchurCache;

/**
 * The Gramians over a band, of a stable A in continuous time. With S the integral of {@code (i w -
 * A)^-1 / 2 pi} over the band and its mirror image, P solves {@code A P + P A' + S B B' + B B'S' =
 * 0}.
 *
 * <p>The integral runs along a half circle to the right of the axis, where no resonance lies in its
 * way. In the variable t of {@code s = i (low + high u) / (1 + u)} with {@code u = -i exp(t)}, the
 * integrand is analytic in a strip of width pi, so the trapezoidal rule converges fast.
 */
final class BandGramians {
  /** The rule's error is {@code exp(-pi^2 / STEP)}. */
  private static final double STEP = 0.33;

  /**
   * This far from the last pole the steps start to grow, and after so much more they have gained 16
   * digits.
   */
  private static final double MARGIN = 3;

  private static final double TAIL = 3.6;

  /** An end this many times above the fastest pole is as good as infinite. */
  private static final double ENDLESS = 1e8;

  /**
   * Both Gramians give the same H2 norm over the band. Unchecked solves stand if its squares agree
   * to this share.
   */
  private static final double AGREEMENT = 1e-8;

  private final SchurCache forms;
  private final boolean isEndless;
  private final List<Complex> points = new ArrayList<>();
  private final Block weights;

  private BandGramians(Block a, Band band) {
    this.forms = Resolvents.formsOf(a);
    List<Complex> poles = forms.first().eigenvalues().stream().map(Complex::of).toList();
    this.isEndless =
        band.high() >= ENDLESS * poles.stream().mapToDouble(Complex::modulus).max().orElse(0);
    // An endless band is all frequencies less those under it.
    Band path = isEndless ? new Band(0, band.low()) : band;
    double[][] nodes = path.high() > 0 ? nodes(poles, path) : new double[0][];
    this.weights = Block.zeros(2 * nodes.length, 1);
    for (int k = 0; k < nodes.length; k++) {
      double e = Math.exp(nodes[k][0]);
      double width = path.high() - path.low();
      double real = width / (e + 1 / e);
      double imaginary = path.low() / (1 + e * e) + path.high() / (1 + 1 / (e * e));
      double size = nodes[k][1] * real / Math.PI / (e + 1 / e);
      points.add(new Complex(real, imaginary));
      weights.put(2 * k, 0, Block.column(new double[] {2 * size, (1 / e - e) * size}));
    }
  }

  /**
   * Each t, with the length that it stands for. A pole shows at the logarithm of its distances'
   * ratio to the two ends.
   */
  private static double[][] nodes(List<Complex> poles, Band path) {
    DoubleSummaryStatistics places =
        DoubleStream.concat(
                DoubleStream.of(0),
                poles.stream()
                    .flatMapToDouble(
                        pole ->
                            DoubleStream.of(pole.imaginary(), -pole.imaginary())
                                .map(
                                    w ->
                                        Math.log(
                                            Math.hypot(pole.real(), w - path.low())
                                                / Math.hypot(pole.real(), w - path.high())))))
            .summaryStatistics();
    double first = places.getMin() - MARGIN;
    double last = places.getMax() + MARGIN;
    return DoubleStream.iterate(first - TAIL, x -> x <= last + TAIL, x -> x + STEP)
        .mapToObj(
            x ->
                new double[] {
                  x + Math.exp(x - last) - Math.exp(first - x),
                  STEP * (1 + Math.exp(x - last) + Math.exp(first - x))
                })
        .toArray(double[][]::new);
  }

  /** The thin factors of both, for a system without E. */
  static FactorPair factors(Realization system, Band band) {
    BandGramians gramians = new BandGramians(system.pencil().a(), band);
    FactorPair quick = gramians.factors(system, false);
    double ratio =
        Algebra.norm(Algebra.times(quick.left(), system.b()))
            / Algebra.norm(Algebra.times(system.c(), quick.right()));
    return Math.abs(ratio * ratio - 1) <= AGREEMENT ? quick : gramians.factors(system, true);
  }

  private FactorPair factors(Realization system, boolean checked) {
    return new FactorPair(
        factor(system.c().transposed(), false, checked).transposed(),
        factor(system.b(), true, checked));
  }

  /** The Z of {@code P = Z Z'} for B, or without {@code ofInputs} that of Q for C'. */
  private Block factor(Block right, boolean ofInputs, boolean checked) {
    Resolvents resolvents = new Resolvents(forms, !ofInputs, points, checked);
    Block integral = Block.zeros(right.rows(), right.columns());
    for (int column = 0; column < right.columns(); column++) {
      integral.put(0, column, Algebra.times(resolvents.of(right, column), weights));
    }
    Block half =
        Algebra.times(
            isEndless ? Algebra.plus(Algebra.times(0.5, right), -1, integral) : integral,
            right.transposed());
    Block c = Algebra.negated(Algebra.plus(half, 1, half.transposed()));
    return root(
        Double.isFinite(c.largest())
            ? Resolvents.solve(new Equation(forms.pencil(), ofInputs, c, false), forms, checked)
            : c);
  }

  /**
   * Cholesky's method with pivoting. It stops at the noise, whose size shows in the negative part
   * of the diagonal.
   */
  private static Block root(Block gramian) {
    int n = gramian.rows();
    double[] left = Vectors.of(n, k -> gramian.get(k, k));
    double floor = Math.ulp(Vectors.largest(left));
    Block z = Block.zeros(n, n);
    double[] entries = z.data();
    int rank = 0;
    for (; rank < n; rank++) {
      int pivot =
          IntStream.range(0, n)
              .reduce((one, other) -> left[other] > left[one] ? other : one)
              .orElseThrow();
      if (!(left[pivot] > Math.max(floor, -4 * Arrays.stream(left).min().orElse(0)))) {
        break;
      }
      z.put(0, rank, Algebra.columns(gramian, pivot, 1));
      for (int k = 0; k < rank; k++) {
        double overlap = entries[pivot + k * n];
        for (int i = 0; i < n; i++) {
          entries[i + rank * n] -= overlap * entries[i + k * n];
        }
      }
      double size = Math.sqrt(left[pivot]);
      for (int i = 0; i < n; i++) {
        entries[i + rank * n] /= size;
        left[i] -= entries[i + rank * n] * entries[i + rank * n];
      }
      left[pivot] = 0;
    }
    return Algebra.columns(z, 0, rank);
  }
}
