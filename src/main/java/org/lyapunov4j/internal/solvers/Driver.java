package org.lyapunov4j.internal.solvers;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.equilibration.ScaledEquation;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * Takes a Lyapunov or Sylvester equation through the stages of LAPACK's expert drivers:
 * equilibrate, factor, solve, check and refine. What each check means is for {@link Verdict} to
 * say.
 */
public final class Driver {
  private Driver() {}

  /**
   * {@code wrap} makes the caller's result, which a {@link SingularEquationException} carries too.
   */
  public static <T> T solve(
      Equation equation, SchurCache forms, Engine engine, Function<ComputedSolution, T> wrap) {
    ScaledSolution solution = equilibrateAndSolve(equation, forms.first(engine));
    if (engine == Engine.REFERENCE) {
      return ReferenceVerdict.conclude(solution, forms, wrap);
    }
    Verdict first = Verdict.on(solution, forms);
    if (first.isRefusal() && forms.equilibrates(engine)) {
      first = appeal(first, forms);
    }
    // A form that the user has supplied is left only if its result is not acceptable.
    Verdict best =
        forms.equilibrates(engine) || !first.isAcceptable() ? bestScaling(first, forms) : first;
    ComputedSolution unscaled =
        best.unscale((first.isAcceptable() ? first : best).solution.solver());
    Optional<ComputedSolution> refined =
        best.callsForRefinement() ? unscaled.tryRefining() : Optional.empty();
    return best.conclude(unscaled, refined, wrap);
  }

  /**
   * The first attempt alone, for a caller that has a check of its own. It is not finite if that
   * fails.
   */
  public static Block solveUnchecked(Equation equation, SchurCache forms) {
    ScaledSolution solution = equilibrateAndSolve(equation, forms.first());
    solution.status().throwIfOutOfMemory();
    if (!solution.status().hasResult()
        || solution.scaling().unscale(solution.unknown(), solution.status().scale()).isPresent()) {
      Arrays.fill(solution.unknown().data(), Double.NaN);
    }
    return solution.unknown();
  }

  /** The solver's first use also computes its Schur forms. */
  private static ScaledSolution equilibrateAndSolve(Equation equation, SchurSolver solver) {
    ScaledEquation scaling = ScaledEquation.forSolving(equation, solver.pencils());
    Block unknown = equation.newUnknown();
    return new ScaledSolution(scaling, solver, unknown, solver.solve(scaling.scaled(), unknown));
  }

  /**
   * A refusal can be the fault of the scaling, so others are tried. Unstable equations are common,
   * and get only one more.
   */
  private static Verdict appeal(Verdict refusal, SchurCache forms) {
    ScaledSolution refused = refusal.solution;
    Optional<Verdict> overruling =
        forms.alternatives().stream()
            .limit(refused.status().isUnstable() ? 1 : Long.MAX_VALUE)
            .map(Lazy::get)
            .filter(
                other ->
                    !ScaleFactors.areNear(other.scaleFactors(), refused.solver().scaleFactors()))
            .map(
                other -> Verdict.onNearSingular(equilibrateAndSolve(refused.posed(), other), forms))
            .filter(second -> !second.hasFailed() && second.isAcceptable())
            .findFirst();
    overruling.ifPresent(second -> forms.countRetry());
    return overruling.orElse(refusal);
  }

  private static Verdict bestScaling(Verdict first, SchurCache forms) {
    return ScalingSearch.best(
        first,
        first.solution.solver(),
        forms,
        other -> first.onAnother(equilibrateAndSolve(first.solution.posed(), other)));
  }
}
