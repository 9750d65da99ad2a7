package org.lyapunov4j.internal.equation;

import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.Routine;

/**
 * The one path from a posed equation to its result.
 *
 * <pre>
 * pose -> scale -> reduce -> solve -> check -> unscale
 *           ^--- other units ---------'|
 *                              ^- refine
 * </pre>
 */
public final class Solver {
  /** A sound solver leaves a residual near 1e-16. */
  private static final double WRONG_RESIDUAL = 1e-10;

  /** An equation that has raised a doubt is refined if the solver loses more than this on it. */
  private static final double WORTH_REFINING = 1e-6;

  private Solver() {}

  /**
   * {@code wrap} makes the public result, which a {@link SingularEquationException} carries too.
   */
  public static <T> T solve(
      Equation equation, Reductions reductions, Engine engine, Function<Result, T> wrap) {
    Attempt first = new Attempt(equation, reductions.first(engine));
    Checked checked =
        engine == Engine.FAST ? Checked.of(first, false) : Checked.ofReference(first, reductions);
    if (checked.isRefused() && reductions.mayChangeUnits(engine)) {
      checked = UnitSearch.confirm(checked, reductions);
    }
    Reduction forEstimates = checked.attempt().reduction;
    if (checked.lacksDigits() && reductions.mayChangeUnits(engine)) {
      checked = UnitSearch.improve(checked, reductions);
    }

    Attempt attempt = checked.attempt();
    unscale(checked);
    Result result =
        new Result(equation, reductions, attempt.reduction, forEstimates, attempt.unknown);
    boolean refine =
        checked.outcome().isOk() && checked.solverError() > WORTH_REFINING && !equation.factored();
    Optional<Result> refined = refine ? result.tryRefining() : Optional.empty();
    Result finished = refined.orElse(result);
    // The solver may have found a digit for the generic right side, and none for this one.
    boolean lost = refine && refined.isEmpty() && !(result.error() <= Solvability.LARGEST_ERROR);
    Outcome outcome = lost ? checked.outcome().judged(true) : checked.outcome();
    T wrapped = outcome.resultOrThrow(equation.routine(), () -> wrap.apply(finished));
    if (engine == Engine.REFERENCE) {
      requireSmallResidual(finished);
    }
    return wrapped;
  }

  /** Throws if the attempt has no result, or none that fits into doubles. */
  private static void unscale(Checked checked) {
    Attempt attempt = checked.attempt();
    Routine routine = attempt.posed.routine();
    Outcome outcome = checked.outcome();
    Optional<LyapunovException> failure;
    if (outcome.hasResult()) {
      failure =
          attempt
              .scaling
              .unscale(attempt.unknown, attempt.outcome.scale())
              .map(outOfRange -> outcome.failureWithoutResult(routine).orElse(outOfRange));
    } else {
      failure = outcome.isUnstable() ? Failures.ofSingularE(routine, outcome) : Optional.empty();
      failure = failure.or(() -> outcome.failureWithoutResult(routine));
    }
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  /** Some releases of SLICOT, and badly scaled data, give wrong results with INFO = 0. */
  static void requireSmallResidual(Result result) {
    if (!(result.residual() <= WRONG_RESIDUAL)) {
      throw new ReferenceFailureException(
          "The reference SLICOT returned a result with the relative residual "
              + result.residual()
              + ", which is no solution. The default engine may solve this equation.",
          0);
    }
  }
}
