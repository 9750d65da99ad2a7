package org.lyapunov4j.internal.verification;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.PencilCall;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.StateSizes;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * Iterative refinement of one solution (Demmel et al., ACM Trans. Math. Softw. 32, 2006), {@code X
 * += S(C - Omega(X))}, with the residual in extra precision. The sum of the corrections is the
 * error of X. On a singular equation they never shrink.
 */
public final class Refinement {
  private static final double EPS = Math.ulp(1.0);

  /** Corrections that halve at each step reach the last of 53 bits within this many. */
  private static final int MOST_STEPS = 60;

  /** On a non-normal operator the corrections can grow for a step or two before they shrink. */
  private static final int MOST_IDLE_STEPS = 3;

  /** A step is idle if it leaves more than this of the smallest correction so far. */
  private static final double PROGRESS = 0.75;

  /**
   * If the rounding errors of a solve are magnified to this, those of a two-word residual (2^-43
   * times as large) come within a few digits of the last bit of X.
   */
  private static final double NOISE_OF_TWO_WORDS = 1e-6;

  /**
   * A residual that misses the sensitive directions hides the noise of its solve. So one correction
   * is believed to half the digits at most, and to none if the equation is near-singular. Only the
   * next one can confirm more.
   */
  private static final double UNSEEN_NOISE = 0x1p-26;

  /** The relative error of a residual of two words, with a margin for its sums. */
  private static final double TWO_WORDS = 0x1p-95;

  private final Equation equation;
  private final SchurSolver solver;
  private final Sides<PowersOfTwo> units;
  private final Block unknown;
  private final Block x;
  private final Lazy<Step> first;
  private final Lazy<Iteration> iteration = new Lazy<>(() -> new Iteration());
  private final boolean needsThreeWords;
  private final double unseenNoise;

  /**
   * One correction. It is not finite if the solver has none.
   *
   * @param noise the share of it that the rounding errors of the solve could make up
   */
  private record Step(Block correction, double noise) {}

  /** The sum of the corrections, and whether they have shrunk as far as was asked. */
  record Corrections(DoubleDoubleSum total, boolean converged) {}

  /**
   * The equation is scaled. Sizes count both as they are and in the units of {@code X = D1 Y D2}.
   * One that is known to be {@code nearSingular} can magnify the noise of a short residual, though
   * the residual itself misses every sensitive direction and so gives no warning.
   */
  public Refinement(
      Equation scaled,
      SchurSolver solver,
      Sides<PowersOfTwo> d,
      Block unknown,
      boolean nearSingular) {
    this.equation = scaled;
    this.solver = solver;
    this.units = d;
    this.unknown = unknown;
    this.x = scaled.solution(unknown);
    this.needsThreeWords =
        nearSingular
            || (scaled.isSylvester()
                && StateSizes.of(scaled, x).magnification(d) * TWO_WORDS > EPS / 4);
    this.unseenNoise = nearSingular ? 1 : UNSEEN_NOISE;
    this.first = new Lazy<>(() -> step(null, needsThreeWords ? 3 : 2));
  }

  /**
   * The next correction after the earlier ones, from a residual in working precision. It therefore
   * includes what rounding the data would do.
   */
  public Block workingCorrection(@Nullable DoubleDoubleSum earlier) {
    return step(earlier, 1).correction();
  }

  /** The error of X, as far as one solve finds it from a residual in extra precision. */
  public Block firstCorrection() {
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
    double uncertainty = Math.max(first.get().noise(), unseenNoise) * correction.largest();
    if (Double.isFinite(uncertainty) && uncertainty <= 0.01 * tolerance * sizeAsGiven(correction)) {
      return new Corrections(DoubleDoubleSum.of(correction), true);
    }
    return iteration
        .get()
        .until(
            (last, total) ->
                ratio(last, total.high()) <= tolerance || ratio(last, x) <= EPS / 256 * tolerance);
  }

  /** X to the last digit, or nothing if the corrections do not shrink that far. */
  Optional<Block> refined() {
    Corrections found = toLastDigit();
    return found.converged() ? Optional.of(found.total().plus(x).high()) : Optional.empty();
  }

  /** X as far as the corrections get. */
  Block corrected() {
    return toLastDigit().total().plus(x).high();
  }

  private Corrections toLastDigit() {
    return iteration.get().until((last, total) -> ratio(last, total.plus(x).high()) <= EPS / 4);
  }

  /** The corrections so far. A smaller tolerance goes on from where a larger one has stopped. */
  private final class Iteration {
    private Step last = first.get();
    private DoubleDoubleSum total = DoubleDoubleSum.of(last.correction());
    private double smallest = last.correction().largest();
    private boolean threeWords = needsThreeWords;
    private int steps = 1;
    private int idle;

    /** Sums corrections until the last one is {@code done}. */
    Corrections until(BiPredicate<Block, DoubleDoubleSum> done) {
      while (!isLastTrusted() || !done.test(last.correction(), total)) {
        if (steps == MOST_STEPS
            || idle == MOST_IDLE_STEPS
            || !Double.isFinite(total.high().largest())) {
          return new Corrections(total, false);
        }
        advance();
      }
      return new Corrections(total, true);
    }

    private boolean isLastTrusted() {
      return steps > 1 && (threeWords || last.noise() <= NOISE_OF_TWO_WORDS);
    }

    private void advance() {
      if (!threeWords && (last.noise() > NOISE_OF_TWO_WORDS || idle > 0)) {
        // The corrections so far may have been the noise of the shorter residual.
        threeWords = true;
        smallest = Double.POSITIVE_INFINITY;
      }
      last = step(total, threeWords ? 3 : 2);
      total = total.plus(last.correction());
      steps++;
      double size = last.correction().largest();
      idle = size <= PROGRESS * smallest ? 0 : idle + 1;
      smallest = Math.min(smallest, size);
    }
  }

  private Step step(@Nullable DoubleDoubleSum change, int words) {
    PencilCall.Multiple residual =
        equation.extendedResidual(words, unknown, change == null ? null : change.words());
    Block correction = Block.zeros(x.rows(), x.columns());
    Status status = solver.solve(equation.withRightSide(residual.block()), correction);
    status.throwIfOutOfMemory();
    double[] values = correction.data();
    if (!status.hasResult() && !status.hasUnderflowed()) {
      Arrays.fill(values, Double.POSITIVE_INFINITY);
    }
    double growth =
        correction.largest()
            / status.scale()
            / Math.max(residual.block().largest(), Double.MIN_VALUE);
    PowersOfTwo.scaleInPlace(
        PowersOfTwo.all(x.rows(), residual.power()), correction, PowersOfTwo.all(x.columns(), 0));
    if (status.scale() != 1) {
      Arrays.setAll(values, k -> values[k] / status.scale());
    }
    return new Step(correction, solver.noise(growth, status));
  }

  /** The largest entry in the units of D, up to a factor that is the same for every matrix. */
  private double sizeAsGiven(Block matrix) {
    return PowersOfTwo.largestOfScaled(units.left(), matrix, units.right());
  }

  /** The larger of the ratios of sizes as they are and in the units of D. */
  private double ratio(Block small, Block large) {
    double size = small.largest();
    double asGiven = sizeAsGiven(small);
    return size == 0
        ? 0
        : Math.max(size / large.largest(), asGiven == 0 ? 0 : asGiven / sizeAsGiven(large));
  }
}
