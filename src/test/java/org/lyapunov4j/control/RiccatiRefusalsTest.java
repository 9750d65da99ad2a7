package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Regulated;
import org.lyapunov4j.testing.Structured;

class RiccatiRefusalsTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "an unstable lag, false, 2 0; 1 -1, 0; 1, 1 0; 0 1, 1, UNREACHABLE_MODE, 2, 0",
    "twins with one input, false, 1 0; 0 1, 1; 1, 1 0; 0 1, 1, UNREACHABLE_MODE, 1, 0",
    "a free oscillator, false, 0 3 0; -3 0 0; 1 0 -1, 0; 0; 1, 1 0 0; 0 1 0; 0 0 1, 1,"
        + " UNREACHABLE_MODE, 0, 3",
    "a pushed position, false, 0 1; 0 0, 1; 0, 1 0; 0 1, 1, UNREACHABLE_MODE, 0, 0",
    "a growing alternation, true, -2 0; 1 0.5, 0; 1, 1 0; 0 1, 1, UNREACHABLE_MODE, -2, 0",
    "a position without a weight, false, 0 1; 0 0, 0; 1, 0 0; 0 1, 1, MODE_ON_BOUNDARY, 0, 0",
    "an oscillator without one, false, 0 2; -2 0, 0; 1, 0 0; 0 0, 1, MODE_ON_BOUNDARY, 0, 2",
    "a rotation without one, true, 0 1; -1 0, 0; 1, 0 0; 0 0, 1, MODE_ON_BOUNDARY, 0, 1",
    "a sum without one, true, 1 1; 0 0.5, 0; 1, 0 0; 0 1, 1, MODE_ON_BOUNDARY, 1, 0",
    "a weight that is too negative, false, -1, 1, -5, 1, MODE_ON_BOUNDARY, 0, 2"
  })
  void theCauseIsFoundInAnyCoordinatesAndOnBothEngines(
      String name,
      boolean discrete,
      String a,
      String b,
      String q,
      String r,
      Reason reason,
      double real,
      double imaginary) {
    Regulated given = Regulated.of(discrete, a, b, q, r);
    Random random = new Random(1);
    for (int k = 0; k < Integer.getInteger("units", 24); k++) {
      Regulated mixed = k == 0 ? given : mixed(given, random, k % 2 == 0);
      Engine engine = k % 3 == 1 ? Needs.engine(Engine.REFERENCE) : Engine.FAST;
      Riccati equation = mixed.in(mixed.randomUnits(random, k % 25)).equation().using(engine);
      assertThatExceptionOfType(NoStabilizingSolutionException.class)
          .as("try %d", k)
          .isThrownBy(equation::solve)
          .withMessageContaining(reason == Reason.UNREACHABLE_MODE ? "no input" : "keeps the mode")
          .satisfies(
              thrown -> {
                assertThat(thrown.reason()).isEqualTo(reason);
                assertThat(thrown.eigenvalue().real()).isCloseTo(real, within(1e-6));
                assertThat(thrown.eigenvalue().imaginary()).isCloseTo(imaginary, within(1e-6));
              });
    }
  }

  /** In coordinates of small integers, so that the obstacle is still exactly there. */
  private static Regulated mixed(Regulated given, Random random, boolean withE) {
    int n = given.a().getNumRows();
    SimpleMatrix t =
        Structured.of(n, (i, j) -> i == j ? 1 : i < j ? random.nextInt(-2, 3) : 0)
            .mult(Structured.of(n, (i, j) -> i == j ? 1 : i > j ? random.nextInt(-2, 3) : 0));
    SimpleMatrix inverse = t.invert();
    SimpleMatrix left = withE ? t : Structured.of(n, (i, j) -> Math.rint(inverse.get(i, j)));
    return new Regulated(
        given.discrete(),
        left.mult(given.a()).mult(t),
        left.mult(given.b()),
        t.transpose().mult(given.q()).mult(t),
        given.r(),
        withE ? t.mult(t) : null,
        null);
  }

  /** Its zeros keep the pole exact however small it gets, until rounding errors hold it there. */
  @ParameterizedTest
  @CsvSource({"1, false", "2, false", "3, false", "1, true", "2, true"})
  void aChainOfIntegratorsWithoutAWeightIsRefusedBesideAnyPlant(int length, boolean discrete) {
    Random random = new Random(length);
    for (int k = 0; k < Integer.getInteger("units", 24); k++) {
      int others = 1 + k % 3;
      int n = others + length;
      Regulated plant = Regulated.random(random, discrete, n, 1 + k % 2);
      SimpleMatrix a =
          Structured.of(
              n,
              (i, j) ->
                  j >= others
                      ? (i == j && discrete) || (i == j - 1 && i >= others) ? 1 : 0
                      : i < others ? plant.a().get(i, j) : 0);
      SimpleMatrix q = Structured.of(n, (i, j) -> i == j && i < others ? 1 : 0);
      assertThatExceptionOfType(NoStabilizingSolutionException.class)
          .as("try %d", k)
          .isThrownBy(
              new Regulated(discrete, a, plant.b(), q, plant.r(), null, null).equation()::solve)
          .satisfies(thrown -> assertThat(thrown.reason()).isEqualTo(Reason.MODE_ON_BOUNDARY));
    }
  }

  @Test
  void aModeOutOfReachIsFoundAmongManyInDenseRoundedData() {
    Random random = new Random(1);
    Regulated plant = Regulated.random(random, false, 40, 8);
    plant.a().setRow(39, 0, new double[40]);
    plant.a().set(39, 39, 0.25);
    plant.b().setRow(39, 0, new double[8]);
    SimpleMatrix t = Dense.orthogonal(random, 40);
    SimpleMatrix a = t.mult(plant.a()).mult(t.transpose());
    assertThatExceptionOfType(NoStabilizingSolutionException.class)
        .isThrownBy(
            new Regulated(false, a, t.mult(plant.b()), plant.q(), plant.r(), null, null).equation()
                ::solve)
        .satisfies(thrown -> assertThat(thrown.eigenvalue().real()).isCloseTo(0.25, within(1e-9)));
  }

  @ParameterizedTest
  @CsvSource({
    "1 2, 1, 1, 1, A is 1x2",
    "1, 1; 2, 1, 1, B is 2x1",
    "1, 1, 1 0; 0 1, 1, Q is 2x2",
    "1, 1 2, 1, 1, R is 1x1",
    "1 0; 0 2, 1; 1, 1 2; 0 1, 1, symmetric",
    "1, 1 1, 1, 1 2; 0 1, symmetric",
    "NaN, 1, 1, 1, NaN",
    "1, Infinity, 1, 1, Infinity",
    "1, 1, NaN, 1, NaN",
    "1, 1, 1, -Infinity, Infinity",
    "1, 1 1, 1, 1 1; 1 1, R is singular",
    "1, 1, 1, 0, R is singular"
  })
  void badInputIsNamed(String a, String b, String q, String r, String message) {
    assertThatThrownBy(() -> Regulated.of(false, a, b, q, r).equation().solve())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aBadEOrSIsNamed() {
    Riccati equation = Regulated.of(false, "-1 0; 0 -2", "1; 1", "1 0; 0 1", "1").equation();
    assertThatThrownBy(() -> equation.withE(matrix("1"))).hasMessageContaining("E is 1x1");
    assertThatThrownBy(() -> equation.withS(matrix("1 1"))).hasMessageContaining("S is 1x2");
    assertThatThrownBy(() -> equation.withS(null)).isInstanceOf(InvalidInputException.class);
    for (String e : new String[] {"1 0; 0 0", "1 2; 2 4", "0.1 0.2; 0.3 0.6", "0 0; 0 0"}) {
      assertThatThrownBy(equation.withE(matrix(e))::solve)
          .isInstanceOf(SingularEquationException.class)
          .hasMessageContaining("E is singular");
    }
  }

  @Test
  void anEquationWithoutAGainOrWithAHugeSolutionIsRefused() {
    assertThatThrownBy(Regulated.of(true, "0.5", "1 1", "1", "0 0; 0 0").equation()::solve)
        .isInstanceOf(ConvergenceException.class)
        .hasMessageContaining("R + B'XB is singular");
    assertThatThrownBy(Regulated.of(false, "1e20", "1e-150", "1", "1").equation()::solve)
        .isInstanceOf(OverflowException.class);
  }
}
