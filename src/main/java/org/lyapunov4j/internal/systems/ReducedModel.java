package org.lyapunov4j.internal.systems;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A balanced truncation.
 *
 * @param values the Hankel singular values of the full system's stable part
 * @param adjustment why the order or the bound is not what was asked for
 * @param matchingDcGain computes the singular perturbation of the same order
 * @param error finds the peak of the difference from the full system
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ReducedModel(
    LinearSystem system,
    Projection projection,
    double errorBound,
    double[] values,
    @Nullable String adjustment,
    Supplier<ReducedModel> matchingDcGain,
    Supplier<Peak> error) {}
