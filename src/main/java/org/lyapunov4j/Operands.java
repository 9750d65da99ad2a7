package org.lyapunov4j;

import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;

/** Checks the matrices given to the equation API. */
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
    String remedy =
        ". With such a right side it is a Sylvester equation: use the class Sylvester, or lyap"
            + " sylvester";
    return Checks.symmetric(name, 0, shaped(name, matrix, order, order).block(), remedy)
        ? matrix
        : symmetricPart(matrix);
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
}
