package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;

/**
 * Iterative refinement of one result, {@code X += S(C - Omega(X))}, with the residual in extra
 * precision. The sum of the corrections is the error of X. On a singular equation they never
 * shrink.
 */
final class Refinement {
  private static final double EPS = Math.ulp(1.0);
  private static final int MOST_STEPS = 60;
  private static final int MOST_IDLE_STEPS = 3;

  /** A step is idle if it leaves more than this of the smallest correction so far. */
  private static final double PROGRESS = 0.75;

  /** An operator that magnifies rounding errors to this needs a residual of three words. */
  private static final double DOUBT_OF_TWO_WORDS = 1e-6;

  /** What residuals of two and of three words resolve, with a margin for their sums. */
  private static final double TWO_WORDS = 0x1p-95;

  private static final double THREE_WORDS = 0x1p-150;

  private final Equation equation;
  private final Reduction reduction;
  private final Sides<Powers> units;
  private final Block unknown;
  private final Block x;
  private final Lazy<Step> first;
  private final double exposure;

  /**
   * One correction. It is not finite if the solver has none.
   *
   * @param doubt the share of it that the rounding errors of the solve could make up
   */
  private record Step(Block correction, double doubt) {}

  /** The sum of the corrections, and whether they have shrunk as far as was asked. */
  record Corrections(LongSum total, boolean converged) {}

  /** The equation is scaled. Sizes count both in its units and in those of {@code X = D1 Y D2}. */
  Refinement(Equation scaled, Reduction reduction, Sides<Powers> d, Block unknown) {
    this.equation = scaled;
    this.reduction = reduction;
    this.units = d;
    this.unknown = unknown;
    this.x = scaled.solution(unknown);
    this.exposure = scaled.isSylvester() ? new StateSizes(scaled, x).exposure(d) : 1;
    this.first = new Lazy<>(() -> step(null, needsThreeWords() ? 3 : 2));
  }

  /**
   * The next after the earlier ones, from a residual in working precision. So it also holds what
   * rounding the data would do.
   */
  Block roughCorrection(@Nullable LongSum earlier) {
    return step(earlier, 1).correction();
  }

  Block firstCorrection() {
    return first.get().correction();
  }

  /** The largest entry of a matrix over that of X, in the units of D. */
  double relativeSize(Block matrix) {
    double size = sizeAsGiven(matrix);
    return size == 0 ? 0 : size / sizeAsGiven(x);
  }

  /** The exact X less the result's, to the relative tolerance. */
  Corrections error(double tolerance) {
    Block correction = first.get().correction();
    double uncertainty = Math.max(first.get().doubt(), EPS) * correction.largest();
    if (Double.isFinite(uncertainty) && uncertainty <= 0.01 * tolerance * sizeAsGiven(correction)) {
      return new Corrections(LongSum.of(correction), true);
    }
    return iterate(
        (last, total) ->
            ratio(last, total.high()) <= tolerance || ratio(last, x) <= EPS / 256 * tolerance);
  }

  /** X to the last digit, or nothing if the corrections do not shrink that far. */
  Optional<Block> refined() {
    Corrections found = toLastDigit();
    return found.converged() && resolution() <= EPS
        ? Optional.of(found.total().plus(x).high())
        : Optional.empty();
  }

  /** X as far as the corrections get. */
  Block corrected() {
    return toLastDigit().total().plus(x).high();
  }

  /** The smallest error that the residuals can show, relative to X in the units of D. */
  double resolution() {
    return exposure * THREE_WORDS;
  }

  private boolean needsThreeWords() {
    return exposure * TWO_WORDS > EPS / 4;
  }

  private Corrections toLastDigit() {
    return iterate((last, total) -> ratio(last, total.plus(x).high()) <= EPS / 4);
  }

  /** Sums corrections until the last one is {@code done}. */
  private Corrections iterate(BiPredicate<Block, LongSum> done) {
    Step step = first.get();
    LongSum total = LongSum.of(step.correction());
    double smallest = step.correction().largest();
    boolean threeWords = needsThreeWords();
    int idle = 0;
    for (int steps = 1;
        steps < MOST_STEPS && idle < MOST_IDLE_STEPS && Double.isFinite(total.high().largest());
        steps++) {
      if (!threeWords && (step.doubt() > DOUBT_OF_TWO_WORDS || idle > 0)) {
        // The corrections so far may have been the noise of the shorter residual.
        threeWords = true;
        smallest = Double.POSITIVE_INFINITY;
      }
      step = step(total, threeWords ? 3 : 2);
      total = total.plus(step.correction());
      if ((threeWords || step.doubt() <= DOUBT_OF_TWO_WORDS)
          && done.test(step.correction(), total)) {
        return new Corrections(total, true);
      }
      double size = step.correction().largest();
      idle = size <= PROGRESS * smallest ? 0 : idle + 1;
      smallest = Math.min(smallest, size);
    }
    return new Corrections(total, false);
  }

  private Step step(@Nullable LongSum change, int words) {
    Products.Multiple residual =
        equation.extendedResidual(words, unknown, change == null ? null : change.words());
    Block correction = Block.zeros(x.rows(), x.columns());
    Outcome outcome = reduction.solve(equation.withRightSide(residual.block()), correction);
    outcome.throwIfOutOfMemory();
    double[] values = correction.data();
    if (!outcome.hasResult() && !outcome.hasUnderflowed()) {
      Arrays.fill(values, Double.POSITIVE_INFINITY);
    }
    double growth =
        correction.largest()
            / outcome.scale()
            / Math.max(residual.block().largest(), Double.MIN_VALUE);
    Powers.scaleInPlace(
        Powers.all(x.rows(), residual.power()), correction, Powers.all(x.columns(), 0));
    if (outcome.scale() != 1) {
      Arrays.setAll(values, k -> values[k] / outcome.scale());
    }
    // The reference reports no norm, and gets no benefit of the doubt.
    return new Step(
        correction,
        reduction.engine() == Engine.FAST ? EPS * Math.scalb(growth, outcome.normPower()) : 1);
  }

  /** The largest entry in the units of D, up to a factor that is the same for every matrix. */
  private double sizeAsGiven(Block matrix) {
    return Powers.largestOfScaled(units.left(), matrix, units.right());
  }

  /** The larger of the ratios of sizes in the two choices of units. */
  private double ratio(Block small, Block large) {
    double size = small.largest();
    double asGiven = sizeAsGiven(small);
    return size == 0
        ? 0
        : Math.max(size / large.largest(), asGiven == 0 ? 0 : asGiven / sizeAsGiven(large));
  }
}
