package org.lyapunov4j.internal.verification;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Probes;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.BadUnits;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.testing.Dense;

/** The check of a solution at its limit, and at the ends of the range of doubles. */
class BackwardErrorTest {
  /** With the larger factor, the sums of the magnitudes of A's entries overflow. */
  @ParameterizedTest
  @CsvSource({"1, 1e-12, true", "1, 1e-8, false", "5e307, 1e-12, true", "5e307, 1e-8, false"})
  void aSolutionIsAcceptableUpToTheLimit(double factor, double error, boolean acceptable) {
    Pencil pencil =
        new Pencil(
            new Block(new double[] {-3 * factor, -3 * factor, 3 * factor, -3 * factor}, 2, 2),
            null,
            false);
    Equation equation =
        new Equation(
            pencil, false, new Block(new double[] {-3 * factor, 0, 0, -3 * factor}, 2, 2), false);
    Block x = new Block(new double[] {0.5, 0, 0, 0.5 + error}, 2, 2);
    assertThat(
            ComputedSolution.claimed(equation, new SchurCache(pencil, null), Engine.FAST, x)
                .isAcceptable())
        .isEqualTo(acceptable);
  }

  @Test
  void aScalingUnderWhichACouplingUnderflowsIsFoundOut() {
    StateSpace lags =
        StateSpace.continuous(
            Dense.matrix("-1 6; 0 -2"), Dense.matrix("0; 2"), Dense.matrix("1 0"));
    Matrix gramian = Probes.startingFrom(lags, BadUnits.graded(1100)).controllabilityGramian();
    assertThat(Dense.gap(gramian, Dense.matrix("12 2; 2 1"))).isLessThan(1e-14);
  }

  @Test
  void aStateThatHasDecayedToASubnormalSizeNeedsNoOtherScaling() {
    StateSpace system =
        StateSpace.continuous(
            Dense.matrix("-2 0; 0 -8"), Dense.matrix("1 0; 0 1e-310"), Dense.matrix("1 1"));
    assertThat(system.controllabilityFactor().u().get(0, 0)).isEqualTo(0.5);
    assertThat(Probes.retries(system)).isZero();
  }
}
