package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;

/**
 * The size of each state in a result: the square root of its diagonal entry of X. A solver's errors
 * are small against the largest state, so the digits of a much smaller one have to be checked.
 */
final class StateSizes {
  /** States within this ratio of each other lose at most two digits to one another. */
  private static final double EVEN = 8;

  private final Equation equation;
  private final Block unknown;
  // Relative to the largest, which is 2^power within a factor of two.
  private final double[] sizes;
  private final int power;

  StateSizes(Equation equation, Block unknown) {
    this.equation = equation;
    this.unknown = unknown;
    double[] found =
        equation.factored() ? ofFactor(unknown, equation.transposed()) : ofSolution(unknown);
    double largest = Vectors.largest(found);
    this.power = largest > 0 ? Powers.exponent(largest) : 0;
    this.sizes = Vectors.scaled(found, -power);
  }

  /** The largest entry stands in for the length of each state's part of U. */
  private static double[] ofFactor(Block u, boolean transposed) {
    double[] sizes = new double[u.rows()];
    for (int j = 0; j < sizes.length; j++) {
      for (int i = 0; i <= j; i++) {
        int state = transposed ? i : j;
        double size = Math.abs(u.get(i, j));
        if (size > sizes[state]) {
          sizes[state] = size;
        }
      }
    }
    return sizes;
  }

  /**
   * Where X is indefinite a diagonal entry can vanish by chance, so the rest of its column counts.
   */
  private static double[] ofSolution(Block x) {
    double[] sizes = new double[x.rows()];
    Arrays.setAll(sizes, x::largestInColumn);
    double root = Math.sqrt(Vectors.largest(sizes));
    Arrays.setAll(
        sizes, j -> root == 0 ? 0 : Math.max(sizes[j] / root, Math.sqrt(Math.abs(x.get(j, j)))));
    return sizes;
  }

  /** The power of two of the largest entry of X. */
  int solutionPower() {
    return 2 * power;
  }

  /** A state that is exactly zero has lost nothing. */
  boolean areEven() {
    return areWithin(EVEN, sizes);
  }

  private static boolean areWithin(double ratio, double[] values) {
    double largest = Vectors.largest(values);
    for (double value : values) {
      if (value > 0 && value * ratio < largest) {
        return false;
      }
    }
    return true;
  }

  /** Whether the right side acts about equally on the states that it acts on directly. */
  boolean haveEvenInputs() {
    Block right = equation.rightSide();
    boolean byRows = equation.factored() && equation.transposed();
    double[] ones = new double[byRows ? right.columns() : right.rows()];
    Arrays.fill(ones, 1);
    return areWithin(EVEN * EVEN, Vectors.absoluteTimes(right, !byRows, ones));
  }

  /** The powers of two by which the states fall short of the largest. */
  Powers powers() {
    return Powers.of(sizes.length, i -> sizes[i] > 0 ? Powers.exponent(sizes[i]) : 0);
  }

  /**
   * The residual, with each entry weighed by the sizes of its own terms, so that no change of units
   * alters it. It is sampled on one vector, at a cost of order n^2.
   */
  double residual() {
    Pencil pencil = equation.pencil();
    boolean transposed = equation.transposed();
    Block e = pencil.e();
    double[] ofA = Vectors.absoluteTimes(pencil.a(), !transposed, sizes);
    double[] ofE = e == null ? sizes : Vectors.absoluteTimes(e, !transposed, sizes);
    double[] probe = Vectors.probe(sizes.length);
    double throughA = 0;
    double throughE = 0;
    for (int j = 0; j < probe.length; j++) {
      double weight =
          pencil.discrete() ? Math.hypot(ofA[j], ofE[j]) : Math.sqrt(ofA[j]) * Math.sqrt(ofE[j]);
      probe[j] = weight > 0x1p-900 ? probe[j] / weight : 0;
      throughA = Math.hypot(throughA, ofA[j] * probe[j]);
      throughE = Math.hypot(throughE, ofE[j] * probe[j]);
    }
    double[] first = term(pencil.a(), pencil.discrete() ? pencil.a() : e, probe);
    double[] second = term(e, pencil.discrete() ? e : pencil.a(), probe);
    double[] right = symmetricTimes(equation.rightSide(), probe);
    double worst = 0;
    for (int i = 0; i < probe.length; i++) {
      double residual =
          first[i]
              + (pencil.discrete() ? -second[i] : second[i])
              + (equation.factored() ? right[i] : -right[i]);
      double bound =
          pencil.discrete()
              ? ofA[i] * throughA + ofE[i] * throughE
              : ofA[i] * throughE + ofE[i] * throughA;
      if (probe[i] != 0) {
        worst = Math.max(worst, Math.abs(residual) / bound);
      }
    }
    return worst;
  }

  /** {@code op(left)' X op(right) vector}, where null is the identity. */
  private double[] term(@Nullable Block left, @Nullable Block right, double[] vector) {
    boolean transposed = equation.transposed();
    double[] product =
        symmetricTimes(unknown, right == null ? vector : Vectors.times(right, transposed, vector));
    return left == null ? product : Vectors.times(left, !transposed, product);
  }

  /** The product with the matrix, or with the square of a factor, over the size of X. */
  private double[] symmetricTimes(Block matrix, double[] vector) {
    boolean transposed = equation.transposed();
    double[] product =
        Vectors.times(matrix, equation.factored() && transposed, Vectors.scaled(vector, -power));
    product = Vectors.scaled(product, -power);
    return equation.factored() ? Vectors.times(matrix, !transposed, product) : product;
  }
}
