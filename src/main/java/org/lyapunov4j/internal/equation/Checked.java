package org.lyapunov4j.internal.equation;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;

/**
 * The stage that checks an attempt: whether its equation is singular, and whether all of its states
 * have their digits.
 */
final class Checked implements UnitSearch.Trial {
  /** The error of a well-conditioned equation is up to a few hundred times this backward error. */
  private static final double TOLERANCE = 3e-14;

  /** Where units are not the cause: for states of one size, or small ones far from every input. */
  private static final double TOLERANCE_IN_SOUND_UNITS = 1e-11;

  /** Units that differ from the given ones by more than 2 to this power may be to blame. */
  private static final int BLAMELESS_SPREAD = 12;

  /**
   * Better units would not give a factor the digits that its condition has taken. X can be
   * corrected instead.
   */
  private static final double SHARE_OF_SOLVER_ERROR = 1e-3;

  /** Errors that the given units magnify by more than this are a reason to try others. */
  private static final double LARGEST_EXPOSURE = 0x1p16;

  final Attempt attempt;

  /** That of the attempt, with any doubt settled. */
  final Outcome outcome;

  /** If there was a hint of a singular equation: the error that settling it has measured, or 0. */
  final OptionalDouble doubt;

  /** As {@link StateSizes#exposure} has it. */
  final double exposure;

  private final double backwardError;
  private final double tolerance;
  private final Lazy<Boolean> acceptable;

  /** For an attempt that is not put to the check of the backward error. */
  private Checked(Attempt attempt, Outcome outcome) {
    this.attempt = attempt;
    this.outcome = outcome;
    this.doubt = OptionalDouble.empty();
    this.backwardError = 0;
    this.exposure = 1;
    this.tolerance = TOLERANCE;
    this.acceptable = new Lazy<>(() -> true);
  }

  private Checked(Attempt attempt, Reductions reductions, OptionalDouble doubt) {
    this.attempt = attempt;
    this.outcome = attempt.outcome.judged(false);
    this.doubt = doubt;
    BackwardError found =
        new BackwardError(attempt.scaling, attempt.sizes, attempt.outcome.scale());
    this.backwardError = found.value();
    boolean soundUnits =
        backwardError > TOLERANCE
            && attempt.reduction.units().all(units -> units.spread() <= BLAMELESS_SPREAD)
            && (attempt.sizes.areEven() || attempt.sizes.haveEvenInputs());
    // The solver's error is due to the condition only if units that are found afresh agree.
    double ofCondition =
        attempt.posed.factored()
                && backwardError > TOLERANCE
                && doubt.isPresent()
                && Units.areNear(attempt.reduction.units(), reductions.unitsAfresh())
            ? SHARE_OF_SOLVER_ERROR * doubt.orElse(0)
            : 0;
    this.tolerance =
        Math.max(
            soundUnits ? TOLERANCE_IN_SOUND_UNITS : TOLERANCE,
            Math.min(ofCondition, BackwardError.LIMIT));
    this.exposure = attempt.sizes.exposure(attempt.scaling.ofSolution());
    this.acceptable = new Lazy<>(() -> found.isAcceptable(reductions));
  }

  /** With {@code suspect}, other units have refused the equation, which is doubt enough. */
  static Checked of(Attempt attempt, Reductions reductions, boolean suspect) {
    Outcome outcome = attempt.outcome;
    if (!outcome.hasResult()) {
      return new Checked(attempt, outcome);
    }
    if (!suspect && !attempt.raisesDoubt(outcome)) {
      return ofSound(attempt, reductions, OptionalDouble.empty());
    }
    Solvability verdict = attempt.reduction.solvability();
    // Hammarling's method can find a block unstable within rounding that the margin has passed.
    return verdict.singular() || (outcome.isSingular() && outcome.margin() >= 1)
        ? new Checked(attempt, outcome.judged(true))
        : ofSound(attempt, reductions, OptionalDouble.of(verdict.error()));
  }

  private static Checked ofSound(Attempt attempt, Reductions reductions, OptionalDouble doubt) {
    Checked plain = new Checked(attempt, reductions, doubt);
    return plain.excess() <= 1
        ? plain
        : attempt
            .corrected()
            .map(next -> new Checked(next, reductions, doubt))
            .filter(next -> next.excess() < plain.excess())
            .orElse(plain);
  }

  /** Another attempt, at an equation that this one has shown to be sound. */
  Optional<Checked> retried(Reduction other, Reductions reductions) {
    Attempt next = new Attempt(attempt.posed, other);
    next.outcome.throwIfOutOfMemory();
    return next.outcome.hasResult()
        ? Optional.of(ofSound(next, reductions, doubt))
        : Optional.empty();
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

  @Override
  public double excess() {
    return Math.max(backwardError / tolerance, exposure / LARGEST_EXPOSURE);
  }

  @Override
  public boolean isAcceptable() {
    return acceptable.get();
  }

  @Override
  public Optional<Sides<Units>> suggestion() {
    Sides<Units> steps =
        attempt
            .sizes
            .powers()
            .with(
                attempt.posed.sides(),
                (sizes, side) -> Units.given(side.order()).dividing(side, sizes));
    return Optional.of(attempt.reduction.units().with(steps, Units::then));
  }
}
