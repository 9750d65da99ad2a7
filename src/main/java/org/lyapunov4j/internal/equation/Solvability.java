package org.lyapunov4j.internal.equation;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.data.Block;

/**
 * Whether an equation that has raised a doubt is singular, or merely stiff. It is settled on a
 * generic right side, since a singular equation can have a consistent one.
 *
 * @param error the solver's relative error on that right side, or zero if it was not worth
 *     measuring
 */
record Solvability(boolean singular, double error) {
  /** Rounding moves a simple eigenvalue by its condition number; this allows for a large one. */
  private static final double DOUBTFUL_MARGIN = 1e8;

  /** It scatters a multiple eigenvalue on the boundary much further, and to both sides. */
  private static final double DOUBTFUL_MARGIN_IF_UNSTABLE = 1e12;

  /** A singular equation magnifies its right side by 2^52, less what an unlucky one takes off. */
  private static final int DOUBTFUL_GROWTH_POWER = 32;

  private static final double HARMLESS_GROWTH = 0x1p38;

  /**
   * Under this margin the eigenvalues alone make for more growth, unless the right side is lucky.
   */
  private static final double LEAST_HARMLESS_MARGIN = 1e3;

  /** A solver with a larger error has not found the first digit. */
  static final double LARGEST_ERROR = 0.1;

  /** On an equation that is singular but for rounding, a first digit can be right by luck. */
  private static final double BEYOND_LUCK = 1e-3;

  /** A larger step in working precision says nothing. */
  private static final double LARGEST_ROUGH_STEP = 1e-2;

  /** The share of singular equations that rounding may let through such steps. */
  private static final double NEGLIGIBLE_CHANCE = 1e-6;

  private static final Solvability SOUND = new Solvability(false, 0);
  private static final Solvability SINGULAR = new Solvability(true, 1);

  /** Whether the eigenvalues of a call that has tested them raise a doubt. */
  static boolean isInDoubt(Outcome tested) {
    return tested.isSingular()
        || tested.margin() < DOUBTFUL_MARGIN
        || (tested.margin() < DOUBTFUL_MARGIN_IF_UNSTABLE && !tested.isStable());
  }

  /** The same, or the growth from the right side to X. */
  static boolean isInDoubt(Outcome tested, Equation equation, int solutionPower) {
    double right = equation.rightSide().largest();
    int rightPower = (equation.factored() ? 2 : 1) * Powers.exponent(right);
    return isInDoubt(tested)
        || (right > 0 && solutionPower + tested.normPower() - rightPower > DOUBTFUL_GROWTH_POWER);
  }

  static Solvability of(Reduction reduction) {
    Outcome tested = reduction.testSingularity();
    if (tested.margin() == 0) {
      return SINGULAR;
    }
    // With this size neither side is near the ends of the range.
    int power = tested.normPower() / 2;
    Equation generic = reduction.generic(power);
    Block x = generic.newUnknown();
    if (tested.margin() >= LEAST_HARMLESS_MARGIN) {
      Outcome triangular = reduction.solveTriangular(generic.rightSide(), x);
      if (triangular.isOk()
          && triangular.scale() == 1
          && isHarmless(x, tested.normPower() - power)) {
        return SOUND;
      }
    }

    Outcome outcome = reduction.solve(generic, x);
    outcome.throwIfOutOfMemory();
    if (!outcome.hasResult() || outcome.scale() != 1) {
      // Only a form that is exact can grow past the range of doubles and still mean anything.
      return tested.isSingular() ? SINGULAR : SOUND;
    }
    // A state that grows for a sound reason could hide a singular one, were it not taken at its
    // size.
    Refinement refinement =
        new Refinement(
            generic, reduction, new StateSizes(generic, x).powers().map(Powers::negated), x);
    Block rough = tested.isSingular() ? null : settleRoughly(refinement);
    if (rough != null) {
      return new Solvability(false, rough.largest() / x.largest());
    }
    double error = refinement.firstCorrection().largest() / x.largest();
    boolean sound =
        refinement.relativeSize(refinement.firstCorrection()) <= BEYOND_LUCK
            || (error <= (tested.isSingular() ? BEYOND_LUCK : LARGEST_ERROR)
                && refinement.error(BEYOND_LUCK).converged());
    return new Solvability(!sound, error);
  }

  /**
   * The first correction, if steps in working precision show the equation to be sound. They cost a
   * fraction of one in extra precision. On a singular equation the rounding of each residual leaves
   * a step of size s with a chance of about s, so the product of the sizes counts.
   */
  private static @Nullable Block settleRoughly(Refinement refinement) {
    Block first = refinement.roughCorrection(null);
    Block last = first;
    LongSum earlier = null;
    double size = refinement.relativeSize(first);
    double chance = size;
    while (size <= LARGEST_ROUGH_STEP && chance > NEGLIGIBLE_CHANCE) {
      earlier = earlier == null ? LongSum.of(last) : earlier.plus(last);
      last = refinement.roughCorrection(earlier);
      size = refinement.relativeSize(last);
      chance *= size;
    }
    return chance <= NEGLIGIBLE_CHANCE && size <= LARGEST_ROUGH_STEP ? first : null;
  }

  /**
   * Whether the solution is smaller than what a singular equation makes of a generic right side.
   */
  private static boolean isHarmless(Block x, int power) {
    double factor = Math.scalb(1.0, power);
    double sum = 0;
    for (double value : x.data()) {
      sum += (factor * value) * (factor * value);
    }
    return Math.sqrt(sum) <= HARMLESS_GROWTH;
  }
}
