package org.lyapunov4j.internal.systems;

import java.util.Arrays;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.internal.verification.ForwardError;

/** The Hankel singular values of a system, from the factors of its two Gramians. */
final class HankelValues {
  private HankelValues() {}

  /** The values, largest first. */
  static double[] of(ComputedSolution observability, ComputedSolution controllability) {
    return Products.singularValues(
        observability.unknown(), observability.equation().pencil().e(), controllability.unknown());
  }

  /**
   * An absolute error for each. Where the Gramians' errors cannot be measured, it is the largest
   * value.
   */
  static double[] errors(
      ComputedSolution observability, ComputedSolution controllability, double[] values) {
    int n = values.length;
    if (n == 0) {
      return values;
    }
    ForwardError left = observability.measureError();
    ForwardError right = controllability.measureError();
    if (!left.isKnown() || !right.isKnown()) {
      double[] unknown = new double[n];
      Arrays.fill(unknown, values[0]);
      return unknown;
    }
    // Each factor has a scaling of its own, and E between them takes up both.
    Block e = observability.equation().pencil().e();
    Block middle =
        PowersOfTwo.scaled(
            left.scaling().ofSolution().left(),
            e == null ? Block.identity(n) : e,
            right.scaling().ofSolution().left());
    // A large error must be known to the rounding of its Gramian, or its own error hides the small
    // values'.
    double tolerance = Math.ulp(1.0) / Math.max(left.relative(), right.relative());
    Block found =
        Products.singularValueErrors(
            left.unknown(),
            middle,
            right.unknown(),
            left.differenceTo(tolerance),
            right.differenceTo(tolerance));
    double[] errors = new double[n];
    Arrays.setAll(errors, k -> found.get(k, 0) + Math.abs(found.get(k, 1) - values[k]));
    return errors;
  }
}
