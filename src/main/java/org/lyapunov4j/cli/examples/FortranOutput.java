package org.lyapunov4j.cli.examples;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Fortran's F8.4 and D8.2 formats. */
final class FortranOutput {
  private static final int WIDTH = 8;
  private static final int VALUES_PER_LINE = 20;

  private FortranOutput() {}

  /**
   * A value within rounding error of a tie goes toward zero, and zero has no sign: so no BLAS
   * kernel changes a digit.
   */
  static String fixed(double value) {
    return fit(
        new BigDecimal(value)
            .round(new MathContext(12))
            .setScale(4, RoundingMode.HALF_DOWN)
            .toPlainString());
  }

  /** For a value that is not negative. */
  static String scientific(double value) {
    if (value == 0) {
      return "0.00D+00";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(2, RoundingMode.HALF_EVEN));
    int exponent = rounded.precision() - rounded.scale();
    String digits =
        rounded.movePointLeft(exponent).setScale(2, RoundingMode.UNNECESSARY).toPlainString();
    return digits
        + (Math.abs(exponent) < 100 ? "D" : "")
        + String.format(Locale.ROOT, "%+03d", exponent);
  }

  /** Prints a column-major matrix of order n, or the lower triangle of its transpose. */
  static void matrix(PrintWriter out, int n, double[] values, boolean transposedTriangle) {
    for (int i = 0; i < n; i++) {
      int count = transposedTriangle ? i + 1 : n;
      for (int j = 0; j < count; j++) {
        out.print(" " + fixed(transposedTriangle ? values[j + i * n] : values[i + j * n]));
        if (j + 1 == count || (j + 1) % VALUES_PER_LINE == 0) {
          out.println();
        }
      }
    }
  }

  private static String fit(String text) {
    return text.length() > WIDTH ? "*".repeat(WIDTH) : " ".repeat(WIDTH - text.length()) + text;
  }
}
