package org.lyapunov4j.internal.equation;

import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.data.Block;

/** One pass through scale, reduce and solve, in the units of one reduction. */
final class Attempt {
  final Equation posed;
  final Reduction reduction;
  final Scaling scaling;
  final Block unknown;
  final Outcome outcome;
  final StateSizes sizes;

  Attempt(Equation posed, Reduction reduction) {
    this.posed = posed;
    this.reduction = reduction;
    this.scaling = Scaling.forSolving(posed, reduction);
    this.unknown = posed.newUnknown();
    this.outcome = reduction.solve(scaling.scaled(), unknown);
    this.sizes = new StateSizes(scaling.scaled(), unknown);
  }

  /** Whether the eigenvalues, as {@code tested}, or the growth of X hint at a singular equation. */
  boolean raisesDoubt(Outcome tested) {
    int shrunk = (posed.factored() ? 2 : 1) * Powers.exponent(outcome.scale());
    return Solvability.isInDoubt(tested, scaling.scaled(), sizes.solutionPower() - shrunk);
  }
}
