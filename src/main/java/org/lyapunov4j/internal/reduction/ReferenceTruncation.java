package org.lyapunov4j.internal.reduction;

import java.util.Optional;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.ReferenceCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.stability.Stability;

/**
 * A truncation from SLICOT's factors, which is not checked. SLICOT makes all of it for a stable
 * system without E, and may then choose a smaller order.
 */
public final class ReferenceTruncation extends BalancedTruncation {
  private final Optional<Realization> suitable;

  /** Balances the stable part. */
  public ReferenceTruncation(Stability stability) {
    super(stability, new PlainBalancing(), HankelValues.TOLERANCE);
    this.suitable =
        Optional.of(stability.system().realization())
            .filter(system -> stability.split().parts() == null && system.pencil().e() == null);
  }

  @Override
  double errorRatio(Realization stable, Realization reduced, double allowed) {
    return 0;
  }

  @Override
  Realization reduce(Projection truncated, boolean matchDcGain) {
    int order = truncated.system().order();
    return suitable
        .filter(system -> order > 0)
        .map(system -> bySlicot(system, order, matchDcGain))
        .orElseGet(() -> super.reduce(truncated, matchDcGain));
  }

  private static Realization bySlicot(Realization system, int order, boolean matchDcGain) {
    Block a = system.pencil().a().copy();
    Block b = system.b().copy();
    Block c = system.c().copy();
    Block d = system.d().copy();
    int[] states =
        Algebra.range(
            0,
            new ReferenceCall(system.pencil().flags(), a, b)
                .truncate(c, matchDcGain ? d : null, order));
    Realization reduced =
        system.with(
            Algebra.part(a, states, states),
            Algebra.rows(b, states),
            Algebra.columns(c, states),
            d);
    if (!reduced.isFinite()) {
      throw new ReferenceFailureException(
          "The reference SLICOT returned non-finite values. The default engine may reduce this"
              + " model.",
          0);
    }
    return reduced;
  }
}
