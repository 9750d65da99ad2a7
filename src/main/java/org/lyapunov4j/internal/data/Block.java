package org.lyapunov4j.internal.data;

/** The leading part of a column-major array whose extent has been checked. */
public final class Block {
  private final double[] data;
  private final int rows;
  private final int columns;
  private final int stride;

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

  /** A view of an array as one column. */
  public static Block column(double[] data) {
    return new Block(data, data.length, 1);
  }

  /** A new identity matrix. */
  public static Block identity(int n) {
    Block identity = zeros(n, n);
    for (int j = 0; j < n; j++) {
      identity.data[j + j * n] = 1;
    }
    return identity;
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

  /** The distance between columns. */
  public int stride() {
    return stride;
  }

  /** One entry. */
  public double get(int row, int column) {
    return data[row + column * stride];
  }

  /** Copies the part in, from this row and column on, and returns this block. */
  public Block put(int row, int column, Block part) {
    for (int j = 0; j < part.columns; j++) {
      System.arraycopy(part.data, j * part.stride, data, row + (column + j) * stride, part.rows);
    }
    return this;
  }

  /** The largest magnitude of any entry. */
  public double largest() {
    if (stride == rows) {
      return largestOf(0, rows * columns);
    }
    double top = 0;
    for (int j = 0; j < columns; j++) {
      top = Math.max(top, largestInColumn(j));
    }
    return top;
  }

  /** The largest magnitude in one column. */
  public double largestInColumn(int column) {
    return largestOf(column * stride, rows);
  }

  private double largestOf(int start, int count) {
    double top = 0;
    for (int k = start; k < start + count; k++) {
      // A branch that is rarely taken is faster than a maximum.
      if (!(Math.abs(data[k]) <= top)) {
        top = Math.abs(data[k]);
        if (Double.isNaN(top)) {
          break;
        }
      }
    }
    return top;
  }

  /** A new block with the same entries. */
  public Block copy() {
    return zeros(rows, columns).put(0, 0, this);
  }

  /** A new block with rows and columns exchanged. */
  public Block transposed() {
    Block result = zeros(columns, rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.data[j + i * columns] = get(i, j);
      }
    }
    return result;
  }
}
