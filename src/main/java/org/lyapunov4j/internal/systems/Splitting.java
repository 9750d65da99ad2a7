package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Reduction;
import org.lyapunov4j.internal.equation.Reductions;
import org.lyapunov4j.internal.equation.UnitSearch;
import org.lyapunov4j.internal.equation.Units;

/**
 * Finds the parts of a system with a regular E, and checks that they add up to it.
 *
 * <p>The system's checked poles say how many states are stable. The parts may then come from other
 * units: along a flow, those that resolve the poles are not those that resolve the response.
 */
public final class Splitting {
  private final TransferFunction whole;
  private final Reductions reductions;
  private final Boundary boundary;
  private final Poles poles;
  private final boolean hasGramian;
  private final boolean[] stable;
  private final List<Complex> points;

  /** {@code hasGramian} says that the solver has found the system stable, but for the margin. */
  public Splitting(
      TransferFunction whole,
      Reductions reductions,
      Boundary boundary,
      Poles poles,
      boolean hasGramian) {
    this.whole = whole;
    this.reductions = reductions;
    this.boundary = boundary;
    this.poles = poles;
    this.hasGramian = hasGramian;
    this.stable = boundary.stableOnes(poles, hasGramian);
    this.points = TestPoints.of(poles.values(), boundary.discrete());
  }

  private final class Candidate implements UnitSearch.Trial {
    private final Reduction reduction;
    private final Optional<Parts> parts;
    private final Agreement sum;

    Candidate(Reduction reduction, Poles found, boolean[] stableOnes) {
      this.reduction = reduction;
      this.parts =
          found.values().stream().allMatch(value -> value.beta() > 0)
                  && count(stableOnes) == count(stable)
              ? Parts.of(whole.system(), found.form(), stableOnes)
                  .filter(each -> each.systems().stream().allMatch(Realization::isFinite))
              : Optional.empty();
      this.sum =
          parts.map(each -> Agreement.of(whole, points, each.systems(), 0)).orElse(Agreement.NONE);
    }

    @Override
    public double excess() {
      return sum.excess();
    }

    @Override
    public boolean isAcceptable() {
      return sum.isAcceptable();
    }

    @Override
    public Optional<Sides<Units>> suggestion() {
      return Optional.of(whole.unitsOfStates(reduction, points));
    }
  }

  /** Whether the system has a Gramian, and no pole on the boundary or within its margin. */
  public boolean isStable() {
    return hasGramian && count(stable) == stable.length;
  }

  /** The two parts, from the form that has given the poles if they pass. */
  public Parts parts() {
    poles.checked();
    Reduction first = reductions.first(Engine.FAST);
    Candidate best =
        UnitSearch.best(
            new Candidate(first, poles, stable),
            first,
            reductions,
            other -> {
              Poles found = Poles.in(other, reductions.pencil());
              return Optional.of(
                  new Candidate(other, found, boundary.stableOnes(found, hasGramian)));
            });
    Parts parts =
        best.parts.orElseThrow(
            () ->
                new SingularEquationException(
                    "The stable and the unstable poles are too close together to be parted. A"
                        + " stability margin can put them on one side.",
                    0,
                    null));
    UnitSearch.accepted("The split into a stable and an unstable part", best);
    return parts;
  }

  private static long count(boolean[] flags) {
    return IntStream.range(0, flags.length).filter(k -> flags[k]).count();
  }
}
