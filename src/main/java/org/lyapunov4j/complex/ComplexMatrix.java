package org.lyapunov4j.complex;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.published.Published;

/** An immutable dense complex matrix. */
public final class ComplexMatrix {
  private final Matrix real;
  private final Matrix imaginary;

  private ComplexMatrix(Matrix real, Matrix imaginary) {
    this.real = real;
    this.imaginary = imaginary;
  }

  /**
   * Creates a matrix from its two parts.
   *
   * @param real the real part
   * @param imaginary the imaginary part
   * @return the matrix
   * @throws InvalidInputException if a part is null, or their shapes differ
   */
  public static ComplexMatrix of(Matrix real, Matrix imaginary) {
    Checks.present("real", 0, real);
    Shape.of(Checks.present("imaginary", 0, imaginary))
        .require("imaginary", real.rows(), real.columns());
    return new ComplexMatrix(real, imaginary);
  }

  /**
   * Creates a matrix whose imaginary part is zero.
   *
   * @param real the real part
   * @return the matrix
   * @throws InvalidInputException if it is null
   */
  public static ComplexMatrix of(Matrix real) {
    return of(
        Checks.present("real", 0, real), Published.of(Block.zeros(real.rows(), real.columns())));
  }

  /**
   * Copies a matrix that is stored as in Fortran and LAPACK.
   *
   * @param rows the number of rows
   * @param columns the number of columns
   * @param values the entries in column-major order, each as a real and then an imaginary part
   * @return the matrix
   * @throws InvalidInputException if the array is null, or its length does not fit the shape
   */
  public static ComplexMatrix ofInterleaved(int rows, int columns, double[] values) {
    if (Checks.present("values", 0, values).length != 2L * rows * columns) {
      throw new InvalidInputException(
          "values",
          0,
          "has "
              + values.length
              + " numbers, but must have two for each entry of a "
              + new Shape(rows, columns)
              + " matrix");
    }
    IntFunction<Matrix> part =
        first ->
            Matrix.ofColumnMajor(
                rows, columns, Vectors.of(values.length / 2, k -> values[2 * k + first]));
    return of(part.apply(0), part.apply(1));
  }

  /**
   * Returns the real part.
   *
   * @return that part
   */
  public Matrix real() {
    return real;
  }

  /**
   * Returns the imaginary part.
   *
   * @return that part
   */
  public Matrix imaginary() {
    return imaginary;
  }

  /**
   * Returns the number of rows.
   *
   * @return that number
   */
  public int rows() {
    return real.rows();
  }

  /**
   * Returns the number of columns.
   *
   * @return that number
   */
  public int columns() {
    return real.columns();
  }

  /**
   * Returns the adjoint.
   *
   * @return the conjugate transpose
   */
  public ComplexMatrix adjoint() {
    return of(real.transposed(), imaginary.transposed().negated());
  }

  /**
   * Changes the sign of every entry.
   *
   * @return the negative
   */
  public ComplexMatrix negated() {
    return of(real.negated(), imaginary.negated());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ComplexMatrix matrix
        && real.equals(matrix.real)
        && imaginary.equals(matrix.imaginary);
  }

  @Override
  public int hashCode() {
    return 31 * real.hashCode() + imaginary.hashCode();
  }

  @Override
  public String toString() {
    return real + " + i " + imaginary;
  }
}
