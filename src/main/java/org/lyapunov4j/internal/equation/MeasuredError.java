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

  static MeasuredError of(Equation equation, Reduction reduction, Block unknown) {
    Scaling scaling = Scaling.forJudging(equation, reduction, unknown);
    Block scaled = scaling.scale(unknown);
    Refinement refinement =
        new Refinement(scaling.scaled(), reduction, scaling.ofSolution(), scaled);
    return new MeasuredError(scaling, scaled, refinement, refinement.error(TOLERANCE));
  }

  /** The largest entry of the error over that of X, in the given units, or 1 if it is not known. */
  double relative() {
    return difference.converged()
        ? Math.min(refinement.relativeSize(difference.total().high()), Double.MAX_VALUE)
        : 1;
  }

  /** The difference to a smaller relative tolerance, as far as refinement gets. */
  LongSum differenceTo(double tolerance) {
    return (tolerance < TOLERANCE ? refinement.error(tolerance) : difference).total();
  }
}
