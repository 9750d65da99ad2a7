package org.lyapunov4j.internal.solvers;

import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.verification.BackwardError;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.internal.verification.SingularityCheck;

/** SLICOT's result is not improved, but one that is singular or plainly wrong is refused. */
final class ReferenceVerdict {
  private ReferenceVerdict() {}

  static <T> T conclude(
      ScaledSolution solution, SchurCache forms, Function<ComputedSolution, T> wrap) {
    Verdict verdict = new Verdict(solution, forms, status(solution, forms));
    ComputedSolution unscaled = verdict.unscale(solution.solver());
    T result = verdict.conclude(unscaled, Optional.empty(), wrap);
    requireSmallResidual(unscaled);
    return result;
  }

  /**
   * SLICOT's own warnings stand, and so does the eigenvalue test on its form. The default engine
   * tests any other near-singular equation, since singularity does not depend on the engine.
   */
  private static Status status(ScaledSolution solution, SchurCache forms) {
    // SB04MD and SB04QD have no Schur form of A, and so no eigenvalues to test or to name.
    boolean ownForm = !solution.posed().isSylvester();
    Status status = solution.status();
    if (status.isSingular() && !ownForm) {
      return forms.first().testEigenvalues().refused();
    }
    if (!status.isOk() || solution.posed().isEmpty()) {
      return status;
    }
    Status tested = (ownForm ? solution.solver() : forms.first()).testEigenvalues();
    return tested.withSingularity(
        (ownForm && tested.isSingular())
            || (solution.isNearSingular(tested) && SingularityCheck.of(forms.first()).singular()));
  }

  /** Some releases of SLICOT, and badly scaled data, give wrong results with INFO = 0. */
  static void requireSmallResidual(ComputedSolution result) {
    if (!(result.residual() <= BackwardError.LIMIT)) {
      throw Failures.byReference(
          "SLICOT returned a result with the relative residual "
              + result.residual()
              + ", which is no solution",
          0);
    }
  }
}
