package org.lyapunov4j.internal.formats.common;

import java.util.Arrays;
import org.lyapunov4j.Matrix;

/** Makes sparse matrices of binary files dense. Entries in the same place add up. */
public final class SparseColumns {
  private SparseColumns() {}

  /**
   * Column j has the entries from {@code starts[j]} up to {@code starts[j + 1]}. Rows count from 0.
   */
  public static Matrix toMatrix(long height, double[] starts, double[] rows, double[] values)
      throws FormatException {
    Limits.checkShape(height, starts.length - 1L);
    for (int j = 0; j < starts.length; j++) {
      boolean ordered = j == 0 ? starts[j] == 0 : starts[j] >= starts[j - 1];
      require(ordered && starts[j] <= Math.min(rows.length, values.length));
    }
    double[] columns = new double[(int) starts[starts.length - 1]];
    for (int j = 0; j + 1 < starts.length; j++) {
      Arrays.fill(columns, (int) starts[j], (int) starts[j + 1], j);
    }
    return toMatrix(height, starts.length - 1L, rows, columns, values);
  }

  /** There is an entry for each of the {@code columns}. */
  public static Matrix toMatrix(
      long height, long width, double[] rows, double[] columns, double[] values)
      throws FormatException {
    Limits.checkShape(height, width);
    for (int k = 0; k < columns.length; k++) {
      require(isIndex(rows[k], height) && isIndex(columns[k], width));
    }
    double[] dense = new double[(int) (height * width)];
    for (int k = 0; k < columns.length; k++) {
      dense[(int) (rows[k] + columns[k] * height)] += values[k];
    }
    return Matrices.adopt((int) height, (int) width, dense);
  }

  private static boolean isIndex(double value, long size) {
    return value >= 0 && value < size && value == Math.rint(value);
  }

  private static void require(boolean sound) throws FormatException {
    if (!sound) {
      throw new FormatException(
          "the file is damaged: the indices of a sparse matrix do not fit its shape");
    }
  }
}
