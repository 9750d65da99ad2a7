package org.lyapunov4j.internal.verification;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.StateSizes;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.schur.Solvability;

/**
 * Tells a singular equation from one that is merely stiff. Cheap signs first mark an equation as
 * near-singular. Only then is it solved for a generic right side, since a singular equation can
 * have a consistent one. It is nonsingular if iterative refinement converges on that solution.
 */
public final class SingularityCheck {
  /** A solver with a larger relative error has not found the first digit. */
  public static final double LARGEST_ERROR = 0.1;

  /**
   * Rounding scatters a Jordan block of order k on the boundary by eps^(1/k), to both sides. This
   * gap is eps^(1/4) / eps.
   */
  private static final double NEAR_GAP_IF_UNSTABLE = 1e12;

  /**
   * A singular equation has a growth factor {@code |X| |Omega| / |C|} of about 2^52. This power
   * leaves 2^20 for a right side that is nearly consistent.
   */
  private static final int NEAR_GROWTH_POWER = 32;

  /** A generic right side is that close to consistent with a probability of about 2^-14. */
  private static final double NONSINGULAR_GROWTH = 0x1p38;

  /**
   * On an equation that is singular but for rounding, one digit is often right by chance, and three
   * rarely.
   */
  private static final double THREE_DIGITS = 1e-3;

  /** A step in working precision counts only if it confirms two digits. */
  private static final double TWO_DIGITS = 1e-2;

  /** The share of singular equations that may pass such steps by chance. */
  private static final double NEGLIGIBLE_CHANCE = 1e-6;

  private static final Solvability NONSINGULAR = new Solvability(false, 0);
  private static final Solvability SINGULAR = new Solvability(true, 1);

  private SingularityCheck() {}

  /**
   * Whether the eigenvalues of a call that has tested them are near those of a singular equation.
   */
  static boolean isNearSingular(Status tested) {
    return tested.isSingular()
        || hasNearGap(tested)
        || (tested.gap() < NEAR_GAP_IF_UNSTABLE && !tested.isStable());
  }

  /** The same for eigenvalues that are known to be stable. */
  public static boolean hasNearGap(Status tested) {
    return tested.gap() < Bindings.GAP_SAFE;
  }

  /**
   * Whether the eigenvalues are near, or the growth from the right side to an X of the size 2^power
   * is.
   */
  public static boolean isNearSingular(Status tested, Equation equation, int power) {
    double right = equation.rightSide().largest();
    int rightPower = (equation.factored() ? 2 : 1) * PowersOfTwo.exponent(right);
    return isNearSingular(tested)
        || (right > 0 && power + tested.normPower() - rightPower > NEAR_GROWTH_POWER);
  }

  /** The full test, which costs a few solves the first time. */
  public static Solvability of(SchurSolver solver) {
    return solver.solvability(SingularityCheck::test);
  }

  private static Solvability test(SchurSolver solver) {
    Status tested = solver.testEigenvalues();
    if (tested.gap() == 0) {
      return SINGULAR;
    }
    // With a right side of this size, neither it nor X is near the ends of the range.
    int power = tested.normPower() / 2;
    Equation generic = solver.generic(power);
    Block x = generic.newUnknown();
    if (!tested.isSingular()) {
      Status triangular = solver.solveTriangular(generic.rightSide(), x);
      if (triangular.isOk()
          && triangular.scale() == 1
          && norm(x, tested.normPower() - power) <= NONSINGULAR_GROWTH) {
        return NONSINGULAR;
      }
    }
    Status status = solver.solve(generic, x);
    status.throwIfOutOfMemory();
    if (!status.hasResult() || status.scale() != 1) {
      // There is no X to refine, so the eigenvalues decide.
      return tested.isSingular() ? SINGULAR : NONSINGULAR;
    }
    // Each state is measured against its own size, or a large and accurate one would hide a
    // singular one.
    Refinement refinement =
        new Refinement(
            generic,
            solver,
            StateSizes.of(generic, x).powers().map(PowersOfTwo::negated),
            x,
            /* nearSingular= */ false);
    Block cheap = tested.isSingular() ? null : convergeInWorkingPrecision(refinement);
    if (cheap != null) {
      return new Solvability(false, cheap.largest() / x.largest());
    }
    double error = refinement.firstCorrection().largest() / x.largest();
    boolean converges =
        refinement.relativeSize(refinement.firstCorrection()) <= THREE_DIGITS
            || (error <= (tested.isSingular() ? THREE_DIGITS : LARGEST_ERROR)
                && refinement.error(THREE_DIGITS).converged());
    return new Solvability(!converges, error);
  }

  /**
   * The first correction, if steps in working precision show that the equation is nonsingular. They
   * cost a fraction of one in extra precision. On a singular equation the rounding of each residual
   * leaves a step of size s with a probability of about s, so the product of the sizes counts.
   */
  private static @Nullable Block convergeInWorkingPrecision(Refinement refinement) {
    Block first = refinement.workingCorrection(null);
    Block last = first;
    DoubleDoubleSum earlier = null;
    double size = refinement.relativeSize(first);
    double chance = size;
    while (size <= TWO_DIGITS && chance > NEGLIGIBLE_CHANCE) {
      earlier = earlier == null ? DoubleDoubleSum.of(last) : earlier.plus(last);
      last = refinement.workingCorrection(earlier);
      size = refinement.relativeSize(last);
      chance *= size;
    }
    return chance <= NEGLIGIBLE_CHANCE && size <= TWO_DIGITS ? first : null;
  }

  /** The Frobenius norm of {@code 2^power x}. */
  private static double norm(Block x, int power) {
    double factor = Math.scalb(1.0, power);
    double sum = 0;
    for (double value : x.data()) {
      sum += (factor * value) * (factor * value);
    }
    return Math.sqrt(sum);
  }
}
