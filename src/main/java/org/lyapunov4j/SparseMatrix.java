package org.lyapunov4j;

import java.util.Objects;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;

/**
 * An immutable matrix that stores only its entries that are not zero. Arrays are copied on the way
 * in, and indices start at zero. It may have 2,000,000 rows and columns, and 100,000,000 entries.
 */
public final class SparseMatrix {
  private final SparseBlock block;

  SparseMatrix(SparseBlock block) {
    this.block = block;
  }

  /**
   * Creates a matrix from a list of its entries, in any order. Entries in the same place add up, as
   * in the assembly of finite elements.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param i the row of each entry
   * @param j its column
   * @param values its value
   * @return the matrix
   * @throws InvalidInputException if an array is null, the lengths differ, an index is out of
   *     range, or a size is above its limit
   */
  public static SparseMatrix ofEntries(int rows, int columns, int[] i, int[] j, double[] values) {
    requireShape(rows, columns, values);
    return new SparseMatrix(
        SparseBlock.ofEntries(
            rows,
            columns,
            indices("i", i, values.length, rows),
            indices("j", j, values.length, columns),
            values));
  }

  /**
   * Creates a matrix from compressed columns, as MATLAB and SciPy store them. The rows in a column
   * may come in any order, and may be repeated.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param starts where each column starts in the other arrays, and then their length
   * @param i the row of each entry
   * @param values its value
   * @return the matrix
   * @throws InvalidInputException if an array is null, the lengths do not fit, the starts do not
   *     rise from zero, an index is out of range, or a size is above its limit
   */
  public static SparseMatrix ofCompressedColumns(
      int rows, int columns, int[] starts, int[] i, double[] values) {
    requireShape(rows, columns, values);
    int[] own = indices("starts", starts, columns + 1, values.length + 1);
    if (own[0] != 0
        || own[columns] != values.length
        || IntStream.range(0, columns).anyMatch(k -> own[k] > own[k + 1])) {
      throw new InvalidInputException(
          "starts", 0, "must rise from 0 to the number of values, " + values.length);
    }
    int[] j = new SparseBlock(rows, columns, own, new int[0], values).columnIndices();
    return new SparseMatrix(
        SparseBlock.ofEntries(rows, columns, indices("i", i, values.length, rows), j, values));
  }

  private static void requireShape(int rows, int columns, double[] values) {
    Checks.sparseOrder("rows", rows);
    Checks.sparseOrder("columns", columns);
    if (Checks.present("values", 0, values).length > Checks.MAX_SPARSE_ENTRIES) {
      throw new InvalidInputException(
          "values",
          0,
          "has " + values.length + " entries, but the limit is " + Checks.MAX_SPARSE_ENTRIES);
    }
  }

  private static int[] indices(String name, int[] given, int length, int end) {
    int[] copy = Checks.present(name, 0, given).clone();
    if (copy.length != length) {
      throw new InvalidInputException(
          name, 0, "has " + copy.length + " entries, but must have " + length);
    }
    for (int k = 0; k < length; k++) {
      if (copy[k] < 0 || copy[k] >= end) {
        throw new InvalidInputException(
            name,
            0,
            "has " + copy[k] + " at the position " + k + ", but must be from 0 to " + (end - 1));
      }
    }
    return copy;
  }

  /**
   * Returns the number of rows.
   *
   * @return that number
   */
  public int rows() {
    return block.rows();
  }

  /**
   * Returns the number of columns.
   *
   * @return that number
   */
  public int columns() {
    return block.columns();
  }

  /**
   * Returns one entry.
   *
   * @param row from zero
   * @param column from zero
   * @return the entry, which is zero if it is not stored
   * @throws IndexOutOfBoundsException if there is no such row or column
   */
  public double get(int row, int column) {
    return block.get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
  }

  /**
   * Multiplies by a dense matrix. With the identity, that gives this matrix as a dense one.
   *
   * @param other a matrix with a row for each column of this one
   * @return the product
   * @throws InvalidInputException if the other is null or of the wrong shape, or the product is too
   *     large
   */
  public Matrix times(Matrix other) {
    Shape.of(Checks.present("other", 0, other)).require("other", columns(), Shape.ANY);
    Matrix.checkShape(rows(), other.columns());
    return new Matrix(block.times(other.block(), false));
  }

  /**
   * Describes the size of the matrix.
   *
   * @return text such as {@code SparseMatrix[5177x5177, entries=35185]}
   */
  @Override
  public String toString() {
    return "SparseMatrix["
        + new Shape(rows(), columns())
        + ", entries="
        + block.values().length
        + "]";
  }

  SparseBlock block() {
    return block;
  }
}
