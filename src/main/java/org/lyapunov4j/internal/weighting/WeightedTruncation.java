package org.lyapunov4j.internal.weighting;

import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.ReducedModel;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.Parts;
import org.lyapunov4j.internal.stability.Stability;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * A truncation by an {@link Emphasis}, with the remedy for the poles that it makes unstable. They
 * are mirrored, which by itself can cost all that the weighting has gained, and B and C are then
 * fitted anew.
 */
public final class WeightedTruncation {
  /**
   * The rounding of the values may be this share of the largest. A band can be far under the
   * system's peak.
   */
  private static final double ROUNDING = 1e-9;

  /** They are fitted to a truncation that has so many more states. */
  private static final int FINER = 16;

  private final Emphasis emphasis;
  private final BalancedTruncation truncation;

  private record Stabilized(ReducedModel model, int mirrored) {}

  /** Finds the balanced coordinates. */
  public WeightedTruncation(Stability stability, Emphasis emphasis) {
    this.emphasis = emphasis;
    this.truncation = new BalancedTruncation(stability, emphasis, ROUNDING);
  }

  /** The truncation to this order, whose reduced part is stable. */
  public ReducedModel toOrder(int order) {
    return toOrder(order, false);
  }

  private ReducedModel toOrder(int order, boolean matchDcGain) {
    IntFunction<ReducedModel> truncated =
        each ->
            matchDcGain
                ? truncation.toOrder(each).matchingDcGain().get()
                : truncation.toOrder(each);
    ReducedModel asked = truncated.apply(order);
    int first = asked.system().pencil().order();
    Optional<Stabilized> found = stabilized(asked);
    for (int fewer = 1; found.isEmpty() && fewer <= asked.stablePart().order(); fewer++) {
      found = stabilized(truncated.apply(first - fewer));
    }
    Stabilized stable = found.orElseThrow(() -> ScalingSearch.failure("The reduced system"));
    int last = stable.model.system().pencil().order();
    // A fit would lose the gain at rest, which mirroring keeps.
    boolean refits = stable.mirrored > 0 && !matchDcGain;
    String adjustment =
        Stream.of(
                asked.adjustment(),
                last == first
                    ? null
                    : "The order is "
                        + last
                        + ", since that of "
                        + first
                        + " has a pole on the stability boundary.",
                stable.mirrored == 0
                    ? null
                    : "The truncation made "
                        + stable.mirrored
                        + " of the poles unstable. The model has their mirror images instead"
                        + (refits ? ", and its B and C have been fitted anew." : "."))
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" "));
    return (refits ? refitted(stable.model) : stable.model)
        .with(adjustment.isEmpty() ? null : adjustment, () -> toOrder(order, true));
  }

  private ReducedModel refitted(ReducedModel model) {
    LinearSystem like = model.system().with(Engine.FAST, 0);
    int order = model.stablePart().order();
    Realization fitted =
        Refit.of(
            emphasis,
            like.like(model.balanced().leading(order + FINER).system()),
            like.like(model.stablePart()));
    return model.withStablePart(
        new Projection(fitted, Block.identity(order), Block.identity(order)));
  }

  /** Nothing if a pole lies on the boundary, where it is its own mirror image. */
  private Optional<Stabilized> stabilized(ReducedModel model) {
    return ScalingSearch.unlessRefused(() -> stabilityOf(model).split())
        .flatMap(
            split -> {
              Parts parts = split.parts();
              if (parts == null) {
                return Optional.of(new Stabilized(model, 0));
              }
              Projection unstable = parts.unstable().withoutE();
              ReducedModel mirrored =
                  model.withStablePart(
                      parts
                          .stable()
                          .withoutE()
                          .plus(
                              new Projection(
                                  mirrored(unstable.system()), unstable.left(), unstable.right())));
              return Optional.of(new Stabilized(mirrored, unstable.system().order()))
                  .filter(
                      found ->
                          mirrored.stablePart().isFinite() && stabilityOf(mirrored).isStable());
            });
  }

  private static Stability stabilityOf(ReducedModel model) {
    return new Stability(new Gramians(model.system().like(model.stablePart())));
  }

  /**
   * {@code G(-s)}, or {@code G(1/z)}. On the boundary that is the conjugate, so the gain at rest
   * stays.
   */
  private static Realization mirrored(Realization unstable) {
    Block a = unstable.pencil().a();
    if (!unstable.pencil().discrete()) {
      return unstable.with(
          Algebra.negated(a), unstable.b(), Algebra.negated(unstable.c()), unstable.d());
    }
    Block inverse = Algebra.divide(a, Block.identity(a.rows()));
    Block c = Algebra.negated(Algebra.times(unstable.c(), inverse));
    return unstable.with(
        inverse, Algebra.times(inverse, unstable.b()), c, Algebra.times(c, unstable.b()));
  }
}
