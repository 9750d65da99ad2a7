package org.lyapunov4j.internal.verification;

import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.ScaledEquation;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * The error of a computed solution, as refinement measures it.
 *
 * @param scaling the scaling of the refinement and of the blocks
 * @param difference the exact X less the result's
 * @param tolerance the relative one that was asked of the difference
 */
public record ForwardError(
    ScaledEquation scaling,
    Block unknown,
    Refinement refinement,
    Refinement.Corrections difference,
    double tolerance) {

  /** The error is wanted to one digit, and this is half a unit in that digit. */
  private static final double TOLERANCE = 0.05;

  /**
   * A form that has lost part of the model finds small corrections to a wrong X. So those of an X
   * with a large backward error count only if they lead to one without.
   */
  static ForwardError of(
      Equation equation,
      SchurSolver solver,
      Block unknown,
      SchurCache forms,
      boolean nearSingular) {
    ScaledEquation scaling = ScaledEquation.forChecking(equation, solver.pencils(), unknown);
    Block scaled = scaling.scale(unknown);
    Refinement refinement =
        new Refinement(scaling.scaled(), solver, scaling.ofSolution(), scaled, nearSingular);
    Refinement.Corrections found = refinement.error(TOLERANCE);
    boolean confirmed =
        !found.converged()
            || BackwardError.of(scaling, scaled).isAcceptable(forms)
            || BackwardError.of(scaling.forSolution(), refinement.corrected()).isAcceptable(forms);
    return new ForwardError(
        scaling,
        scaled,
        refinement,
        confirmed ? found : new Refinement.Corrections(found.total(), false),
        TOLERANCE);
  }

  /** The largest entry of the error over that of X, in the given units, or 1 if it is not known. */
  public double relative() {
    return isKnown()
        ? Math.min(refinement.relativeSize(difference.total().high()), Double.MAX_VALUE)
        : 1;
  }

  /** False if the equation is too close to singular for the error to be measured. */
  public boolean isKnown() {
    return difference.converged();
  }

  /** The error to a smaller relative tolerance, as far as refinement gets. */
  public ForwardError sharpenedTo(double smaller) {
    if (smaller >= tolerance) {
      return this;
    }
    Refinement.Corrections found =
        new Refinement.Corrections(refinement.error(smaller).total(), isKnown());
    return new ForwardError(scaling, unknown, refinement, found, smaller);
  }

  /** Whether sharpening has moved an earlier difference by more than the new tolerance. */
  public boolean overturns(ForwardError earlier) {
    DoubleDoubleSum total = difference.total();
    return total.distanceTo(earlier.difference.total()) > tolerance * total.high().largest();
  }

  /** The two words of the difference. */
  public Block words() {
    return difference.total().words();
  }
}
