package org.lyapunov4j;

import java.util.Arrays;
import java.util.stream.Stream;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Ports;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;

/** Checks the arguments of the equation API. */
final class Operands {
  /** Stands for a size that may be anything. */
  static final int ANY = Shape.ANY;

  private Operands() {}

  static Matrix square(String name, Matrix matrix) {
    Shape.of(Checks.present(name, 0, matrix)).requireSquare(name);
    return shaped(name, matrix, ANY, ANY);
  }

  static Matrix shaped(String name, Matrix matrix, int rows, int columns) {
    Shape.of(Checks.present(name, 0, matrix)).require(name, rows, columns);
    Checks.finite(name, 0, matrix.block(), Checks.Part.ALL);
    return matrix;
  }

  /** The symmetric part of a matrix that is symmetric but for rounding. */
  static Matrix symmetric(String name, Matrix matrix, int order) {
    String remedy = Advice.NOT_SYMMETRIC.inJava();
    return Checks.symmetric(name, 0, shaped(name, matrix, order, order).block(), remedy)
        ? matrix
        : symmetricPart(matrix);
  }

  /** A symmetric weight or covariance, with a row and a column for each {@code signal}. */
  static Block weight(String name, Matrix matrix, int count, String signal) {
    Shape shape = Shape.of(Checks.present(name, 0, matrix));
    if (!shape.fits(count, count)) {
      throw new InvalidInputException(
          name,
          0,
          "is "
              + shape
              + ", but must be "
              + new Shape(count, count)
              + ", with a row and a column for each "
              + signal);
    }
    Block given = shaped(name, matrix, count, count).block();
    return Checks.symmetric(name, 0, given, "") ? given : symmetricPart(matrix).block();
  }

  static Matrix symmetricPart(Matrix matrix) {
    int n = matrix.rows();
    Block from = matrix.block();
    Block part = Block.zeros(n, n);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        double entry = from.get(i, j);
        part.data()[i + j * n] = entry == from.get(j, i) ? entry : entry / 2 + from.get(j, i) / 2;
      }
    }
    return new Matrix(part);
  }

  static Block joined(Matrix[][] blocks) {
    long height = 0;
    long width = 0;
    for (int i = 0; i < Checks.present("blocks", 0, blocks).length; i++) {
      Matrix[] row = Checks.present("blocks[" + i + "]", 0, blocks[i]);
      for (int j = 0; j < row.length; j++) {
        String name = "blocks[" + i + "][" + j + "]";
        Shape.of(Checks.present(name, 0, row[j])).require(name, row[0].rows(), ANY);
      }
      long columns = Stream.of(row).mapToLong(Matrix::columns).sum();
      if (i > 0 && columns != width) {
        throw new InvalidInputException(
            "blocks[" + i + "]",
            0,
            "has " + columns + " columns in all, but blocks[0] has " + width);
      }
      width = columns;
      height += row.length == 0 ? 0 : row[0].rows();
    }
    Block all =
        Matrix.zeros(
                (int) Math.min(height, Integer.MAX_VALUE), (int) Math.min(width, Integer.MAX_VALUE))
            .block();
    int top = 0;
    for (Matrix[] row : blocks) {
      int left = 0;
      for (Matrix part : row) {
        all.put(top, left, part.block());
        left += part.columns();
      }
      top += row.length == 0 ? 0 : row[0].rows();
    }
    return all;
  }

  /** A copy of the indices of some of so many channels. */
  static int[] channels(String name, int[] indices, int count) {
    int[] copy = Checks.present(name, 0, indices).clone();
    for (int index : copy) {
      if (index < 0 || index >= count) {
        throw new InvalidInputException(
            name,
            0,
            "has the index "
                + index
                + ", but the system has "
                + count
                + " "
                + name
                + ", which count from 0");
      }
    }
    return copy;
  }

  /** That of a truncation. */
  static void requireOrder(int order, int full) {
    if (order < 0 || order > full) {
      throw new InvalidInputException(
          "order", 0, "is " + order + ", but must be from 0 to " + full);
    }
  }

  /** The size and the time domain of a system, in brackets. */
  static String describe(Block b, Block c, double sampleTime, boolean hasE) {
    return "[states="
        + b.rows()
        + ", inputs="
        + b.columns()
        + ", outputs="
        + c.rows()
        + (sampleTime > 0 ? ", sampleTime=" + sampleTime : ", continuous")
        + (hasE ? ", with E]" : "]");
  }

  /** The other system, if it can be added to the first. */
  static StateSpace matching(StateSpace first, StateSpace other) {
    Checks.present("other", 0, other);
    Ports.of(first.d(), first.sampleTime())
        .requireSame("other", Ports.of(other.d(), other.sampleTime()));
    Checks.order("other", 0, first.a().rows() + other.a().rows());
    return other;
  }

  /** The first-order form of {@code M q'' + D q' + K q = B u, y = C q}. */
  static Realization secondOrder(
      Matrix mass, Matrix damping, Matrix stiffness, Matrix b, Matrix c) {
    int n = square("M", mass).rows();
    Checks.order("M", 0, 2 * n);
    shaped("D", damping, n, n);
    shaped("K", stiffness, n, n);
    shaped("B", b, n, ANY);
    shaped("C", c, ANY, Checks.present("C", 0, c).columns() == 2 * n ? 2 * n : n);
    Block one = Block.identity(n);
    Block a =
        Block.zeros(2 * n, 2 * n)
            .put(0, n, one)
            .put(n, 0, stiffness.negated().block())
            .put(n, n, damping.negated().block());
    Block e = Block.zeros(2 * n, 2 * n).put(0, 0, one).put(n, n, mass.block());
    return new Realization(
        new Pencil(a, e, false),
        Block.zeros(2 * n, b.columns()).put(n, 0, b.block()),
        Block.zeros(c.rows(), 2 * n).put(0, 0, c.block()),
        Block.zeros(c.rows(), b.columns()));
  }

  static Realization transferFunction(double[] numerator, double[] denominator) {
    double[] top = polynomial("numerator", numerator);
    double[] bottom = polynomial("denominator", denominator);
    if (bottom.length == 0) {
      throw new InvalidInputException("denominator", 0, "is zero");
    }
    if (top.length > bottom.length) {
      throw new InvalidInputException(
          "numerator",
          0,
          "has the degree "
              + (top.length - 1)
              + ", but that of the denominator is only "
              + (bottom.length - 1));
    }
    Checks.order("denominator", 0, bottom.length - 1);
    Realization system =
        Realization.ofTransferFunction(
            Vectors.of(top.length, k -> top[k] / bottom[0]),
            Vectors.of(bottom.length, k -> bottom[k] / bottom[0]));
    if (!system.isFinite()) {
      throw new InvalidInputException(
          "denominator",
          0,
          "has the leading coefficient " + bottom[0] + ", which is too small beside the others");
    }
    return system;
  }

  /** The coefficients from the first that is not zero. */
  private static double[] polynomial(String name, double[] coefficients) {
    if (Checks.present(name, 0, coefficients).length == 0) {
      throw new InvalidInputException(name, 0, "has no coefficients");
    }
    Checks.finite(name, 0, new Block(coefficients, 1, coefficients.length), Checks.Part.ALL);
    return Arrays.stream(coefficients).dropWhile(value -> value == 0).toArray();
  }
}
