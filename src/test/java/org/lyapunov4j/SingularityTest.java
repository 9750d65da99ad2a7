package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

/** An equation that is singular is refused, and one that is merely stiff is solved. */
class SingularityTest {
  @ParameterizedTest
  @EnumSource(Engine.class)
  void anAutoregressionWithAnExactUnitRootIsRefusedOnEveryCall(Engine engine) {
    Random random = new Random(1);
    for (int trial = 0; trial < 1500; trial++) {
      int n = 2 + trial % 11;
      double[] roots = random.ints(n, -7, 8).mapToDouble(k -> k / 8.0).toArray();
      Arrays.fill(
          roots, 0, Math.min(n, trial % 7 == 0 ? 1 + trial % 4 : 1), random.nextBoolean() ? 1 : -1);
      Problem problem =
          new Kind(true, trial % 5 == 0, random.nextBoolean())
              .problem(companion(roots), Dense.identity(n));
      Lyapunov equation = problem.equation().using(Needs.engine(engine));
      // The last two right sides are consistent, so nothing grows.
      Matrix known = matrix(Structured.shortened(Dense.symmetric(random, n)));
      Matrix consistent = matrix(problem.apply(Dense.of(known)));
      for (Matrix c : List.of(Matrix.identity(n), consistent, matrix(new SimpleMatrix(n, n)))) {
        assertThatExceptionOfType(SingularEquationException.class)
            .as(Arrays.toString(roots))
            .isThrownBy(() -> equation.solve(c));
        assertThatThrownBy(() -> equation.factor(c), Arrays.toString(roots))
            .isInstanceOfAny(SingularEquationException.class, UnstableException.class);
      }
      assertThatExceptionOfType(SingularEquationException.class)
          .isThrownBy(() -> equation.accuracy(consistent, known));
    }
  }

  @Test
  void aRootJustInsideTheCircleIsSolvedToTheLastDigit() {
    Problem problem =
        new Kind(true, false, true)
            .problem(companion(new double[] {1 - 0x1p-40, 0.75, -0.5, 0.25}), null);
    Solution solution = problem.equation().solve(Matrix.identity(4));
    assertThat(Dense.error(solution.x(), Kronecker.solve(problem, Dense.identity(4))))
        .isLessThan(1e-15);
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void anEigenvalueOnTheBoundaryIsFoundInAnyBasis(Kind kind) {
    Random random = new Random(2);
    for (int n : new int[] {3, 8, 20, 90}) {
      SimpleMatrix a = exactlySingular(random, n);
      SimpleMatrix e =
          Structured.of(
              n, (i, j) -> kind.generalized() && i < j ? random.nextInt(2) / 8.0 : i == j ? 1 : 0);
      Lyapunov equation =
          kind.problem(e.mult(kind.discrete() ? a.plus(Dense.identity(n)) : a), e).equation();
      assertThatExceptionOfType(SingularEquationException.class)
          .isThrownBy(() -> equation.solve(Matrix.identity(n)));
    }
  }

  /** In about one of 10,000, rounding makes a step of refinement look as if it had converged. */
  @Test
  @Tag("slow")
  void noSingularEquationPassesByLuck() {
    Random random = new Random(4);
    int solved = 0;
    for (int trial = 0; trial < 60_000; trial++) {
      int n = 3 + trial % 4;
      try {
        Lyapunov.continuous(matrix(exactlySingular(random, n))).solve(Matrix.identity(n));
        solved++;
      } catch (SingularEquationException expected) {
        assertThat(expected).hasMessageContaining("singular");
      }
    }
    assertThat(solved).isZero();
  }

  @Test
  void anUndampedOscillatorIsRefusedThoughTheGenericRightSideHardlyGrows() {
    // Each frequency rounds in its own way.
    for (int k = 1; k <= 2000; k++) {
      Lyapunov equation =
          Lyapunov.continuous(matrix("1 0; 2 1").times(-k / 512.0), matrix("4 1; -9 -2"));
      for (Matrix c : List.of(Matrix.identity(2), matrix("1 -2; -2 0.5"))) {
        assertThatExceptionOfType(SingularEquationException.class)
            .isThrownBy(() -> equation.solve(c));
      }
    }
  }

  @Test
  void aSolutionThatCannotBeRefinedIsRefusedIfItHasNoDigit() {
    Random random = new Random(5);
    int n = 10;
    int solved = 0;
    for (int trial = 0; trial < 1500; trial++) {
      double coupling = 10 + 20 * random.nextDouble();
      SimpleMatrix t =
          Structured.of(
              n,
              (i, j) ->
                  i < j ? coupling * random.nextGaussian() : i == j ? -random.nextDouble() : 0);
      SimpleMatrix basis = Dense.orthogonal(random, n);
      Lyapunov equation = Lyapunov.continuous(matrix(basis.mult(t).mult(basis.transpose())));
      try {
        assertThat(equation.solve(matrix(Dense.symmetric(random, n))).error()).isLessThan(0.1);
        solved++;
      } catch (SingularEquationException refused) {
        assertThat(refused.result(Solution.class)).isPresent();
      }
    }
    assertThat(solved).as("some on each side of the verdict").isBetween(100, 1400);
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void aDecayChainWithRatesFrom1eMinus17To1IsSolved(boolean generalized, boolean transposed) {
    Kind kind = new Kind(false, generalized, transposed);
    for (int n : new int[] {2, 3, 9}) {
      for (SimpleMatrix rates :
          List.of(Dense.graded(n, 1e17), Dense.graded(n, 1e-17).scale(1e-17))) {
        SimpleMatrix chain =
            Structured.of(n, (i, j) -> i == j ? -1 : i == j + 1 ? 1 : 0).mult(rates);
        Problem problem = kind.problem(chain, Dense.graded(n, 3));
        SimpleMatrix exact = Kronecker.solveFactored(problem, Dense.identity(n));
        Solution solution = problem.equation().solve(Matrix.identity(n).negated());
        Factor factor = problem.equation().factor(Matrix.identity(n));
        assertThat(Dense.errorInOwnUnits(Dense.of(solution.x()), exact)).isLessThan(1e-13);
        assertThat(Dense.errorInOwnUnits(Dense.of(factor.x()), exact)).isLessThan(1e-13);
        assertThat(solution.accuracy().forwardError()).isLessThan(1e-6);
        assertThat(factor.accuracy().forwardError()).isLessThan(1e-6);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aSingularEIsNotCalledUnstable(Engine engine) {
    Needs.engine(engine);
    Random random = new Random(3);
    for (int trial = 0; trial < 40; trial++) {
      int n = 2 + trial;
      SimpleMatrix root =
          trial % 4 < 2 ? Dense.identity(n).cols(0, n - 1) : Dense.gaussian(random, n, n - 1);
      Kind kind = new Kind(trial % 2 == 0, true, false);
      Lyapunov equation =
          kind.problem(kind.stable(random, n).a(), root.mult(root.transpose())).equation();
      assertThatExceptionOfType(SingularEquationException.class)
          .isThrownBy(() -> equation.using(engine).factor(Matrix.identity(n)))
          .withMessageMatching(".*E is (nearly )?singular.*")
          .withMessageNotContaining("unstable");
    }
  }

  @Test
  void refinementOfADoubtfulResultThrows() {
    Lyapunov equation = Lyapunov.discrete(matrix(companion(new double[] {1, 0.75, -0.75})));
    Solution doubtful =
        catchThrowableOfType(
                SingularEquationException.class, () -> equation.solve(Matrix.identity(3)))
            .result(Solution.class)
            .orElseThrow();
    assertThat(doubtful.error()).isEqualTo(1);
    assertThatExceptionOfType(ConvergenceException.class)
        .isThrownBy(doubtful::refined)
        .withMessageContaining("Refinement");
  }

  /** Integer shears keep the eigenvalues exact, and make them ill-conditioned. */
  private static SimpleMatrix exactlySingular(Random random, int n) {
    SimpleMatrix a =
        Structured.of(n, (i, j) -> i != j ? 0 : i == 0 ? 0 : -(1 + random.nextInt(7)) / 8.0);
    for (int shear = 0; shear < 3 * n; shear++) {
      int from = random.nextInt(n);
      int to = (from + 1 + random.nextInt(n - 1)) % n;
      a.setRow(to, a.getRow(to).plus(a.getRow(from)));
      a.setColumn(from, a.getColumn(from).minus(a.getColumn(to)));
    }
    return a;
  }

  private static SimpleMatrix companion(double[] roots) {
    int n = roots.length;
    double[] coefficients = new double[n + 1];
    coefficients[0] = 1;
    for (double root : roots) {
      for (int k = n; k > 0; k--) {
        coefficients[k] -= root * coefficients[k - 1];
      }
    }
    return Structured.of(n, (i, j) -> j == 0 ? -coefficients[i + 1] : j == i + 1 ? 1 : 0);
  }
}
