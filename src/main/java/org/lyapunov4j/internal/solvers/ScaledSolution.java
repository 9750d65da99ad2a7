package org.lyapunov4j.internal.solvers;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.ScaledEquation;
import org.lyapunov4j.internal.equilibration.StateSizes;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.verification.Refinement;
import org.lyapunov4j.internal.verification.SingularityCheck;

/** The result of one solve, before it is checked and unscaled. */
record ScaledSolution(
    ScaledEquation scaling, SchurSolver solver, Block unknown, Status status, StateSizes sizes) {
  ScaledSolution(ScaledEquation scaling, SchurSolver solver, Block unknown, Status status) {
    this(scaling, solver, unknown, status, StateSizes.of(scaling.scaled(), unknown));
  }

  /** The equation as it was given. */
  Equation posed() {
    return scaling.posed();
  }

  /**
   * The solution after one step of refinement in working precision. That is usually enough for a
   * small backward error in every entry (Skeel, Math. Comp. 35, 1980), and costs less than another
   * Schur form.
   */
  Optional<ScaledSolution> corrected() {
    if (posed().factored() || status.scale() != 1) {
      return Optional.empty();
    }
    Block x = refinement().workingCorrection(null);
    Arrays.setAll(x.data(), k -> x.data()[k] + unknown.data()[k]);
    return Double.isFinite(x.largest())
        ? Optional.of(new ScaledSolution(scaling, solver, x, status))
        : Optional.empty();
  }

  /** The largest error on the diagonal of a Lyapunov equation's X, each relative to its entry. */
  OptionalDouble errorOfStates() {
    if (status.scale() != 1) {
      return OptionalDouble.empty();
    }
    Block error = refinement().firstCorrection();
    double[] own = sizes.sizes().left();
    double[] shares =
        Vectors.of(own.length, i -> own[i] > 0 ? error.get(i, i) / own[i] / own[i] : 0);
    return OptionalDouble.of(Math.scalb(Vectors.largest(shares), -2 * sizes.power()));
  }

  private Refinement refinement() {
    return new Refinement(
        scaling.scaled(), solver, scaling.ofSolution(), unknown, /* nearSingular= */ false);
  }

  /**
   * Whether the eigenvalues, as {@code tested}, or the size of X call for the test of singularity.
   */
  boolean isNearSingular(Status tested) {
    int shrunk = (posed().factored() ? 2 : 1) * PowersOfTwo.exponent(status.scale());
    return SingularityCheck.isNearSingular(
        tested, scaling.scaled(), sizes.solutionPower() - shrunk);
  }
}
