package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Transfer;

/** Sums and differences of systems, and systems from transfer functions. */
class ConnectionsTest {
  private static final double[] ONE = {1};
  private static final StateSpace LAG = StateSpace.ofTransferFunction(ONE, new double[] {1, 0.5});

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void theResponsesAddUp(Kind kind) {
    Random random = new Random(1);
    StateSpace one = draw(kind, 5, random);
    StateSpace other = draw(new Kind(kind.discrete(), kind.transposed(), false), 3, random);
    assertThat(Transfer.gap(one.plus(other), one, other)).isLessThan(1e-13);
    assertThat(Transfer.gap(one, one.minus(other), other)).isLessThan(1e-13);
  }

  private static StateSpace draw(Kind kind, int n, Random random) {
    return kind.stable(random, n)
        .system(Dense.gaussian(random, n, 2), Dense.gaussian(random, 3, n))
        .withD(matrix(Dense.gaussian(random, 3, 2)))
        .withSampleTime(kind.discrete() ? 0.25 : 0);
  }

  @Test
  void aSumKeepsTheLargerMargin() {
    assertThat(LAG.plus(LAG.withStabilityMargin(1)).hInfinityNorm()).isInfinite();
  }

  @Test
  void systemsThatDoNotMatchAreRefused() {
    assertRefused(() -> LAG.plus(null), "other");
    assertRefused(
        () -> LAG.minus(StateSpace.continuous(LAG.a(), matrix("1 2"), LAG.c())),
        "has 2 inputs and 1 output, but the first system has 1 input and 1 output");
    assertRefused(
        () -> LAG.plus(LAG.withSampleTime(0.1)),
        "is in discrete time with the sample time 0.1, but the first system is in continuous time");
    assertRefused(
        () -> LAG.withSampleTime(0.2).minus(LAG.withSampleTime(0.1)), "the sample time 0.2");
  }

  @Test
  void aTransferFunctionHasItsValues() {
    // At s = 2i this is (-7 + 6i) / (-10 + 2i).
    FrequencyResponse response =
        StateSpace.ofTransferFunction(new double[] {0, 0, 2, 3, 1}, new double[] {0, 4, 1, 6})
            .frequencyResponse(2);
    assertThat(response.real(0).get(0, 0)).isCloseTo(82.0 / 104, within(1e-15));
    assertThat(response.imaginary(0).get(0, 0)).isCloseTo(-46.0 / 104, within(1e-15));
    assertThat(LAG.withSampleTime(1).frequencyResponse(0).real(0).get(0, 0))
        .isCloseTo(1 / 1.5, within(1e-15));
  }

  @Test
  void badPolynomialsAreRefused() {
    assertRefused(() -> StateSpace.ofTransferFunction(null, ONE), "numerator");
    assertRefused(
        () -> StateSpace.ofTransferFunction(ONE, new double[0]), "denominator has no coefficients");
    assertRefused(() -> StateSpace.ofTransferFunction(ONE, new double[2]), "denominator is zero");
    assertRefused(() -> StateSpace.ofTransferFunction(new double[] {Double.NaN}, ONE), "NaN");
    assertRefused(
        () -> StateSpace.ofTransferFunction(new double[] {1, 0}, ONE),
        "has the degree 1, but that of the denominator is only 0");
    assertRefused(
        () -> StateSpace.ofTransferFunction(ONE, new double[] {1e-300, 1e300}), "too small");
  }

  private static void assertRefused(ThrowingCallable call, String cause) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(call)
        .withMessageContaining(cause);
  }
}
