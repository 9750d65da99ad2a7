package org.lyapunov4j.internal.systems;

import java.util.Optional;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.calls.SystemCalls;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * The largest singular value of a transfer matrix, at the frequency where it is greatest.
 *
 * @param frequency in radians per unit of time
 */
public record Peak(double gain, double frequency) {
  /**
   * The level-set method and the surrogate may each cost this much, which leaves room under 1e-8.
   */
  private static final double TOLERANCE = 1e-9;

  /** The peak on the system's engine. */
  static Peak of(LinearSystem given) {
    LinearSystem system = given.withoutAlgebraicStates();
    if (system.engine() == Engine.REFERENCE && !isStatic(system)) {
      return byReference(system);
    }
    // Eliminating algebraic states can move a pole off the boundary, so the given poles are tested
    // too.
    Optional<Eigenvalue> marginal =
        system.equals(given) || isStatic(system)
            ? Optional.empty()
            : given.boundary().marginalPole(given.poles(), true);
    return marginal.map(pole -> atPole(pole, system)).orElseGet(() -> of(system, TOLERANCE));
  }

  private static Peak atPole(Eigenvalue marginal, LinearSystem system) {
    Complex pole = Poles.point(marginal);
    double time = system.settings().sampleTime();
    return new Peak(
        Double.POSITIVE_INFINITY,
        time > 0 ? Math.atan2(pole.imaginary(), pole.real()) / time : pole.imaginary());
  }

  /** The peak of a system with a regular E, on the default engine and to a relative tolerance. */
  static Peak of(LinearSystem system, double tolerance) {
    if (isStatic(system)) {
      return new Peak(GainCurve.largestSingularValue(system.d(), Algebra.times(0, system.d())), 0);
    }
    LinearSystem draft = system.draft();
    Optional<Eigenvalue> marginal = Split.marginalPole(draft);
    if (marginal.isPresent()) {
      return atPole(marginal.get(), system);
    }
    Realization surrogate = surrogate(draft, tolerance);
    return new LevelSetSearch(
            new GainCurve(system),
            surrogate.pencil().discrete() ? surrogate.bilinear() : surrogate,
            tolerance)
        .run();
  }

  /**
   * A model with the same gains and E = I. A balanced truncation is small and well conditioned. If
   * it fails its check, the system itself serves.
   */
  private static Realization surrogate(LinearSystem system, double tolerance) {
    Optional<Realization> truncated;
    try {
      truncated = system.truncation().surrogate(tolerance);
    } catch (UnstableException
        | SingularEquationException
        | ConvergenceException
        | OverflowException
        | UnderflowException noGramians) {
      truncated = Optional.empty();
    }
    return truncated.orElseGet(() -> system.realization().withoutE());
  }

  private static boolean isStatic(LinearSystem system) {
    return system.pencil().order() == 0 || system.b().columns() == 0 || system.c().rows() == 0;
  }

  private static Peak byReference(LinearSystem system) {
    // AB13DD knows no margin.
    Optional<Eigenvalue> marginal =
        system.settings().margin() > 0
            ? system.boundary().poleWithinMargin(system.eigenvalues())
            : Optional.empty();
    if (marginal.isPresent()) {
      return atPole(marginal.get(), system);
    }
    Pencil pencil = system.pencil();
    double[] found =
        SystemCalls.peakByReference(
            pencil.flags(), pencil.a(), pencil.e(), system.b(), system.c(), system.d(), TOLERANCE);
    return new Peak(
        found[0], pencil.discrete() ? found[1] / system.settings().sampleTime() : found[1]);
  }
}
