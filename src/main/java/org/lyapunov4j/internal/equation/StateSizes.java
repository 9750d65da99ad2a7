package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/**
 * The size of each state in a result: the square root of its diagonal entry of a symmetric X, and
 * otherwise that of its row or column. A solver's errors are small against the largest state, so
 * the digits of a much smaller one have to be checked.
 */
final class StateSizes {
  /** States within this ratio of each other lose at most two digits to one another. */
  private static final double EVEN = 8;

  private static final double NEGLIGIBLE = 0x1p-900;

  /** The power of two that covers the largest order. */
  private static final int HEADROOM = 17;

  private final Equation equation;
  private final Block unknown;
  // Entry (i, j) of X has the size left_i right_j 4^power, where the largest of each is about one.
  private final Sides<double[]> sizes;
  private final int power;

  StateSizes(Equation equation, Block unknown) {
    this.equation = equation;
    this.unknown = unknown;
    Sides<double[]> found =
        switch (equation.kind()) {
          case LYAPUNOV -> Sides.both(ofSolution(unknown));
          case FACTOR -> Sides.both(ofFactor(unknown, equation.transposed()));
          case SYLVESTER -> ofRowsAndColumns(unknown);
        };
    Sides<Integer> powers =
        found.map(Vectors::largest).map(largest -> largest > 0 ? Powers.exponent(largest) : 0);
    this.power = (powers.left() + powers.right()) / 2;
    this.sizes = found.with(powers, (each, own) -> Vectors.scaled(each, -own));
  }

  private StateSizes(StateSizes other, Sides<double[]> sizes, int power) {
    this.equation = other.equation;
    this.unknown = other.unknown;
    this.power = power;
    this.sizes = sizes;
  }

  /**
   * With each state raised to 2^share of the largest, in whichever of two other units that is less.
   * They are given by the D that takes this X there.
   */
  StateSizes raisedTo(int share, Sides<Powers> one, Sides<Powers> other) {
    Sides<double[]> floors =
        sizes
            .with(one, StateSizes::largestIn)
            .with(
                sizes.with(other, StateSizes::largestIn),
                (x, y) -> Vectors.of(x.length, i -> Math.min(x[i], y[i])));
    return new StateSizes(
        this,
        sizes.with(
            floors,
            (own, floor) ->
                Vectors.of(
                    own.length,
                    i -> Math.max(own[i], Math.min(1 / NEGLIGIBLE, Math.scalb(floor[i], share))))),
        power);
  }

  /** For each state, the size that would make it the largest after the change of units. */
  private static double[] largestIn(double[] sizes, Powers change) {
    int top =
        IntStream.range(0, sizes.length)
            .filter(i -> sizes[i] > 0)
            .map(i -> Powers.exponent(sizes[i]) + change.get(i))
            .max()
            .orElse(Integer.MIN_VALUE / 2);
    return Vectors.of(sizes.length, i -> Math.scalb(1.0, top - change.get(i)));
  }

  /**
   * How many times the largest of the entries' sizes exceeds the largest entry, in {@code D1 X D2}.
   * Errors that are small against those sizes can then still be large against X.
   */
  double exposure(Sides<Powers> d) {
    if (!equation.isSylvester() || unknown.largest() == 0) {
      return 1;
    }
    Sides<Double> tops =
        sizes.with(
            d,
            (each, powers) ->
                Powers.largestOfScaled(powers, new Block(each, each.length, 1), Powers.all(1, 0)));
    return Math.scalb(tops.left() * tops.right(), 2 * power)
        / Powers.largestOfScaled(d.left(), unknown, d.right());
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

  /**
   * Each row is measured against the sizes of the columns, and then the other way round, so that no
   * entry exceeds its size. Means keep an entry that is small by chance from mattering.
   */
  private static Sides<double[]> ofRowsAndColumns(Block x) {
    double[] columns = new double[x.columns()];
    Arrays.setAll(columns, x::largestInColumn);
    double root = Math.sqrt(Vectors.largest(columns));
    Arrays.setAll(columns, j -> root == 0 ? 0 : columns[j] / root);
    double[] rows = means(x, false, columns);
    rows = means(x, false, means(x, true, rows));
    double[] weights = reciprocals(rows, 1);
    for (int j = 0; j < columns.length; j++) {
      columns[j] = 0;
      for (int i = 0; i < rows.length; i++) {
        columns[j] = Math.max(columns[j], Math.abs(x.get(i, j)) * weights[i]);
      }
    }
    return new Sides<>(rows, columns);
  }

  private static double[] means(Block x, boolean ofColumns, double[] against) {
    return Vectors.absoluteTimes(x, ofColumns, reciprocals(against, against.length));
  }

  private static double[] reciprocals(double[] values, int count) {
    double[] reciprocals = new double[values.length];
    Arrays.setAll(reciprocals, k -> values[k] > NEGLIGIBLE ? 1 / values[k] / count : 0);
    return reciprocals;
  }

  Block unknown() {
    return unknown;
  }

  /** The power of two of the largest entry of X. */
  int solutionPower() {
    return 2 * power;
  }

  /** A state that is exactly zero has lost nothing. */
  boolean areEven() {
    return sizes.all(each -> areWithin(EVEN, each));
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
    return actsEvenly(equation.factored() && equation.transposed())
        && (!equation.isSylvester() || actsEvenly(true));
  }

  private boolean actsEvenly(boolean byRows) {
    Block right = equation.rightSide();
    double[] ones = new double[byRows ? right.columns() : right.rows()];
    Arrays.fill(ones, 1);
    return areWithin(EVEN * EVEN, Vectors.absoluteTimes(right, !byRows, ones));
  }

  /** The powers of two by which the states fall short of the largest. */
  Sides<Powers> powers() {
    return sizes.map(
        each -> Powers.of(each.length, i -> each[i] > 0 ? Powers.exponent(each[i]) : 0));
  }

  /** What the sizes of the states on one side come to, through its A and through its E. */
  private static final class Reach {
    final double[] ofA;
    final double[] ofE;
    final double[] weights;

    Reach(Side side, double[] sizes) {
      Block e = side.pencil().e();
      ofA = Vectors.absoluteTimes(side.pencil().a(), !side.transposed(), sizes);
      ofE = e == null ? sizes : Vectors.absoluteTimes(e, !side.transposed(), sizes);
      double rate = Vectors.largest(ofA) / Vectors.largest(ofE);
      double root = rate > 0 && Double.isFinite(rate) ? Math.sqrt(rate) : 1;
      weights =
          Vectors.of(
              sizes.length,
              j -> {
                if (side.pencil().discrete()) {
                  return Math.hypot(ofA[j], ofE[j]);
                }
                // Some states are reached only through A, or only through E.
                return Math.min(ofA[j], ofE[j]) == 0
                    ? ofA[j] / root + ofE[j] * root
                    : Math.sqrt(ofA[j]) * Math.sqrt(ofE[j]);
              });
    }
  }

  /**
   * The residual, with each entry weighed by the sizes of its own terms, so that no change of units
   * alters it. It is sampled on one vector, at a cost of order n^2. The unknown solves the equation
   * with its right side times {@code scale}.
   */
  double backwardError(double scale) {
    double error = sampleResidual(scale);
    // Sums of entries near the end of the range overflow, unless the sizes leave them room.
    return Double.isFinite(error)
        ? error
        : new StateSizes(this, sizes.map(each -> Vectors.scaled(each, -HEADROOM)), power + HEADROOM)
            .sampleResidual(scale);
  }

  private double sampleResidual(double scale) {
    Sides<Reach> reach = equation.sides().with(sizes, Reach::new);
    Reach rows = reach.left();
    Reach columns = reach.right();
    double[] probe = Vectors.probe(columns.weights.length);
    double lightest = Math.scalb(Vectors.largest(columns.weights), -400);
    double throughA = 0;
    double throughE = 0;
    for (int j = 0; j < probe.length; j++) {
      // A column with no terms at all must have a right side of zero.
      double weight = columns.weights[j] == 0 ? lightest : columns.weights[j];
      probe[j] = weight > NEGLIGIBLE ? probe[j] / weight : 0;
      throughA = Math.hypot(throughA, columns.ofA[j] * probe[j]);
      throughE = Math.hypot(throughE, columns.ofE[j] * probe[j]);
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
      double bound =
          discrete
              ? rows.ofA[i] * throughA + rows.ofE[i] * throughE
              : rows.ofA[i] * throughE + rows.ofE[i] * throughA;
      if (residual != 0 && (bound == 0 || rows.weights[i] > NEGLIGIBLE)) {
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
        Vectors.times(matrix, equation.factored() && transposed, Vectors.scaled(vector, -power));
    product = Vectors.scaled(product, -power);
    return equation.factored() ? Vectors.times(matrix, !transposed, product) : product;
  }
}
