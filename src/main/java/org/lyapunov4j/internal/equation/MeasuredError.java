package org.lyapunov4j.internal.equation;

import org.lyapunov4j.internal.data.Block;

/**
 * The error of a result, as refinement finds it.
 *
 * @param scaling the units of the refinement and of the blocks
 * @param difference the exact X less the result's
 */
record MeasuredError(
    Scaling scaling, Block unknown, Refinement refinement, Refinement.Corrections difference) {
  /** The error is wanted to a digit. */
  private static final double TOLERANCE = 0.05;

  /**
   * A form that has lost part of the model finds small corrections to a wrong X. So those of an X
   * with a large backward error count only if they lead to one without.
   */
  static MeasuredError of(
      Equation equation, Reduction reduction, Block unknown, Reductions reductions) {
    Scaling scaling = Scaling.forJudging(equation, reduction, unknown);
    Block scaled = scaling.scale(unknown);
    Refinement refinement =
        new Refinement(scaling.scaled(), reduction, scaling.ofSolution(), scaled);
    Refinement.Corrections found = refinement.error(TOLERANCE);
    boolean borneOut =
        !found.converged()
            || BackwardError.of(scaling, scaled).isAcceptable(reductions)
            || BackwardError.of(scaling.forSolution(), refinement.corrected())
                .isAcceptable(reductions);
    return new MeasuredError(
        scaling,
        scaled,
        refinement,
        borneOut ? found : new Refinement.Corrections(found.total(), false));
  }

  /** The largest entry of the error over that of X, in the given units, or 1 if it is not known. */
  double relative() {
    double unresolved =
        refinement.resolution() > Math.ulp(1.0) ? Math.min(1, refinement.resolution()) : 0;
    return difference.converged()
        ? Math.min(
            Math.max(refinement.relativeSize(difference.total().high()), unresolved),
            Double.MAX_VALUE)
        : 1;
  }

  /** The difference to a smaller relative tolerance, as far as refinement gets. */
  LongSum differenceTo(double tolerance) {
    return (tolerance < TOLERANCE ? refinement.error(tolerance) : difference).total();
  }
}
