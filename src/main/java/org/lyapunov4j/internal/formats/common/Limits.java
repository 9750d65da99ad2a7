package org.lyapunov4j.internal.formats.common;

import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Checks;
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
    if (!fitsDense(rows, columns)) {
      throw new FormatException(
          "the header claims a "
              + new Shape(rows, columns)
              + " matrix, but the limit is "
              + Matrix.MAX_ENTRIES
              + " entries");
    }
  }

  /** Refuses the claimed shape of a sparse matrix. */
  public static void checkSparseShape(long rows, long columns) throws FormatException {
    int limit = Checks.MAX_SPARSE_ORDER;
    if (rows < 0 || columns < 0 || (Math.max(rows, columns) > limit && !fitsDense(rows, columns))) {
      throw new FormatException(
          "the header claims a sparse "
              + new Shape(rows, columns)
              + " matrix, but the limit is "
              + Matrix.MAX_ENTRIES
              + " entries, or "
              + limit
              + " rows and columns");
    }
  }

  /** Refuses the number of its entries. */
  public static void checkSparseEntries(long entries) throws FormatException {
    if (entries > Checks.MAX_SPARSE_ENTRIES) {
      throw new FormatException(
          "the sparse matrix has "
              + entries
              + " entries, but the limit is "
              + Checks.MAX_SPARSE_ENTRIES);
    }
  }

  private static boolean fitsDense(long rows, long columns) {
    return Math.min(rows, columns) >= 0
        && Math.max(rows, columns) <= Matrix.MAX_ENTRIES
        && rows * columns <= Matrix.MAX_ENTRIES;
  }

  /** Refuses the size of unpacked data. */
  public static int checkUnpacked(long bytes) throws FormatException {
    if (bytes < 0 || bytes > MAX_BYTES) {
      throw new FormatException("the unpacked data are larger than the limit of 2 GiB");
    }
    return (int) bytes;
  }
}
