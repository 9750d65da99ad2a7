package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Held;
import org.lyapunov4j.testing.Structured;

class SamplingTest {
  private static final StateSpace MASS =
      StateSpace.continuous(matrix("0 1; 0 0"), matrix("0; 1"), matrix("1 0"));

  @Test
  void aFreeMassMovesAsItDoesAtSchool() {
    StateSpace sampled = MASS.withD(matrix("7")).sampled(3);
    assertThat(sampled.a()).isEqualTo(matrix("1 3; 0 1"));
    assertThat(sampled.b()).isEqualTo(matrix("4.5; 3"));
    assertThat(sampled.c()).isEqualTo(MASS.c());
    assertThat(sampled.d()).isEqualTo(matrix("7"));
    assertThat(sampled.sampleTime()).isEqualTo(3);
    assertThat(Dense.gap(MASS.controllabilityGramian(3), matrix("9 4.5; 4.5 3"))).isLessThan(1e-15);
    assertThat(Dense.gap(MASS.observabilityGramian(3), matrix("3 4.5; 4.5 9"))).isLessThan(1e-15);
    assertThat(MASS.controllabilityGramian(0)).isEqualTo(matrix("0 0; 0 0"));
  }

  /** Dense, with rates from 1 to `fastest`, one growing mode, and units of up to 2^40. */
  @ParameterizedTest
  @CsvSource({"10, false", "1e4, false", "1e4, true", "1e9, false", "1e9, true", "1e13, false"})
  void stiffModelsInMixedUnitsAreRightInEveryState(double fastest, boolean withE) {
    int n = 6;
    Random random = new Random(1);
    SimpleMatrix rates = Dense.graded(n, fastest).scale(-fastest);
    rates.set(n - 1, n - 1, 1);
    rates.set(n - 2, n - 3, 3 * rates.get(n - 2, n - 2));
    rates.set(n - 3, n - 2, -rates.get(n - 3, n - 3));
    SimpleMatrix basis = Dense.orthogonal(random, n);
    SimpleMatrix units = Structured.of(n, (i, j) -> i == j ? Math.scalb(1.0, 16 * i - 40) : 0);
    SimpleMatrix back = Structured.of(n, (i, j) -> i == j ? 1 / units.get(i, i) : 0);
    SimpleMatrix left =
        back.mult(withE ? Dense.positiveDefinite(random, n, 10) : Dense.identity(n));
    Matrix a = matrix(left.mult(basis).mult(rates).mult(basis.transpose()).mult(units));
    Matrix b = matrix(left.mult(Dense.gaussian(random, n, 2)));
    Matrix c = matrix(Dense.gaussian(random, 2, n).mult(units));
    Matrix e = matrix(left.mult(units));
    StateSpace system = StateSpace.continuous(a, b, c).withE(e);
    for (double time : new double[] {0.02, 3}) {
      Held exact = Held.of(system, time);
      StateSpace sampled = system.sampled(time);
      assertThat(
              Dense.gap(
                  units.mult(Dense.of(sampled.a())).mult(back),
                  units.mult(exact.a().rounded()).mult(back)))
          .isLessThan(1e-12);
      assertThat(Dense.gap(units.mult(Dense.of(sampled.b())), units.mult(exact.b().rounded())))
          .isLessThan(1e-12);
      assertThat(
              Dense.errorInOwnUnits(
                  Dense.of(system.controllabilityGramian(time)), exact.gramian().rounded()))
          .isLessThan(1e-12);
      StateSpace dual =
          StateSpace.continuous(a.transposed(), c.transposed(), b.transposed())
              .withE(e.transposed());
      assertThat(
              Dense.errorInOwnUnits(
                  Dense.of(system.observabilityGramian(time)),
                  Held.of(dual, time).gramian().rounded()))
          .isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void aLongHorizonGivesTheGramiansOfAStableSystem(double sampleTime) {
    Random random = new Random(2);
    int n = 40;
    SimpleMatrix e = Dense.identity(n).plus(Dense.disc(random, n).scale(0.2));
    SimpleMatrix f = Dense.disc(random, n).scale(0.4).minus(Dense.identity(n).scale(0.5));
    StateSpace system =
        StateSpace.continuous(
                matrix(e.mult(f)),
                matrix(Dense.gaussian(random, n, 2)),
                matrix(Dense.gaussian(random, 3, n)))
            .withE(matrix(e))
            .withSampleTime(sampleTime);
    assertThat(Dense.gap(system.controllabilityGramian(1e6), system.controllabilityGramian()))
        .isLessThan(1e-12);
    assertThat(Dense.gap(system.observabilityGramian(1e6), system.observabilityGramian()))
        .isLessThan(1e-12);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6, 7, 21})
  void inDiscreteTimeAGramianHasATermForEachSample(int samples) {
    SimpleMatrix a = Dense.of(matrix("1.1 0.4; -0.3 0.9"));
    SimpleMatrix b = Dense.of(matrix("1; 2"));
    SimpleMatrix sum = new SimpleMatrix(2, 2);
    for (int k = 0; k < samples; k++) {
      sum = a.mult(sum).mult(a.transpose()).plus(b.mult(b.transpose()));
    }
    StateSpace system = StateSpace.discrete(matrix(a), matrix(b), MASS.c()).withSampleTime(0.1);
    assertThat(Dense.error(system.controllabilityGramian(samples / 10.0), sum)).isLessThan(1e-14);
  }

  /** The horizon takes a thousand doublings, and the Gramian has converged after twenty. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void anEndlessHorizonGivesTheGramianOfAStableSystem(double sampleTime) {
    StateSpace system =
        StateSpace.continuous(matrix("-0.5 3; 0 -0.9"), matrix("0; 1"), MASS.c())
            .withSampleTime(sampleTime);
    assertThat(Dense.gap(system.controllabilityGramian(1e300), system.controllabilityGramian()))
        .isLessThan(1e-14);
  }

  @Test
  void theStabilityMarginIsSampledWithThePoles() {
    StateSpace system =
        StateSpace.continuous(matrix("-0.009 0; 0 -0.011"), matrix("1; 1"), matrix("1 1"))
            .withStabilityMargin(0.01);
    for (double time : new double[] {1e-3, 1, 100}) {
      assertThat(system.sampled(time).unstablePart().poles())
          .singleElement()
          .satisfies(
              pole -> assertThat(pole.real()).isCloseTo(Math.exp(-0.009 * time), within(1e-15)));
    }
  }

  @Test
  void whatCannotBeDoneIsSaid() {
    for (double time : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatThrownBy(() -> MASS.sampled(time)).isInstanceOf(InvalidInputException.class);
      assertThatThrownBy(() -> MASS.observabilityGramian(time))
          .isInstanceOf(InvalidInputException.class);
    }
    assertThatThrownBy(() -> MASS.sampled(0)).hasMessageContaining("positive");
    assertThatThrownBy(() -> MASS.sampled(1).sampled(1)).hasMessageContaining("already");
    assertThatThrownBy(() -> MASS.sampled(1).controllabilityGramian(1.5))
        .hasMessageContaining("whole multiple");
    assertThatThrownBy(() -> MASS.withE(matrix("1 0; 0 0")).sampled(1))
        .isInstanceOf(SingularEquationException.class)
        .hasMessageContaining("withoutAlgebraicStates");
    StateSpace growing = StateSpace.continuous(matrix("1"), matrix("1"), matrix("1"));
    assertThatThrownBy(() -> growing.sampled(1000)).isInstanceOf(OverflowException.class);
    assertThatThrownBy(() -> growing.controllabilityGramian(400))
        .isInstanceOf(OverflowException.class);
  }
}
