package org.lyapunov4j.internal.formats.common;

import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;

/** The sizes above which a file is refused, before anything that large is allocated. */
public final class Limits {
  /** Of a file, packed or unpacked. */
  public static final int MAX_BYTES = Integer.MAX_VALUE - 8;

  /** Deflate cannot pack data more tightly than this. */
  public static final int BEST_COMPRESSION = 1032;

  private Limits() {}

  /** Refuses a claimed shape. */
  public static void checkShape(long rows, long columns) throws FormatException {
    long limit = Matrix.MAX_ENTRIES;
    if (rows < 0 || columns < 0 || rows > limit || columns > limit || rows * columns > limit) {
      throw new FormatException(
          "the header claims a "
              + new Shape(rows, columns)
              + " matrix, but the limit is "
              + limit
              + " entries");
    }
  }

  /** Refuses the size of unpacked data. */
  public static int checkUnpacked(long bytes) throws FormatException {
    if (bytes < 0 || bytes > MAX_BYTES) {
      throw new FormatException("the unpacked data are larger than the limit of 2 GiB");
    }
    return (int) bytes;
  }
}
