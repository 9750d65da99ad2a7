package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.DoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Precise;
import org.lyapunov4j.testing.Regulated;

/**
 * The search for the best level in H-infinity design, which takes a refusal for "too low". Any
 * other exception ends the test. {@code -Dplants=300} gives the number of plants for a long run.
 */
class BisectionTest {
  private static final int PLANTS = Integer.getInteger("plants", 6);
  private static final double WIDTH = 1e-8;

  /** Without a control input, the best level is the H-infinity norm. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theBoundedRealLemmaGivesThePeakGain(boolean discrete) {
    for (int seed = 0; seed < PLANTS; seed++) {
      Random random = new Random(seed);
      int n = 2 + 3 * (seed % 6);
      var plant = new Kind(discrete, false, false).stable(random, n);
      SimpleMatrix b = Dense.gaussian(random, n, 1);
      SimpleMatrix c = Dense.gaussian(random, 1, n);
      DoubleFunction<Regulated> atLevel =
          level ->
              new Regulated(
                  discrete,
                  plant.a(),
                  b,
                  c.transpose().mult(c),
                  SimpleMatrix.diag(-level * level),
                  null,
                  null);
      double peak = plant.system(b, c).hInfinityNorm();
      assertThat(bisect(atLevel, 0.99 * peak, 3 * peak, random))
          .isCloseTo(peak, withinPercentage(300 * WIDTH));
    }
  }

  /** Here the best level is as a rule where X passes through infinity. */
  @Test
  void stateFeedbackGetsItsBestLevel() {
    for (int seed = 0; seed < PLANTS; seed++) {
      Random random = new Random(seed);
      int n = 2 + seed % 7;
      SimpleMatrix a = Dense.disc(random, n);
      SimpleMatrix b = Dense.gaussian(random, n, 2);
      DoubleFunction<Regulated> atLevel =
          level ->
              new Regulated(
                  false, a, b, Dense.identity(n), SimpleMatrix.diag(-level * level, 1), null, null);
      double best = bisect(atLevel, 1e-2, 1e6, random);
      Regulated above = atLevel.apply(best);
      assertThat(Dense.error(above.equation().solve().x(), above.byDoubling().x().rounded()))
          .isLessThan(1e-14);
      assertThat(isDefinite(above.byDoubling().x())).isTrue();
      Regulated.Exact below = atLevel.apply(best * (1 - 2 * WIDTH)).byDoubling();
      assertThat(below == null || !isDefinite(below.x())).as("plant %d", seed).isTrue();
    }
  }

  /** The lowest level that was found feasible. Each equation is posed in other units. */
  private static double bisect(
      DoubleFunction<Regulated> atLevel, double low, double high, Random random) {
    while (high > low * (1 + WIDTH)) {
      double level = Math.sqrt(low * high);
      Regulated posed = atLevel.apply(level);
      if (isFeasible(posed, posed.randomUnits(random, 15))) {
        high = level;
      } else {
        low = level;
      }
    }
    return high;
  }

  private static boolean isFeasible(Regulated posed, Regulated.Units units) {
    try {
      SimpleMatrix x = Dense.of(posed.in(units).equation().solve().x());
      SimpleMatrix back = units.rows().mult(x).mult(units.rows());
      double allowance = 1e-13 * back.elementMaxAbs();
      return isDefinite(Precise.of(back).plus(allowance, Precise.identity(x.getNumRows())));
    } catch (NoStabilizingSolutionException refusal) {
      assertThat(refusal.reason()).isEqualTo(Reason.MODE_ON_BOUNDARY);
      return false;
    }
  }

  /** By the signs of the pivots. */
  private static boolean isDefinite(Precise x) {
    if (x.rows() == 0 || x.get(0, 0).signum() <= 0) {
      return x.rows() == 0;
    }
    return isDefinite(
        Precise.of(
            x.rows() - 1,
            x.rows() - 1,
            (i, j) ->
                x.get(i + 1, j + 1)
                    .subtract(
                        x.get(i + 1, 0)
                            .multiply(x.get(0, j + 1))
                            .divide(x.get(0, 0), Precise.DIGITS))));
  }
}
