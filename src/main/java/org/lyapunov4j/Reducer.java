package org.lyapunov4j;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.systems.BalancedRealization;
import org.lyapunov4j.internal.systems.Parts;
import org.lyapunov4j.internal.systems.Projection;
import org.lyapunov4j.internal.systems.Realization;

/**
 * What all truncations of one system share: its two parts, and the balanced coordinates of the
 * stable one.
 */
final class Reducer {
  /** How many states more are tried when rounding has made a truncation unstable. */
  private static final int MOST_EXTRA_STATES = 2;

  private final StateSpace system;
  private final @Nullable Parts parts;
  private final int unstableOrder;
  private final BalancedRealization balanced;

  /** The parts are null for a stable system. */
  Reducer(StateSpace system, @Nullable Parts parts) {
    StateSpace stable = system.stablePart();
    this.system = system;
    this.parts = parts;
    this.unstableOrder = parts == null ? 0 : parts.unstable().system().order();
    this.balanced =
        new BalancedRealization(
            stable.realization(),
            stable.observabilityFactor().u().block(),
            stable.controllabilityFactor().u().block(),
            stable::hankelSingularValueErrors);
  }

  Truncation toOrder(int order) {
    String reason = "the unstable part has " + unstableOrder + " states, and is kept whole";
    return truncate(
        order, Math.max(0, order - unstableOrder), order < unstableOrder ? reason : null);
  }

  Truncation within(double tolerance) {
    int kept = balanced.orderWithin(tolerance);
    return truncate(kept + unstableOrder, kept, null);
  }

  private Truncation truncate(int asked, int wanted, @Nullable String firstReason) {
    String reason = firstReason;
    int kept = wanted;
    while (balanced.splitsEqualValues(kept)) {
      kept++;
      reason = "it would split equal Hankel singular values";
    }
    int rank = balanced.withinRank(kept);
    if (rank < kept) {
      reason = "the further Hankel singular values are only rounding errors";
    }
    // A stable system has stable truncations, but for rounding between values that are nearly equal
    // or noise.
    int[] orders =
        IntStream.concat(
                IntStream.rangeClosed(rank, rank + MOST_EXTRA_STATES),
                IntStream.iterate(rank - 1, k -> k >= 0, k -> k - 1))
            .toArray();
    for (int order : orders) {
      if (order <= rank || balanced.withinRank(order) == order) {
        Projection projection = balanced.truncated(order);
        if (system.like(projection.system()).using(Engine.FAST).hasStablePoles()) {
          return finish(
              asked,
              projection,
              order == rank ? reason : "rounding errors would make the result unstable",
              false);
        }
      }
    }
    throw new IllegalStateException("A system without states is stable.");
  }

  private Truncation finish(
      int asked, Projection truncated, @Nullable String reason, boolean matchDcGain) {
    int wanted = truncated.system().order();
    Realization stable;
    if (system.engine() == Engine.REFERENCE
        && parts == null
        && system.realization().pencil().e() == null
        && wanted > 0) {
      stable = balanced.byReference(wanted, matchDcGain);
    } else {
      stable = matchDcGain ? balanced.matchingDcGain(truncated) : truncated.system();
    }
    Projection bases = stable.order() == wanted ? truncated : balanced.truncated(stable.order());
    Projection whole = new Projection(stable, bases.left(), bases.right());
    if (parts != null) {
      whole = whole.within(parts.stable()).plus(parts.unstable().withoutE());
    }
    int order = whole.system().order();
    String why = stable.order() == wanted ? reason : "SLICOT finds that to be the minimal order";
    return new Truncation(
        system.like(whole.system()),
        whole,
        balanced.errorBound(stable.order()),
        balanced.values(),
        order == asked ? null : "The order is " + order + ", not " + asked + ", since " + why + ".",
        () -> finish(asked, truncated, reason, true));
  }
}
