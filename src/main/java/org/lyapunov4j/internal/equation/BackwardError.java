package org.lyapunov4j.internal.equation;

import java.util.ArrayList;
import java.util.List;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/**
 * The check that every solution must pass: {@link StateSizes#backwardError} is within a limit.
 *
 * <p>A state that no input reaches is zero, and holds nothing but rounding errors, which no units
 * can turn into digits. So a state may count as larger than it is, as in Arioli, Demmel and Duff
 * (SIAM J. Matrix Anal. Appl. 10, 1989), but only as far as it stays small both in the given units
 * and in units that owe nothing to those.
 */
final class BackwardError {
  /**
   * A sound solve leaves a few times 1e-16, and units that hide part of the model leave about 1.
   */
  static final double LIMIT = 1e-10;

  /**
   * A state may count as 2 to this power of the largest. Its error is then within 1e-13 of that.
   */
  private static final int FLOOR_POWER = -10;

  /** In units that lie further than 2 to this power from the given ones, terms may underflow. */
  private static final int SAFE_SPREAD = 200;

  /** A result in some units, with the D that takes it to the given ones. */
  private record View(StateSizes sizes, Sides<Powers> toGiven) {}

  private final Sides<Side> sides;
  private final List<View> views = new ArrayList<>();
  private final double scale;
  private final double value;

  /** The unknown is that of the scaled equation, with its right side times SLICOT's SCALE. */
  BackwardError(Scaling scaling, StateSizes sizes, double scale) {
    Sides<Powers> toGiven = scaling.ofSolution();
    this.sides = scaling.scaled().sides();
    this.scale = scale;
    views.add(new View(sizes, toGiven));
    if (!toGiven.all(powers -> powers.spread() <= SAFE_SPREAD)) {
      scaling
          .asGiven(sizes)
          .ifPresent(
              given -> views.add(new View(given, sides.map(side -> Powers.all(side.order(), 0)))));
    }
    this.value =
        views.stream().mapToDouble(view -> view.sizes.backwardError(scale)).max().orElseThrow();
  }

  /** Of the scaled unknown. */
  static BackwardError of(Scaling scaling, Block unknown) {
    return new BackwardError(scaling, new StateSizes(scaling.scaled(), unknown), 1);
  }

  /** With every state at its own size. */
  double value() {
    return value;
  }

  boolean isAcceptable(Reductions reductions) {
    if (value <= LIMIT) {
      return true;
    }
    Sides<Powers> neutral = reductions.unitsAfresh().with(sides, Units::ofSolution);
    return views.stream()
        .allMatch(
            view -> {
              Sides<Powers> toNeutral =
                  view.toGiven.with(neutral, (own, d) -> own.plus(d.negated()));
              return view.sizes.raisedTo(FLOOR_POWER, view.toGiven, toNeutral).backwardError(scale)
                  <= LIMIT;
            });
  }
}
