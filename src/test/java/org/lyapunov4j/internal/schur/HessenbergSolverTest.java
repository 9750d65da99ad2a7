package org.lyapunov4j.internal.schur;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.lyapunov4j.testing.Dense.block;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Optional;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Structured;
import org.lyapunov4j.testing.TwoSided;
import org.lyapunov4j.testing.TwoSided.Variant;

/** Sylvester equations with one small side. */
class HessenbergSolverTest {
  private final Random random = new Random(22);

  /** The Hessenberg reduction works by panels above order 600. */
  @ParameterizedTest
  @EnumSource(names = {"CONTINUOUS", "DISCRETE"})
  void findsAKnownSolutionWithNoHelpFromTheLaterStages(Variant variant) {
    for (int[] orders : new int[][] {{64, 1}, {64, 4}, {2, 65}, {7, 130}, {384, 24}, {610, 3}}) {
      TwoSided problem = variant.random(random, orders[0], orders[1]);
      SimpleMatrix known = Dense.gaussian(random, orders[0], orders[1]);
      Block x = Block.zeros(orders[0], orders[1]);
      assertThat(shortcut(problem).orElseThrow().solve(block(problem.apply(known)), x)).isPresent();
      assertThat(Dense.error(Matrix.ofColumnMajor(orders[0], orders[1], x.data()), known))
          .isLessThan(1e-13);
    }
  }

  @Test
  void exchangesColumnsWhereTheShiftedDiagonalIsZero() {
    SimpleMatrix ring = Structured.of(64, (i, j) -> i == (j + 1) % 64 ? 3 : i == j ? 1 : 0);
    TwoSided problem = Variant.CONTINUOUS.of(ring, Dense.of(matrix("-1")));
    SimpleMatrix known = Dense.gaussian(random, 64, 1);
    Block x = Block.zeros(64, 1);
    assertThat(shortcut(problem).orElseThrow().solve(block(problem.apply(known)), x)).isPresent();
    assertThat(Dense.error(Matrix.ofColumnMajor(64, 1, x.data()), known)).isLessThan(1e-15);
  }

  @Test
  void leavesASingularEquationToTheEigenvalues() {
    SimpleMatrix g = Structured.shortened(Dense.gaussian(random, 80, 80));
    // Every row sums to 2, so that is an eigenvalue.
    SimpleMatrix sums = g.mult(SimpleMatrix.ones(80, 1));
    SimpleMatrix a = Structured.of(80, (i, j) -> g.get(i, j) + (i == j ? 2 - sums.get(i) : 0));
    TwoSided problem = Variant.CONTINUOUS.of(a, Dense.of(matrix("-2 1; 0 5")));
    assertThat(shortcut(problem)).isEmpty();
    Matrix consistent = matrix(problem.apply(Dense.gaussian(random, 80, 2)));
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> problem.equation().solve(consistent));
  }

  @Test
  void keepsItsDigitsInAnyUnitsAndWithANearlyDoublePole() {
    SimpleMatrix units = Dense.graded(96, 0x1p95);
    SimpleMatrix inverse = Structured.of(96, (i, j) -> i == j ? 1 / units.get(i, i) : 0);
    TwoSided plain =
        Variant.CONTINUOUS.of(
            Variant.CONTINUOUS.random(random, 96, 1).a(), Dense.of(matrix("-1 1; -1e-14 -1")));
    SimpleMatrix known = Dense.gaussian(random, 96, 2);
    Solution solution =
        Variant.CONTINUOUS
            .of(units.mult(plain.a()).mult(inverse), plain.b())
            .equation()
            .solve(matrix(units.mult(plain.apply(known))));
    assertThat(Dense.error(matrix(inverse.mult(Dense.of(solution.x()))), known)).isLessThan(1e-12);
    assertThat(solution.error()).isLessThan(1e-12);
  }

  private static Optional<HessenbergSolver> shortcut(TwoSided problem) {
    boolean discrete = problem.variant() == Variant.DISCRETE;
    return HessenbergSolver.of(
        Side.ofSylvester(
            new Pencil(block(problem.a()), null, discrete),
            new Pencil(block(problem.b()), null, discrete)));
  }
}
