package org.lyapunov4j.internal.gramians;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.FactorCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;

/**
 * The factors of two Gramians of any kind, {@code Q = left' left} and {@code P = right right'}.
 * They may be thin, and need not be triangular.
 */
public record FactorPair(Block left, Block right) {
  /**
   * The singular values of {@code left E right}, as many as the thinner factor allows, and the
   * bases that balance the two Gramians. Null is the identity.
   */
  public FactorCall.Bases balancingBases(@Nullable Block e) {
    return FactorProduct.of(left, e, right).balancingBases();
  }

  /** These factors of a projected system, as thin ones of the system that its bases come from. */
  public FactorPair within(Block leftBasis, Block rightBasis) {
    return new FactorPair(Algebra.times(left, leftBasis), Algebra.times(rightBasis, right));
  }
}
