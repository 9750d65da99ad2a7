package org.lyapunov4j.internal.systems;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * A system as the sum of its stable and its unstable part.
 *
 * <p>The checked poles say how many states are stable. The parts may then come from another
 * scaling: along a flow, the one that resolves the poles is not the one that resolves the response.
 *
 * @param parts null if the system is stable
 */
public record Split(LinearSystem stable, LinearSystem unstable, @Nullable Parts parts) {
  /** A hundred roundings of the largest pole. */
  private static final double AT_REST = 100 * Math.ulp(1.0);

  /** Parts from one scaling, if it gives any, and how well they add up to the system. */
  private record Candidate(
      Optional<Parts> parts, Agreement sum, Supplier<Sides<ScaleFactors>> ofStates)
      implements ScalingSearch.Candidate {
    @Override
    public double errorRatio() {
      return sum.errorRatio();
    }

    @Override
    public boolean isAcceptable() {
      return sum.isAcceptable();
    }

    @Override
    public Optional<Sides<ScaleFactors>> suggestion() {
      return Optional.of(ofStates.get());
    }
  }

  static Split of(LinearSystem system) {
    Optional<boolean[]> stable = stablePolesOfUnstable(system);
    if (stable.isEmpty()) {
      return new Split(system, system.like(system.realization().withoutStates()), null);
    }
    Parts parts =
        separate(
            system.with(Engine.FAST, system.settings().margin()), stable.get(), hasGramian(system));
    return new Split(system.stablePartOf(parts), system.like(parts.unstable().system()), parts);
  }

  /** Whether the system has no unstable part. If its Gramian fails the check, the poles decide. */
  static boolean isStable(LinearSystem system) {
    try {
      return stablePolesOfUnstable(system).isEmpty();
    } catch (ConvergenceException noGramian) {
      boolean[] stable = system.boundary().stableOnes(system.poles(), false);
      return count(stable) == system.poles().checked().size() || isStableInAnotherBasis(system);
    }
  }

  /** A pole on the stability boundary, if there is one. */
  static Optional<Eigenvalue> marginalPole(LinearSystem system) {
    if (isStable(system)) {
      return Optional.empty();
    }
    system.poles().checked();
    return system.boundary().marginalPole(system.poles(), hasGramian(system));
  }

  private static boolean isStableInAnotherBasis(LinearSystem system) {
    Boundary boundary = system.boundary();
    return system
        .eigenproblem()
        .stableBasis()
        .map(basis -> basis.eigenproblem().forms().first(Engine.FAST).eigenvalues())
        .filter(poles -> poles.stream().allMatch(pole -> boundary.distance(pole) > 0))
        .isPresent();
  }

  private static boolean hasGramian(LinearSystem system) {
    return system.gramians().tryFactor().isPresent();
  }

  /**
   * Which poles are stable, or nothing if the whole system is. It is stable if it has a Gramian and
   * its equation is not near-singular. That test is cheap, and it tells a very slow pole from an
   * integrator.
   */
  private static Optional<boolean[]> stablePolesOfUnstable(LinearSystem system) {
    Optional<ComputedSolution> factor = system.gramians().tryFactor();
    boolean nearSingular = factor.map(ComputedSolution::isNearSingular).orElse(true);
    if (nearSingular) {
      system.gramians().requireRegularE(0, Optional.empty());
    }
    Boundary boundary = system.boundary();
    if (factor.isPresent()
        && boundary.margin() == 0
        && !(nearSingular
            && boundary.isInReach(system.pencil(), system.forms().first(Engine.FAST)))) {
      return Optional.empty();
    }
    boolean[] stable = boundary.stableOnes(system.poles(), factor.isPresent());
    return factor.isPresent() && (count(stable) == stable.length || isStableInAnotherBasis(system))
        ? Optional.empty()
        : Optional.of(stable);
  }

  private static Parts separate(LinearSystem system, boolean[] stable, boolean hasGramian) {
    system.poles().checked();
    SchurSolver first = system.forms().first(Engine.FAST);
    List<Complex> far = testPoints(system, stable);
    Candidate best =
        ScalingSearch.best(
            candidate(system, far, first, system.poles(), stable, count(stable)),
            first,
            system.forms(),
            other -> {
              Poles poles = new Poles(system.pencil(), other.triangularForm());
              return Optional.of(
                  candidate(
                      system,
                      far,
                      other,
                      poles,
                      system.boundary().stableOnes(poles, hasGramian),
                      count(stable)));
            });
    Parts parts =
        best.parts.orElseThrow(
            () ->
                new SingularEquationException(
                    "The stable and the unstable poles are too close together to be parted. A"
                        + " stability margin can put them on one side.",
                    0,
                    null));
    ScalingSearch.accepted("The split into a stable and an unstable part", best);
    return parts;
  }

  /** An integrator that rounding has moved has no rate, and must not draw the points to it. */
  private static List<Complex> testPoints(LinearSystem system, boolean[] stable) {
    List<Eigenvalue> poles = system.poles().values();
    Complex rest = Poles.point(Deflation.atRest(system.pencil()));
    double largest =
        poles.stream().mapToDouble(pole -> Poles.point(pole).modulus()).max().orElse(0);
    IntPredicate hasRate =
        k -> stable[k] || Poles.point(poles.get(k)).minus(rest).modulus() > AT_REST * largest;
    return TestPoints.of(
        IntStream.range(0, stable.length).filter(hasRate).mapToObj(poles::get).toList(),
        system.pencil().discrete());
  }

  private static Candidate candidate(
      LinearSystem system,
      List<Complex> far,
      SchurSolver solver,
      Poles poles,
      boolean[] stable,
      long stableOrder) {
    TransferFunction whole = system.transferFunction();
    List<Complex> points = new ArrayList<>(far);
    system.boundary().sharpestResonance(system.poles().values()).ifPresent(points::add);
    Optional<Parts> parts =
        poles.values().stream().allMatch(value -> value.beta() > 0) && count(stable) == stableOrder
            ? Parts.of(whole.system(), poles.form(), stable)
                .filter(each -> each.systems().stream().allMatch(Realization::isFinite))
            : Optional.empty();
    return new Candidate(
        parts,
        parts.map(each -> Agreement.of(whole, points, each.systems(), 0)).orElse(Agreement.NONE),
        () -> whole.scalingOfStates(solver, far));
  }

  private static long count(boolean[] flags) {
    return IntStream.range(0, flags.length).filter(k -> flags[k]).count();
  }
}
