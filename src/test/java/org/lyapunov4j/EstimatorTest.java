package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;

/**
 * The condition estimates, against exact Kronecker values. Prints the figures of docs/accuracy.md.
 */
class EstimatorTest {
  private static final int EQUATIONS = 500;

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  @Tag("slow")
  void sharpConditionIsWithinAFactorOfTwo(Kind kind) {
    Random random = new Random(Kind.all().indexOf(kind));
    double[] sharp = new double[EQUATIONS];
    double[] classic = new double[EQUATIONS];
    for (int k = 0; k < EQUATIONS; k++) {
      int n = 2 + random.nextInt(11);
      Problem problem =
          k % 2 == 0
              ? kind.problem(Dense.disc(random, n), Dense.disc(random, n))
              : kind.stable(random, n);
      SimpleMatrix c = Dense.symmetric(random, n);
      Solution solution = problem.equation().solve(Dense.matrix(c));
      Kronecker.Condition exact = Kronecker.condition(problem, c, Dense.of(solution.x()));
      sharp[k] = solution.accuracy(Estimator.SHARP).reciprocalCondition() / exact.reciprocal();
      classic[k] = solution.accuracy(Estimator.SLICOT).reciprocalCondition() / exact.reciprocal();
      assertThat(sharp[k]).as("an estimated norm is a lower bound").isGreaterThan(0.999);
      assertThat(solution.accuracy(Estimator.SHARP).separation() / exact.separation())
          .isBetween(0.999, 10.0);
    }
    System.out.println(kind + ": sharp " + summary(sharp) + "; SLICOT's " + summary(classic));
    assertThat(misses(sharp)).isLessThanOrEqualTo(EQUATIONS / 100);
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void factorsAndLargerOrdersAreJudgedAlike(Kind kind) {
    // From order 24 on, probes of low rank take a path of their own.
    for (int n : new int[] {6, 25}) {
      Random random = new Random(n);
      Problem problem = kind.stable(random, n);
      SimpleMatrix b = kind.op(Dense.gaussian(random, 2, n));
      Factor factor = problem.equation().factor(Dense.matrix(b));
      Kronecker.Condition exact =
          Kronecker.condition(problem, kind.gram(b).negative(), Dense.of(factor.x()));
      assertThat(factor.accuracy().estimator()).isEqualTo(Estimator.SHARP);
      assertThat(factor.accuracy().reciprocalCondition() / exact.reciprocal())
          .isBetween(0.999, 2.0);
      assertThat(factor.accuracy().separation() / exact.separation()).isBetween(0.999, 2.0);
      assertThat(problem.equation().factor(Dense.matrix(b)).accuracy())
          .hasToString(factor.accuracy().toString());
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void documentedExample(Engine engine) {
    Solution solution =
        Lyapunov.continuous(Dense.matrix("3 1 1; 1 3 0; 0 0 3"))
            .using(Needs.engine(engine))
            .solve(Dense.matrix("25 24 15; 24 32 8; 15 8 40"));
    assertThat(solution.accuracy().estimator()).isEqualTo(Estimator.SLICOT);
    assertThat(solution.accuracy().separation()).isCloseTo(4.9068, withinPercentage(0.002));
    assertThat(solution.accuracy().reciprocalCondition()).isCloseTo(0.3611, withinPercentage(0.02));
    assertThat(solution.accuracy(Estimator.SHARP).reciprocalCondition())
        .isCloseTo(0.2459, withinPercentage(0.03));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void anErrorPutIntoXIsFound(Kind kind) {
    Random random = new Random(3);
    Problem problem = kind.stable(random, 30);
    Matrix c = Dense.matrix(Dense.symmetric(random, 30));
    SimpleMatrix x = Dense.of(problem.equation().solve(c).x());
    for (SimpleMatrix noise :
        new SimpleMatrix[] {Dense.symmetric(random, 30), Dense.gaussian(random, 30, 30)}) {
      double error = 1e-7 * noise.elementMaxAbs() / x.elementMaxAbs();
      assertThat(
              problem
                  .equation()
                  .accuracy(c, Dense.matrix(x.plus(1e-7, noise)), Estimator.SHARP)
                  .forwardError())
          .isBetween(error, 30 * error);
    }
  }

  @Test
  void zeroIsAnExactSolutionOnlyForAZeroRightSide() {
    Matrix zero = Dense.matrix("0 0; 0 0");
    for (Engine engine : Engine.values()) {
      for (Estimator estimator : Estimator.values()) {
        Lyapunov equation =
            Lyapunov.continuous(Dense.matrix("-1 0; 0 -2")).using(Needs.engine(engine));
        assertThat(equation.accuracy(Matrix.identity(2), zero, estimator).forwardError())
            .isEqualTo(1);
        assertThat(equation.solve(zero).accuracy(estimator).forwardError()).isZero();
        assertThat(equation.solve(zero).accuracy(estimator).separation()).isEqualTo(2);
      }
    }
  }

  private static long misses(double[] ratios) {
    return Arrays.stream(ratios).filter(ratio -> !(ratio <= 2 && ratio >= 0.5)).count();
  }

  private static String summary(double[] ratios) {
    return String.format(
        Locale.ROOT,
        "misses %d of %d, worst %.2f",
        misses(ratios),
        ratios.length,
        Arrays.stream(ratios).max().orElseThrow());
  }
}
