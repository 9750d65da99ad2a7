package org.lyapunov4j.internal.formats.common;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.published.Published;

/** Makes matrices of decoded arrays. */
public final class Matrices {
  private Matrices() {}

  /** The values are in column-major order, and nobody may change them afterwards. */
  public static Matrix adopt(int rows, int columns, double[] values) throws FormatException {
    if (values.length != (long) rows * columns) {
      throw new FormatException(
          "the file is damaged: the data do not match the shape " + new Shape(rows, columns));
    }
    return Published.of(new Block(values, rows, columns));
  }

  /** The same with imaginary parts, unless those are null. */
  public static Entries adopt(int rows, int columns, double[] real, double @Nullable [] imaginary)
      throws FormatException {
    return new Entries(
        adopt(rows, columns, real), imaginary == null ? null : adopt(rows, columns, imaginary));
  }
}
