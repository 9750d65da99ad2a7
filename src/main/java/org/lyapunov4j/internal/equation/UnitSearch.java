package org.lyapunov4j.internal.equation;

import java.util.ArrayList;
import java.util.List;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Sides;

/**
 * Second thoughts on the units, for the few equations that fail their check.
 *
 * <p>A and E alone cannot always tell the right units: a weak coupling looks like a strong one in
 * other units, and a drift of units along a chain looks like a flow along it. The result can, since
 * in good units all of its states have about the same size.
 */
final class UnitSearch {
  private static final int MOST_ROUNDS = 3;

  private final Reductions reductions;
  private final List<Sides<Units>> tried = new ArrayList<>();
  private Checked best;

  private UnitSearch(Reductions reductions, Checked first) {
    this.reductions = reductions;
    this.best = first;
    tried.add(first.attempt().reduction.units());
  }

  /**
   * A refusal stands unless the equation proves sound in units that owe nothing to the given ones.
   */
  static Checked confirm(Checked refused, Reductions reductions) {
    Reduction afresh = reductions.balancedAfresh();
    if (areNear(afresh.units(), refused.attempt().reduction.units())) {
      return refused;
    }
    Checked second = Checked.of(new Attempt(refused.attempt().posed, afresh), true);
    return second.outcome().isOk() ? second : refused;
  }

  /** The attempt with the smallest residual, among the first and a few in other units. */
  static Checked improve(Checked first, Reductions reductions) {
    UnitSearch search = new UnitSearch(reductions, first);
    search.followTheResult();
    if (search.best.lacksDigits() && search.tryOut(reductions.balancedAfresh())) {
      search.followTheResult();
    }
    if (search.best.lacksDigits()) {
      search.tryOut(reductions.asGiven(Engine.FAST));
    }
    return search.best;
  }

  /** A state that has drowned in rounding errors needs more than one round to show its size. */
  private void followTheResult() {
    for (int round = 0; round < MOST_ROUNDS && best.lacksDigits(); round++) {
      Attempt attempt = best.attempt();
      Sides<Units> steps =
          attempt
              .sizes
              .powers()
              .with(
                  attempt.posed.sides(),
                  (sizes, side) -> Units.given(side.order()).dividing(side, sizes));
      Sides<Units> even = attempt.reduction.units().with(steps, Units::then);
      if (!tryOut(reductions.in(even, attempt.reduction))) {
        return;
      }
    }
  }

  private static boolean areNear(Sides<Units> one, Sides<Units> other) {
    return one.with(other, Units::areNear).all(near -> near);
  }

  /** Tells whether the reduction gave a better result. */
  private boolean tryOut(Reduction reduction) {
    if (tried.stream().anyMatch(units -> areNear(units, reduction.units()))
        || !reduction.pencils().all(each -> each.pencil().isFinite())) {
      return false;
    }
    tried.add(reduction.units());
    Attempt attempt = new Attempt(best.attempt().posed, reduction);
    attempt.outcome.throwIfOutOfMemory();
    if (!attempt.outcome.hasResult() || attempt.outcome.scale() != 1) {
      return false;
    }
    Checked next = best.retried(attempt);
    if (!(next.residual() < best.residual())) {
      return false;
    }
    best = next;
    return true;
  }
}
