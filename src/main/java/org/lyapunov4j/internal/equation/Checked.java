package org.lyapunov4j.internal.equation;

import java.util.function.Supplier;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Outcome;

/**
 * The stage that checks an attempt: whether its equation is singular, and whether all of its states
 * have their digits.
 *
 * @param outcome that of the attempt, with any doubt settled
 * @param solverError the error that settling a doubt has measured, or zero
 * @param residual the residual that no change of units alters, or zero if the states are even
 * @param tolerance the largest such residual that is no reason to try other units
 */
record Checked(
    Attempt attempt, Outcome outcome, double solverError, double residual, double tolerance) {
  /** The error of a well-conditioned equation is up to a few hundred times this residual. */
  private static final double TOLERANCE = 3e-14;

  /** For states that are small because they are far from every input, and not because of units. */
  private static final double TOLERANCE_FAR_FROM_INPUTS = 1e-11;

  /** Units that differ from the given ones by more than 2 to this power may be to blame. */
  private static final int BLAMELESS_SPREAD = 12;

  /** Better units would not give an equation the digits that its condition has taken. */
  private static final double SHARE_OF_SOLVER_ERROR = 1e-3;

  private Checked(Attempt attempt, Outcome outcome) {
    this(attempt, outcome, 0, 0, 0);
  }

  /** With {@code suspect}, other units have refused the equation, which is doubt enough. */
  static Checked of(Attempt attempt, boolean suspect) {
    Outcome outcome = attempt.outcome;
    if (!outcome.hasResult()) {
      return new Checked(attempt, outcome);
    }
    if (!suspect && !attempt.raisesDoubt(outcome)) {
      return ofSound(attempt, 0);
    }
    Solvability verdict = attempt.reduction.solvability();
    // Hammarling's method can find a block unstable within rounding that the margin has passed.
    return verdict.singular() || (outcome.isSingular() && outcome.margin() >= 1)
        ? new Checked(attempt, outcome.judged(true))
        : ofSound(attempt, verdict.error());
  }

  private static Checked ofSound(Attempt attempt, double solverError) {
    double residual = residualOf(attempt);
    boolean natural =
        residual > TOLERANCE
            && attempt.reduction.units().all(units -> units.spread() <= BLAMELESS_SPREAD)
            && attempt.sizes.haveEvenInputs();
    double tolerance =
        Math.max(
            natural ? TOLERANCE_FAR_FROM_INPUTS : TOLERANCE, SHARE_OF_SOLVER_ERROR * solverError);
    return new Checked(attempt, attempt.outcome.judged(false), solverError, residual, tolerance);
  }

  /** Another attempt with a result, at an equation that this one has shown to be sound. */
  Checked retried(Attempt other) {
    return new Checked(
        other, other.outcome.judged(false), solverError, residualOf(other), tolerance);
  }

  private static double residualOf(Attempt attempt) {
    return attempt.sizes.areEven() || attempt.outcome.scale() != 1 ? 0 : attempt.sizes.residual();
  }

  /**
   * SLICOT's own warnings stand, and so does the eigenvalue test on its form. Any lesser doubt is
   * settled by the default engine, since being singular is a fact about the equation.
   */
  static Checked ofReference(Attempt attempt, Reductions reductions) {
    // SB04MD and SB04QD have no Schur form of A, and so no eigenvalues to test or to name.
    boolean ownForm = !attempt.posed.isSylvester();
    Supplier<Reduction> judge = () -> reductions.first(Engine.FAST);
    if (attempt.outcome.isSingular() && !ownForm) {
      return new Checked(attempt, judge.get().testSingularity().refused());
    }
    if (!attempt.outcome.isOk() || attempt.posed.isEmpty()) {
      return new Checked(attempt, attempt.outcome);
    }
    Outcome tested = (ownForm ? attempt.reduction : judge.get()).testSingularity();
    boolean singular =
        (ownForm && tested.isSingular())
            || (attempt.raisesDoubt(tested) && judge.get().solvability().singular());
    return new Checked(attempt, tested.judged(singular));
  }

  /** Whether the equation was found unstable or singular. */
  boolean isRefused() {
    return outcome.isUnstable() || outcome.isSingular();
  }

  /** A residual that could not be computed holds nothing against a result. */
  boolean lacksDigits() {
    return residual > tolerance;
  }
}
