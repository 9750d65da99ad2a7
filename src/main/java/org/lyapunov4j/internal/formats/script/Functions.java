package org.lyapunov4j.internal.formats.script;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.FormatException;

/** The constants and functions that a script may use. */
final class Functions {
  private static final Map<String, Double> CONSTANTS =
      Map.of(
          "pi", Math.PI,
          "eps", Math.ulp(1.0),
          "Inf", Double.POSITIVE_INFINITY,
          "inf", Double.POSITIVE_INFINITY,
          "NaN", Double.NaN,
          "nan", Double.NaN);

  private static final Map<String, DoubleUnaryOperator> ELEMENTARY =
      Map.ofEntries(
          entry("sqrt", Math::sqrt),
          entry("exp", Math::exp),
          entry("log", Math::log),
          entry("log10", Math::log10),
          entry("log2", Functions::log2),
          entry("abs", Math::abs),
          entry("sign", Math::signum),
          entry("sin", Math::sin),
          entry("cos", Math::cos),
          entry("tan", Math::tan),
          entry("cot", x -> 1 / Math.tan(x)),
          entry("sec", x -> 1 / Math.cos(x)),
          entry("csc", x -> 1 / Math.sin(x)),
          entry("asin", Math::asin),
          entry("acos", Math::acos),
          entry("atan", Math::atan),
          entry("sinh", Math::sinh),
          entry("cosh", Math::cosh),
          entry("tanh", Math::tanh),
          entry("sind", Functions::sineOfDegrees),
          entry("cosd", x -> sineOfDegrees(x + 90)),
          entry("tand", x -> sineOfDegrees(x) / sineOfDegrees(x + 90)),
          entry("deg2rad", x -> x * (Math.PI / 180)),
          entry("rad2deg", x -> x * (180 / Math.PI)));

  private static final Set<String> OTHERS =
      Set.of("eye", "zeros", "ones", "diag", "atan2", "transpose", "inv");

  private final Arithmetic arithmetic;

  Functions(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
  }

  static boolean has(String name) {
    return CONSTANTS.containsKey(name) || ELEMENTARY.containsKey(name) || OTHERS.contains(name);
  }

  /** The name is one that this class {@linkplain #has has}. */
  Matrix call(Token name, List<Matrix> arguments) throws FormatException {
    Double constant = CONSTANTS.get(name.text());
    DoubleUnaryOperator elementary = ELEMENTARY.get(name.text());
    if (constant != null && arguments.isEmpty()) {
      return Arithmetic.scalar(constant);
    }
    if (elementary != null && arguments.size() == 1) {
      return arithmetic.map(name, arguments.get(0), elementary);
    }
    return switch (name.text() + "/" + arguments.size()) {
      case "eye/1", "eye/2" -> filled(name, arguments, (i, j) -> i == j ? 1 : 0);
      case "zeros/1", "zeros/2" -> filled(name, arguments, (i, j) -> 0);
      case "ones/1", "ones/2" -> filled(name, arguments, (i, j) -> 1);
      case "diag/1" -> diagonal(name, arguments.get(0), 0);
      case "diag/2" -> diagonal(name, arguments.get(0), whole(name, arguments.get(1)));
      case "atan2/2" -> arithmetic.combine(name, arguments.get(0), arguments.get(1), Math::atan2);
      case "inv/1" ->
          arithmetic.divide(
              name,
              arguments.get(0),
              filled(
                  name,
                  List.of(Arithmetic.scalar(arguments.get(0).rows())),
                  (i, j) -> i == j ? 1 : 0));
      case "transpose/1" -> arithmetic.transposed(name, arguments.get(0));
      default -> throw refusal(name);
    };
  }

  /** The size is one order, two numbers, or a row of two. */
  private Matrix filled(Token name, List<Matrix> size, Arithmetic.Entries entries)
      throws FormatException {
    Matrix first = size.get(0);
    List<Matrix> sizes =
        size.size() == 1 && Shape.of(first).fits(1, 2)
            ? List.of(Arithmetic.scalar(first.get(0, 0)), Arithmetic.scalar(first.get(0, 1)))
            : size;
    long rows = Math.max(0, whole(name, sizes.get(0)));
    long columns = Math.max(0, whole(name, sizes.get(sizes.size() - 1)));
    return arithmetic.make(name, rows, columns, entries);
  }

  /** Puts a vector on a diagonal, or takes a diagonal out of a matrix. */
  private Matrix diagonal(Token name, Matrix given, long offset) throws FormatException {
    long down = Math.max(0, -offset);
    long right = Math.max(0, offset);
    if (given.rows() == 1 || given.columns() == 1) {
      double[] vector = given.toColumnMajor();
      long order = vector.length + Math.abs(offset);
      return arithmetic.make(
          name, order, order, (i, j) -> j - i == offset ? vector[Math.min(i, j)] : 0);
    }
    long length = Math.min(given.rows() - down, given.columns() - right);
    if (length < 1) {
      throw refusal(name);
    }
    return arithmetic.make(name, length, 1, (i, j) -> given.get((int) down + i, (int) right + i));
  }

  static long whole(Token name, Matrix number) throws FormatException {
    double value = Arithmetic.isScalar(number) ? number.get(0, 0) : Double.NaN;
    if (value != Math.rint(value) || Math.abs(value) > 1e18) {
      throw refusal(name);
    }
    return (long) value;
  }

  private static FormatException refusal(Token name) {
    return name.fault(name.text() + " is not evaluated with such arguments");
  }

  /** Exact at the multiples of 90, whose zeros are part of a model's structure. */
  private static double sineOfDegrees(double angle) {
    double sine = Math.sin(Math.toRadians(angle % 360));
    return angle % 90 == 0 ? Math.rint(sine) + 0.0 : sine;
  }

  /** Exact at the powers of two. */
  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return x == Math.scalb(1.0, exponent) && Double.isFinite(x)
        ? exponent
        : Math.log(x) / Math.log(2);
  }
}
