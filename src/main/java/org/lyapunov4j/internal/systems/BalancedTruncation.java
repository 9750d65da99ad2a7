package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.ScalingSearch;

/**
 * Chooses the order of a balanced truncation, and checks the result. All truncations of one system
 * share its two parts and the balanced coordinates of the stable one.
 */
public final class BalancedTruncation {
  /** The peak error is wanted to three digits, and a few steps may each cost this much. */
  private static final double TOLERANCE_OF_ERROR = 1e-4;

  /**
   * An error under this share of the gain is only the rounding of the responses, and has no digits
   * to find.
   */
  private static final double ROUNDING_FLOOR = 1e-13;

  /** Dropping values that add up to this share of the largest cannot fail the check. */
  private static final double NEGLIGIBLE = 1e-8;

  private final LinearSystem system;
  private final Split split;
  private final int unstableOrder;
  private final double rounding;
  private final BalancedRealization balanced;

  /** The states that stay of the stable part, and why they are not as many as were wanted. */
  private record Choice(Projection truncated, @Nullable String reason) {}

  /** What was asked for: a tolerance, or if that is infinite an order. */
  private record Request(int order, double tolerance, boolean matchDcGain) {}

  private record Candidate(ReducedModel model, double errorRatio)
      implements ScalingSearch.Candidate {
    @Override
    public boolean isAcceptable() {
      return errorRatio <= 1;
    }
  }

  /**
   * The values' {@code rounding} may be this share of the largest, or else the basis is changed.
   */
  BalancedTruncation(LinearSystem system, Split split, double rounding) {
    this(system, split, rounding, BalancedRealization.of(split.stable(), rounding));
  }

  private BalancedTruncation(
      LinearSystem system, Split split, double rounding, BalancedRealization balanced) {
    this.system = system;
    this.split = split;
    this.unstableOrder = split.unstable().pencil().order();
    this.rounding = rounding;
    this.balanced = balanced;
  }

  /** The whole system, in the coordinates that give its gains best. */
  LinearSystem wellConditioned() {
    return split.parts() == null ? balanced.coordinates().system() : system;
  }

  /** False for a gain that is too low to be the peak. */
  boolean allowsPeakOf(double gain) {
    return balanced.isReachedBy(gain);
  }

  /** The truncation to this order, or to the nearest one that is possible. */
  public ReducedModel toOrder(int order) {
    return checked(new Request(order, Double.POSITIVE_INFINITY, false));
  }

  /** The smallest truncation whose error bound is within the tolerance. */
  public ReducedModel within(double tolerance) {
    return checked(new Request(0, tolerance, false));
  }

  /**
   * A model whose gains differ from the system's by at most this share of their peak, if it passes
   * its check. The largest Hankel singular value is a lower bound for that peak (Nehari).
   */
  Optional<Realization> surrogate(double share) {
    Projection stable = balanced.truncatedBeyond(0, share);
    Realization whole = withUnstablePart(stable).system();
    return Optional.of(whole)
        .filter(model -> errorRatio(stable.system(), model, share * balanced.largest()) <= 1);
  }

  private Projection withUnstablePart(Projection reduced) {
    Projection stable = balanced.coordinates().ofGiven(reduced);
    Parts parts = split.parts();
    return parts == null ? stable : stable.within(parts.stable()).plus(parts.unstable().withoutE());
  }

  private Peak peakError(Realization reduced) {
    LinearSystem stable = balanced.coordinates().system().with(Engine.FAST, 0);
    return Coordinates.unlessRefused(() -> peakErrorByFinerTruncation(stable, reduced))
        .flatMap(confirmed -> confirmed)
        .orElseGet(() -> Peak.of(stable.plus(-1, stable.like(reduced)), TOLERANCE_OF_ERROR));
  }

  /**
   * The frequency is found against a finer truncation, which is cheap, and the error there must be
   * confirmed against the stable part itself. The first dropped value is a lower bound for it.
   */
  private Optional<Peak> peakErrorByFinerTruncation(LinearSystem stable, Realization reduced) {
    Realization finer = balanced.truncatedBeyond(reduced.order(), TOLERANCE_OF_ERROR).system();
    Peak proposed = Peak.of(stable.like(finer.plus(-1, reduced)), TOLERANCE_OF_ERROR);
    double measured = GainCurve.ofDifference(stable, stable.like(reduced), proposed.frequency());
    double allowed = 3 * TOLERANCE_OF_ERROR * measured + ROUNDING_FLOOR * balanced.errorBound(0);
    // Rounding in the finer truncation can hide the true peak. It shows most where the gain is
    // highest.
    double highest = Peak.of(stable.like(reduced), TOLERANCE_OF_ERROR).frequency();
    double ofFiner = GainCurve.ofDifference(stable, stable.like(finer), highest);
    return Optional.of(new Peak(measured, proposed.frequency()))
        .filter(peak -> Math.max(Math.abs(measured - proposed.gain()), ofFiner) <= allowed);
  }

  private ReducedModel checked(Request request) {
    Candidate first = candidate(request, this);
    SchurCache forms = split.stable().forms();
    Candidate best =
        ScalingSearch.best(
            first,
            forms.first(Engine.FAST),
            forms,
            other -> scaledAs(other).map(rescaled -> rescaled.candidate(request, this)));
    best =
        balanced
            .coordinates()
            .search(
                best,
                other ->
                    new BalancedTruncation(
                            system, split, rounding, new BalancedRealization(other, rounding))
                        .candidate(request, this));
    return ScalingSearch.accepted("The reduced system", best).model();
  }

  private Optional<BalancedTruncation> scaledAs(SchurSolver other) {
    LinearSystem stable = split.stable().startingFrom(pencil -> other.scaleFactors().left());
    return Coordinates.unlessRefused(
        () ->
            new BalancedTruncation(
                system, new Split(stable, split.unstable(), split.parts()), rounding));
  }

  /**
   * A truncation, whose error at the test points must be within what was asked. SLICOT's results
   * are not checked.
   */
  private Candidate candidate(Request request, BalancedTruncation original) {
    int asked =
        Double.isInfinite(request.tolerance)
            ? request.order
            : balanced.orderWithin(request.tolerance) + unstableOrder;
    Choice choice = choose(asked);
    Projection stable = reduceStablePart(choice.truncated(), request.matchDcGain());
    int kept = stable.system().order();
    Projection whole = withUnstablePart(stable);
    String reason =
        kept == choice.truncated().system().order()
            ? choice.reason()
            : "SLICOT finds that to be the minimal order";
    ReducedModel model =
        new ReducedModel(
            system.like(whole.system()),
            whole,
            balanced.errorBound(kept),
            balanced.values(),
            adjustment(asked, kept, request.tolerance(), reason),
            () -> original.checked(new Request(request.order(), request.tolerance(), true)),
            () -> peakError(stable.system()));
    // Whatever it has dropped beyond the request must be too small to show.
    double allowed =
        Math.min(
            balanced.errorBound(kept),
            Double.isInfinite(request.tolerance)
                ? original.balanced.errorBound(Math.max(0, asked - unstableOrder))
                : request.tolerance);
    return new Candidate(
        model,
        system.engine() == Engine.FAST ? errorRatio(stable.system(), whole.system(), allowed) : 0);
  }

  /**
   * The test points lie far from the poles, and suffice as a rule. They see little of a narrow pass
   * band, so if anything is in doubt the stable part is also compared at its resonances.
   */
  private double errorRatio(Realization stable, Realization reduced, double allowed) {
    if (!reduced.isFinite()) {
      return Double.POSITIVE_INFINITY;
    }
    TransferFunction full = system.transferFunction();
    // The error lies in the stable part, so it shows at the rates of that part, if there is one.
    List<Complex> points =
        (split.stable().pencil().order() > 0 ? split.stable().transferFunction() : full)
            .testPoints();
    double far = Agreement.ofReduced(full, points, reduced, allowed, 0).overLimit();
    boolean dropsMore =
        balanced.errorBound(stable.order()) > allowed + NEGLIGIBLE * balanced.largest();
    if (stable.order() + split.stable().pencil().order() == 0
        || (far <= 1 && !dropsMore && balanced.errorRatio() <= 1)) {
      return far;
    }
    LinearSystem source = balanced.coordinates().system();
    List<Complex> resonances = source.resonances();
    double gain = source.transferFunction().largestValue(resonances);
    return Math.max(
        Agreement.ofReduced(full, points, reduced, allowed, gain).overLimit(),
        Agreement.ofReduced(source.transferFunction(), resonances, stable, allowed, gain)
            .overLimit());
  }

  private @Nullable String adjustment(
      int asked, int kept, double tolerance, @Nullable String reason) {
    int order = kept + unstableOrder;
    String changed = "The order is " + order + ", not " + asked + ", since " + reason + ".";
    double bound = balanced.errorBound(kept);
    if (bound > tolerance) {
      return "The tolerance "
          + tolerance
          + " is not met: the error bound is "
          + bound
          + ". "
          + changed;
    }
    double unknown = 2 * balanced.errorOfDropped(kept, tolerance);
    if (unknown > tolerance) {
      return "The tolerance "
          + tolerance
          + " may not be met: rounding errors in the dropped Hankel singular values can add "
          + unknown
          + " to the error bound.";
    }
    return order == asked ? null : changed;
  }

  private Choice choose(int asked) {
    String reason =
        asked < unstableOrder
            ? "the unstable part has " + unstableOrder + " states, and is kept whole"
            : null;
    int kept = Math.max(0, asked - unstableOrder);
    while (balanced.splitsEqualValues(kept)) {
      kept++;
      reason = "it would split equal Hankel singular values";
    }
    int rank = balanced.withinRank(kept);
    if (rank < kept) {
      reason = "the further Hankel singular values are only rounding errors";
    }
    // A truncation is stable in exact arithmetic (Pernebo and Silverman, IEEE Trans. Automat.
    // Control 27, 1982). Rounding can break that between values that are nearly equal.
    Projection projection = balanced.truncated(rank);
    while (!isStable(projection.system())) {
      projection = balanced.truncated(projection.system().order() - 1);
      reason = "rounding errors would make the result unstable";
    }
    return new Choice(projection, reason);
  }

  private static boolean isStable(Realization reduced) {
    return reduced.isFinite()
        && new SchurCache(reduced.pencil(), null)
            .first(Engine.FAST).eigenvalues().stream()
                .allMatch(pole -> Failures.isStable(pole, reduced.pencil().discrete()));
  }

  private Projection reduceStablePart(Projection truncated, boolean matchDcGain) {
    int wanted = truncated.system().order();
    Realization stable;
    if (system.engine() == Engine.REFERENCE
        && split.parts() == null
        && system.pencil().e() == null
        && wanted > 0) {
      stable = balanced.byReference(wanted, matchDcGain);
    } else {
      stable = matchDcGain ? balanced.matchingDcGain(truncated) : truncated.system();
    }
    Projection bases = stable.order() == wanted ? truncated : balanced.truncated(stable.order());
    return new Projection(stable, bases.left(), bases.right());
  }
}
