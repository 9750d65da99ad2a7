package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;
import org.lyapunov4j.testing.Transfer;

class TruncationTest {
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void theErrorLiesBetweenItsBounds(boolean discrete, boolean generalized) {
    Random random = new Random(1);
    StateSpace system =
        draw(new Kind(discrete, generalized, false).stable(random, 14), random)
            .withSampleTime(discrete ? 0.5 : 0);
    double[] values = system.hankelSingularValues();
    for (int order : new int[] {0, 1, 5, 9}) {
      Truncation plain = system.truncated(order);
      for (Truncation truncation : List.of(plain, plain.matchingDcGain())) {
        assertThat(truncation.order()).isEqualTo(order);
        assertThat(truncation.adjustment()).isEmpty();
        assertThat(truncation.errorBound())
            .isCloseTo(2 * Arrays.stream(values).skip(order).sum(), withinPercentage(1e-6));
        assertThat(Transfer.gap(system, truncation.system()))
            .isBetween(values[order] / 2, truncation.errorBound());
        assertThat(truncation.system().sampleTime()).isEqualTo(system.sampleTime());
      }
      StateSpace matched = plain.matchingDcGain().system();
      assertThat(Dense.gap(Transfer.at(matched, 0), Transfer.at(system, 0))).isLessThan(1e-13);
      assertThat(matched.hankelSingularValues())
          .containsExactly(Arrays.copyOf(values, order), within(1e-11));
      assertIsProjection(system, plain);
      assertThat(system.truncatedWithin(plain.errorBound()).order()).isEqualTo(order);

      Truncation reference = system.using(Needs.engine(Engine.REFERENCE)).truncated(order);
      assertThat(Transfer.gap(plain.system(), reference.system())).isLessThan(1e-10);
      assertThat(Transfer.gap(matched, reference.matchingDcGain().system())).isLessThan(1e-10);
    }
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void theUnitsDoNotMatter(Kind kind) {
    Random random = new Random(2);
    StateSpace even = draw(kind.stable(random, 10), random);
    SimpleMatrix states = Dense.graded(10, kind.transposed() ? 1e16 : 1e-16);
    SimpleMatrix rows =
        Dense.graded(10, kind.generalized() ? 1e11 : kind.transposed() ? 1e-16 : 1e16);
    StateSpace uneven =
        kind.problem(
                rows.mult(Dense.of(even.a())).mult(states),
                rows.mult(Dense.of(even.e())).mult(states))
            .system(rows.mult(Dense.of(even.b())), Dense.of(even.c()).mult(states))
            .withD(even.d());
    assertThat(Transfer.gap(even.truncated(4).system(), uneven.truncated(4).system()))
        .isLessThan(1e-10);
    assertThat(
            Transfer.gap(
                even.truncated(4).matchingDcGain().system(),
                uneven.truncated(4).matchingDcGain().system()))
        .isLessThan(1e-10);
    FrequencyResponse response = uneven.frequencyResponse(0, 0.7, -3);
    assertThat(Dense.gap(Transfer.of(response, 1), Transfer.at(even, 0.7))).isLessThan(1e-13);
    assertThat(Dense.gap(Transfer.of(response, 2), Transfer.at(even, -3))).isLessThan(1e-13);
  }

  @Test
  void anOrderIsAdjustedAndSaysSo() {
    StateSpace twins =
        StateSpace.continuous(
            matrix("-1 0 0; 0 -1 0; 0 0 -5"), Matrix.identity(3), Matrix.identity(3));
    assertThat(twins.truncated(1).order()).isEqualTo(2);
    assertThat(twins.truncated(1).adjustment()).get().asString().contains("not 1", "equal Hankel");

    Random random = new Random(3);
    SimpleMatrix q = Dense.orthogonal(random, 12);
    Kind kind = new Kind(false, false, false);
    SimpleMatrix a =
        kind.stable(random, 12)
            .a()
            .elementMult(Structured.of(12, (i, j) -> i >= 4 && j < 4 ? 0 : 1));
    SimpleMatrix b = Dense.gaussian(random, 4, 2).concatRows(new SimpleMatrix(8, 2));
    StateSpace padded =
        kind.problem(q.mult(a).mult(q.transpose()), null)
            .system(q.mult(b), Dense.gaussian(random, 2, 12));
    for (Truncation minimal :
        List.of(
            padded.truncated(9), padded.truncatedWithin(0), padded.truncated(9).matchingDcGain())) {
      assertThat(minimal.order()).isEqualTo(4);
      assertThat(minimal.adjustment()).get().asString().contains("rounding errors");
      assertThat(Transfer.gap(padded, minimal.system())).isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void integratorsAndUnitRootsAreOnTheUnstableSide(boolean discrete, boolean generalized) {
    Random random = new Random(4);
    Kind kind = new Kind(discrete, generalized, false);
    List<String> others =
        discrete
            ? List.of(
                "1", "-1", "1 1; 0 1", "0.6 0.8; -0.8 0.6", "1.5 1; 0 1", "1 1 0; 0 1 1; 0 0 1")
            : List.of("0", "0.5", "0 1; 0 0", "0 2; -2 0", "0.5 1; 0 0", "0 1 0; 0 0 1; 0 0 0");
    for (int trial = 0; trial < 120; trial++) {
      SimpleMatrix other = Dense.of(matrix(others.get(trial % others.size())));
      int k = other.getNumRows();
      int n = 6 + k;
      Problem stable = kind.stable(random, n);
      SimpleMatrix a = stable.a().elementMult(Structured.of(n, (i, j) -> i < 6 ? 1 : 0));
      a.insertIntoThis(6, 6, other);
      SimpleMatrix q = trial < others.size() ? Dense.identity(n) : Dense.orthogonal(random, n);
      StateSpace system =
          draw(kind.problem(stable.e().mult(q).mult(a).mult(q.transpose()), stable.e()), random);
      double size = Transfer.norm(Transfer.at(system, 0.013));

      assertThat(system.unstablePart().a().rows()).as("trial %d", trial).isEqualTo(k);
      assertThat(Transfer.gap(system, system.stablePart(), system.unstablePart()))
          .isLessThan(1e-8 * size);
      assertThatThrownBy(system::hankelSingularValues).hasMessageContaining("stablePart()");
      Truncation truncation = system.truncated(k + 2);
      assertThat(truncation.order()).isEqualTo(k + 2);
      assertThat(Transfer.gap(system, truncation.system()))
          .isLessThan(truncation.errorBound() + 1e-8 * size);
      assertIsProjection(system, truncation);
      assertThat(system.truncated(k - 1).adjustment())
          .get()
          .asString()
          .contains("The order is " + k, "unstable part");
    }
  }

  @Test
  void anIntegratorThatNoInputReachesAndAVerySlowPole() {
    StateSpace system = StateSpace.continuous(matrix("-1 0; 0 0"), matrix("1; 0"), matrix("1 1"));
    assertThat(system.stablePart().h2Norm()).isCloseTo(0.7071067811865476, within(1e-15));
    StateSpace slow =
        StateSpace.continuous(matrix("-1e-17 0; 1e-17 -1"), matrix("1; 0"), matrix("0 1"));
    assertThat(slow.stablePart()).isSameAs(slow);
    assertThat(slow.unstablePart().frequencyResponse(1).magnitude(0)).isEqualTo(matrix("0"));
    StateSpace integrator = StateSpace.continuous(matrix("0"), matrix("2"), matrix("3"));
    assertThat(integrator.truncatedWithin(1).order()).isEqualTo(1);
    assertThat(integrator.frequencyResponse(0, 2).magnitude(0).get(0, 0)).isInfinite();
    assertThat(integrator.frequencyResponse(0, 2).magnitude(1).get(0, 0)).isEqualTo(3);
    assertThat(integrator.frequencyResponse(0, 2).phase(1).get(0, 0)).isEqualTo(-Math.PI / 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void algebraicStatesMoveIntoD(boolean discrete) {
    Random random = new Random(5);
    Kind kind = new Kind(discrete, true, false);
    for (int trial = 0; trial < 30; trial++) {
      int dynamic = trial % 10;
      SimpleMatrix e = Structured.of(9, (i, j) -> i == j && i < dynamic ? 1 : 0);
      SimpleMatrix left =
          trial < 10 ? Structured.permutation(random, 9) : Dense.orthogonal(random, 9);
      SimpleMatrix right =
          trial < 10 ? Structured.permutation(random, 9) : Dense.orthogonal(random, 9);
      SimpleMatrix a = new Kind(false, false, false).stable(random, 9).a();
      StateSpace system =
          draw(kind.problem(left.mult(a).mult(right), left.mult(e).mult(right)), random);
      SimpleMatrix units = Dense.graded(9, trial < 20 ? 1 : 1e15);
      StateSpace regular =
          kind.problem(
                  units.mult(Dense.of(system.a())).mult(units),
                  units.mult(Dense.of(system.e())).mult(units))
              .system(units.mult(Dense.of(system.b())), Dense.of(system.c()).mult(units))
              .withD(system.d())
              .withoutAlgebraicStates();
      assertThat(regular.a().rows()).isEqualTo(dynamic);
      assertThat(
              Dense.gap(Transfer.of(regular.frequencyResponse(0.7), 0), Transfer.at(system, 0.7)))
          .isLessThan(1e-10);
    }
  }

  @Test
  void aSingularEPointsTheWayAndAHigherIndexIsNamed() {
    StateSpace lag =
        StateSpace.continuous(matrix("-1 1; 1 -2"), matrix("1; 0"), matrix("1 0"))
            .withE(matrix("1 0; 0 0"));
    assertThat(lag.withoutAlgebraicStates().hankelSingularValues())
        .containsExactly(new double[] {1}, within(1e-15));
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> lag.truncated(1))
        .withMessageContaining("withoutAlgebraicStates()");
    Random random = new Random(6);
    for (int index = 2; index <= 4; index++) {
      int length = index;
      SimpleMatrix e =
          Structured.of(6, (i, j) -> (i >= length && i == j) || (j < length && j == i + 1) ? 1 : 0);
      for (SimpleMatrix q : List.of(Dense.identity(6), Dense.orthogonal(random, 6))) {
        StateSpace system =
            draw(
                new Kind(false, true, false)
                    .problem(Dense.identity(6).negative(), q.mult(e).mult(q.transpose())),
                random);
        assertThatExceptionOfType(SingularEquationException.class)
            .isThrownBy(system::withoutAlgebraicStates)
            .withMessageContaining("index " + index);
      }
    }
    assertThatThrownBy(
            StateSpace.continuous(matrix("0"), matrix("1"), matrix("1")).withE(matrix("0"))
                ::withoutAlgebraicStates)
        .hasMessageContaining("singular for every lambda");
  }

  @Test
  void matrixArithmeticAndBadArguments() {
    Matrix a = matrix("1 2 3; 4 5 6");
    assertThat(
            a.times(a.transposed()).plus(Matrix.identity(2)).minus(matrix("1 0; 2 0")).times(0.5))
        .isEqualTo(matrix("7 16; 15 39"));
    assertThat(
            Matrix.ofColumnMajor(2, 0, new double[0])
                .times(Matrix.ofColumnMajor(0, 1, new double[0])))
        .isEqualTo(matrix("0; 0"));
    StateSpace lag = StateSpace.continuous(matrix("-1"), matrix("1"), matrix("1"));
    Map<String, Runnable> calls =
        Map.of(
            "2x3, and cannot multiply", () -> a.times(a),
            "cannot be added", () -> a.plus(a.transposed()),
            "other is null", () -> a.minus(null),
            "order is -1", () -> lag.truncated(-1),
            "order is 2", () -> lag.truncated(2),
            "tolerance is NaN", () -> lag.truncatedWithin(Double.NaN),
            "tolerance is -1", () -> lag.truncatedWithin(-1),
            "frequencies has Infinity", () -> lag.frequencyResponse(Double.POSITIVE_INFINITY));
    calls.forEach(
        (message, call) ->
            assertThatExceptionOfType(InvalidInputException.class)
                .isThrownBy(call::run)
                .withMessageContaining(message));
  }

  private static void assertIsProjection(StateSpace system, Truncation truncation) {
    Matrix left = truncation.leftProjection();
    Matrix right = truncation.rightProjection();
    if (truncation.order() > 0) {
      assertThat(
              Dense.gap(left.times(system.e()).times(right), Matrix.identity(truncation.order())))
          .isLessThan(1e-9);
      assertThat(Dense.gap(left.times(system.a()).times(right), truncation.system().a()))
          .isLessThan(1e-9);
      assertThat(Dense.gap(left.times(system.b()), truncation.system().b())).isLessThan(1e-9);
    }
  }

  private static StateSpace draw(Problem problem, Random random) {
    int n = problem.order();
    return problem
        .system(Dense.gaussian(random, n, 2), Dense.gaussian(random, 3, n))
        .withD(matrix(Dense.gaussian(random, 3, 2)));
  }
}
