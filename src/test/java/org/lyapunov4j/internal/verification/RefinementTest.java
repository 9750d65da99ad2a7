package org.lyapunov4j.internal.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.block;

import java.util.Random;
import java.util.function.BiConsumer;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Solution;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.TwoSided;

/** Equations that need refinement, or a residual of three words for it. */
class RefinementTest {
  /**
   * The right side is nearly consistent, so X is small and the rounding of the residual shows in
   * it.
   */
  @Test
  void anOperatorThatMagnifiesRoundingErrorsBy1e13() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      SimpleMatrix q = Dense.orthogonal(random, 4);
      SimpleMatrix a = q.mult(SimpleMatrix.diag(-1 - 1e-13, -2, -3, -4)).mult(q.transpose());
      SimpleMatrix x = Dense.gaussian(random, 4, 1);
      assertRefines(TwoSided.Variant.CONTINUOUS.of(a, Dense.identity(1)), a.mult(x).plus(x));
    }
  }

  @Test
  void unitsThatMagnifyAnEntryWhichHasCancelled() {
    withSmallEntry(0, RefinementTest::assertRefines);
  }

  /** A solution from elsewhere is refined under the first scaling, however much that magnifies. */
  @Test
  void theSameUnitsForAClaimedSolution() {
    withSmallEntry(
        0,
        (problem, c) -> {
          Sides<Side> sides =
              Side.ofSylvester(
                  new Pencil(block(problem.a()), null, false),
                  new Pencil(block(problem.b()), null, false));
          SimpleMatrix exact = Kronecker.solve(problem, c);
          ComputedSolution claimed =
              ComputedSolution.claimed(
                  new Equation(sides, block(c), Equation.Kind.SYLVESTER),
                  new SchurCache(sides),
                  Engine.FAST,
                  block(exact));
          assertThat(claimed.error()).isLessThan(3e-16);
          assertThat(claimed.refined().unknown().data())
              .containsExactly(Dense.columns(exact), within(5e-16 * exact.elementMaxAbs()));
        });
  }

  @Test
  void aSolutionWhoseErrorsTheUnitsWouldMagnifyIsRefinedUnasked() {
    withSmallEntry(
        0x1p-16,
        (problem, c) ->
            assertThat(
                    Dense.error(
                        problem.equation().solve(Dense.matrix(c)).x(), Kronecker.solve(problem, c)))
                .isLessThan(2e-11));
  }

  /**
   * Entry (1, 2) of the equilibrated X has this size, and in the given units it is by far the
   * largest.
   */
  private static void withSmallEntry(double size, BiConsumer<TwoSided, SimpleMatrix> check) {
    SimpleMatrix rows = SimpleMatrix.diag(0x1p40, 0x1p-40);
    SimpleMatrix columns = SimpleMatrix.diag(0x1p-40, 0x1p40);
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      TwoSided even = TwoSided.Variant.CONTINUOUS.random(random, 2, 2);
      SimpleMatrix x = Dense.gaussian(random, 2, 2);
      x.set(0, 1, size);
      check.accept(
          TwoSided.Variant.CONTINUOUS.of(
              rows.mult(even.a()).mult(columns), rows.mult(even.b()).mult(columns)),
          rows.mult(even.a().mult(x).plus(x.mult(even.b()))).mult(columns));
    }
  }

  private static void assertRefines(TwoSided problem, SimpleMatrix c) {
    SimpleMatrix exact = Kronecker.solve(problem, c);
    Solution solution = problem.equation().solve(Dense.matrix(c));
    assertThat(Math.min(1, Dense.error(solution.x(), exact)))
        .isLessThan(3 * solution.error() + 3e-16);
    assertThat(Dense.error(solution.refined().x(), exact)).isLessThan(5e-16);
  }
}
