package org.lyapunov4j;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The eigenvalue {@code (alphaReal + i alphaImaginary) / beta}. The quotient is kept apart because
 * a singular E makes it infinite.
 *
 * @param alphaReal the real part of the numerator
 * @param alphaImaginary the imaginary part of the numerator
 * @param beta the divisor: not negative, and 1 when there is no E
 */
public record Eigenvalue(double alphaReal, double alphaImaginary, double beta) {
  /**
   * Returns the real part.
   *
   * @return {@code alphaReal / beta}
   */
  public double real() {
    return alphaReal / beta;
  }

  /**
   * Returns the imaginary part.
   *
   * @return {@code alphaImaginary / beta}, and zero for an infinite eigenvalue
   */
  public double imaginary() {
    return alphaImaginary == 0 ? 0 : alphaImaginary / beta;
  }

  /** Returns the value to six digits, such as {@code 0.3+2.0i}. */
  @Override
  public String toString() {
    String imaginary = (imaginary() > 0 ? "+" : "") + rounded(imaginary()) + "i";
    return rounded(real()) + (alphaImaginary == 0 ? "" : imaginary);
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(6)).doubleValue()
        : value;
  }
}
