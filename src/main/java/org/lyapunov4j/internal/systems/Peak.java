package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.SystemCalls;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.equilibration.ScaledPencil;
import org.lyapunov4j.internal.solvers.ScalingSearch;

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

  /** The errors of the Gramians' factors are some hundred roundings. */
  private static final double ROUNDING_PER_TOLERANCE = 1e-3;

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
    return bySurrogate(draft, tolerance)
        .or(() -> bySurrogate(system, tolerance))
        .orElseGet(() -> byItself(system, tolerance));
  }

  /** A balanced truncation is small and well conditioned, so its Hamiltonian misses no peak. */
  private static Optional<Peak> bySurrogate(LinearSystem system, double tolerance) {
    return truncation(system, tolerance)
        .flatMap(
            balanced ->
                Coordinates.unlessRefused(() -> balanced.surrogate(tolerance))
                    .flatMap(checked -> checked)
                    .map(
                        surrogate ->
                            search(
                                balanced.wellConditioned(),
                                surrogate,
                                polesOf(system.split().unstable()),
                                tolerance))
                    .filter(peak -> peak.isAllowedBy(balanced)));
  }

  /** The Hamiltonian of the system itself may be ill conditioned, so every pole is looked at. */
  private static Peak byItself(LinearSystem given, double tolerance) {
    Optional<BalancedTruncation> balanced = truncation(given, tolerance);
    LinearSystem system = balanced.map(BalancedTruncation::wellConditioned).orElse(given);
    Peak peak = search(system, equilibrated(system), polesOf(system), tolerance);
    if (!balanced.map(peak::isAllowedBy).orElse(true)) {
      throw ScalingSearch.failure("The peak gain");
    }
    return peak;
  }

  /** The difference of two stiff models can be little more than the noise of their responses. */
  private boolean isAllowedBy(BalancedTruncation balanced) {
    return balanced.allowsPeakOf(gain)
        || balanced.allowsPeakOf(
            gain + new GainCurve(balanced.wellConditioned()).noiseAt(frequency));
  }

  private static Optional<BalancedTruncation> truncation(LinearSystem system, double tolerance) {
    return Coordinates.unlessRefused(
        () -> new BalancedTruncation(system, system.split(), ROUNDING_PER_TOLERANCE * tolerance));
  }

  /** The surrogate has the same gains and E = I. The search also starts at these poles. */
  private static Peak search(
      LinearSystem system, Realization surrogate, List<Eigenvalue> poles, double tolerance) {
    return new LevelSetSearch(
            new GainCurve(system),
            surrogate.pencil().discrete() ? surrogate.bilinear() : surrogate,
            tolerance)
        .run(poles);
  }

  private static List<Eigenvalue> polesOf(LinearSystem system) {
    return system.pencil().order() == 0
        ? List.of()
        : system.forms().first(Engine.FAST).eigenvalues();
  }

  /** The system itself, in units in which its Hamiltonian does not overflow. */
  private static Realization equilibrated(LinearSystem system) {
    ScaledPencil scaled = system.forms().first(Engine.FAST).pencils().left();
    ScaleFactors units = scaled.factors();
    Block b =
        PowersOfTwo.scaled(units.rows(), system.b(), PowersOfTwo.all(system.b().columns(), 0));
    Block c =
        PowersOfTwo.scaled(PowersOfTwo.all(system.c().rows(), 0), system.c(), units.columns());
    Realization explicit = new Realization(scaled.pencil(), b, c, system.d()).withoutE();
    double ratio = Math.sqrt(c.largest()) / Math.sqrt(explicit.b().largest());
    double even =
        ratio > 0 && Double.isFinite(ratio) ? Math.scalb(1.0, Math.getExponent(ratio)) : 1;
    return explicit.with(
        explicit.pencil().a(),
        Algebra.times(even, explicit.b()),
        Algebra.times(1 / even, c),
        system.d());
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
