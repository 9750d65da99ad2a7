package org.lyapunov4j;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Reductions;
import org.lyapunov4j.internal.systems.Boundary;
import org.lyapunov4j.internal.systems.Parts;
import org.lyapunov4j.internal.systems.Realization;
import org.lyapunov4j.internal.systems.Splitting;

/**
 * The stable and the unstable part of a system.
 *
 * @param parts null if the system is stable
 */
record Split(StateSpace stable, StateSpace unstable, @Nullable Parts parts) {
  /**
   * A system is stable if it has a Gramian beyond doubt. That also tells a very slow pole from an
   * integrator.
   */
  static Split of(StateSpace system) {
    Gramians gramians = system.gramians();
    Optional<Factor> factor = gramians.tryFactor();
    boolean doubted = factor.map(found -> found.result().wasDoubted()).orElse(true);
    if (doubted) {
      gramians.requireRegularE(0, null);
    }
    Boundary boundary = gramians.boundary();
    Reductions reductions = system.reductions();
    if (factor.isPresent()
        && boundary.margin() == 0
        && !(doubted && boundary.isInReach(reductions.pencil(), reductions.first(Engine.FAST)))) {
      return ofStable(system);
    }
    Splitting splitting =
        new Splitting(
            system.using(Engine.FAST).transferFunction(),
            reductions,
            boundary,
            gramians.poles(),
            factor.isPresent());
    if (splitting.isStable()) {
      return ofStable(system);
    }
    Parts parts = splitting.parts();
    return new Split(system.stablePartOf(parts), system.like(parts.unstable().system()), parts);
  }

  private static Split ofStable(StateSpace system) {
    int inputs = system.b().columns();
    int outputs = system.c().rows();
    Realization none =
        new Realization(
            new Pencil(Block.zeros(0, 0), null, system.isDiscrete()),
            Block.zeros(0, inputs),
            Block.zeros(outputs, 0),
            Block.zeros(outputs, inputs));
    return new Split(system, system.like(none), null);
  }
}
