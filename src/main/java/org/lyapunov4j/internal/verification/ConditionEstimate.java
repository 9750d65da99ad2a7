package org.lyapunov4j.internal.verification;

import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SchurCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.calls.SylvesterCall;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.LazySchurForm;
import org.lyapunov4j.internal.schur.SchurSolver;

/** The separation, the reciprocal condition and the error bound of an equation as it was given. */
public record ConditionEstimate(
    double separation, double reciprocalCondition, double forwardError) {
  /** Of an equation of order 0. */
  public static final ConditionEstimate EMPTY = new ConditionEstimate(Double.MAX_VALUE, 1, 0);

  /** The measured error is good to its first digit, so twice that is a bound. */
  private static final double SAFETY = 2;

  /** A bound that assures fewer than four digits comes from solves that have few themselves. */
  private static final double POOR_BOUND = 1e-4;

  /**
   * {@code wrap} makes the public figures, which a {@link SingularEquationException} carries too.
   */
  public static <T> T of(
      ComputedSolution result, Estimator estimator, Function<ConditionEstimate, T> wrap) {
    Equation equation = result.equation();
    if (equation.isSylvester() && estimator == Estimator.SLICOT) {
      throw new InvalidInputException(
          "estimator", 0, "is SLICOT, which has no figures for a Sylvester equation. Use SHARP");
    }
    if (equation.isEmpty()) {
      return wrap.apply(EMPTY);
    }
    SchurSolver used = result.forEstimates();
    SchurSolver checker = used.checker();
    // For X = 0 SLICOT gives no separation, and an error of zero whatever C is.
    boolean hasFigures =
        estimator == Estimator.SLICOT
            && result.defaultEstimator() == Estimator.SLICOT
            && result.unknown().largest() > 0;
    Engine engine = (hasFigures ? used : checker).engine();
    boolean bySlicot = engine == Engine.REFERENCE;
    boolean scaled = !bySlicot && !checker.scaleFactors().all(ScaleFactors::isIdentity);
    Status found =
        run(
            engine,
            scaled
                ? checker.forms().map(LazySchurForm::unscaledFactors)
                : (equation.isSylvester() ? checker : used).forms().map(LazySchurForm::factors),
            result,
            estimator);
    boolean nearSingular =
        found.hasResult()
            && (SingularityCheck.isNearSingular(found) || from(found).forwardError() >= POOR_BOUND);
    // SLICOT's own warning stands, and so do its figures.
    Status status =
        nearSingular
            ? found.withSingularity(
                (bySlicot && found.isSingular()) || SingularityCheck.of(checker).singular())
            : found;
    boolean needsMeasuring =
        status.isOk() && !bySlicot && (scaled || nearSingular || !result.isAcceptable());
    return status.resultOrThrow(
        routine(equation),
        () -> wrap.apply(needsMeasuring ? from(found).withMeasuredError(result) : from(found)));
  }

  /** The condition that a call has found, with a bound from the measured error of X alone. */
  public static ConditionEstimate ofMeasuredError(Status found, double error) {
    return new ConditionEstimate(
        found.separation().orElse(0),
        found.rcond().orElse(0),
        Math.min(1, SAFETY * error + Math.ulp(1.0)));
  }

  /**
   * The bound rests on solves that may be inaccurate here. So it is raised to the measured error,
   * or replaced by that if it is poor.
   */
  private ConditionEstimate withMeasuredError(ComputedSolution result) {
    double measured = Math.min(1, SAFETY * result.error());
    double bound =
        forwardError < POOR_BOUND
            ? Math.max(forwardError, measured)
            : Math.min(1, measured + roundingOfX(result));
    return new ConditionEstimate(separation, reciprocalCondition, bound);
  }

  private static double roundingOfX(ComputedSolution result) {
    return (result.equation().factored() ? result.unknown().rows() : 1) * Math.ulp(1.0);
  }

  private static Status run(
      Engine engine, Sides<SchurFactors> forms, ComputedSolution result, Estimator estimator) {
    Equation equation = result.equation();
    Flags wanted =
        Flags.NONE
            .with(Flag.WANT_CONDITION)
            .with(Flag.WANT_ERROR)
            .with(Flag.SHARP, estimator == Estimator.SHARP);
    if (equation.isSylvester()) {
      return new SylvesterCall(
              equation.sides().with(forms, (side, form) -> side.inCall(wanted, form)))
          .estimate(equation.rightSide(), result.unknown());
    }
    return SchurCall.on(engine, equation.flags().with(wanted), forms.left())
        .estimate(
            equation.pencil().a(),
            equation.pencil().e(),
            equation.rightSide(),
            result.unknown(),
            1);
  }

  private static ConditionEstimate from(Status status) {
    return new ConditionEstimate(
        status.separation().orElse(0), status.rcond().orElse(0), status.error().orElse(1));
  }

  private static Routine routine(Equation equation) {
    if (equation.isSylvester()) {
      return equation.routine();
    }
    if (equation.pencil().e() != null) {
      return Routine.SG03AD;
    }
    return equation.pencil().discrete() ? Routine.SB03SD : Routine.SB03QD;
  }
}
