package org.lyapunov4j.internal.equation;

import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.data.Lazy;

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

  /** So is one whose units could show the solver's errors this many times as large as X's own. */
  private static final double HARMLESS_EXPOSURE = 0x1p10;

  private Solver() {}

  /**
   * {@code wrap} makes the public result, which a {@link SingularEquationException} carries too.
   */
  public static <T> T solve(
      Equation equation, Reductions reductions, Engine engine, Function<Result, T> wrap) {
    Checked first = firstAttempt(equation, reductions, engine);
    // A form that the user has supplied is left only if it gives no acceptable result.
    Checked checked =
        reductions.choosesUnits(engine) || !first.isAcceptable()
            ? UnitSearch.best(
                first,
                first.attempt.reduction,
                reductions,
                other -> first.retried(other, reductions))
            : first;
    Attempt attempt = checked.attempt;
    Reduction forEstimates = (first.isAcceptable() ? first : checked).attempt.reduction;
    boolean acceptable = checked.isAcceptable();
    unscale(checked);
    Result result =
        new Result(
            equation, reductions, attempt.reduction, forEstimates, attempt.unknown, checked.doubt);

    boolean inexact = checked.doubt.orElse(0) > WORTH_REFINING;
    // A floating node makes a Sylvester equation ill conditioned in one entry, where no other shows
    // it.
    boolean suspect =
        checked.exposure > HARMLESS_EXPOSURE
            || (equation.isSylvester() && checked.doubt.isPresent());
    boolean refine =
        checked.outcome.isOk()
            && !equation.factored()
            && (inexact || suspect || !(checked.excess() <= 1));
    Optional<Result> refined = refine ? result.tryRefining() : Optional.empty();
    if (!acceptable
        && refined.isEmpty()
        && !(equation.factored() && result.error() <= BackwardError.LIMIT)) {
      throw UnitSearch.failure("The solution");
    }
    Result finished = refined.orElse(result);
    // The solver may have found a digit for the generic right side, and none for this one.
    boolean lost =
        refine && inexact && refined.isEmpty() && !(result.error() <= Solvability.LARGEST_ERROR);
    Outcome outcome = lost ? checked.outcome.judged(true) : checked.outcome;
    T wrapped = outcome.resultOrThrow(equation.routine(), () -> wrap.apply(finished));
    if (engine == Engine.REFERENCE) {
      requireSmallResidual(finished);
    }
    return wrapped;
  }

  /**
   * A refusal stands unless the equation proves sound in other units. An unstable one is common and
   * gets one more try, and a singular one gets them all.
   */
  private static Checked firstAttempt(Equation equation, Reductions reductions, Engine engine) {
    Attempt attempt = new Attempt(equation, reductions.first(engine));
    if (engine == Engine.REFERENCE) {
      return Checked.ofReference(attempt, reductions);
    }
    Checked first = Checked.of(attempt, reductions, false);
    if (!first.isRefused() || !reductions.choosesUnits(engine)) {
      return first;
    }
    return reductions.alternatives().stream()
        .limit(first.outcome.isUnstable() ? 1 : Long.MAX_VALUE)
        .map(Lazy::get)
        .filter(other -> !Units.areNear(other.units(), attempt.reduction.units()))
        .map(other -> Checked.of(new Attempt(equation, other), reductions, true))
        .filter(second -> second.outcome.isOk() && second.isAcceptable())
        .findFirst()
        .map(
            second -> {
              reductions.countRetry();
              return second;
            })
        .orElse(first);
  }

  /** Throws if the attempt has no result, or none that fits into doubles. */
  private static void unscale(Checked checked) {
    Attempt attempt = checked.attempt;
    Routine routine = attempt.posed.routine();
    Outcome outcome = checked.outcome;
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
