package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.KalmanFilter;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Systems;
import org.lyapunov4j.testing.Transfer;

/** Tustin's rule, and the Kalman filter for noises that are correlated. */
class TustinAndCorrelationTest {
  private final Random random = new Random(36);

  @ParameterizedTest
  @CsvSource({"false, 0", "true, 0", "true, 2.5"})
  void tustinsRuleWarpsTheFrequencies(boolean generalized, double matched) {
    StateSpace system = Systems.random(random, new Kind(false, generalized, false), 6, 2, 3);
    StateSpace sampled = Systems.inUnits(random, system).sampledByTustin(0.4, matched);
    double rate = matched == 0 ? 5 : matched / Math.tan(0.2 * matched);
    for (double w : new double[] {0, 1, 2.5, 7.8}) {
      assertThat(
              Dense.gap(
                  Transfer.of(sampled.frequencyResponse(w), 0),
                  Transfer.at(system, rate * Math.tan(0.2 * w))))
          .isLessThan(1e-12);
    }
    assertThat(sampled.sampleTime()).isEqualTo(0.4);
  }

  @Test
  void tustinsRuleHasItsLimits() {
    StateSpace growing = StateSpace.ofTransferFunction(new double[] {3}, new double[] {1, -2});
    StateSpace sampled = growing.sampledByTustin(0.5);
    assertThat(Stream.of(sampled.a(), sampled.b(), sampled.c(), sampled.d()).map(x -> x.get(0, 0)))
        .containsExactly(3.0, 1.0, 6.0, 1.5);
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> growing.sampledByTustin(1))
        .withMessageContaining("pole at 2.0");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> growing.sampledByTustin(0.5, 7))
        .withMessageContaining("Nyquist");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> sampled.sampledByTustin(0.5))
        .withMessageContaining("already");
  }

  /** P must be the covariance that the filter's own error has. */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void correlatedNoiseEntersTheGainButNotTheUpdate(Kind kind) {
    StateSpace system =
        Systems.random(random, kind, 4, 2, 1)
            .using(Needs.engine(kind.transposed() ? Engine.REFERENCE : Engine.FAST));
    Matrix g = Dense.matrix(Dense.gaussian(random, 4, 5));
    Matrix h = Dense.matrix(Dense.gaussian(random, 2, 5));
    Matrix v = h.times(h.transposed());
    Matrix n = g.times(h.transposed());
    KalmanFilter filter = system.kalmanFilter(g.times(g.transposed()), v, n);
    Matrix loop = system.a().minus(filter.gain().times(system.c()));
    Matrix p =
        new Kind(kind.discrete(), true, true)
            .equation(loop, system.e())
            .factor(g.minus(filter.gain().times(h)))
            .x();
    assertThat(Dense.gap(filter.covariance(), p)).isLessThan(1e-11);
    Matrix seen = p.times(system.c().transposed());
    Matrix weight = kind.discrete() ? v.plus(system.c().times(seen)) : v;
    assertThat(
            Dense.gap(
                filter.gain().times(weight),
                (kind.discrete() ? system.a() : system.e()).times(seen).plus(n)))
        .isLessThan(1e-11);
    if (kind.discrete()) {
      assertThat(Dense.gap(filter.updateGain().times(weight), seen)).isLessThan(1e-11);
    }
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> system.kalmanFilter(g.times(g.transposed()), v, n.times(9)))
        .withMessageContaining("N is larger than the variances allow");
  }
}
