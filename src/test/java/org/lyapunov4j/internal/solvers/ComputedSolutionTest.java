package org.lyapunov4j.internal.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.block;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

class ComputedSolutionTest {
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void theResidualIsTheDocumentedRatio(Kind kind) {
    Random random = new Random(6);
    Problem problem = kind.stable(random, 9);
    SimpleMatrix c = Dense.symmetric(random, 9);
    SimpleMatrix wrong = Dense.symmetric(random, 9);
    SimpleMatrix b = kind.op(Dense.gaussian(random, 2, 9));
    assertThat(claim(problem, false, c, wrong).residual())
        .isCloseTo(problem.residual(c, wrong), withinPercentage(1e-10));
    assertThat(claim(problem, true, b, wrong).residual())
        .isCloseTo(problem.factorResidual(b, wrong), withinPercentage(1e-10));
    assertThatExceptionOfType(ReferenceFailureException.class)
        .isThrownBy(() -> ReferenceVerdict.requireSmallResidual(claim(problem, false, c, wrong)));
  }

  /** The extended products work on panels of 256 columns. */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  @Tag("slow")
  void anErrorPutIntoXIsMeasuredAndRefinedAway(Kind kind) {
    for (int n : new int[] {1, 2, 17, 256, 257}) {
      Random random = new Random(n);
      // With short fractions the right side of a known X is exact.
      Problem drawn = kind.stable(random, n);
      Problem problem =
          kind.problem(Structured.shortened(drawn.a()), Structured.shortened(drawn.e()));
      SimpleMatrix x = Structured.shortened(Dense.symmetric(random, n));
      SimpleMatrix wrong = x.plus(1e-13, Dense.symmetric(random, n));
      ComputedSolution result = claim(problem, false, problem.apply(x), wrong);
      assertThat(result.error())
          .isCloseTo(wrong.minus(x).elementMaxAbs() / x.elementMaxAbs(), withinPercentage(1e-6));
      SimpleMatrix refined = new SimpleMatrix(n, n, false, result.refined().unknown().data());
      assertThat(refined.isIdentical(x, 1e-20)).as("order %d", n).isTrue();
    }
  }

  private static ComputedSolution claim(
      Problem problem, boolean factored, SimpleMatrix c, SimpleMatrix unknown) {
    Kind kind = problem.kind();
    Pencil pencil =
        new Pencil(
            block(problem.a()), kind.generalized() ? block(problem.e()) : null, kind.discrete());
    return ComputedSolution.claimed(
        new Equation(pencil, kind.transposed(), block(c), factored),
        new SchurCache(pencil, null),
        Engine.FAST,
        block(unknown));
  }
}
