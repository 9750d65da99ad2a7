package org.lyapunov4j.internal.equation;

import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.NativeCall;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SylvesterCall;
import org.lyapunov4j.internal.data.Sides;

/** The separation, the reciprocal condition and the error bound of an equation as it was given. */
public record Estimate(double separation, double reciprocalCondition, double forwardError) {
  /** The measured error is good to a few percent. */
  private static final double SAFETY = 2;

  private static final double POOR_BOUND = 1e-4;

  /**
   * {@code wrap} makes the public figures, which a {@link SingularEquationException} carries too.
   */
  static <T> T of(Result result, Estimator estimator, Function<Estimate, T> wrap) {
    Equation equation = result.equation();
    if (equation.isSylvester() && estimator == Estimator.SLICOT) {
      throw new InvalidInputException(
          "estimator", 0, "is SLICOT, which has no figures for a Sylvester equation. Use SHARP");
    }
    if (equation.isEmpty()) {
      return wrap.apply(new Estimate(Double.MAX_VALUE, 1, 0));
    }
    Reduction used = result.forEstimates();
    Reduction judge = result.judge(used);
    // For X = 0 SLICOT gives no separation, and an error of zero whatever C is.
    boolean bySlicot =
        used.engine() == Engine.REFERENCE
            && estimator == Estimator.SLICOT
            && result.defaultEstimator() == Estimator.SLICOT
            && result.unknown().largest() > 0;
    boolean scaled = !bySlicot && !judge.isInGivenUnits();
    Outcome found =
        run(
            bySlicot ? Engine.REFERENCE : Engine.FAST,
            scaled
                ? judge.pencils().map(ReducedPencil::formInGivenUnits)
                : (equation.isSylvester() ? judge : used)
                    .pencils()
                    .map(each -> each.form().arrays()),
            result,
            estimator);
    boolean doubtful =
        found.hasResult()
            && (Solvability.isInDoubt(found) || from(found).forwardError() >= POOR_BOUND);
    // SLICOT's own warning stands, and so do its figures.
    Outcome outcome =
        doubtful
            ? found.judged((bySlicot && found.isSingular()) || judge.solvability().singular())
            : found;
    boolean backedUp =
        outcome.isOk() && !bySlicot && (scaled || doubtful || !result.isAcceptable());
    return outcome.resultOrThrow(
        routine(equation),
        () -> wrap.apply(backedUp ? from(found).heldAgainst(result) : from(found)));
  }

  /**
   * The bound rests on solves that it cannot vouch for here. So the measured error backs it up, and
   * takes its place if it assures few digits.
   */
  private Estimate heldAgainst(Result result) {
    double measured = Math.min(1, SAFETY * result.error());
    double bound =
        forwardError < POOR_BOUND
            ? Math.max(forwardError, measured)
            : Math.min(1, measured + roundingOfX(result));
    return new Estimate(separation, reciprocalCondition, bound);
  }

  private static double roundingOfX(Result result) {
    return (result.equation().factored() ? result.unknown().rows() : 1) * Math.ulp(1.0);
  }

  private static Outcome run(Engine engine, Sides<Form> forms, Result result, Estimator estimator) {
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
    return new NativeCall(engine, equation.flags().with(wanted), forms.left())
        .estimate(
            equation.pencil().a(),
            equation.pencil().e(),
            equation.rightSide(),
            result.unknown(),
            1);
  }

  private static Estimate from(Outcome outcome) {
    return new Estimate(
        outcome.separation().orElse(0), outcome.rcond().orElse(0), outcome.error().orElse(1));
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
