package org.lyapunov4j.internal.reduction;

import java.util.Optional;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.Gramians;

/** All that a kind of balanced truncation must supply: two Gramian factors, and its bound. */
public interface Balancing {
  /** For a stable system. It is asked again for each scaling or basis that is tried. */
  FactorPair factors(Gramians stable);

  /** For the truncation that keeps so many of the values. It is infinite if there is none. */
  double errorBound(double[] values, int order);

  /** An absolute error for each value, or nothing if they cannot be measured. */
  default Optional<double[]> errors(Coordinates coordinates, double[] values) {
    return Optional.empty();
  }
}
