package org.lyapunov4j.internal.norms;

import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.ReferenceCall;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * The largest singular value of a transfer matrix, at the frequency where it is greatest.
 *
 * @param frequency in radians per unit of time
 */
public record Peak(double gain, double frequency) {
  /**
   * The level-set method and the surrogate may each cost this much, which leaves room under 1e-8.
   */
  static final double TOLERANCE = 1e-9;

  /** That of a system with a pole on the boundary. */
  public static Peak atPole(Eigenvalue marginal, LinearSystem system) {
    return new Peak(Double.POSITIVE_INFINITY, system.frequencyOf(marginal));
  }

  /** That of a system whose response is its D. */
  public static Peak ofStatic(LinearSystem system) {
    return new Peak(GainCurve.largestSingularValue(system.d(), Algebra.times(0, system.d())), 0);
  }

  /** AB13DD's, which knows no margin, for a system that is not static. */
  public static Peak byReference(LinearSystem system) {
    Optional<Eigenvalue> marginal =
        system.boundary().margin() > 0
            ? system.boundary().poleWithinMargin(system.eigenvalues())
            : Optional.empty();
    if (marginal.isPresent()) {
      return atPole(marginal.get(), system);
    }
    Pencil pencil = system.pencil();
    double[] found =
        new ReferenceCall(pencil.flags(), pencil.a(), system.b())
            .peak(system.c(), system.d(), pencil.e(), TOLERANCE);
    return new Peak(found[0], found[1] / system.timeOfStep());
  }
}
