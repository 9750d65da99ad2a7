package org.lyapunov4j.internal.spectrum;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * Finds the poles that are on a boundary to within rounding.
 *
 * <p>One eigenvalue of a cluster has no error bound of its own. So a pole counts as on the boundary
 * if {@code z E - A} is singular to rounding all the way from it to there. That takes in every
 * member of a scattered double integrator, and no equal stable poles, however close to each other.
 */
public record MarginalPoles(Boundary boundary) {

  /** A share of the way from a pole to the boundary that no pattern of poles is likely to hit. */
  static final double FIRST_STOP = 0.41;

  /**
   * The shares of the way at which it is tested. One point could fall on another pole, but two are
   * unlikely to.
   */
  private static final double[] STOPS = {FIRST_STOP, 0.93};

  /** Only so many poles are tested here, which keeps the cost at a multiple of n^2. */
  private static final int NEAREST = 16;

  /**
   * Whether the last bits of the data, or the form's own errors, can move one of the nearest poles
   * to the boundary. This costs of the order of n^2, and spares most stiff systems the check of all
   * their poles.
   */
  public boolean isInReach(Pencil pencil, SchurSolver solver) {
    List<Complex> points = boundary.nearestPoints(solver.eigenvalues(), NEAREST);
    return Response.contractions(pencil.a(), pencil.e(), solver.triangularForm(), points).stream()
        .anyMatch(check -> isSingular(check, false));
  }

  /**
   * Which of the poles are stable. With {@code byDataAlone} it is known that the form's own errors
   * have moved none of them across.
   */
  public boolean[] stableOnes(Poles poles, boolean byDataAlone) {
    List<Eigenvalue> values = poles.values();
    boolean[] stable = new boolean[values.size()];
    IntStream.range(0, stable.length).forEach(k -> stable[k] = boundary.isStable(values.get(k)));
    reaching(poles, IntStream.range(0, stable.length).filter(k -> stable[k]), byDataAlone)
        .forEach(k -> stable[k] = false);
    // A conjugate pair is one block of the form, so it stays on one side.
    for (int k = 1; k < stable.length; k++) {
      if (poles.form().s().get(k, k - 1) != 0) {
        stable[k] &= stable[k - 1];
        stable[k - 1] = stable[k];
      }
    }
    return stable;
  }

  /**
   * A pole that is within the margin of the true boundary, or on it to rounding, from either side.
   */
  public Optional<Eigenvalue> marginalPole(Poles poles, boolean byDataAlone) {
    List<Eigenvalue> values = poles.values();
    MarginalPoles exact = new MarginalPoles(Boundary.of(boundary.discrete()));
    return boundary
        .poleWithinMargin(values)
        .or(
            () ->
                exact
                    .reaching(
                        poles,
                        IntStream.range(0, values.size()).filter(k -> values.get(k).beta() > 0),
                        byDataAlone)
                    .mapToObj(values::get)
                    .findFirst());
  }

  /**
   * Those of the chosen poles from which {@code z E - A} is singular all the way to the boundary.
   */
  private IntStream reaching(Poles poles, IntStream chosen, boolean byDataAlone) {
    List<Eigenvalue> values = poles.values();
    int[] near =
        chosen.filter(k -> Math.abs(boundary.distance(values.get(k))) <= poles.radius(k)).toArray();
    int[] unsure = near;
    for (double stop : STOPS) {
      List<Response> checks =
          poles.contractionsAt(
              IntStream.of(unsure).mapToObj(k -> boundary.onTheWay(values.get(k), stop)).toList());
      int[] asked = unsure;
      unsure =
          IntStream.range(0, asked.length)
              .filter(k -> isSingular(checks.get(k), byDataAlone))
              .map(k -> asked[k])
              .toArray();
    }
    return unsure.length > 0 ? IntStream.of(unsure) : marginalByElimination(poles, near);
  }

  /**
   * A poor form can put a marginal pole further off than the last bits reach. So the nearest pole
   * is also tested without the form, if no other one is nearer to its point of the boundary.
   */
  private IntStream marginalByElimination(Poles poles, int[] chosen) {
    List<Eigenvalue> values = poles.values();
    return IntStream.of(chosen)
        .boxed()
        .min(Comparator.comparingDouble(k -> Math.abs(boundary.distance(values.get(k)))))
        .filter(
            k -> {
              Complex point = boundary.onTheWay(values.get(k), 1);
              double own = Complex.of(values.get(k)).minus(point).modulus();
              return values.stream()
                      .noneMatch(other -> Complex.of(other).minus(point).modulus() < own)
                  && poles.isSingularAt(point);
            })
        .stream()
        .mapToInt(k -> k);
  }

  private static boolean isSingular(Response check, boolean byDataAlone) {
    return check.isSingularByData()
        || (!byDataAlone && !(check.contraction() < 2 * Poles.RESOLVED));
  }
}
