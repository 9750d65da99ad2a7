package org.lyapunov4j.internal.reduction;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.spectrum.Parts;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * What the rounding of a split does to the Hankel values of the stable part. That part's error is
 * about as small as the rounding of any new computation on it, so it is magnified first.
 */
final class SplitErrors {

  /**
   * A large factor shows an error that is under the rounding, and a small one a large error whose
   * effect is not linear. The range between those two troubles can be narrow.
   */
  private static final double[] MAGNIFICATIONS = {0x1p16, 0x1p11, 0x1p6};

  /** The effect is known only to first order, so it is doubled. */
  private static final double SAFETY = 2;

  private SplitErrors() {}

  /** An error for each of the stable part's values. If it cannot be told, it is the value. */
  static double[] of(LinearSystem stable, Parts parts, double[] values) {
    LinearSystem fast = stable.with(Engine.FAST, 0);
    Optional<DoubleFunction<Realization>> moved = parts.stableMovedTowardsExact();
    DoubleFunction<Optional<double[]>> valuesAt =
        factor ->
            moved
                .map(path -> path.apply(factor))
                .filter(Realization::isFinite)
                .map(fast::like)
                .flatMap(SplitErrors::valuesOf);
    double[] errors =
        Arrays.stream(MAGNIFICATIONS)
            .mapToObj(factor -> valuesAt.apply(factor).map(found -> shifts(values, found, factor)))
            .flatMap(Optional::stream)
            .reduce(SplitErrors::larger)
            .or(() -> valuesAt.apply(1).map(found -> shifts(values, found, 1)))
            .orElseGet(values::clone);
    // Values past one that is only noise may have changed places with it, so they share its error.
    for (int k = 1; k < errors.length; k++) {
      errors[k] = errors[k - 1] >= values[k - 1] ? Math.max(errors[k], errors[k - 1]) : errors[k];
    }
    return errors;
  }

  private static double[] shifts(double[] values, double[] moved, double factor) {
    int n = values.length;
    double[] shifts = new double[n];
    Arrays.setAll(shifts, k -> SAFETY * Math.abs(moved[k] - values[k]) / factor);
    // Values that could have met cannot be told apart, so they share the largest shift.
    for (int first = 0, end = 1; first < n; first = end++) {
      while (end < n
          && values[end - 1] - values[end]
              <= Math.abs(moved[end - 1] - values[end - 1]) + Math.abs(moved[end] - values[end])) {
        end++;
      }
      Arrays.fill(shifts, first, end, Arrays.stream(shifts, first, end).max().orElse(0));
    }
    return shifts;
  }

  private static double[] larger(double[] one, double[] other) {
    Arrays.setAll(one, k -> Math.max(one[k], other[k]));
    return one;
  }

  private static Optional<double[]> valuesOf(LinearSystem system) {
    try {
      return Optional.of(HankelValues.of(new Gramians(system)).values());
    } catch (UnstableException | SingularEquationException | ConvergenceException refusal) {
      return Optional.empty();
    }
  }
}
