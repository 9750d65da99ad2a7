package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;

/** The Hankel singular values of a system, from the factors of its two Gramians. */
public final class HankelValues {
  private static final double MILD_CANCELLATION = 1e-5;

  private HankelValues() {}

  /** The values, largest first. */
  public static double[] of(Result observability, Result controllability) {
    return Products.singularValues(
        observability.unknown(), observability.equation().pencil().e(), controllability.unknown());
  }

  /**
   * An absolute error for each. Where the Gramians' errors cannot be measured, it is the largest
   * value.
   */
  public static double[] errors(Result observability, Result controllability, double[] values) {
    int n = values.length;
    if (n == 0) {
      return values;
    }
    MeasuredError left = observability.measureError();
    MeasuredError right = controllability.measureError();
    if (!left.difference().converged() || !right.difference().converged()) {
      double[] unknown = new double[n];
      Arrays.fill(unknown, values[0]);
      return unknown;
    }
    // Each factor has units of its own, and E between them takes up both.
    Block e = observability.equation().pencil().e();
    Block middle =
        Powers.scaled(
            left.scaling().ofSolution().left(),
            e == null ? Block.identity(n) : e,
            right.scaling().ofSolution().left());
    // What a Gramian's error does to the values can be a tiny part of it, by the square of this.
    double cancellation =
        values[0] / middle.largest() / left.unknown().largest() / right.unknown().largest();
    double tolerance =
        cancellation < MILD_CANCELLATION ? Math.max(1e-3 * cancellation * cancellation, 1e-28) : 1;
    // A large error must be known to the rounding of its Gramian, or its own error hides the small
    // values'.
    tolerance = Math.min(tolerance, Math.ulp(1.0) / Math.max(left.relative(), right.relative()));
    Block found =
        Products.singularValueErrors(
            left.unknown(),
            middle,
            right.unknown(),
            left.differenceTo(tolerance).words(),
            right.differenceTo(tolerance).words());
    double[] errors = new double[n];
    Arrays.setAll(errors, k -> found.get(k, 0) + Math.abs(found.get(k, 1) - values[k]));
    return errors;
  }
}
