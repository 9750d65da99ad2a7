package org.lyapunov4j.internal.reduction;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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
    Realization stablePart) {}
