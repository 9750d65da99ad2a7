package org.lyapunov4j.internal.verification;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.StateSizes;

/**
 * The componentwise backward error of Oettli and Prager (Numer. Math. 6, 1964): each entry of the
 * residual over the sum of the magnitudes of its terms. The sizes of the states stand in for
 * abs(X), and the residual is multiplied by one pseudo-random vector, so the cost is of order n^2.
 */
final class SampledResidual {
  /**
   * Sums of up to 2^15 terms, twice over, stay in range if the terms are smaller by this power of
   * two.
   */
  private static final int HEADROOM = 17;

  private final Equation equation;
  private final Block unknown;
  private final Sides<double[]> sizes;
  private final int power;

  private SampledResidual(StateSizes states, int headroom) {
    this.equation = states.equation();
    this.unknown = states.unknown();
    this.sizes =
        headroom == 0
            ? states.sizes()
            : states.sizes().map(each -> Vectors.scaled(each, -headroom));
    this.power = states.power() + headroom;
  }

  /** The unknown solves the equation with its right side times {@code scale}. */
  static double backwardError(StateSizes states, double scale) {
    double error = new SampledResidual(states, 0).largestRatio(scale);
    return Double.isFinite(error)
        ? error
        : new SampledResidual(states, HEADROOM).largestRatio(scale);
  }

  private double largestRatio(double scale) {
    Sides<TermSizes> terms = equation.sides().with(sizes, TermSizes::new);
    TermSizes rows = terms.left();
    TermSizes columns = terms.right();
    double[] probe = Vectors.probe(columns.weights.length);
    double lightest = 0x1p-400 * Vectors.largest(columns.weights);
    for (int j = 0; j < probe.length; j++) {
      // A column with no terms at all must have a right side of zero.
      double weight = columns.weights[j] == 0 ? lightest : columns.weights[j];
      probe[j] = weight > StateSizes.NEGLIGIBLE ? probe[j] / weight : 0;
    }
    double throughA = Vectors.lengthOfProduct(columns.ofA, probe);
    double throughE = Vectors.lengthOfProduct(columns.ofE, probe);
    if (!Double.isFinite(throughA + throughE)) {
      return Double.NaN;
    }
    Pencil left = equation.pencil();
    Pencil right = equation.sides().right().pencil();
    boolean discrete = left.discrete();
    double[] first = term(left.a(), discrete ? right.a() : right.e(), probe);
    double[] second = term(left.e(), discrete ? right.e() : right.a(), probe);
    double[] given = sizedTimes(equation.rightSide(), probe);
    double share = equation.factored() ? -scale * scale : scale;
    double worst = 0;
    for (int i = 0; i < given.length; i++) {
      double residual = first[i] + (discrete ? -second[i] : second[i]) - share * given[i];
      double bound = rows.ofEntry(i, throughA, throughE);
      if (residual != 0 && (bound == 0 || rows.weights[i] > StateSizes.NEGLIGIBLE)) {
        worst = Math.max(worst, Math.abs(residual) / bound);
      }
    }
    return worst;
  }

  /** {@code op(left)' X op(right) vector}, where null is the identity. */
  private double[] term(@Nullable Block left, @Nullable Block right, double[] vector) {
    boolean turned = equation.sides().right().transposed();
    double[] product =
        sizedTimes(unknown, right == null ? vector : Vectors.times(right, turned, vector));
    return left == null ? product : Vectors.times(left, !equation.transposed(), product);
  }

  /** The product with the matrix, or with the square of a factor, over the size of X. */
  private double[] sizedTimes(Block matrix, double[] vector) {
    boolean transposed = equation.transposed();
    double[] product =
        overSize(Vectors.times(matrix, equation.factored() && transposed, overSize(vector)));
    return equation.factored() ? Vectors.times(matrix, !transposed, product) : product;
  }

  private double[] overSize(double[] vector) {
    return power == 0 ? vector : Vectors.scaled(vector, -power);
  }
}
