package org.lyapunov4j.internal.data;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;

/** The checks on values that both APIs make before any native call. */
public final class Checks {
  /** The largest order whose workspaces LAPACK and SLICOT can index with 32 bits, rounded down. */
  public static final int MAX_ORDER = 20_000;

  /** The most entries in one matrix. */
  public static final int MAX_ENTRIES = MAX_ORDER * MAX_ORDER;

  /** The largest order of a sparse matrix. A factor of that order has room for 200 columns. */
  public static final int MAX_SPARSE_ORDER = 2_000_000;

  /** The most entries that a sparse matrix may store. */
  public static final int MAX_SPARSE_ENTRIES = 100_000_000;

  private static final int TILE = 64;

  /** The entries of a matrix that a routine reads. */
  public enum Part {
    ALL,
    UPPER,
    LOWER,
    HESSENBERG
  }

  private Checks() {}

  /** Refuses null. */
  public static <T> T present(String name, int info, @Nullable T value) {
    if (value == null) {
      throw new InvalidInputException(name, info, "is null");
    }
    return value;
  }

  /** Refuses an order that is negative or too large. */
  public static void order(String name, int info, int n) {
    if (n < 0 || n > MAX_ORDER) {
      throw new InvalidInputException(
          name, info, "gives the order " + n + ", which is not between 0 and " + MAX_ORDER);
    }
  }

  /** The same for a sparse matrix. */
  public static void sparseOrder(String name, long n) {
    if (n < 0 || n > MAX_SPARSE_ORDER) {
      throw new InvalidInputException(
          name, 0, "gives the order " + n + ", which is not between 0 and " + MAX_SPARSE_ORDER);
    }
  }

  /** Refuses a number that is negative or not finite. */
  public static void notNegative(String name, double value) {
    if (!(value >= 0 && value <= Double.MAX_VALUE)) {
      throw new InvalidInputException(
          name, 0, "is " + value + ", but must be finite and not negative");
    }
  }

  /** Refuses NaN and infinity. */
  public static void finite(String name, int info, Block block, Part part) {
    for (int j = 0; j < block.columns(); j++) {
      int first = part == Part.LOWER ? j : 0;
      int end =
          switch (part) {
            case ALL, LOWER -> block.rows();
            case UPPER -> j + 1;
            case HESSENBERG -> Math.min(block.rows(), j + 2);
          };
      int start = j * block.stride();
      for (int i = first; i < end; i++) {
        if (!Double.isFinite(block.data()[start + i])) {
          throw new InvalidInputException(
              name,
              info,
              "has " + block.get(i, j) + " in " + position(i, j) + " (counting from 1)");
        }
      }
    }
  }

  /**
   * Refuses a finite matrix whose asymmetry is more than rounding explains, and tells whether it is
   * exactly symmetric.
   */
  public static boolean symmetric(String name, int info, Block block, String remedy) {
    double worst = 0;
    int worstRow = 0;
    int worstColumn = 0;
    int n = block.rows();
    for (int j0 = 0; j0 < n; j0 += TILE) {
      for (int i0 = 0; i0 <= j0; i0 += TILE) {
        for (int j = j0; j < Math.min(j0 + TILE, n); j++) {
          int end = Math.min(i0 + TILE, j);
          for (int i = i0; i < end; i++) {
            double gap = Math.abs(block.get(i, j) - block.get(j, i));
            if (gap > worst) {
              worst = gap;
              worstRow = i;
              worstColumn = j;
            }
          }
        }
      }
    }
    if (worst > 0 && worst > allowedAsymmetry(n) * block.largest()) {
      throw new InvalidInputException(
          name,
          info,
          "is not symmetric: "
              + position(worstRow, worstColumn)
              + " holds "
              + block.get(worstRow, worstColumn)
              + " but "
              + position(worstColumn, worstRow)
              + " holds "
              + block.get(worstColumn, worstRow)
              + " (counting from 1)"
              + remedy);
    }
    return worst == 0;
  }

  /** Products such as B Q B' round each entry by about n eps times the size of their terms. */
  public static double allowedAsymmetry(int n) {
    return 64 * Math.max(n, 16) * Math.ulp(1.0);
  }

  /** As messages name it, from indices that count from zero. */
  public static String position(int row, int column) {
    return "row " + (row + 1) + ", column " + (column + 1);
  }
}
