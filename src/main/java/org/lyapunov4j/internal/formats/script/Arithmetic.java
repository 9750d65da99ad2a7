package org.lyapunov4j.internal.formats.script;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Matrices;

/** MATLAB's operators on real matrices, within a budget for one script. */
final class Arithmetic {
  /** A few characters can ask for any size. These limits keep a script to a few seconds. */
  private static final long MOST_ENTRIES = 4096 * 4096;

  private static final long ENTRIES_IN_ALL = 6 * MOST_ENTRIES;
  private static final long MOST_PRODUCTS = 1L << 31;

  /** Gives one entry of a new matrix. */
  interface Entries {
    double at(int row, int column);
  }

  private long entries;
  private long products;

  /** The refusals name the line of {@code where}. */
  Matrix make(Token where, long rows, long columns, Entries source) throws FormatException {
    double[] values = allocate(where, rows, columns);
    for (int k = 0; k < values.length; k++) {
      values[k] = source.at(k % (int) rows, k / (int) rows);
    }
    return Matrices.adopt((int) rows, (int) columns, values);
  }

  private double[] allocate(Token where, long rows, long columns) throws FormatException {
    if (rows > MOST_ENTRIES || columns > MOST_ENTRIES || rows * columns > MOST_ENTRIES) {
      throw where.fault(
          "this makes a "
              + new Shape(rows, columns)
              + " matrix, but one that is computed may have "
              + MOST_ENTRIES
              + " entries");
    }
    if (entries + rows * columns > ENTRIES_IN_ALL) {
      throw where.fault("the script computes more than " + ENTRIES_IN_ALL + " entries");
    }
    entries += rows * columns;
    return new double[(int) (rows * columns)];
  }

  static Matrix scalar(double value) {
    return Matrix.ofColumnMajor(1, 1, new double[] {value});
  }

  static boolean isScalar(Matrix matrix) {
    return matrix.rows() == 1 && matrix.columns() == 1;
  }

  Matrix transposed(Token where, Matrix matrix) throws FormatException {
    return make(where, matrix.columns(), matrix.rows(), (i, j) -> matrix.get(j, i));
  }

  Matrix map(Token where, Matrix matrix, DoubleUnaryOperator function) throws FormatException {
    return combine(where, matrix, scalar(0), (entry, unused) -> function.applyAsDouble(entry));
  }

  Matrix apply(Token operator, Matrix left, Matrix right) throws FormatException {
    return switch (operator.text()) {
      case "+" -> combine(operator, left, right, (x, y) -> x + y);
      case "-" -> combine(operator, left, right, (x, y) -> x - y);
      case ".*" -> combine(operator, left, right, (x, y) -> x * y);
      case "./" -> combine(operator, left, right, (x, y) -> x / y);
      case ".\\" -> combine(operator, left, right, (x, y) -> y / x);
      case ".^" -> combine(operator, left, right, Math::pow);
      case "/" ->
          isScalar(right)
              ? combine(operator, left, right, (x, y) -> x / y)
              : transposed(
                  operator,
                  divide(operator, transposed(operator, right), transposed(operator, left)));
      case "\\" ->
          isScalar(left)
              ? combine(operator, left, right, (x, y) -> y / x)
              : divide(operator, left, right);
      case "*" -> times(operator, left, right);
      case "^" -> power(operator, left, right);
      default -> throw new IllegalArgumentException(operator.text());
    };
  }

  /** {@code divisor \ right} */
  Matrix divide(Token where, Matrix divisor, Matrix right) throws FormatException {
    int n = divisor.rows();
    if (divisor.columns() != n || right.rows() != n) {
      throw where.fault("a division by a matrix is evaluated only if that is square and fits");
    }
    countProducts(where, (long) n * n * (n + right.columns()));
    double[][] quotient =
        Elimination.solve(divisor.toRows(), right.toRows())
            .orElseThrow(
                () -> where.fault("this divides by a matrix that is singular or not finite"));
    return make(where, n, right.columns(), (i, j) -> quotient[i][j]);
  }

  private void countProducts(Token where, long needed) throws FormatException {
    if (products + needed > MOST_PRODUCTS) {
      throw where.fault("the products of the script take more than " + MOST_PRODUCTS + " steps");
    }
    products += needed;
  }

  /** Entry by entry. A single row or column stands for as many as the other matrix has. */
  Matrix combine(Token where, Matrix left, Matrix right, DoubleBinaryOperator function)
      throws FormatException {
    int rows = left.rows() == 1 ? right.rows() : left.rows();
    int columns = left.columns() == 1 ? right.columns() : left.columns();
    if ((right.rows() != 1 && right.rows() != rows)
        || (right.columns() != 1 && right.columns() != columns)) {
      throw mismatch(where, left, right);
    }
    double[] values = allocate(where, rows, columns);
    for (int k = 0; k < values.length; k++) {
      double x = repeated(left, k % rows, k / rows);
      double y = repeated(right, k % rows, k / rows);
      values[k] = function.applyAsDouble(x, y);
      if (Double.isNaN(values[k]) && !Double.isNaN(x) && !Double.isNaN(y)) {
        throw undefined(where);
      }
    }
    return Matrices.adopt(rows, columns, values);
  }

  private static double repeated(Matrix matrix, int row, int column) {
    return matrix.get(matrix.rows() == 1 ? 0 : row, matrix.columns() == 1 ? 0 : column);
  }

  /** Reading a file does not load the native library, so this is not {@link Matrix#times}. */
  private Matrix times(Token where, Matrix left, Matrix right) throws FormatException {
    if (isScalar(left) || isScalar(right)) {
      return combine(where, left, right, (x, y) -> x * y);
    }
    if (left.columns() != right.rows()) {
      throw mismatch(where, left, right);
    }
    int rows = left.rows();
    double[] values = allocate(where, rows, right.columns());
    countProducts(where, (long) values.length * left.columns());
    double[] factors = left.toColumnMajor();
    for (int j = 0; j < right.columns() && rows > 0; j++) {
      for (int k = 0; k < left.columns(); k++) {
        double weight = right.get(k, j);
        for (int i = 0; i < rows; i++) {
          values[i + j * rows] += factors[i + k * rows] * weight;
        }
      }
    }
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      throw undefined(where);
    }
    return Matrices.adopt(rows, right.columns(), values);
  }

  private Matrix power(Token where, Matrix base, Matrix exponent) throws FormatException {
    if (isScalar(base) && isScalar(exponent)) {
      return combine(where, base, exponent, Math::pow);
    }
    int count = isScalar(exponent) ? (int) exponent.get(0, 0) : -1;
    if (count < 0 || count != exponent.get(0, 0) || base.rows() != base.columns()) {
      throw where.fault("only whole powers of a square matrix are evaluated, and no negative ones");
    }
    Matrix result = make(where, base.rows(), base.rows(), (i, j) -> i == j ? 1 : 0);
    boolean isIdentity = true;
    for (Matrix square = base; count > 0; count >>= 1) {
      if ((count & 1) != 0) {
        result = isIdentity ? square : times(where, result, square);
        isIdentity = false;
      }
      square = count > 1 ? times(where, square, square) : square;
    }
    return result;
  }

  /** Puts blocks side by side, or those of one width below each other. {@code []} takes no room. */
  Matrix joined(Token where, List<Matrix> all, boolean below) throws FormatException {
    List<Matrix> blocks = all.stream().filter(block -> block.rows() + block.columns() > 0).toList();
    if (blocks.size() < 2) {
      return blocks.isEmpty() ? Matrix.identity(0) : blocks.get(0);
    }
    Matrix first = blocks.get(0);
    long length = 0;
    for (Matrix block : blocks) {
      if (!below && block.rows() != first.rows()) {
        throw where.fault(
            "a " + Shape.of(block) + " block stands beside a " + Shape.of(first) + " one");
      }
      length += below ? block.rows() : block.columns();
    }
    long rows = below ? length : first.rows();
    long columns = below ? first.columns() : length;
    double[] values = allocate(where, rows, columns);
    int corner = 0;
    for (Matrix block : blocks) {
      for (int k = 0; k < block.rows() * block.columns(); k++) {
        int i = k % block.rows();
        int j = k / block.rows();
        values[corner + i + j * (int) rows] = block.get(i, j);
      }
      corner += below ? block.rows() : block.rows() * block.columns();
    }
    return Matrices.adopt((int) rows, (int) columns, values);
  }

  private static FormatException undefined(Token where) {
    return where.fault("the result of " + Text.quoted(where.text()) + " is complex or undefined");
  }

  private static FormatException mismatch(Token where, Matrix left, Matrix right) {
    return where.fault(
        Text.quoted(where.text())
            + " cannot take a "
            + Shape.of(left)
            + " and a "
            + Shape.of(right)
            + " matrix");
  }
}
