package org.lyapunov4j.internal.stability;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.response.TransferFunction;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.MarginalPoles;
import org.lyapunov4j.internal.spectrum.Parts;
import org.lyapunov4j.internal.spectrum.Poles;
import org.lyapunov4j.internal.spectrum.TestPoints;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * A system as the sum of its stable and its unstable part.
 *
 * <p>The checked poles say how many states are stable. The parts may then come from another
 * scaling: along a flow, the one that resolves the poles is not the one that resolves the response.
 *
 * @param parts null if the system is stable
 */
public record Split(Gramians stable, LinearSystem unstable, @Nullable Parts parts) {
  /** A hundred roundings of the largest pole. */
  private static final double AT_REST = 100 * Math.ulp(1.0);

  /** The error of a pole with less damping is magnified far more than the test points show. */
  private static final double SHARP = 1e-2;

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

  static Split ofStable(Gramians whole) {
    return new Split(
        whole, whole.system().like(whole.system().realization().withoutStates()), null);
  }

  /** The flags say which of the system's poles are stable. */
  static Split ofUnstable(LinearSystem system, boolean[] stable, boolean hasGramian) {
    Parts parts =
        separate(system.with(Engine.FAST, system.settings().margin()), stable, hasGramian);
    return new Split(
        new Gramians(system.stablePartOf(parts)), system.like(parts.unstable().system()), parts);
  }

  private static Parts separate(LinearSystem system, boolean[] stable, boolean hasGramian) {
    system.poles().checked();
    SchurSolver first = system.forms().first();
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
                      new MarginalPoles(system.boundary()).stableOnes(poles, hasGramian),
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
    double largest = poles.stream().mapToDouble(pole -> Complex.of(pole).modulus()).max().orElse(0);
    IntPredicate hasRate =
        k -> stable[k] || system.boundary().rate(poles.get(k)) > AT_REST * largest;
    return TestPoints.of(
        IntStream.range(0, stable.length).filter(hasRate).mapToObj(poles::get).toList(),
        system.boundary());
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
    sharpestResonance(system.boundary(), system.poles().values()).ifPresent(points::add);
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

  /** The point next to the stable pole with the least damping, if that resonance is sharp. */
  private static Optional<Complex> sharpestResonance(Boundary boundary, List<Eigenvalue> poles) {
    ToDoubleFunction<Eigenvalue> damping = pole -> boundary.distance(pole) / boundary.rate(pole);
    return poles.stream()
        .filter(pole -> boundary.isStable(pole) && damping.applyAsDouble(pole) < SHARP)
        .min(Comparator.comparingDouble(damping))
        .map(pole -> boundary.onTheWay(pole, 1));
  }

  static long count(boolean[] flags) {
    return IntStream.range(0, flags.length).filter(k -> flags[k]).count();
  }
}
