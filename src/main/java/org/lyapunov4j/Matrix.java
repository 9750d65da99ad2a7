package org.lyapunov4j;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.StridedBuffer;
import org.lyapunov4j.internal.dense.Algebra;

/**
 * An immutable dense matrix of doubles. Arrays are copied on the way in and out. Indices start at
 * zero.
 */
public final class Matrix {
  /** The most entries that a matrix may have: the square of {@link Lyapunov#MAX_ORDER}. */
  public static final int MAX_ENTRIES = Checks.MAX_ENTRIES;

  private final Block block;

  /** Takes over a block without padding, which nobody may change afterwards. */
  Matrix(Block block) {
    this.block = block;
  }

  /**
   * Creates a matrix from its rows.
   *
   * @param rows arrays of one length
   * @return the matrix
   * @throws InvalidInputException if a row is null, the lengths differ, or there are too many
   *     entries
   */
  public static Matrix ofRows(double[][] rows) {
    Checks.present("rows", 0, rows);
    for (int i = 0; i < rows.length; i++) {
      int length = Checks.present("rows[" + i + "]", 0, rows[i]).length;
      if (length != rows[0].length) {
        throw new InvalidInputException(
            "rows",
            0,
            "is ragged: rows["
                + i
                + "] has "
                + length
                + " entries, but rows[0] has "
                + rows[0].length);
      }
    }
    Matrix matrix = zeros(rows.length, rows.length == 0 ? 0 : rows[0].length);
    double[] values = matrix.block.data();
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < matrix.columns(); j++) {
        values[i + j * rows.length] = rows[i][j];
      }
    }
    return matrix;
  }

  /**
   * Creates a matrix from its columns, laid end to end.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param values exactly {@code rows * columns} entries
   * @return the matrix
   * @throws InvalidInputException if a size is negative or too large, or does not match the array
   */
  public static Matrix ofColumnMajor(int rows, int columns, double[] values) {
    checkShape(rows, columns);
    if (Checks.present("values", 0, values).length != rows * columns) {
      throw new InvalidInputException(
          "values",
          0,
          "has "
              + values.length
              + " entries, but a "
              + rows
              + "x"
              + columns
              + " matrix has "
              + rows * columns);
    }
    return new Matrix(new Block(values.clone(), rows, columns));
  }

  /**
   * Creates a matrix from a copy of columns that lie in a heap or direct buffer.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param buffer holds the first entry at its position, which stays as it is
   * @param leadingDimension the distance from one column to the next
   * @return the matrix
   * @throws InvalidInputException if a size is negative or too large, the leading dimension is less
   *     than the rows, or the matrix would pass the buffer's limit
   */
  public static Matrix ofColumnMajor(
      int rows, int columns, DoubleBuffer buffer, int leadingDimension) {
    checkShape(rows, columns);
    return new Matrix(inBuffer(rows, columns, buffer, leadingDimension, false).copy());
  }

  private static StridedBuffer inBuffer(
      int rows, int columns, DoubleBuffer buffer, int leadingDimension, boolean written) {
    if (leadingDimension < rows) {
      throw new InvalidInputException(
          "leadingDimension", 0, "is " + leadingDimension + ", but must be at least " + rows);
    }
    StridedBuffer entries =
        new StridedBuffer(Checks.present("buffer", 0, buffer), rows, columns, leadingDimension);
    entries.requireRoom("buffer", 0, written);
    return entries;
  }

  /**
   * Creates an identity matrix.
   *
   * @param order the number of rows and columns
   * @return the matrix
   * @throws InvalidInputException if the order is negative or too large
   */
  public static Matrix identity(int order) {
    checkShape(order, order);
    return new Matrix(Block.identity(order));
  }

  /**
   * Creates a matrix of zeros.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @return the matrix
   * @throws InvalidInputException if a size is negative, or there would be too many entries
   */
  public static Matrix zeros(int rows, int columns) {
    checkShape(rows, columns);
    return new Matrix(Block.zeros(rows, columns));
  }

  /**
   * Creates a square diagonal matrix.
   *
   * @param entries those of the diagonal
   * @return the matrix
   * @throws InvalidInputException if the array is null or too long
   */
  public static Matrix diagonal(double... entries) {
    int n = Checks.present("entries", 0, entries).length;
    checkShape(n, n);
    return new Matrix(Algebra.of(n, n, (i, j) -> i == j ? entries[i] : 0));
  }

  /**
   * Joins matrices, as MATLAB's {@code [a b; c d]} does.
   *
   * @param blocks rows of blocks. Those in a row have one height, and all rows have one width.
   * @return the matrix
   * @throws InvalidInputException if a block is null or does not fit, or there would be too many
   *     entries
   */
  public static Matrix ofBlocks(Matrix[][] blocks) {
    return new Matrix(Operands.joined(blocks));
  }

  static void checkShape(int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > MAX_ENTRIES) {
      throw new InvalidInputException(
          columns < 0 ? "columns" : "rows",
          0,
          "gives the shape "
              + rows
              + "x"
              + columns
              + ", but a matrix has from 0 to "
              + MAX_ENTRIES
              + " entries");
    }
  }

  /**
   * Returns the number of rows.
   *
   * @return the count
   */
  public int rows() {
    return block.rows();
  }

  /**
   * Returns the number of columns.
   *
   * @return the count
   */
  public int columns() {
    return block.columns();
  }

  /**
   * Returns one entry.
   *
   * @param row its row, from zero
   * @param column its column, from zero
   * @return the entry
   * @throws IndexOutOfBoundsException if there is no such entry
   */
  public double get(int row, int column) {
    return block.get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /**
   * Returns the rows.
   *
   * @return a new array of new rows
   */
  public double[][] toRows() {
    double[][] rows = new double[rows()][columns()];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns(); j++) {
        rows[i][j] = block.get(i, j);
      }
    }
    return rows;
  }

  /**
   * Returns the columns, laid end to end.
   *
   * @return a new array
   */
  public double[] toColumnMajor() {
    return block.data().clone();
  }

  /**
   * Writes the columns into a heap or direct buffer. What lies between them is left alone.
   *
   * @param buffer gets the first entry at its position, which stays as it is
   * @param leadingDimension the distance from one column to the next
   * @throws InvalidInputException if the buffer is read-only or too short, or the leading dimension
   *     is less than the rows; nothing is then written
   */
  public void copyTo(DoubleBuffer buffer, int leadingDimension) {
    inBuffer(rows(), columns(), buffer, leadingDimension, true).write(block);
  }

  /**
   * Copies a part of the matrix.
   *
   * @param row the first row, from zero
   * @param column the first column
   * @param rows the number of rows
   * @param columns the number of columns
   * @return that part
   * @throws IndexOutOfBoundsException if it does not lie inside the matrix
   */
  public Matrix block(int row, int column, int rows, int columns) {
    Objects.checkFromIndexSize(row, rows, rows());
    Objects.checkFromIndexSize(column, columns, columns());
    return new Matrix(Algebra.of(rows, columns, (i, j) -> block.get(row + i, column + j)));
  }

  /**
   * Returns the transpose.
   *
   * @return a new matrix
   */
  public Matrix transposed() {
    return new Matrix(block.transposed());
  }

  /**
   * Returns the matrix with every sign changed, as for a right-hand side {@code -Q}.
   *
   * @return a new matrix
   */
  public Matrix negated() {
    return new Matrix(
        new Block(
            Arrays.stream(block.data()).map(value -> 0 - value).toArray(), rows(), columns()));
  }

  /**
   * Returns the product, by DGEMM.
   *
   * @param other a matrix with a row for each of this one's columns
   * @return a new matrix
   * @throws InvalidInputException if it is null, or the shapes do not fit
   */
  public Matrix times(Matrix other) {
    requireFit(other, Checks.present("other", 0, other).rows() == columns(), "multiply");
    checkShape(rows(), other.columns());
    return new Matrix(new DenseCall().multiply(block, other.block));
  }

  /**
   * Returns a multiple.
   *
   * @param factor the number
   * @return a new matrix
   */
  public Matrix times(double factor) {
    return new Matrix(
        new Block(
            Arrays.stream(block.data()).map(value -> factor * value).toArray(), rows(), columns()));
  }

  /**
   * Returns the sum.
   *
   * @param other a matrix of the same shape
   * @return a new matrix
   * @throws InvalidInputException if it is null, or the shapes do not fit
   */
  public Matrix plus(Matrix other) {
    return plus(1, other, "be added to");
  }

  /**
   * Returns the difference.
   *
   * @param other a matrix of the same shape
   * @return a new matrix
   * @throws InvalidInputException if it is null, or the shapes do not fit
   */
  public Matrix minus(Matrix other) {
    return plus(-1, other, "be taken from");
  }

  private Matrix plus(double weight, Matrix other, String verb) {
    requireFit(
        other,
        Checks.present("other", 0, other).rows() == rows() && other.columns() == columns(),
        verb);
    return new Matrix(Algebra.plus(block, weight, other.block));
  }

  private void requireFit(Matrix other, boolean fits, String verb) {
    if (!fits) {
      throw new InvalidInputException(
          "other",
          0,
          "is "
              + other.rows()
              + "x"
              + other.columns()
              + ", and cannot "
              + verb
              + " a "
              + rows()
              + "x"
              + columns()
              + " matrix");
    }
  }

  Block block() {
    return block;
  }

  /** Two matrices are equal if they have the same shape and the same entries, bit for bit. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix that
        && rows() == that.rows()
        && columns() == that.columns()
        && Arrays.equals(block.data(), that.block.data());
  }

  @Override
  public int hashCode() {
    return 31 * rows() + Arrays.hashCode(block.data());
  }

  /** Returns the rows of a small matrix, and only the shape of a large one. */
  @Override
  public String toString() {
    return Math.max(rows(), columns()) <= 12
        ? Arrays.deepToString(toRows())
        : rows() + "x" + columns() + " matrix";
  }
}
