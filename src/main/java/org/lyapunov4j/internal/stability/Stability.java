package org.lyapunov4j.internal.stability;

import java.util.Optional;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.spectrum.MarginalPoles;
import org.lyapunov4j.internal.systems.LinearSystem;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** Which poles of a system are stable. Its E must be regular. */
public final class Stability {
  private final Gramians gramians;
  private final LinearSystem system;
  private final MarginalPoles marginal;
  private final Lazy<Optional<boolean[]>> stablePolesOfUnstable = new Lazy<>(this::classify);
  private final Lazy<Split> split = new Lazy<>(this::separate);

  /** Computes nothing yet. */
  public Stability(Gramians gramians) {
    this.gramians = gramians;
    this.system = gramians.system();
    this.marginal = new MarginalPoles(system.boundary());
  }

  /** The whole system. */
  public LinearSystem system() {
    return system;
  }

  /** The stable and the unstable part. */
  public Split split() {
    return split.get();
  }

  /** Whether the system has no unstable part. If its Gramian fails the check, the poles decide. */
  public boolean isStable() {
    try {
      return stablePolesOfUnstable.get().isEmpty();
    } catch (ConvergenceException noGramian) {
      boolean[] stable = marginal.stableOnes(system.poles(), false);
      return Split.count(stable) == system.poles().checked().size() || isStableInAnotherBasis();
    }
  }

  /** A pole on the stability boundary, if there is one. */
  public Optional<Eigenvalue> marginalPole() {
    if (isStable()) {
      return Optional.empty();
    }
    system.poles().checked();
    return marginal.marginalPole(system.poles(), hasGramian());
  }

  private Split separate() {
    return stablePolesOfUnstable
        .get()
        .map(stable -> Split.ofUnstable(system, stable, hasGramian()))
        .orElseGet(() -> Split.ofStable(gramians));
  }

  /**
   * Which poles are stable, or nothing if the whole system is. It is stable if it has a Gramian and
   * its equation is not near-singular. That test is cheap, and it tells a very slow pole from an
   * integrator.
   */
  private Optional<boolean[]> classify() {
    boolean nearSingular = gramians.tryFactor().map(ComputedSolution::isNearSingular).orElse(true);
    if (nearSingular) {
      gramians.requireRegularE(0, Optional.empty());
    }
    if (hasGramian()
        && system.boundary().margin() == 0
        && !(nearSingular && marginal.isInReach(system.pencil(), system.forms().first()))) {
      return Optional.empty();
    }
    boolean[] stable = marginal.stableOnes(system.poles(), hasGramian());
    return hasGramian() && (Split.count(stable) == stable.length || isStableInAnotherBasis())
        ? Optional.empty()
        : Optional.of(stable);
  }

  private boolean isStableInAnotherBasis() {
    return system
        .eigenproblem()
        .stableBasis()
        .map(basis -> basis.eigenproblem().forms().first().eigenvalues())
        .filter(system.boundary()::areStable)
        .isPresent();
  }

  private boolean hasGramian() {
    return gramians.tryFactor().isPresent();
  }
}
