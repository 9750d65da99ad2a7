package org.lyapunov4j.sylvester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Structured;
import org.lyapunov4j.testing.TwoSided;
import org.lyapunov4j.testing.TwoSided.Variant;

/** Bad input, singular equations, and the ends of the range of doubles. */
class SylvesterRefusalsTest {
  private static final Matrix A = matrix("-1 3; 0 -2");
  private static final Matrix B = matrix("-4");

  private final Random random = new Random(14);

  @Test
  void namesTheMatrixOfABadShapeOrEntry() {
    Matrix column = matrix("1; 2");
    Matrix nan = matrix("NaN");
    assertRefused(() -> Sylvester.continuous(column, B), "A is 2x1, but must be square");
    assertRefused(() -> Sylvester.discrete(A, column), "B is 2x1, but must be square");
    assertRefused(() -> Sylvester.discrete(A, null), "B is null");
    assertRefused(() -> Sylvester.generalized(A, B, B, B), "E is 1x1, but must be 2x2");
    assertRefused(() -> Sylvester.generalized(A, B, A, A), "F is 2x2, but must be 1x1");
    assertRefused(() -> Sylvester.generalized(A, B, A, nan), "F has NaN in row 1, column 1");
    assertRefused(() -> Sylvester.continuous(A, nan), "B has NaN");
    Sylvester equation = Sylvester.continuous(A, B);
    assertRefused(() -> equation.solve(column.transposed()), "C is 1x2, but must be 2x1");
    assertRefused(() -> equation.solve(matrix("1; Infinity")), "C has Infinity in row 2");
    assertRefused(() -> equation.using(null), "engine is null");
    assertRefused(() -> equation.solve(column).accuracy(Estimator.SLICOT), "Use SHARP");
  }

  private static void assertRefused(ThrowingCallable call, String message) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(call)
        .withMessageContaining(message);
  }

  @Test
  void theReferenceHasNoGeneralizedRoutine() {
    Sylvester equation = Sylvester.generalized(A, B, A, B).using(Engine.REFERENCE);
    assertThatExceptionOfType(EngineUnavailableException.class)
        .isThrownBy(() -> equation.solve(matrix("1; 2")))
        .withMessageContaining("no routine");
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aSingularEquationNamesItsTwoEigenvalues(Engine engine) {
    Needs.engine(engine);
    assertSingular(
        Sylvester.continuous(A, matrix("5 1; 0 2")).using(engine),
        "eigenvalue -2.0 of A and eigenvalue 2.0 of B have a sum of 0");
    assertSingular(
        Sylvester.discrete(A, matrix("5 1; 0 -0.5")).using(engine),
        "eigenvalue -2.0 of A and eigenvalue -0.5 of B have a product of 1");
    assertSingular(
        Sylvester.continuous(matrix("0 2; -2 0"), matrix("0 4; -1 0")).using(engine),
        "i of B have a sum of 0");
  }

  @Test
  void aSingularGeneralizedEquationNamesItsCause() {
    Matrix flat = matrix("1 2; 2 4");
    Matrix identity = Matrix.identity(2);
    assertSingular(
        Sylvester.generalized(A, matrix("5 1; 0 4"), identity, identity.times(2)),
        "eigenvalue -2.0 of (A, E) and eigenvalue 2.0 of (B, F)");
    assertSingular(Sylvester.generalized(A, identity, flat, flat), "E and F are both singular");
    assertSingular(Sylvester.generalized(flat, A, flat, identity), "A - lambda E is singular");
    assertSingular(Sylvester.generalized(A, flat, identity, flat), "B - lambda F is singular");
  }

  private static void assertSingular(Sylvester equation, String message) {
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> equation.solve(matrix("1 2; 3 5")))
        .withMessageContaining(message)
        .satisfies(failure -> assertThat(failure.info()).isEqualTo(3));
  }

  /** Integer similarities keep the eigenvalues exact, and the reduction then rounds them. */
  @ParameterizedTest
  @EnumSource(Variant.class)
  void refusesAHiddenSingularityEvenWithAConsistentRightSide(Variant variant) {
    for (int trial = 0; trial < 60; trial++) {
      int n = 2 + trial % 5;
      int m = 2 + trial % 4;
      boolean defective = trial % 3 == 0;
      TwoSided problem =
          variant.of(
              hiding(2, n, defective),
              hiding(variant == Variant.DISCRETE ? 0.5 : -2, m, defective));
      SimpleMatrix c = Dense.gaussian(random, n, m);
      for (SimpleMatrix right : List.of(c, problem.apply(c))) {
        assertThatExceptionOfType(SingularEquationException.class)
            .as("trial " + trial)
            .isThrownBy(() -> problem.equation().solve(matrix(right)));
      }
    }
  }

  private SimpleMatrix hiding(double eigenvalue, int n, boolean defective) {
    SimpleMatrix a =
        Structured.of(
            n,
            (i, j) ->
                i == j ? (i == 0 || (defective && i == 1) ? eigenvalue : 3 + i) : i < j ? 1 : 0);
    for (int k = 0; k < 2 * n; k++) {
      SimpleMatrix shear = new SimpleMatrix(n, n);
      shear.set(k % n, (k + 1 + random.nextInt(n - 1)) % n, random.nextBoolean() ? 1 : -1);
      a = Dense.identity(n).plus(shear).mult(a).mult(Dense.identity(n).minus(shear));
    }
    return a;
  }

  @Test
  void solvesAnEquationThatIsMerelyStiff() {
    Matrix x =
        Sylvester.continuous(matrix("-1e-18 0; 0 -1"), matrix("-1e-18")).solve(matrix("2; 3")).x();
    assertThat(x.toColumnMajor()[0]).isCloseTo(-1e18, withinPercentage(1e-13));
    assertThat(x.toColumnMajor()[1]).isCloseTo(-3, withinPercentage(1e-13));
  }

  /** Powers of two change no digit, so the answer is known. */
  @ParameterizedTest
  @CsvSource({
    "CONTINUOUS,1000,1000,0,0,900",
    "CONTINUOUS,-1000,-1000,0,0,-900",
    "CONTINUOUS,-500,-500,0,0,500",
    "DISCRETE,900,-900,0,0,1000",
    "DISCRETE,-1000,1000,0,0,-1000",
    "GENERALIZED,900,900,900,900,900",
    "GENERALIZED,-900,-900,-900,-900,-900",
    "GENERALIZED,1000,-500,500,-1000,0",
    "GENERALIZED,-1000,1000,-1000,1000,1000"
  })
  void solvesAtTheEndsOfTheRange(Variant variant, int a, int b, int e, int f, int c) {
    TwoSided plain = variant.random(random, 7, 4);
    SimpleMatrix right = Dense.gaussian(random, 7, 4);
    TwoSided extreme =
        new TwoSided(
            variant,
            times(plain.a(), a),
            times(plain.b(), b),
            times(plain.e(), e),
            times(plain.f(), f));
    Solution solution = extreme.equation().solve(matrix(times(right, c)));
    SimpleMatrix exact =
        times(Kronecker.solve(plain, right), variant == Variant.DISCRETE ? c : c - a - f);
    double error = Dense.error(solution.x(), exact);
    assertThat(error).isLessThan(1e-14);
    assertThat(solution.residual()).isLessThan(1e-15);
    assertThat(solution.error()).isCloseTo(error, within(3e-16));
    assertThat(solution.accuracy().forwardError()).isBetween(error, 1e-12);
  }

  private static SimpleMatrix times(SimpleMatrix matrix, int power) {
    return matrix.scale(Math.scalb(1.0, power));
  }

  @Test
  void keepsBothTermsWhenTheirSizesAreFarApart() {
    Matrix c = matrix("3e300");
    assertThat(Sylvester.discrete(matrix("1e300"), matrix("1e300")).solve(c).x().get(0, 0))
        .isCloseTo(3e-300, withinPercentage(1e-13));
    assertThat(Sylvester.discrete(matrix("1e-300"), matrix("1e-300")).solve(c).x())
        .isEqualTo(c.negated());
    assertThat(Sylvester.continuous(matrix("0"), matrix("1e-300")).solve(matrix("2")).x().get(0, 0))
        .isCloseTo(2e300, withinPercentage(1e-13));
  }

  @Test
  void refusesASolutionOutsideTheRange() {
    Matrix c = matrix("1; 1");
    assertThatExceptionOfType(OverflowException.class)
        .isThrownBy(
            () -> Sylvester.continuous(A.times(1e-200), B.times(1e-200)).solve(c.times(1e200)));
    assertThatExceptionOfType(UnderflowException.class)
        .isThrownBy(
            () -> Sylvester.continuous(A.times(1e200), B.times(1e200)).solve(c.times(1e-200)));
  }

  /** Each row of X is 2^30 times the next, so the solver's first try overflows. */
  @Test
  void solvesThroughGrowthThatOverflowsOnTheWay() {
    int n = 40;
    SimpleMatrix a = Structured.of(n, (i, j) -> j == i + 1 ? -1 : 0);
    SimpleMatrix c = new SimpleMatrix(n, 1);
    c.set(n - 1, 0x1p-600);
    Matrix x =
        Sylvester.continuous(matrix(a), Matrix.identity(1).times(0x1p-30)).solve(matrix(c)).x();
    for (int i = 0; i < n; i++) {
      assertThat(x.get(i, 0)).isEqualTo(Math.scalb(1.0, 30 * (n - i) - 600));
    }
  }
}
