package org.lyapunov4j.internal.spectrum;

import java.util.ArrayList;
import java.util.List;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;

/** A few points outside the stable region, spread over the rates of a system's poles. */
public final class TestPoints {

  /**
   * Five rates leave no pole more than two decades from a point, even if the poles span sixteen.
   */
  private static final int MOST_RATES = 5;

  /** A pole shows at any point whose rate is within this ratio of its own. */
  private static final double LEAST_RATIO = 4;

  /** Along no line that a pattern of poles is likely to follow. */
  private static final double DIRECTION = 1.1;

  private TestPoints() {}

  /** At least two, and the fastest first. */
  public static List<Complex> of(List<Eigenvalue> poles, Boundary boundary) {
    Complex rest = Complex.of(boundary.atRest());
    double[] rates =
        poles.stream()
            .mapToDouble(boundary::rate)
            .filter(rate -> rate > 0 && Double.isFinite(rate))
            .sorted()
            .toArray();
    int last = rates.length - 1;
    double rate = last < 0 ? 1 : rates[last];
    double ratio =
        last < 0 ? 1 : Math.max(LEAST_RATIO, Math.pow(rate / rates[0], 1.0 / (MOST_RATES - 0.5)));
    List<Complex> points = new ArrayList<>(List.of(rest.plus(Complex.polar(rate, DIRECTION))));
    for (int k = last - 1; k >= 0; k--) {
      if (rates[k] * ratio <= rate) {
        rate = rates[k];
        points.add(rest.plus(Complex.polar(rate, DIRECTION)));
      }
    }
    // A long chain of lags has rolled off at the rate of its poles, so one point lies well under
    // that.
    points.add(rest.plus(Complex.polar(rate / (LEAST_RATIO * LEAST_RATIO), DIRECTION)));
    return points;
  }
}
