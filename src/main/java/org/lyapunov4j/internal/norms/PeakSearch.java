package org.lyapunov4j.internal.norms;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.equilibration.ScaledPencil;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.PlainBalancing;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.stability.Stability;
import org.lyapunov4j.internal.systems.LinearSystem;

/** Finds the peak gain of a system with a regular E, on the default engine. */
public final class PeakSearch {
  /** The errors of the Gramians' factors are some hundred roundings. */
  private static final double ROUNDING_PER_TOLERANCE = 1e-3;

  private PeakSearch() {}

  /**
   * To eight digits, for a system that is not static and whose truncations may be known already.
   */
  public static Peak of(Stability stability, Supplier<BalancedTruncation> truncation) {
    return of(stability, truncation, Peak.TOLERANCE);
  }

  /** To a relative tolerance. */
  static Peak of(LinearSystem system, double tolerance) {
    Stability stability = new Stability(new Gramians(system));
    return system.isStatic()
        ? Peak.ofStatic(system)
        : of(
            stability,
            () ->
                new BalancedTruncation(
                    stability, new PlainBalancing(), ROUNDING_PER_TOLERANCE * tolerance),
            tolerance);
  }

  private static Peak of(
      Stability stability, Supplier<BalancedTruncation> truncation, double tolerance) {
    Optional<Eigenvalue> marginal = stability.marginalPole();
    if (marginal.isPresent()) {
      return Peak.atPole(marginal.get(), stability.system());
    }
    Optional<BalancedTruncation> balanced = ScalingSearch.unlessRefused(truncation);
    return balanced
        .flatMap(found -> bySurrogate(found, stability.split().unstable(), tolerance))
        .orElseGet(() -> byItself(stability.system(), balanced, tolerance));
  }

  /** A balanced truncation is small and well conditioned, so its Hamiltonian misses no peak. */
  private static Optional<Peak> bySurrogate(
      BalancedTruncation balanced, LinearSystem unstable, double tolerance) {
    return ScalingSearch.unlessRefused(() -> balanced.surrogate(tolerance))
        .flatMap(checked -> checked)
        .map(
            surrogate ->
                search(balanced.wellConditioned(), surrogate, polesOf(unstable), tolerance))
        .filter(peak -> isAllowed(peak, balanced));
  }

  /** The Hamiltonian of the system itself may be ill conditioned, so every pole is looked at. */
  private static Peak byItself(
      LinearSystem given, Optional<BalancedTruncation> balanced, double tolerance) {
    LinearSystem system = balanced.map(BalancedTruncation::wellConditioned).orElse(given);
    Peak peak = search(system, equilibrated(system), polesOf(system), tolerance);
    if (balanced.isPresent() && !isAllowed(peak, balanced.get())) {
      throw ScalingSearch.failure("The peak gain");
    }
    return peak;
  }

  /** The difference of two stiff models can be little more than the noise of their responses. */
  private static boolean isAllowed(Peak peak, BalancedTruncation balanced) {
    return balanced.allowsPeakOf(peak.gain())
        || balanced.allowsPeakOf(
            peak.gain() + new GainCurve(balanced.wellConditioned()).noiseAt(peak.frequency()));
  }

  /** The surrogate has the same gains and E = I. The search also starts at these poles. */
  private static Peak search(
      LinearSystem system, Realization surrogate, List<Eigenvalue> poles, double tolerance) {
    return new LevelSetSearch(
            new GainCurve(system),
            surrogate.pencil().discrete() ? surrogate.bilinear() : surrogate,
            tolerance,
            Band.ALL)
        .run(poles);
  }

  static List<Eigenvalue> polesOf(LinearSystem system) {
    return system.pencil().order() == 0 ? List.of() : system.forms().first().eigenvalues();
  }

  /** The system itself, in units in which its Hamiltonian does not overflow. */
  private static Realization equilibrated(LinearSystem system) {
    ScaledPencil scaled = system.forms().first().pencils().left();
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
}
