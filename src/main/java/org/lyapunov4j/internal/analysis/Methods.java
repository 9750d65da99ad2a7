package org.lyapunov4j.internal.analysis;

import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.HankelValues;
import org.lyapunov4j.internal.reduction.PlainBalancing;
import org.lyapunov4j.internal.reduction.ReferenceTruncation;
import org.lyapunov4j.internal.riccati.ReferenceRiccati;
import org.lyapunov4j.internal.riccati.RiccatiEquation;
import org.lyapunov4j.internal.riccati.StabilizingSolution;
import org.lyapunov4j.internal.stability.Stability;

/**
 * The jobs for which SLICOT has a method of its own, and not just its own Schur form and factors.
 */
public record Methods(
    Function<RiccatiEquation, StabilizingSolution> riccati,
    Function<Stability, BalancedTruncation> truncation,
    Function<Analysis, Peak> peak) {
  private static final Methods DEFAULT =
      new Methods(
          StabilizingSolution::byDefault,
          stability ->
              new BalancedTruncation(stability, new PlainBalancing(), HankelValues.TOLERANCE),
          Analysis::searchPeak);
  private static final Methods REFERENCE =
      new Methods(
          ReferenceRiccati::solve,
          ReferenceTruncation::new,
          analysis -> Peak.byReference(analysis.withoutAlgebraicStates().system()));

  /** Those of an engine. */
  public static Methods of(Engine engine) {
    return engine == Engine.REFERENCE ? REFERENCE : DEFAULT;
  }

  /** Solves, or throws the exception that says why there is no solution. */
  public StabilizingSolution solve(RiccatiEquation equation) {
    return StabilizingSolution.of(equation, riccati);
  }
}
