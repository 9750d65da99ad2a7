package org.lyapunov4j.complex;

import java.util.stream.IntStream;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.published.Published;

/**
 * Takes complex matrices to real ones, in which an entry {@code a + bi} is the block {@code [a -b;
 * b a]}, and back.
 */
final class RealForm {
  static final int ANY = Shape.ANY;

  private RealForm() {}

  /** Of an operand, which is checked first. */
  static Block of(String name, ComplexMatrix matrix, int rows, int columns) {
    Shape.of(Checks.present(name, 0, matrix).real()).require(name, rows, columns);
    if (4L * matrix.rows() * matrix.columns() > Checks.MAX_ENTRIES) {
      throw new InvalidInputException(
          name,
          0,
          "is "
              + Shape.of(matrix.real())
              + ", but a complex operand may have "
              + Checks.MAX_ENTRIES / 4
              + " entries");
    }
    Block real = Published.blockOf(matrix.real());
    Block imaginary = Published.blockOf(matrix.imaginary());
    Checks.finite(name, 0, real, Checks.Part.ALL);
    Checks.finite(name, 0, imaginary, Checks.Part.ALL);
    return of(real, imaginary);
  }

  static Block of(Block real, Block imaginary) {
    int height = 2 * real.rows();
    Block form = Block.zeros(height, 2 * real.columns());
    double[] entries = form.data();
    for (int j = 0; j < real.columns(); j++) {
      for (int i = 0, k = 2 * j * height; i < real.rows(); i++, k += 2) {
        entries[k] = real.get(i, j);
        entries[k + 1] = imaginary.get(i, j);
        entries[k + height] = 0 - entries[k + 1];
        entries[k + height + 1] = entries[k];
      }
    }
    return form;
  }

  static Block ofSquare(String name, ComplexMatrix matrix) {
    Shape.of(Checks.present(name, 0, matrix).real()).requireSquare(name);
    return of(name, matrix, ANY, ANY);
  }

  /** Of the Hermitian part of an operand that is Hermitian but for rounding errors. */
  static Block ofHermitian(String name, ComplexMatrix matrix, int order, String remedy) {
    Block form = of(name, matrix, order, order);
    double allowed = Checks.allowedAsymmetry(order) * form.largest();
    Block mirror = form.transposed();
    double[] entries = form.data();
    for (int k = 0; k < entries.length; k++) {
      if (Math.abs(entries[k] - mirror.data()[k]) > allowed) {
        int i = k % form.rows() / 2;
        int j = k / form.rows() / 2;
        throw new InvalidInputException(
            name,
            0,
            "is not Hermitian: "
                + Checks.position(i, j)
                + " is not "
                + (i == j ? "real" : "the conjugate of " + Checks.position(j, i))
                + " (counting from 1)"
                + remedy);
      }
      entries[k] = mean(entries[k], mirror.data()[k]);
    }
    return form;
  }

  /**
   * The real form that is nearest to a real matrix. That of a symmetric one is exactly symmetric.
   */
  static Block nearestTo(Block any) {
    return of(realPart(any), imaginaryPart(any));
  }

  /** The complex matrix of that real form. */
  static ComplexMatrix toComplex(Block any) {
    return ComplexMatrix.of(Published.of(realPart(any)), Published.of(imaginaryPart(any)));
  }

  private static Block realPart(Block any) {
    return Algebra.of(
        any.rows() / 2,
        any.columns() / 2,
        (i, j) -> mean(any.get(2 * i, 2 * j), any.get(2 * i + 1, 2 * j + 1)));
  }

  private static Block imaginaryPart(Block any) {
    return Algebra.of(
        any.rows() / 2,
        any.columns() / 2,
        (i, j) -> 0.0 + mean(any.get(2 * i + 1, 2 * j), -any.get(2 * i, 2 * j + 1)));
  }

  private static double mean(double one, double other) {
    return one == other ? one : one / 2 + other / 2;
  }

  /** The real form of i times the matrix. */
  static Block timesI(Block form) {
    return Algebra.of(
        form.rows(),
        form.columns(),
        (i, j) -> i % 2 == 0 ? -form.get(i + 1, j) : form.get(i - 1, j));
  }

  /** The complex matrix as LAPACK stores it. */
  static Block interleaved(Block form) {
    return Algebra.columns(form, IntStream.range(0, form.columns() / 2).map(j -> 2 * j).toArray());
  }

  /**
   * The real form of the complex U of {@code U* U}, from any real triangle R whose {@code R'R} is
   * the real form of that. R itself is a real form only in exact arithmetic, and only if X is
   * regular. But its even and its odd rows are each a complex triangle, and the two together are a
   * factor of 2 X.
   */
  static Block ofFactor(Block r) {
    int n = r.rows() / 2;
    Block top = Block.zeros(2 * n, n);
    Block bottom = Block.zeros(2 * n, n);
    for (int j = 0; j < n; j++) {
      for (int i = 0, k = 2 * n * j; i <= j; i++, k += 2) {
        top.data()[k] = r.get(2 * i, 2 * j);
        top.data()[k + 1] = -r.get(2 * i, 2 * j + 1);
        bottom.data()[k] = r.get(2 * i + 1, 2 * j);
        bottom.data()[k + 1] = -r.get(2 * i + 1, 2 * j + 1);
      }
    }
    Block u = new DenseCall().complexTriangle(top, bottom);
    Block real = Block.zeros(n, n);
    Block imaginary = Block.zeros(n, n);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= j; i++) {
        double factor = Math.copySign(Math.sqrt(0.5), u.get(2 * i, i));
        real.data()[i + j * n] = 0.0 + factor * u.get(2 * i, j);
        imaginary.data()[i + j * n] = i == j ? 0 : 0.0 + factor * u.get(2 * i + 1, j);
      }
    }
    return of(real, imaginary);
  }
}
