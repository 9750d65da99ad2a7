package org.lyapunov4j.cli;

import java.util.Locale;
import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.UnderflowException;

/**
 * Both engines' answers to one problem.
 *
 * @param tolerance the overall difference that rounding errors explain
 */
record CrossCheck(Run chosen, Run other, Difference difference, double tolerance) {
  private static final double ALWAYS_ACCEPTABLE = 1e-10;

  /** A truncation magnifies rounding errors by the closeness of the values at its cut. */
  private static final double ALWAYS_ACCEPTABLE_OF_REDUCTIONS = 1e-7;

  /** Results further apart do not agree, however ill-conditioned their equation is. */
  private static final double NEVER_ACCEPTABLE = 1e-4;

  /** An engine is blamed if its error is this many times the other's. */
  private static final double CLEARLY_WORSE = 10;

  /** Runs both, and compares their answers. */
  static CrossCheck of(Engine engine, Function<Engine, Answer> problem, Progress progress) {
    BothEngines<Run> runs =
        BothEngines.run(
            engine,
            each -> Run.of(each, problem, progress),
            run ->
                String.format(
                    Locale.ROOT,
                    "Solved, with the residual %.2e and the measured error %.2e.",
                    run.residual(),
                    run.error()));
    progress.stage("Comparing");
    return compare(runs.chosen(), runs.other());
  }

  private static CrossCheck compare(Run chosen, Run other) {
    Answer fast = (chosen.engine() == Engine.FAST ? chosen : other).answer();
    Difference difference =
        difference(fast, (chosen.engine() == Engine.FAST ? other : chosen).answer());
    double tolerance = fast.reduced() == null ? ALWAYS_ACCEPTABLE : ALWAYS_ACCEPTABLE_OF_REDUCTIONS;
    if (difference.overall() > tolerance) {
      int order = Math.max(fast.matrix().rows(), fast.matrix().columns());
      double rcond = fast.accuracy().apply(Estimator.SHARP).reciprocalCondition();
      tolerance =
          Math.max(tolerance, Math.min(NEVER_ACCEPTABLE, 100 * Math.ulp(1.0) * order / rcond));
    }
    return new CrossCheck(chosen, other, difference, tolerance);
  }

  private static Difference difference(Answer fast, Answer reference) {
    if (fast.reduced() != null) {
      return Difference.ofEntries(fast.comparable().get(), reference.comparable().get());
    }
    if (fast.valueErrors() != null) {
      return Difference.ofValues(fast.matrix(), reference.matrix());
    }
    try {
      return Difference.ofSolutions(fast.comparable().get(), reference.comparable().get());
    } catch (OverflowException | UnderflowException onlyFactorsFit) {
      return Difference.ofEntries(fast.matrix(), reference.matrix());
    }
  }

  boolean agrees() {
    return difference.overall() <= tolerance && difference.scaled() <= NEVER_ACCEPTABLE;
  }

  /** Says how the results differ, and whose error that is. */
  String explain() {
    Run worse = chosen.error() > other.error() ? chosen : other;
    Run better = chosen.error() > other.error() ? other : chosen;
    // An error far under the difference cannot be what caused it.
    boolean blamed =
        worse.error() > CLEARLY_WORSE * better.error()
            && CLEARLY_WORSE * worse.error() > difference.overall();
    return String.format(
        Locale.ROOT,
        "their results differ by %.2e of the largest entry, and by %.2e of an entry's own size. The"
            + " measured error is %.2e on the %s engine and %.2e on the %s engine%s.",
        difference.overall(),
        difference.scaled(),
        better.error(),
        Run.name(better.engine()),
        worse.error(),
        Run.name(worse.engine()),
        blamed ? ", so the " + Run.name(worse.engine()) + " engine is the inaccurate one" : "");
  }
}
