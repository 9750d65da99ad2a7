package org.lyapunov4j.internal.data;

import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;

/** The size of a matrix, which can be checked before the matrix exists. */
public record Shape(long rows, long columns) {
  /** Stands for a size that may be anything. */
  public static final int ANY = -1;

  /** That of a matrix at hand. */
  public static Shape of(Matrix matrix) {
    return new Shape(matrix.rows(), matrix.columns());
  }

  /** Rows times columns. */
  public long entries() {
    return rows * columns;
  }

  /** With rows and columns exchanged. */
  public Shape transposed() {
    return new Shape(columns, rows);
  }

  /** Either size may be {@link #ANY}. */
  public boolean fits(long wantedRows, long wantedColumns) {
    return (wantedRows == ANY || rows == wantedRows)
        && (wantedColumns == ANY || columns == wantedColumns);
  }

  /** Returns the order of a square matrix, and refuses any other. */
  public int requireSquare(String name) {
    if (rows != columns) {
      throw refusal(name, "be square");
    }
    return (int) rows;
  }

  /** Refuses a shape that does not {@linkplain #fits fit}. */
  public void require(String name, long wantedRows, long wantedColumns) {
    if (!fits(wantedRows, wantedColumns)) {
      String wanted =
          wantedRows == ANY
              ? "have " + wantedColumns + " columns"
              : wantedColumns == ANY
                  ? "have " + wantedRows + " rows"
                  : "be " + new Shape(wantedRows, wantedColumns);
      throw refusal(name, wanted + " to match the order of the equation");
    }
  }

  /** The same for the D of a system. */
  public void requireDirectTerm(long outputs, long inputs) {
    if (!fits(outputs, inputs)) {
      throw refusal(
          "D", "be " + new Shape(outputs, inputs) + " to match the outputs and the inputs");
    }
  }

  private InvalidInputException refusal(String name, String demand) {
    return new InvalidInputException(name, 0, "is " + this + ", but must " + demand);
  }

  @Override
  public String toString() {
    return rows + "x" + columns;
  }
}
