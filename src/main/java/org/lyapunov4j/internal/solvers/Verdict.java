package org.lyapunov4j.internal.solvers;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.schur.Solvability;
import org.lyapunov4j.internal.verification.BackwardError;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.internal.verification.RoundingEffect;
import org.lyapunov4j.internal.verification.SingularityCheck;

/**
 * Every decision on a computed solution: whether its equation is singular, whether its backward
 * error calls for another scaling or for refinement, and whether it may be returned.
 */
final class Verdict implements ScalingSearch.Candidate {
  /**
   * The backward error to aim for. The error of a well-conditioned equation is up to a few hundred
   * times as large, and so within the promised 1e-11. Under a mild scaling it grows with the order.
   */
  private static final double TARGET = 3e-14;

  /**
   * The target where no scaling would help: for states of one size, or small ones far from every
   * input.
   */
  private static final double TARGET_IF_WELL_SCALED = 1e-11;

  /**
   * Scale factors that span 2^12 can turn an error of eps in a product of two into 4e-9. A wider
   * scaling may itself be the cause of an error.
   */
  private static final int MILD_SPREAD = 12;

  /**
   * A factor cannot be refined, and no scaling restores the digits that the condition has taken. So
   * its target is at least this share of the solver's error.
   */
  private static final double SHARE_OF_SOLVER_ERROR = 1e-3;

  /**
   * Nor will it gain a digit if no scaling can shrink the errors of its Schur form, and its
   * backward error is this share of the {@link RoundingEffect}.
   */
  private static final double SHARE_OF_ROUNDING_EFFECT = 0.1;

  /** Or if it misses by no more than the backward errors of equally good forms differ. */
  private static final double SCATTER = 2;

  /**
   * If unscaling can magnify the errors by more than this, eps becomes more than 1e-11, and another
   * scaling is tried.
   */
  private static final double LARGEST_MAGNIFICATION = 0x1p16;

  /** From this magnification on, three digits can be lost, and the solution is refined. */
  private static final double REFINED_MAGNIFICATION = 0x1p10;

  /**
   * It is also refined if the equation is near-singular and the solver finds fewer than six digits
   * on it.
   */
  private static final double REFINED_ERROR = 1e-6;

  final ScaledSolution solution;
  private final SchurCache forms;

  /** The solver's status, with the test for singularity in the place of its own warning. */
  private final Status status;

  /** What that test has measured, if the equation is near-singular. */
  private final OptionalDouble solverError;

  private final double errorRatio;
  private final double magnification;
  private final Lazy<Boolean> acceptable;
  private final Lazy<OptionalDouble> forwardError;

  /** For a refusal or for the reference's result, whose backward error is not checked. */
  Verdict(ScaledSolution solution, SchurCache forms, Status status) {
    this.solution = solution;
    this.forms = forms;
    this.status = status;
    this.solverError = OptionalDouble.empty();
    this.errorRatio = 0;
    this.magnification = 1;
    this.acceptable = new Lazy<>(() -> true);
    this.forwardError = new Lazy<>(OptionalDouble::empty);
  }

  private Verdict(ScaledSolution solution, SchurCache forms, OptionalDouble solverError) {
    BackwardError backward =
        new BackwardError(solution.scaling(), solution.sizes(), solution.status().scale());
    this.solution = solution;
    this.forms = forms;
    this.status = solution.status().withSingularity(false);
    this.solverError = solverError;
    this.magnification = solution.sizes().magnification(solution.scaling().ofSolution());
    double target = backward.value() > TARGET ? relaxedTarget() : TARGET;
    if (solution.posed().factored()
        && backward.value() > target
        && backward.value() <= BackwardError.LIMIT) {
      target = Math.min(targetOfFactor(target, backward.value()), BackwardError.LIMIT);
    }
    this.errorRatio =
        backward.hasRunAway()
            ? Double.MAX_VALUE
            : Math.max(backward.value() / target, magnification / LARGEST_MAGNIFICATION);
    this.acceptable = new Lazy<>(() -> backward.isAcceptable(forms));
    // An X is refined afterwards, and a state that is only noise has no error to compare.
    boolean isComparable =
        solution.posed().factored()
            && solverError.isPresent()
            && backward.value() <= BackwardError.LIMIT;
    this.forwardError = new Lazy<>(isComparable ? solution::errorOfStates : OptionalDouble::empty);
  }

  static Verdict on(ScaledSolution solution, SchurCache forms) {
    return solution.status().hasResult() && !solution.isNearSingular(solution.status())
        ? onNonsingular(solution, forms, OptionalDouble.empty())
        : onNearSingular(solution, forms);
  }

  /** Also for an equation that was refused under another scaling. */
  static Verdict onNearSingular(ScaledSolution solution, SchurCache forms) {
    Status status = solution.status();
    if (!status.hasResult()) {
      return new Verdict(solution, forms, status);
    }
    Solvability found = SingularityCheck.of(solution.solver());
    // Hammarling's method can find a block unstable to rounding although the gap is above one.
    return found.singular() || (status.isSingular() && status.gap() >= 1)
        ? new Verdict(solution, forms, status.withSingularity(true))
        : onNonsingular(solution, forms, OptionalDouble.of(found.error()));
  }

  /**
   * On another solution of the equation that this verdict has found nonsingular, if it has a
   * result.
   */
  Optional<Verdict> onAnother(ScaledSolution other) {
    other.status().throwIfOutOfMemory();
    return other.status().hasResult()
        ? Optional.of(onNonsingular(other, forms, solverError))
        : Optional.empty();
  }

  private static Verdict onNonsingular(
      ScaledSolution solution, SchurCache forms, OptionalDouble solverError) {
    Verdict plain = new Verdict(solution, forms, solverError);
    return plain.errorRatio <= 1
        ? plain
        : solution
            .corrected()
            .map(next -> new Verdict(next, forms, solverError))
            .filter(next -> next.errorRatio < plain.errorRatio)
            .orElse(plain);
  }

  private double relaxedTarget() {
    // Under every scaling, the rounding errors of a Schur form grow with the root of its order.
    Sides<Integer> orders = solution.posed().sides().map(Side::order);
    double ofOrder = TARGET * Math.max(1, Math.sqrt(Math.max(orders.left(), orders.right())) / 2);
    Sides<ScaleFactors> scaling = solution.solver().scaleFactors();
    boolean mild = scaling.all(factors -> factors.spread() <= MILD_SPREAD);
    // Even states do not clear a scaling that has made the rows of the pencil uneven.
    boolean wellScaled =
        mild
            && (solution.sizes().areEven() || solution.sizes().haveEvenInputs())
            && (scaling.all(ScaleFactors::isIdentity)
                || ScaleFactors.areNear(scaling, forms.unitFreeScaling()));
    return wellScaled ? TARGET_IF_WELL_SCALED : mild ? ofOrder : TARGET;
  }

  /** The backward error up to which a factor is not expected to gain from another scaling. */
  private double targetOfFactor(double usualTarget, double backwardError) {
    // The solver's error costs nothing more, but is due to the condition only if the unit-free
    // scaling agrees with this one.
    double ofSolver = SHARE_OF_SOLVER_ERROR * solverError.orElse(0);
    if (backwardError <= ofSolver
        && ScaleFactors.areNear(solution.solver().scaleFactors(), forms.unitFreeScaling())) {
      return ofSolver;
    }
    if (!solution.solver().hasLeastNorm()) {
      return usualTarget;
    }
    double nearMiss = SCATTER * usualTarget;
    return backwardError <= nearMiss
        ? nearMiss
        : Math.max(
            nearMiss,
            SHARE_OF_ROUNDING_EFFECT * RoundingEffect.of(solution.sizes(), solution.solver()));
  }

  /** Whether the equation was found unstable or singular. */
  boolean isRefusal() {
    return status.isUnstable() || status.isSingular();
  }

  boolean hasFailed() {
    return !status.isOk();
  }

  @Override
  public double errorRatio() {
    return errorRatio;
  }

  @Override
  public boolean isAcceptable() {
    return acceptable.get();
  }

  /**
   * On an ill-conditioned equation, equal backward errors can leave errors that are digits apart.
   */
  @Override
  public OptionalDouble forwardError() {
    return forwardError.get();
  }

  @Override
  public Optional<Sides<ScaleFactors>> suggestion() {
    Sides<Side> sides = solution.posed().sides();
    return Optional.of(
        ScaleFactors.dividing(solution.solver().scaleFactors(), sides, solution.sizes().powers()));
  }

  boolean callsForRefinement() {
    // A floating node makes a Sylvester equation ill conditioned in one entry, which the generic
    // error hides.
    return status.isOk()
        && !solution.posed().factored()
        && (isInaccurate()
            || !(errorRatio <= 1)
            || magnification > REFINED_MAGNIFICATION
            || (solution.posed().isSylvester() && solverError.isPresent()));
  }

  private boolean isInaccurate() {
    return solverError.orElse(0) > REFINED_ERROR;
  }

  /** Unscales the solution in place. Throws if there is none, or none that fits into doubles. */
  ComputedSolution unscale(SchurSolver forEstimates) {
    // The check needs the scaled unknown, so it cannot wait.
    acceptable.get();
    Routine routine = solution.posed().routine();
    Optional<LyapunovException> failure;
    if (status.hasResult()) {
      failure =
          solution
              .scaling()
              .unscale(solution.unknown(), solution.status().scale())
              .map(outOfRange -> status.failureWithoutResult(routine).orElse(outOfRange));
    } else {
      failure = status.isUnstable() ? Failures.ofSingularE(routine, status) : Optional.empty();
      failure = failure.or(() -> status.failureWithoutResult(routine));
    }
    if (failure.isPresent()) {
      throw failure.get();
    }
    return new ComputedSolution(
        solution.posed(),
        forms,
        solution.solver(),
        forEstimates,
        solution.unknown(),
        solverError.isPresent());
  }

  /**
   * Returns the better of the two, or throws. {@code refined} is empty unless refinement has
   * converged.
   */
  <T> T conclude(
      ComputedSolution plain,
      Optional<ComputedSolution> refined,
      Function<ComputedSolution, T> wrap) {
    if (refined.isPresent()) {
      return wrap.apply(refined.get());
    }
    if (!isAcceptable() && !(solution.posed().factored() && plain.error() <= BackwardError.LIMIT)) {
      throw ScalingSearch.failure("The solution");
    }
    // The solver may have found a digit for the generic right side, and none for this one.
    boolean noDigit =
        callsForRefinement()
            && isInaccurate()
            && !(plain.error() <= SingularityCheck.LARGEST_ERROR);
    return (noDigit ? status.withSingularity(true) : status)
        .resultOrThrow(solution.posed().routine(), () -> wrap.apply(plain));
  }
}
