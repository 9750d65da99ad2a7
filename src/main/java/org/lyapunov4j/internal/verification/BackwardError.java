package org.lyapunov4j.internal.verification;

import java.util.ArrayList;
import java.util.List;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.equilibration.ScaledEquation;
import org.lyapunov4j.internal.equilibration.StateSizes;
import org.lyapunov4j.internal.schur.SchurCache;

/**
 * The check that every solution must pass: its componentwise backward error, from {@link
 * SampledResidual}, is within a limit.
 *
 * <p>A state that no input reaches is zero, and holds nothing but rounding errors, under any
 * scaling. So a state may count as larger than it is, as in Arioli, Demmel and Duff (SIAM J. Matrix
 * Anal. Appl. 10, 1989), but only as far as it stays small both in the given units and under the
 * unit-free scaling.
 */
public final class BackwardError {
  /**
   * A good solve leaves a few times 1e-16, and a scaling that hides part of the model leaves about
   * 1. The limit allows for the growth of rounding errors in a large, stiff model.
   */
  public static final double LIMIT = 1e-10;

  /**
   * A state may count as 2 to this power of the largest. Its error is then within 1e-13 of that.
   */
  private static final int FLOOR_POWER = -10;

  /**
   * A term has four scale factors. If each spans more than 2 to this power it may underflow, so the
   * unscaled solution is checked too.
   */
  private static final int SAFE_SPREAD = 200;

  /** A solution under some scaling, with the D that takes it to the given units. */
  private record View(StateSizes sizes, Sides<PowersOfTwo> toGiven) {}

  private final Sides<Side> sides;
  private final List<View> views = new ArrayList<>(2);
  private final double scale;
  private final double value;

  /** The unknown is that of the scaled equation, with its right side times SLICOT's SCALE. */
  public BackwardError(ScaledEquation scaling, StateSizes sizes, double scale) {
    Sides<PowersOfTwo> toGiven = scaling.ofSolution();
    this.sides = scaling.scaled().sides();
    this.scale = scale;
    views.add(new View(sizes, toGiven));
    if (!toGiven.all(powers -> powers.spread() <= SAFE_SPREAD)) {
      scaling
          .asGiven(sizes)
          .ifPresent(
              given ->
                  views.add(new View(given, sides.map(side -> PowersOfTwo.all(side.order(), 0)))));
    }
    double largest = 0;
    for (View view : views) {
      largest = Math.max(largest, SampledResidual.backwardError(view.sizes, scale));
    }
    this.value = largest;
  }

  /** The backward error of a scaled unknown. */
  static BackwardError of(ScaledEquation scaling, Block unknown) {
    return new BackwardError(scaling, StateSizes.of(scaling.scaled(), unknown), 1);
  }

  /** The backward error with every state at its own size. */
  public double value() {
    return value;
  }

  /**
   * Whether the scaling has driven the states so far apart that the terms of their residuals
   * underflow, which would blind refinement.
   */
  public boolean hasRunAway() {
    return views.size() > 1 && spread(views.get(0)) > spread(views.get(1)) + SAFE_SPREAD;
  }

  private static int spread(View view) {
    Sides<Integer> spreads = view.sizes.powers().map(PowersOfTwo::spread);
    return Math.max(spreads.left(), spreads.right());
  }

  /** Whether it is within the limit, if need be with the small states raised. */
  public boolean isAcceptable(SchurCache forms) {
    if (value <= LIMIT) {
      return true;
    }
    Sides<PowersOfTwo> unitFree = forms.unitFreeScaling().with(sides, ScaleFactors::ofSolution);
    return views.stream()
        .allMatch(
            view -> {
              Sides<PowersOfTwo> toUnitFree =
                  view.toGiven.with(unitFree, (own, d) -> own.plus(d.negated()));
              return SampledResidual.backwardError(
                      view.sizes.raisedTo(FLOOR_POWER, view.toGiven, toUnitFree), scale)
                  <= LIMIT;
            });
  }
}
