package org.lyapunov4j.internal.formats.common;

import java.util.Arrays;
import org.lyapunov4j.internal.data.SparseBlock;

/** Checks the indices of sparse matrices in binary files. Entries in the same place add up. */
public final class SparseColumns {
  private SparseColumns() {}

  /**
   * Column j has the entries from {@code starts[j]} up to {@code starts[j + 1]}. Rows count from 0.
   */
  public static Variable.SparseDecoder of(
      long height, double[] starts, double[] rows, double[] values) throws FormatException {
    Limits.checkSparseShape(height, starts.length - 1L);
    for (int j = 0; j < starts.length; j++) {
      boolean ordered = j == 0 ? starts[j] == 0 : starts[j] >= starts[j - 1];
      require(ordered && starts[j] <= Math.min(rows.length, values.length));
    }
    double[] columns = new double[(int) starts[starts.length - 1]];
    for (int j = 0; j + 1 < starts.length; j++) {
      Arrays.fill(columns, (int) starts[j], (int) starts[j + 1], j);
    }
    return of(height, starts.length - 1L, rows, columns, values);
  }

  /** There is an entry for each of the {@code columns}. */
  public static Variable.SparseDecoder of(
      long height, long width, double[] rows, double[] columns, double[] values)
      throws FormatException {
    Limits.checkSparseShape(height, width);
    Limits.checkSparseEntries(columns.length);
    int[] i = new int[columns.length];
    int[] j = new int[columns.length];
    for (int k = 0; k < columns.length; k++) {
      require(isIndex(rows[k], height) && isIndex(columns[k], width));
      i[k] = (int) rows[k];
      j[k] = (int) columns[k];
    }
    return () -> SparseBlock.ofEntries((int) height, (int) width, i, j, values);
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
