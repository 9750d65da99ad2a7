package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.BiPredicate;
import org.ejml.simple.SimpleMatrix;

/**
 * A column-major array with a leading dimension above its rows, and NaN wherever nothing may be
 * read.
 */
final class Padded {
  final double[] data;
  final int ld;
  private final int rows;
  private double[] before;

  Padded(int rows, int columns) {
    this.rows = rows;
    this.ld = rows + 3;
    this.data = new double[ld * columns];
    Arrays.fill(data, Double.NaN);
    this.before = data.clone();
  }

  static Padded of(SimpleMatrix matrix) {
    return of(matrix, (i, j) -> true);
  }

  static Padded of(SimpleMatrix matrix, BiPredicate<Integer, Integer> referenced) {
    return new Padded(matrix.getNumRows(), matrix.getNumCols()).fill(matrix, referenced);
  }

  Padded fill(SimpleMatrix matrix, BiPredicate<Integer, Integer> referenced) {
    for (int j = 0; j < matrix.getNumCols(); j++) {
      for (int i = 0; i < matrix.getNumRows(); i++) {
        data[i + j * ld] = referenced.test(i, j) ? matrix.get(i, j) : Double.NaN;
      }
    }
    before = data.clone();
    return this;
  }

  /** The leading square, after checking that the padding is as it was. */
  SimpleMatrix square(int n) {
    SimpleMatrix matrix = new SimpleMatrix(n, n);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        matrix.set(i, j, data[i + j * ld]);
      }
      assertThat(data[rows + j * ld]).isNaN();
    }
    return matrix;
  }

  void assertUnchanged() {
    assertThat(Arrays.equals(data, before)).as("an input is unchanged").isTrue();
  }
}
