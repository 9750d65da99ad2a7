package org.lyapunov4j.internal.analysis;

import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.norms.PeakSearch;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.HankelValues;
import org.lyapunov4j.internal.spectrum.MarginalPoles;
import org.lyapunov4j.internal.stability.Split;
import org.lyapunov4j.internal.stability.Stability;
import org.lyapunov4j.internal.systems.AlgebraicStates;
import org.lyapunov4j.internal.systems.LinearSystem;

/** All that is known of one system. Each result is computed once, when it is first asked for. */
public final class Analysis {
  private final Gramians gramians;
  private final Stability stability;
  private final Lazy<Analysis> regular = new Lazy<>(this::eliminateAlgebraicStates);
  private final Lazy<HankelValues> hankelValues;
  private final Lazy<double[]> hankelErrors;
  private final Lazy<BalancedTruncation> truncation;
  private final Lazy<Peak> peak = new Lazy<>(this::findPeak);

  /** Of a system whose factors may be known already. */
  public Analysis(Gramians gramians) {
    this.gramians = gramians;
    this.stability = new Stability(gramians);
    this.hankelValues = new Lazy<>(() -> HankelValues.of(gramians));
    this.hankelErrors = new Lazy<>(() -> hankelValues.get().errors());
    this.truncation = new Lazy<>(() -> methods().truncation().apply(stability));
  }

  /** Of a system of which nothing is known. */
  public Analysis(LinearSystem system) {
    this(new Gramians(system));
  }

  /** The system. */
  public LinearSystem system() {
    return gramians.system();
  }

  /** The factors of its Gramians. */
  public Gramians gramians() {
    return gramians;
  }

  /** Which of its poles are stable. */
  public Stability stability() {
    return stability;
  }

  /** Those of its engine. */
  public Methods methods() {
    return Methods.of(system().engine());
  }

  /** The values, largest first. */
  public double[] hankelValues() {
    return hankelValues.get().values();
  }

  /** An absolute error for each. */
  public double[] hankelErrors() {
    return hankelErrors.get();
  }

  /** The stable and the unstable part. */
  public Split split() {
    return stability.split();
  }

  /** The plain balanced truncations. */
  public BalancedTruncation truncation() {
    return truncation.get();
  }

  /** The peak gain. */
  public Peak peak() {
    return peak.get();
  }

  /** The peak gain if the system is stable, and otherwise infinity. */
  public double hInfinityNorm() {
    return regular.get().stability.isStable() ? peak().gain() : Double.POSITIVE_INFINITY;
  }

  /** This one itself if E is regular. */
  public Analysis withoutAlgebraicStates() {
    return regular.get();
  }

  private Analysis eliminateAlgebraicStates() {
    return gramians
        .singularE()
        .map(singular -> new Analysis(AlgebraicStates.eliminate(system(), singular)))
        .orElse(this);
  }

  private Peak findPeak() {
    LinearSystem dynamic = regular.get().system();
    return dynamic.isStatic() ? Peak.ofStatic(dynamic) : methods().peak().apply(this);
  }

  /**
   * Eliminating algebraic states can move a pole off the boundary, so the given poles come first.
   */
  Peak searchPeak() {
    Analysis dynamic = regular.get();
    Optional<Eigenvalue> marginal =
        dynamic.equals(this)
            ? Optional.empty()
            : new MarginalPoles(system().boundary()).marginalPole(system().poles(), true);
    return marginal
        .map(pole -> Peak.atPole(pole, system()))
        .orElseGet(() -> PeakSearch.of(dynamic.stability, dynamic::truncation));
  }
}
