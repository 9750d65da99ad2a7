package org.lyapunov4j.internal.reduction;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * A balanced truncation.
 *
 * @param values the Hankel singular values of the full system's stable part
 * @param adjustment why the order or the bound is not what was asked for
 * @param matchingDcGain computes the singular perturbation of the same order
 * @param balanced what its {@code stablePart} was taken from
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ReducedModel(
    LinearSystem system,
    Projection projection,
    double errorBound,
    double[] values,
    @Nullable String adjustment,
    Supplier<ReducedModel> matchingDcGain,
    BalancedRealization balanced,
    Realization stablePart) {
  /** With another account of what was done. */
  public ReducedModel with(@Nullable String otherAdjustment, Supplier<ReducedModel> matched) {
    return new ReducedModel(
        system, projection, errorBound, values, otherAdjustment, matched, balanced, stablePart);
  }

  /**
   * With a system that was made from its stable part in the place of that. Those states come first.
   */
  public ReducedModel withStablePart(Projection other) {
    Realization old = projection.system();
    int[] rest = Algebra.range(stablePart.order(), old.order());
    int[] own = Algebra.range(0, stablePart.order());
    Projection unstable =
        new Projection(
            old.with(
                Algebra.part(old.pencil().a(), rest, rest),
                Algebra.rows(old.b(), rest),
                Algebra.columns(old.c(), rest),
                Algebra.times(0, old.d())),
            Algebra.rows(projection.left(), rest),
            Algebra.columns(projection.right(), rest));
    Projection whole =
        other
            .within(
                new Projection(
                    stablePart,
                    Algebra.rows(projection.left(), own),
                    Algebra.columns(projection.right(), own)))
            .plus(unstable);
    return new ReducedModel(
        system.like(whole.system()),
        whole,
        errorBound,
        values,
        adjustment,
        matchingDcGain,
        balanced,
        other.system());
  }
}
