package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.slicot.Dico;
import org.lyapunov4j.slicot.Fact;
import org.lyapunov4j.slicot.Slicot;
import org.lyapunov4j.slicot.SolveJob;
import org.lyapunov4j.slicot.Trans;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/** Small equations that trip other solvers or their users. */
@ParameterizedClass
@EnumSource(Engine.class)
class KnownCasesTest {
  private static final Matrix I = Matrix.identity(2);

  @Parameter Engine engine;

  @BeforeEach
  void requireEngine() {
    Needs.engine(engine);
  }

  @Test
  void suppliedBlockWhoseEIsNotDiagonal() {
    assertEntries(suppliedSg03bd("-1 2; -2 -1", "1 0.5; 0 1", I, 2), "1 -0.25; -0.25 1.125");
  }

  @Test
  void suppliedFormWhoseQIsTheIdentityAndZIsNot() {
    assertEntries(suppliedSg03bd("-1 0; 0 -2", "1 0; 0 1", matrix("0 1; 1 0"), 1), "0 0; 0 0.25");
  }

  @Test
  void tinyB() {
    assertEntries(
        Lyapunov.discrete(matrix("0.5 10; 0 0.5"), I)
            .using(engine)
            .factor(matrix("1e-150 0; 0 1e-150"))
            .x(),
        "1.3333333333333334e-300 8.888888888888889e-300; 8.888888888888889e-300"
            + " 2.9762962962962964e-298");
  }

  @Test
  void zeroA() {
    assertEntries(Lyapunov.discrete(matrix("0 0; 0 0"), I).using(engine).factor(I).x(), "1 0; 0 1");
  }

  @Test
  void zeroBDoesNotExcuseAnUnstableA() {
    assertThatExceptionOfType(UnstableException.class)
        .isThrownBy(() -> Lyapunov.continuous(I, I).using(engine).factor(matrix("0 0")))
        .satisfies(failure -> assertThat(failure.info()).isEqualTo(5));
  }

  @Test
  void solutionCloseToOverflow() {
    assertEntries(
        Lyapunov.continuous(matrix("-1e-10")).using(engine).solve(matrix("-1e290")).x(), "5e299");
  }

  @Test
  void solutionPastOverflow() {
    assertThatExceptionOfType(OverflowException.class)
        .isThrownBy(
            () -> Lyapunov.continuous(matrix("-1e-10")).using(engine).solve(matrix("-1e300")));
    double[] x = {-1e300};
    double scale =
        Slicot.using(engine)
            .sb03md(
                Dico.CONTINUOUS,
                SolveJob.SOLUTION,
                Fact.NOT_FACTORED,
                Trans.NO_TRANSPOSE,
                1,
                new double[] {-1e-10},
                1,
                new double[1],
                1,
                x,
                1,
                new double[1],
                new double[1])
            .scale();
    assertThat(scale).isStrictlyBetween(0.0, 1.0);
    assertThat(2e-10 * x[0]).isCloseTo(scale * 1e300, withinPercentage(1e-12));
  }

  @Test
  void discreteObservabilityGramianWithComplexPoles() {
    assertEntries(
        Lyapunov.discrete(matrix("-0.31 0.21; -0.68 -0.57"))
            .using(engine)
            .factor(matrix("1.32 -0.55"))
            .x(),
        "2.0619369013030484 -0.5748261447594042; -0.5748261447594042 0.7866164959307743");
  }

  @Test
  void transposedAndUnstableButSolvable() {
    assertEntries(
        Lyapunov.discrete(matrix("1 0.5; 1 0")).transposed().using(engine).solve(I.negated()).x(),
        "-0.5555555555555556 -1.1111111111111112; -1.1111111111111112 0.4444444444444444");
  }

  @Test
  void rightSideAsymmetricByRoundingOnly() {
    assertEntries(
        Lyapunov.continuous(matrix("-1 1; 0 -2"))
            .using(engine)
            .solve(matrix("-4e6 1000000.0000000002; 1e6 -3e6"))
            .x(),
        "2e6 333333.3333333333; 333333.3333333333 916666.6666666666");
  }

  @Test
  void rightSidePlainlyAsymmetric() {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(
            () ->
                Lyapunov.continuous(matrix("-1 1; 0 -2")).using(engine).solve(matrix("-4 1; 2 -3")))
        .withMessageContaining("row 1, column 2 holds 1.0 but row 2, column 1 holds 2.0");
  }

  @Test
  void singularWithZeroRightSide() {
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(
            () ->
                Lyapunov.continuous(matrix("2 1 0; 1 2 0; 0 0 0"))
                    .using(engine)
                    .solve(matrix("0 0 0; 0 0 0; 0 0 0")))
        .satisfies(failure -> assertThat(failure.info()).isEqualTo(4))
        .satisfies(failure -> assertThat(failure.result(Solution.class)).isPresent());
  }

  @Test
  void triangularFarFromNormalAndTransposed() {
    assertEntries(
        Lyapunov.continuous(matrix("-0.001 1e4 300; 0 -1 1e4; 0 0 -1000"))
            .transposed()
            .using(engine)
            .solve(Matrix.identity(3).negated())
            .x(),
        "5044985010539.975 504498.4995009975 0.0500999998500501; 504498.4995009975"
            + " 50.45004995004995 0.004995004995004995; 0.0500999998500501 0.004995004995004995"
            + " 0.0005");
  }

  /** With Q = I, and B the first m rows of I. */
  private Matrix suppliedSg03bd(String a, String e, Matrix z, int m) {
    double[] b = I.toColumnMajor();
    Slicot.using(engine)
        .sg03bd(
            Dico.CONTINUOUS,
            Fact.FACTORED,
            Trans.NO_TRANSPOSE,
            2,
            m,
            matrix(a).toColumnMajor(),
            2,
            matrix(e).toColumnMajor(),
            2,
            I.toColumnMajor(),
            2,
            z.toColumnMajor(),
            2,
            b,
            2,
            new double[2],
            new double[2],
            new double[2]);
    SimpleMatrix u = new SimpleMatrix(2, 2, false, b);
    return Dense.matrix(u.transpose().mult(u));
  }

  private static void assertEntries(Matrix actual, String rows) {
    double[] expected = matrix(rows).toColumnMajor();
    assertThat(actual.toColumnMajor()).hasSameSizeAs(expected);
    for (int k = 0; k < expected.length; k++) {
      assertThat(Math.abs(actual.toColumnMajor()[k] - expected[k]))
          .as("entry %d of %s", k, actual)
          .isLessThanOrEqualTo(expected[k] == 0 ? 1e-15 : 1e-12 * Math.abs(expected[k]));
    }
  }
}
