package org.lyapunov4j.internal.equilibration;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Equation;

/**
 * The size of each state in a solution: the square root of its diagonal entry of a symmetric X, and
 * otherwise that of its row or column. A solver's errors are small against the largest state, so
 * the digits of a much smaller one have to be checked.
 *
 * @param sizes entry (i, j) of X has the size {@code left_i right_j 4^power}, and the largest on
 *     each side is about one
 */
public record StateSizes(Equation equation, Block unknown, Sides<double[]> sizes, int power) {
  /** A smaller size has no reciprocal that could be multiplied by the data without overflow. */
  public static final double NEGLIGIBLE = 0x1p-900;

  /** States within this ratio of each other give entries of X that are within two digits. */
  private static final double EVEN = 8;

  /** The sizes in the X or the U that solves the equation. */
  public static StateSizes of(Equation equation, Block unknown) {
    Sides<double[]> found =
        switch (equation.kind()) {
          case LYAPUNOV -> Sides.both(ofSolution(unknown));
          case FACTOR -> Sides.both(ofFactor(unknown, equation.transposed()));
          case SYLVESTER -> ofRowsAndColumns(unknown);
        };
    Sides<Integer> powers =
        found.map(Vectors::largest).map(largest -> largest > 0 ? PowersOfTwo.exponent(largest) : 0);
    return new StateSizes(
        equation,
        unknown,
        found.with(powers, (each, own) -> Vectors.scaled(each, -own)),
        (powers.left() + powers.right()) / 2);
  }

  /**
   * The sizes with each state raised to 2^share of the largest, under whichever of two other
   * scalings that is less. Each is given by the D that takes this X there.
   */
  public StateSizes raisedTo(int share, Sides<PowersOfTwo> one, Sides<PowersOfTwo> other) {
    Sides<double[]> floors =
        sizes
            .with(one, StateSizes::largestIn)
            .with(
                sizes.with(other, StateSizes::largestIn),
                (x, y) -> Vectors.of(x.length, i -> Math.min(x[i], y[i])));
    return new StateSizes(
        equation,
        unknown,
        sizes.with(
            floors,
            (own, floor) ->
                Vectors.of(
                    own.length,
                    i -> Math.max(own[i], Math.min(1 / NEGLIGIBLE, Math.scalb(floor[i], share))))),
        power);
  }

  /** For each state, the size that would make it the largest after the change of scaling. */
  private static double[] largestIn(double[] sizes, PowersOfTwo change) {
    int top =
        IntStream.range(0, sizes.length)
            .filter(i -> sizes[i] > 0)
            .map(i -> PowersOfTwo.exponent(sizes[i]) + change.get(i))
            .max()
            .orElse(Integer.MIN_VALUE / 2);
    return Vectors.of(sizes.length, i -> Math.scalb(1.0, top - change.get(i)));
  }

  /**
   * How many times the largest of the entries' sizes exceeds the largest entry, in {@code D1 X D2}.
   * Errors that are small against those sizes can then still be large against X.
   */
  public double magnification(Sides<PowersOfTwo> d) {
    if (!equation.isSylvester() || unknown.largest() == 0) {
      return 1;
    }
    Sides<Double> tops =
        sizes.with(
            d,
            (each, powers) ->
                PowersOfTwo.largestOfScaled(
                    powers, new Block(each, each.length, 1), PowersOfTwo.all(1, 0)));
    return Math.scalb(tops.left() * tops.right(), 2 * power)
        / PowersOfTwo.largestOfScaled(d.left(), unknown, d.right());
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

  /** The power of two of the largest entry of X. */
  public int solutionPower() {
    return 2 * power;
  }

  /** Whether the states are of about one size, apart from those that are exactly zero. */
  public boolean areEven() {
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
  public boolean haveEvenInputs() {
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
  public Sides<PowersOfTwo> powers() {
    return sizes.map(
        each -> PowersOfTwo.of(each.length, i -> each[i] > 0 ? PowersOfTwo.exponent(each[i]) : 0));
  }
}
