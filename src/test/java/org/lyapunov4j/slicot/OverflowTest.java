package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.lyapunov4j.slicot.Contracts.dico;
import static org.lyapunov4j.slicot.Contracts.trans;

import java.util.Random;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Problem;

/**
 * A solution that starts small and passes overflow many tiles later: SCALE must apply to all of it
 * alike.
 */
class OverflowTest {
  private static final int N = 130;
  private static final Slicot FAST = Slicot.using(Engine.FAST);

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void inTheMiddleOfASolve(Kind kind) {
    Problem problem = chain(kind, 0.025);
    double[] x = Dense.columns(Dense.identity(N).negative());
    double[] identity = Dense.columns(Dense.identity(N));
    double scale =
        (kind.generalized()
                ? FAST.sg03ad(
                    dico(kind),
                    SolveJob.SOLUTION,
                    Fact.FACTORED,
                    trans(kind),
                    Uplo.UPPER,
                    N,
                    Dense.columns(problem.a()),
                    N,
                    Dense.columns(problem.e()),
                    N,
                    identity,
                    N,
                    identity,
                    N,
                    x,
                    N,
                    null,
                    null,
                    null)
                : FAST.sb03md(
                    dico(kind),
                    SolveJob.SOLUTION,
                    Fact.FACTORED,
                    trans(kind),
                    N,
                    Dense.columns(problem.a()),
                    N,
                    identity,
                    N,
                    x,
                    N,
                    null,
                    null))
            .scale();
    assertThat(scale).isStrictlyBetween(0.0, 1e-20);
    assertEveryEntrySolves(
        problem, Dense.identity(N).scale(-scale), new SimpleMatrix(N, N, false, x));
    assertThatExceptionOfType(OverflowException.class)
        .isThrownBy(() -> problem.equation().solve(Dense.matrix(Dense.identity(N))));
    assertThatExceptionOfType(OverflowException.class)
        .isThrownBy(() -> chain(kind, 1e-6).equation().solve(Dense.matrix(Dense.identity(N))));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void inTheMiddleOfAFactorization(Kind kind) {
    Problem problem = chain(kind, 0.002);
    double[] b = Dense.columns(Dense.identity(N));
    double[] identity = b.clone();
    double scale =
        (kind.generalized()
                ? FAST.sg03bd(
                    dico(kind),
                    Fact.FACTORED,
                    trans(kind),
                    N,
                    N,
                    Dense.columns(problem.a()),
                    N,
                    Dense.columns(problem.e()),
                    N,
                    identity,
                    N,
                    identity,
                    N,
                    b,
                    N,
                    new double[N],
                    new double[N],
                    new double[N])
                : FAST.sb03od(
                    dico(kind),
                    Fact.FACTORED,
                    trans(kind),
                    N,
                    N,
                    Dense.columns(problem.a()),
                    N,
                    identity,
                    N,
                    b,
                    N,
                    null,
                    null))
            .scale();
    SimpleMatrix u = new SimpleMatrix(N, N, false, b);
    assertThat(scale).isStrictlyBetween(0.0, 1e-10);
    assertThat(problem.factorResidual(Dense.identity(N).scale(1e-200 * scale), u.scale(1e-200)))
        .isLessThan(1e-14);
    // The corner that is solved first has the same value as in a problem too small to overflow.
    int first = kind.transposed() ? N - 2 : 0;
    Problem corner =
        kind.problem(
            problem.a().extractMatrix(first, first + 2, first, first + 2), Dense.identity(2));
    assertThat(
            Dense.gap(
                u.extractMatrix(first, first + 2, first, first + 2).divide(scale),
                Dense.of(corner.equation().factor(Dense.matrix(Dense.identity(2))).u())))
        .isLessThan(1e-10);
    assertThatExceptionOfType(OverflowException.class)
        .isThrownBy(() -> problem.equation().factor(Dense.matrix(Dense.identity(N))));
  }

  /** Complex pairs at the given distance from instability, each feeding the next. */
  private static Problem chain(Kind kind, double margin) {
    SimpleMatrix a = new SimpleMatrix(N, N);
    Random random = new Random(1);
    for (int j = 0; j < N; j++) {
      a.set(j, j, kind.discrete() ? 1 - margin : -margin);
      if (j > 0) {
        a.set(j - 1, j, 1 + 0.1 * random.nextDouble());
      }
      if (j % 2 == 1) {
        a.set(j, j - 1, -margin * margin / 100);
      }
    }
    return kind.problem(a, Dense.identity(N));
  }

  /** A norm would see only the largest entries. */
  private static void assertEveryEntrySolves(Problem problem, SimpleMatrix c, SimpleMatrix x) {
    SimpleMatrix residual = problem.apply(x).minus(c);
    SimpleMatrix size = absolute(x);
    SimpleMatrix spread = absolute(problem.kind().op(problem.a())).plus(Dense.identity(N));
    SimpleMatrix bound = spread.transpose().mult(size).mult(spread);
    for (int k = 0; k < N * N; k++) {
      assertThat(Math.abs(residual.get(k))).isLessThanOrEqualTo(1e-11 * bound.get(k));
    }
  }

  private static SimpleMatrix absolute(SimpleMatrix matrix) {
    SimpleMatrix result = matrix.copy();
    CommonOps_DDRM.abs(result.getDDRM());
    return result;
  }
}
