package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import java.util.Optional;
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

  private Attempt(Attempt earlier, Block unknown) {
    this.posed = earlier.posed;
    this.reduction = earlier.reduction;
    this.scaling = earlier.scaling;
    this.unknown = unknown;
    this.outcome = earlier.outcome;
    this.sizes = new StateSizes(scaling.scaled(), unknown);
  }

  /**
   * After one step of refinement in working precision. That is usually enough for a small backward
   * error in every entry (Skeel, Math. Comp. 35, 1980), and costs less than another Schur form.
   */
  Optional<Attempt> corrected() {
    if (posed.factored() || outcome.scale() != 1) {
      return Optional.empty();
    }
    Block x =
        new Refinement(scaling.scaled(), reduction, scaling.ofSolution(), unknown)
            .roughCorrection(null);
    Arrays.setAll(x.data(), k -> x.data()[k] + unknown.data()[k]);
    return Double.isFinite(x.largest()) ? Optional.of(new Attempt(this, x)) : Optional.empty();
  }

  /** Whether the eigenvalues, as {@code tested}, or the growth of X hint at a singular equation. */
  boolean raisesDoubt(Outcome tested) {
    int shrunk = (posed.factored() ? 2 : 1) * Powers.exponent(outcome.scale());
    return Solvability.isInDoubt(tested, scaling.scaled(), sizes.solutionPower() - shrunk);
  }
}
