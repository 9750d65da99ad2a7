package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.systems.WeightedTruncationTest.refused;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Systems;
import org.lyapunov4j.testing.Transfer;

/** Systems in series and in loops, their channels, and the matrices that they are built of. */
class LoopsTest {
  private final Random random = new Random(36);

  private static StateSpace gain(String d) {
    Matrix matrix = Dense.matrix(d);
    return StateSpace.continuous(
            Matrix.zeros(0, 0), Matrix.zeros(0, matrix.columns()), Matrix.zeros(matrix.rows(), 0))
        .withD(matrix);
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void responsesAreThoseOfTheFormulas(Kind kind) {
    StateSpace plant = Systems.random(random, kind, 5, 2, 3);
    StateSpace withD = Systems.random(random, new Kind(kind.discrete(), false, false), 3, 3, 2);
    StateSpace other = kind.transposed() ? withD.withD(Matrix.zeros(3, 2)) : withD;
    StateSpace scaled = Systems.inUnits(random, plant);
    for (double w : new double[] {0, 0.7, 3}) {
      SimpleMatrix g = Transfer.at(plant, w);
      SimpleMatrix h = Transfer.at(other, w);
      assertThat(Dense.gap(Transfer.of(scaled.then(other).frequencyResponse(w), 0), h.mult(g)))
          .isLessThan(1e-13);
      assertThat(
              Dense.gap(
                  Transfer.of(
                      scaled.feedback(Systems.inUnits(random, other)).frequencyResponse(w), 0),
                  Dense.identity(4).plus(g.mult(h)).solve(g)))
          .isLessThan(1e-12);
      assertThat(scaled.inputs(2, 0).outputs(1).frequencyResponse(w).real(0).toColumnMajor())
          .containsExactly(new double[] {g.get(1, 2), g.get(1, 0)}, within(1e-12));
    }
  }

  @Test
  void aLoopOfHighGainKeepsItsSmallDirectTerm() {
    StateSpace loop = gain("1e12").feedback(gain("0.25"));
    assertThat(loop.d().get(0, 0)).isCloseTo(1e12 / (1 + 0.25e12), within(1e-15));
    assertThat(gain("0.25").feedback(gain("1e12")).d().get(0, 0))
        .isCloseTo(0.25 / (1 + 0.25e12), withinPercentage(1e-13));
  }

  @Test
  void whatDoesNotFitIsNamed() {
    refused("algebraic loop", () -> gain("2").feedback(gain("-0.5")));
    refused("algebraic loop", () -> gain("0.1").feedback(gain("-10")));
    refused("algebraic loop", () -> gain("1 2; 0 3").feedback(gain("-1 0; 0 1")));
    refused(
        "next has 2 inputs and 1 output, but must have 1 input", () -> gain("1").then(gain("1 2")));
    refused("must have 1 input and 2 outputs", () -> gain("1 2").feedback(gain("1")));
    refused("sample time 0.1", () -> gain("1").then(gain("1").withSampleTime(0.1)));
    refused("has the index 2, but the system has 2 inputs", () -> gain("1 2").inputs(2));
  }

  @Test
  void matricesAreJoinedAndCut() {
    Matrix all =
        Matrix.ofBlocks(
            new Matrix[][] {{Matrix.diagonal(1, 2), Matrix.zeros(2, 1)}, {Dense.matrix("3 4 5")}});
    assertThat(all).isEqualTo(Dense.matrix("1 0 0; 0 2 0; 3 4 5"));
    assertThat(all.block(1, 1, 2, 1)).isEqualTo(Dense.matrix("2; 4"));
    assertThatExceptionOfType(IndexOutOfBoundsException.class)
        .isThrownBy(() -> all.block(2, 0, 2, 1));
    refused(
        "blocks[0][1] is 1x1", () -> Matrix.ofBlocks(new Matrix[][] {{all, Matrix.identity(1)}}));
    refused(
        "blocks[1] has 1 columns in all",
        () -> Matrix.ofBlocks(new Matrix[][] {{all}, {Matrix.identity(1)}}));
    refused("blocks[0][0] is null", () -> Matrix.ofBlocks(new Matrix[][] {{null}}));
  }
}
