package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;

@SuppressWarnings("deprecation")
class StateSpaceTest {
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void agreesWithTheDefinitions(boolean discrete, boolean generalized) {
    Random random = new Random(8);
    Problem problem = new Kind(discrete, generalized, false).stable(random, 6);
    SimpleMatrix b = Dense.gaussian(random, 6, 2);
    SimpleMatrix c = Dense.gaussian(random, 3, 6);
    SimpleMatrix p =
        Kronecker.solveFactored(
            new Kind(discrete, generalized, true).problem(problem.a(), problem.e()), b);
    SimpleMatrix q = Kronecker.solveFactored(problem, c);
    double[] hankel =
        p.mult(problem.e().transpose()).mult(q).mult(problem.e()).eig().getEigenvalues().stream()
            .map(value -> Math.sqrt(value.real))
            .sorted(Comparator.reverseOrder())
            .mapToDouble(Double::doubleValue)
            .toArray();
    Matrix a = matrix(problem.a());
    Matrix e = matrix(problem.e());
    StateSpace given =
        discrete
            ? generalized
                ? StateSpace.discrete(a, matrix(b), matrix(c), e)
                : StateSpace.discrete(a, matrix(b), matrix(c))
            : generalized
                ? StateSpace.continuous(a, matrix(b), matrix(c), e)
                : StateSpace.continuous(a, matrix(b), matrix(c));
    for (Engine engine : Engine.values()) {
      StateSpace system = given.using(Needs.engine(engine));
      assertThat(Dense.gap(Dense.of(system.controllabilityGramian()), p)).isLessThan(1e-13);
      assertThat(Dense.gap(Dense.of(system.observabilityGramian()), q)).isLessThan(1e-13);
      assertThat(system.hankelSingularValues()).containsExactly(hankel, within(1e-10));
      assertThat(system.h2Norm())
          .isCloseTo(Math.sqrt(b.transpose().mult(q).mult(b).trace()), withinPercentage(1e-11));
      assertThat(system.poles()).hasSize(6);
    }
  }

  @Test
  void firstOrderLag() {
    // 6 / (2s + 4)
    StateSpace system = StateSpace.continuous(matrix("-4"), matrix("2"), matrix("3"), matrix("2"));
    assertThat(system.hankelSingularValues()[0]).isCloseTo(0.75, within(1e-15));
    assertThat(system.h2Norm()).isCloseTo(1.5, within(1e-15));
  }

  /**
   * In each of the four companion forms, whose coefficients span up to a hundred orders of
   * magnitude.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.3, 1, 10, 100})
  void aPadeDelayOfOrder27GetsItsFactor(double delay) {
    int n = 27;
    SimpleMatrix a = new SimpleMatrix(n, n);
    SimpleMatrix b = new SimpleMatrix(n, 1);
    SimpleMatrix c = new SimpleMatrix(1, n);
    double coefficient = 1;
    for (int k = 0; k < n; k++) {
      coefficient *= (n + k + 1.0) * (n - k) / (k + 1) / delay;
      a.set(0, k, -coefficient);
      c.set(0, k, k % 2 == 0 ? 2 * coefficient : 0);
      if (k > 0) {
        a.set(k, k - 1, 1);
      }
    }
    b.set(0, 0, 1);
    SimpleMatrix reversal = new SimpleMatrix(n, n);
    for (int k = 0; k < n; k++) {
      reversal.set(k, n - 1 - k, 1);
    }
    for (SimpleMatrix order : List.of(Dense.identity(n), reversal)) {
      SimpleMatrix ordered = order.mult(a).mult(order);
      assertIsAllPass(ordered, order.mult(b), c.mult(order));
      assertIsAllPass(ordered.transpose(), c.mult(order).transpose(), order.mult(b).transpose());
    }
  }

  private static void assertIsAllPass(SimpleMatrix a, SimpleMatrix b, SimpleMatrix c) {
    StateSpace system = StateSpace.continuous(matrix(a), matrix(b), matrix(c));
    assertThat(
            new Kind(false, false, true)
                .problem(a, null)
                .factorResidual(b, Dense.of(system.controllabilityFactor().u())))
        .isLessThan(1e-14);
    assertThat(system.observabilityFactor().residual()).isLessThan(1e-14);
    double[] spectrum = Dense.of(system.controllabilityFactor().u()).svd().getSingularValues();
    assertThat(Math.pow(spectrum[spectrum.length - 1] / spectrum[0], 2))
        .as("the Gramian is numerically singular")
        .isLessThan(1e-16);
    // The delay passes all frequencies alike, so every Hankel singular value is 1.
    assertThat(system.hankelSingularValues()).containsOnly(new double[] {1}, within(1e-6));
    assertThat(system.poles()).allMatch(pole -> pole.real() < 0);
    assertThat(
            StateSpace.continuous(matrix(a), matrix(b), matrix(c), Matrix.identity(27))
                .hankelSingularValues())
        .containsOnly(new double[] {1}, within(1e-6));
  }

  @Test
  void theDirectTermCountsInTheH2Norm() {
    StateSpace lag = StateSpace.continuous(matrix("-0.6"), matrix("0.8"), matrix("3"));
    assertThat(lag.withD(matrix("0")).h2Norm()).isEqualTo(lag.h2Norm());
    assertThat(lag.withD(matrix("4")).h2Norm()).isInfinite();
    assertThat(lag.withD(matrix("4")).withSampleTime(0.1).h2Norm()).isCloseTo(5, within(1e-14));
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> lag.withD(matrix("1 2")))
        .withMessageContaining("must be 1x1");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> lag.withE(matrix("1 2")))
        .withMessageContaining("must be 1x1");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> lag.withSampleTime(Double.NaN));
  }

  @Test
  void unstableAndMisshapenSystemsAreRefused() {
    assertThatExceptionOfType(UnstableException.class)
        .isThrownBy(StateSpace.discrete(matrix("-1"), matrix("1"), matrix("1"))::h2Norm);
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> StateSpace.continuous(matrix("-1"), matrix("1"), matrix("1 2")))
        .withMessageStartingWith("C is 1x2");
  }

  @Test
  void theH2NormOfAnUnstableSystemIsRefusedInWordsOfTheNorm() {
    StateSpace growing = StateSpace.ofTransferFunction(new double[] {1}, new double[] {1, -2});
    assertThatThrownBy(growing::h2Norm)
        .isInstanceOf(UnstableException.class)
        .hasMessageContainingAll("H2 norm is not finite", "pole 2", "stablePart()");
  }
}
