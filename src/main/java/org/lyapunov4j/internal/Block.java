package org.lyapunov4j.internal;

/** The leading part of a column-major array whose extent has been checked. */
public final class Block {
  final double[] data;
  final int rows;
  final int columns;
  final int stride;

  /** A view of an array whose columns lie {@code stride} apart. */
  public Block(double[] data, int rows, int columns, int stride) {
    this.data = data;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  /** A view of an array without padding. */
  public Block(double[] data, int rows, int columns) {
    this(data, rows, columns, rows);
  }

  /** A new matrix of zeros. */
  public static Block zeros(int rows, int columns) {
    return new Block(new double[rows * columns], rows, columns);
  }

  /** The array itself, not a copy. */
  public double[] data() {
    return data;
  }

  /** The number of rows. */
  public int rows() {
    return rows;
  }

  /** The number of columns. */
  public int columns() {
    return columns;
  }

  /** One entry. */
  public double get(int row, int column) {
    return data[row + column * stride];
  }

  /** The largest magnitude of any entry. */
  public double largest() {
    // The bits of non-negative doubles are ordered as their values are, and compare faster.
    long top = 0;
    for (int j = 0; j < columns; j++) {
      int start = j * stride;
      for (int k = start; k < start + rows; k++) {
        top = Math.max(top, Double.doubleToRawLongBits(data[k]) & Long.MAX_VALUE);
      }
    }
    return Double.longBitsToDouble(top);
  }
}
