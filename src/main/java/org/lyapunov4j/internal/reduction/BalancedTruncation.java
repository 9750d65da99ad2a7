package org.lyapunov4j.internal.reduction;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.response.TransferFunction;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.Parts;
import org.lyapunov4j.internal.stability.Split;
import org.lyapunov4j.internal.stability.Stability;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * Chooses the order of a balanced truncation, and checks the result. All truncations of one system
 * share its two parts and the balanced coordinates of the stable one.
 */
public sealed class BalancedTruncation permits ReferenceTruncation {
  /** Dropping values that add up to this share of the largest cannot fail the check. */
  private static final double NEGLIGIBLE = 1e-8;

  private final LinearSystem system;
  private final Split split;
  private final int unstableOrder;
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
  public BalancedTruncation(Stability stability, Balancing balancing, double rounding) {
    this(
        stability.system(),
        stability.split(),
        BalancedRealization.of(stability.split().stable(), balancing, rounding));
  }

  private BalancedTruncation(LinearSystem system, Split split, BalancedRealization balanced) {
    this.system = system;
    this.split = split;
    this.unstableOrder = split.unstable().pencil().order();
    this.balanced = balanced;
  }

  /** The whole system, in the coordinates that give its gains best. */
  public LinearSystem wellConditioned() {
    return split.parts() == null ? balanced.coordinates().system() : system;
  }

  /** False for a gain that is too low to be the peak. */
  public boolean allowsPeakOf(double gain) {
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
  public Optional<Realization> surrogate(double share) {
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

  private ReducedModel checked(Request request) {
    Candidate first = candidate(request, this);
    SchurCache forms = split.stable().system().forms();
    Candidate best =
        ScalingSearch.best(
            first,
            forms.first(),
            forms,
            other -> scaledAs(other).map(rescaled -> rescaled.candidate(request, this)));
    best =
        balanced
            .coordinates()
            .search(
                best,
                other ->
                    new BalancedTruncation(system, split, balanced.in(other))
                        .candidate(request, this));
    return ScalingSearch.accepted("The reduced system", best).model();
  }

  private Optional<BalancedTruncation> scaledAs(SchurSolver other) {
    Gramians stable =
        new Gramians(split.stable().system().startingFrom(pencil -> other.scaleFactors().left()));
    return ScalingSearch.unlessRefused(
        () ->
            new BalancedTruncation(
                system, new Split(stable, split.unstable(), split.parts()), balanced.from(stable)));
  }

  /** A truncation, whose error at the test points must be within what was asked. */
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
            balanced,
            stable.system());
    // Whatever it has dropped beyond the request must be too small to show.
    double allowed =
        Math.min(
            balanced.errorBound(kept),
            Double.isInfinite(request.tolerance)
                ? original.balanced.errorBound(Math.max(0, asked - unstableOrder))
                : request.tolerance);
    return new Candidate(model, errorRatio(stable.system(), whole.system(), allowed));
  }

  /**
   * The test points lie far from the poles, and suffice as a rule. They see little of a narrow pass
   * band, so if anything is in doubt the stable part is also compared at its resonances.
   */
  double errorRatio(Realization stable, Realization reduced, double allowed) {
    if (!reduced.isFinite()) {
      return Double.POSITIVE_INFINITY;
    }
    if (Double.isInfinite(allowed)) {
      return 0;
    }
    TransferFunction full = system.transferFunction();
    // The error lies in the stable part, so it shows at the rates of that part, if there is one.
    List<Complex> points =
        (split.stable().system().pencil().order() > 0
                ? split.stable().system().transferFunction()
                : full)
            .testPoints();
    double far = Agreement.ofReduced(full, points, reduced, allowed, 0).overLimit();
    boolean dropsMore =
        balanced.errorBound(stable.order()) > allowed + NEGLIGIBLE * balanced.largest();
    if (stable.order() + split.stable().system().pencil().order() == 0
        || (far <= 1 && !dropsMore && balanced.errorRatio() <= 1)) {
      return far;
    }
    // A basis that shows nothing but its own rounding errors is no yardstick.
    Coordinates best = balanced.coordinates();
    LinearSystem source = balanced.withinRank(1) > 0 ? best.system() : best.given();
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
          + (order == asked ? "." : ". " + changed);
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
    // A balancing without a bound has no such property, and its caller has the remedy.
    Projection projection = balanced.truncated(rank);
    while (Double.isFinite(balanced.errorBound(rank)) && !isStable(projection.system())) {
      projection = balanced.truncated(projection.system().order() - 1);
      reason = "rounding errors would make the result unstable";
    }
    return new Choice(projection, reason);
  }

  private static boolean isStable(Realization reduced) {
    return reduced.isFinite()
        && reduced
            .pencil()
            .boundary()
            .areStable(new SchurCache(reduced.pencil(), null).first().eigenvalues());
  }

  Realization reduce(Projection truncated, boolean matchDcGain) {
    return matchDcGain ? balanced.matchingDcGain(truncated) : truncated.system();
  }

  private Projection reduceStablePart(Projection truncated, boolean matchDcGain) {
    int wanted = truncated.system().order();
    Realization stable = reduce(truncated, matchDcGain);
    Projection bases = stable.order() == wanted ? truncated : balanced.truncated(stable.order());
    return new Projection(stable, bases.left(), bases.right());
  }
}
