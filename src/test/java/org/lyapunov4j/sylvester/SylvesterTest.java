package org.lyapunov4j.sylvester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Solution;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.TwoSided;
import org.lyapunov4j.testing.TwoSided.Variant;

/** The solutions of Sylvester equations, and the figures on them. */
class SylvesterTest {
  private final Random random = new Random(14);

  /** A tile has 16 rows, a low-rank probe starts at 24, and the Schur reduction changes at 76. */
  @ParameterizedTest
  @EnumSource(Variant.class)
  void findsAKnownSolutionOnBothSidesOfEveryBlockSize(Variant variant) {
    int[] orders = {1, 2, 3, 15, 16, 17, 32, 33, 75, 77, 130};
    for (int n : orders) {
      for (int m : orders) {
        assertFindsKnownSolution(variant.random(random, n, m), Engine.FAST);
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"CONTINUOUS,2000,1", "DISCRETE,1,600", "GENERALIZED,600,2", "GENERALIZED,257,300"})
  @Tag("threaded")
  void takesOrdersThatAreFarApart(Variant variant, int n, int m) {
    assertFindsKnownSolution(variant.random(random, n, m), Engine.FAST);
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTINUOUS", "DISCRETE"})
  void theReferenceSolvesTheSameEquations(Variant variant) {
    Engine reference = Needs.engine(Engine.REFERENCE);
    for (int[] orders : new int[][] {{1, 1}, {1, 40}, {40, 1}, {17, 33}, {90, 5}}) {
      assertFindsKnownSolution(variant.random(random, orders[0], orders[1]), reference);
    }
    SimpleMatrix a = variant.random(random, 9, 1).a();
    assertFindsKnownSolution(variant.of(a, a), reference);
    assertFindsKnownSolution(variant.of(a, a.transpose()), reference);
  }

  private void assertFindsKnownSolution(TwoSided problem, Engine engine) {
    SimpleMatrix known = Dense.gaussian(random, problem.a().getNumRows(), problem.b().getNumRows());
    SimpleMatrix c = problem.apply(known);
    Solution solution = problem.equation().using(engine).solve(matrix(c));
    String shape = known.getNumRows() + "x" + known.getNumCols();
    assertThat(Dense.error(solution.x(), known)).as(shape).isLessThan(1e-12);
    assertThat(problem.residual(c, Dense.of(solution.x()))).as(shape).isLessThan(1e-14);
    assertThat(solution.residual()).as(shape).isLessThan(1e-14);
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void solvesWithOnePencilOnBothSides(Variant variant) {
    for (int n : new int[] {2, 17, 40}) {
      TwoSided one = variant.random(random, n, 1);
      SimpleMatrix a = one.a();
      SimpleMatrix e = one.e();
      assertFindsKnownSolution(new TwoSided(variant, a, a, e, e), Engine.FAST);
      assertFindsKnownSolution(
          new TwoSided(variant, a, a.transpose(), e, e.transpose()), Engine.FAST);
      assertFindsKnownSolution(new TwoSided(variant, a, a.transpose(), e, e), Engine.FAST);
    }
  }

  @Test
  void takesTheUnsymmetricRightSideThatLyapunovRefuses() {
    Matrix a = matrix("-1 3; 0 -2");
    Matrix c = matrix("7 0; -5 -16");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> Lyapunov.continuous(a).solve(c))
        .withMessageContaining("Sylvester");
    Matrix x = Sylvester.continuous(a, a.transposed()).solve(c).x();
    assertThat(Dense.error(x, Dense.of(matrix("11 4; 5.666666666666667 4")))).isLessThan(1e-15);
  }

  @Test
  void takesASingularMatrixOnOneSide() {
    for (int which = 0; which < 4; which++) {
      TwoSided sound = Variant.GENERALIZED.random(random, 6, 6);
      SimpleMatrix[] m = {sound.a(), sound.b(), sound.e(), sound.f()};
      m[which].setColumn(2, new SimpleMatrix(6, 1));
      assertMatchesExactSolution(new TwoSided(Variant.GENERALIZED, m[0], m[1], m[2], m[3]));
      m[which].zero();
      assertMatchesExactSolution(new TwoSided(Variant.GENERALIZED, m[0], m[1], m[2], m[3]));
    }
    for (Variant variant : Variant.values()) {
      SimpleMatrix a = variant.random(random, 5, 1).a();
      assertMatchesExactSolution(variant.of(a, new SimpleMatrix(3, 3)));
      assertMatchesExactSolution(variant.of(Dense.of(matrix("0 1; 0 0")), a));
    }
  }

  private void assertMatchesExactSolution(TwoSided problem) {
    SimpleMatrix c = Dense.gaussian(random, problem.a().getNumRows(), problem.b().getNumRows());
    SimpleMatrix exact = Kronecker.solve(problem, c);
    Solution solution = problem.equation().solve(matrix(c));
    assertThat(Dense.error(solution.x(), exact)).isLessThan(1e-12);
    assertThat(Dense.error(solution.refined().x(), exact)).isLessThan(3e-16);
  }

  /** B's eigenvalues come within {@code gap} of making the equation singular. */
  private TwoSided nearlySingular(Variant variant, int n, double gap) {
    TwoSided sound = variant.random(random, n, n);
    SimpleMatrix q = Dense.orthogonal(random, n);
    SimpleMatrix partner =
        variant == Variant.DISCRETE ? sound.a().invert() : sound.e().solve(sound.a()).negative();
    SimpleMatrix b = q.mult(partner).mult(q.transpose()).scale(1 + gap).mult(sound.f());
    return new TwoSided(variant, sound.a(), b, sound.e(), sound.f());
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void measuresBoundsAndRemovesTheError(Variant variant) {
    for (double gap : new double[] {1, 1e-3, 1e-6, 1e-8}) {
      for (int n = 2; n <= 6; n++) {
        TwoSided problem = nearlySingular(variant, n, gap);
        SimpleMatrix c = Dense.gaussian(random, n, n);
        SimpleMatrix exact = Kronecker.solve(problem, c);
        Solution solution = problem.equation().solve(matrix(c));
        double error = Dense.error(solution.x(), exact);
        assertThat(solution.error()).isCloseTo(error, within(0.1 * error + 2e-16));
        assertThat(solution.accuracy().forwardError()).isBetween(error - 2e-16, 1e-9 / gap);
        assertThat(Dense.error(solution.refined().x(), exact)).isLessThan(3e-16);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void estimatesTheSeparationAndTheCondition(Variant variant) {
    for (int[] orders : new int[][] {{1, 1}, {3, 4}, {1, 13}, {13, 1}, {5, 9}, {26, 4}, {3, 25}}) {
      TwoSided problem = variant.random(random, orders[0], orders[1]);
      SimpleMatrix c = Dense.gaussian(random, orders[0], orders[1]);
      double separation = 1 / Dense.oneNorm(problem.operator().invert());
      Solution solution = problem.equation().solve(matrix(c));
      Accuracy accuracy = solution.accuracy();
      assertThat(accuracy.estimator()).isEqualTo(Estimator.SHARP);
      assertThat(accuracy.separation() / separation).isBetween(1 - 1e-12, 1.5);
      double ratio =
          c.elementOp((int i, int j, double value) -> Math.abs(value)).elementSum()
              / Dense.of(solution.x())
                  .elementOp((int i, int j, double value) -> Math.abs(value))
                  .elementSum();
      double reciprocal = separation / (ratio + Dense.oneNorm(problem.operator()));
      assertThat(accuracy.reciprocalCondition() / reciprocal).isBetween(0.6, 1.5);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CONTINUOUS", "DISCRETE"})
  void judgesAndRefinesTheResultsOfTheReference(Variant variant) {
    TwoSided problem = nearlySingular(variant, 5, 1e-6);
    SimpleMatrix c = Dense.gaussian(random, 5, 5);
    SimpleMatrix exact = Kronecker.solve(problem, c);
    Solution solution = problem.equation().using(Needs.engine(Engine.REFERENCE)).solve(matrix(c));
    double error = Dense.error(solution.x(), exact);
    assertThat(solution.error()).isCloseTo(error, withinPercentage(10));
    assertThat(solution.accuracy().forwardError()).isBetween(error, 1e-4);
    assertThat(Dense.error(solution.refined().x(), exact)).isLessThan(3e-16);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,3", "3,0"})
  void solvesForAMatrixWithoutEntries(int n, int m) {
    Matrix c = Matrix.ofColumnMajor(n, m, new double[0]);
    for (Engine engine : Engine.values()) {
      Solution solution =
          Sylvester.continuous(Matrix.identity(n), Matrix.identity(m)).using(engine).solve(c);
      assertThat(solution.refined().x()).isEqualTo(c);
      assertThat(List.of(solution.residual(), solution.error(), solution.accuracy().forwardError()))
          .containsOnly(0.0);
    }
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void aZeroRightSideHasAZeroSolution(Variant variant) {
    Solution solution =
        variant.random(random, 4, 3).equation().solve(matrix(new SimpleMatrix(4, 3)));
    assertThat(Dense.of(solution.refined().x()).elementMaxAbs()).isZero();
    assertThat(List.of(solution.residual(), solution.error(), solution.accuracy().forwardError()))
        .containsOnly(0.0);
  }
}
