package org.lyapunov4j.cli.results;

import java.util.Arrays;
import org.lyapunov4j.Matrix;

/**
 * How far two results are apart.
 *
 * @param overall the largest difference of entries, relative to the largest entry
 * @param scaled the same with each entry taken against its own size, which no change of units
 *     alters
 */
record Difference(double overall, double scaled) {
  /** Hankel singular values further under the largest than this may be rounding errors of it. */
  private static final double LEADING = 1e-6;

  private interface Size {
    /** Zero leaves the entry out. */
    double of(int row, int column);
  }

  /**
   * Entry (i, j) has the size {@code sqrt(X_ii X_jj)}. The default engine keeps a state that no
   * input reaches at exactly zero, and such a state has no size of its own.
   */
  static Difference ofSolutions(Matrix fast, Matrix reference) {
    if (!fast.equals(fast.transposed())) {
      return ofUnsymmetric(fast, reference);
    }
    double root = Math.sqrt(largest(fast));
    double[] states = new double[fast.rows()];
    for (int j = 0; j < states.length && root > 0; j++) {
      states[j] = Math.sqrt(Math.abs(fast.get(j, j)));
      // Where X is indefinite a diagonal entry can vanish by chance.
      for (int i = 0; i < states.length; i++) {
        states[j] = Math.max(states[j], Math.abs(fast.get(i, j)) / root);
      }
    }
    return of(fast, reference, (i, j) -> states[i] * states[j]);
  }

  /** Entry (i, j) has the geometric mean of the largest entries in its row and its column. */
  private static Difference ofUnsymmetric(Matrix fast, Matrix reference) {
    double[] rows = new double[fast.rows()];
    double[] columns = new double[fast.columns()];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < rows.length; i++) {
        double root = Math.sqrt(Math.abs(fast.get(i, j)));
        rows[i] = Math.max(rows[i], root);
        columns[j] = Math.max(columns[j], root);
      }
    }
    return of(fast, reference, (i, j) -> rows[i] * columns[j]);
  }

  /** Of two columns of falling values. */
  static Difference ofValues(Matrix fast, Matrix reference) {
    return of(
        fast, reference, (i, j) -> fast.get(i, 0) > LEADING * fast.get(0, 0) ? fast.get(i, 0) : 0);
  }

  /** Of matrices whose entries have no sizes of their own. */
  static Difference ofEntries(Matrix fast, Matrix reference) {
    return of(fast, reference, (i, j) -> 0);
  }

  private static Difference of(Matrix one, Matrix other, Size size) {
    double overall = 0;
    double scaled = 0;
    for (int j = 0; j < one.columns(); j++) {
      for (int i = 0; i < one.rows(); i++) {
        double halfGap = Math.abs(one.get(i, j) / 2 - other.get(i, j) / 2);
        overall = Math.max(overall, halfGap);
        scaled = Math.max(scaled, size.of(i, j) > 0 ? 2 * (halfGap / size.of(i, j)) : 0);
      }
    }
    double largest = Math.max(Math.max(largest(one), largest(other)), Double.MIN_VALUE);
    return new Difference(2 * (overall / largest), Math.min(scaled, Double.MAX_VALUE));
  }

  private static double largest(Matrix matrix) {
    return Arrays.stream(matrix.toColumnMajor()).map(Math::abs).max().orElse(0);
  }
}
