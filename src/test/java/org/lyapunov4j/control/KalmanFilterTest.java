package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.KalmanFilter;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

class KalmanFilterTest {
  private final Random random = new Random(1);
  private final SimpleMatrix a = Dense.disc(random, 5).scale(1.3);
  private final SimpleMatrix e = Dense.identity(5).plus(Dense.disc(random, 5).scale(0.3));
  private final SimpleMatrix c = Dense.gaussian(random, 2, 5);
  private final SimpleMatrix w = Dense.positiveDefinite(random, 5, 10);
  private final SimpleMatrix v = Dense.positiveDefinite(random, 2, 10);
  private final StateSpace system =
      StateSpace.continuous(matrix(a), Matrix.identity(5), matrix(c)).withE(matrix(e));

  @ParameterizedTest
  @EnumSource(Engine.class)
  void inDiscreteTimeItIsWhereKalmansRecursionSettles(Engine engine) {
    SimpleMatrix p = Dense.identity(5);
    SimpleMatrix update = null;
    SimpleMatrix inverse = e.invert();
    for (int step = 0; step < 500; step++) {
      update = p.mult(c.transpose()).mult(v.plus(c.mult(p).mult(c.transpose())).invert());
      SimpleMatrix corrected = p.minus(update.mult(c).mult(p));
      p = inverse.mult(a.mult(corrected).mult(a.transpose()).plus(w)).mult(inverse.transpose());
      p = p.plus(p.transpose()).divide(2);
    }
    KalmanFilter filter =
        system.withSampleTime(0.1).using(Needs.engine(engine)).kalmanFilter(matrix(w), matrix(v));
    assertThat(Dense.error(filter.covariance(), p)).isLessThan(1e-11);
    assertThat(Dense.error(filter.updateGain(), update)).isLessThan(1e-11);
    assertThat(Dense.error(filter.gain(), a.mult(update))).isLessThan(1e-11);
    assertThat(filter.poles())
        .hasSize(5)
        .allMatch(pole -> Math.hypot(pole.real(), pole.imaginary()) < 1);
  }

  @Test
  void inContinuousTimeItsCovarianceIsThatOfItsErrorAndNoOtherGainHasLess() {
    KalmanFilter filter = system.kalmanFilter(matrix(w), matrix(v));
    SimpleMatrix gain = Dense.of(filter.gain());
    SimpleMatrix least = errorOf(gain);
    assertThat(Dense.error(filter.covariance(), least)).isLessThan(1e-11);
    for (int k = 0; k < 10; k++) {
      assertThat(errorOf(gain.plus(Dense.gaussian(random, 5, 2).scale(1e-4))).trace())
          .isGreaterThan(least.trace());
    }
    assertThatThrownBy(filter::updateGain).hasMessageContaining("continuous time");
  }

  private SimpleMatrix errorOf(SimpleMatrix gain) {
    SimpleMatrix noise = w.plus(gain.mult(v).mult(gain.transpose()));
    return Dense.of(
        Lyapunov.continuous(matrix(a.minus(gain.mult(c))), matrix(e))
            .transposed()
            .solve(matrix(noise.negative()))
            .x());
  }

  @ParameterizedTest
  @CsvSource({
    "-0.1 0; 0 1, 1 0; 0 1, W is no covariance, variance in row 1",
    "1 2; 2 1, 1 0; 0 1, W is no covariance, negative eigenvalue",
    "1 2e-6; 2e-6 1e-12, 1 0; 0 1, W is no covariance, negative eigenvalue",
    "1 0; 0 -1e-17, 1 0; 0 1, W is no covariance, variance in row 2",
    "1 0; 0 1, 1 0; 0 -9, V is no covariance, variance in row 2"
  })
  void aNoiseThatIsNoCovarianceIsNamed(String ofStates, String ofOutputs, String name, String why) {
    Matrix unit = Matrix.identity(2);
    StateSpace lags = StateSpace.discrete(matrix("0.5 0; 0 0.5"), unit, unit);
    assertThatThrownBy(() -> lags.kalmanFilter(matrix(ofStates), matrix(ofOutputs)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(name, why);
  }

  @Test
  void aSingularCovarianceThatWasTypedWithFewDigitsIsTaken() {
    StateSpace mass = StateSpace.discrete(matrix("1 1; 0 1"), matrix("0.5; 1"), matrix("1 0"));
    Matrix typed = mass.kalmanFilter(matrix("0.1111 0.3334; 0.3334 1"), matrix("1")).covariance();
    Matrix exact = mass.kalmanFilter(matrix("1 3; 3 9"), matrix("9")).covariance();
    assertThat(Dense.error(typed, Dense.of(exact).divide(9))).isLessThan(1e-3);
  }

  @Test
  void aRefusalSpeaksOfOutputsAndNoise() {
    StateSpace mass = StateSpace.continuous(matrix("0 1; 0 0"), matrix("0; 1"), matrix("0 1"));
    Matrix one = matrix("1");
    assertThatThrownBy(() -> mass.kalmanFilter(Matrix.identity(2), one))
        .hasMessageContaining("no output shows it");
    assertThatThrownBy(() -> StateSpace.discrete(one, one, one).kalmanFilter(matrix("0"), one))
        .hasMessageContaining("W puts no noise");
    assertThatThrownBy(() -> mass.kalmanFilter(one, one)).hasMessageContaining("W is 1x1");
    assertThatThrownBy(() -> mass.kalmanFilter(Matrix.identity(2), matrix("0")))
        .hasMessageContaining("V is singular");
  }
}
