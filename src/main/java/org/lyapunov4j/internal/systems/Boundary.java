package org.lyapunov4j.internal.systems;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * The edge of the stable region: the imaginary axis or the unit circle, moved inward by a margin.
 *
 * <p>One eigenvalue of a cluster has no error bound of its own. So a pole counts as on the boundary
 * if {@code z E - A} is singular to rounding all the way from it to there. That takes in every
 * member of a scattered double integrator, and no equal stable poles, however close to each other.
 */
record Boundary(boolean discrete, double margin) {

  /**
   * The shares of the way at which it is tested. One point could fall on another pole, but two are
   * unlikely to.
   */
  private static final double[] STOPS = {0.41, 0.93};

  /** Only so many poles are tested here, which keeps the cost at a multiple of n^2. */
  private static final int NEAREST = 16;

  /** The error of a pole with less damping is magnified far more than the test points show. */
  private static final double SHARP = 1e-2;

  /** The distance inward, which is not positive for an unstable pole. */
  double distance(Eigenvalue pole) {
    double inward = discrete ? 1 - margin - Poles.point(pole).modulus() : -margin - pole.real();
    return pole.beta() > 0 ? inward : Double.NEGATIVE_INFINITY;
  }

  /**
   * Whether the last bits of the data, or the form's own errors, can move one of the nearest poles
   * to the boundary. This costs of the order of n^2, and spares most stiff systems the check of all
   * their poles.
   */
  boolean isInReach(Pencil pencil, SchurSolver solver) {
    List<Complex> points = nearestPoints(solver.eigenvalues(), NEAREST);
    return Response.contractions(pencil.a(), pencil.e(), solver.triangularForm(), points).stream()
        .anyMatch(check -> isSingular(check, false));
  }

  /** The points of the boundary that are next to the nearest poles. */
  List<Complex> nearestPoints(List<Eigenvalue> poles, int most) {
    return poles.stream()
        .sorted(Comparator.comparingDouble(this::distance))
        .limit(most)
        .map(pole -> onTheWay(pole, 1))
        .distinct()
        .toList();
  }

  /** The point next to the stable pole with the least damping, if that resonance is sharp. */
  Optional<Complex> sharpestResonance(List<Eigenvalue> poles) {
    Complex rest = new Complex(discrete ? 1 : 0, 0);
    ToDoubleFunction<Eigenvalue> damping =
        pole -> distance(pole) / Poles.point(pole).minus(rest).modulus();
    return poles.stream()
        .filter(pole -> distance(pole) > 0 && damping.applyAsDouble(pole) < SHARP)
        .min(Comparator.comparingDouble(damping))
        .map(pole -> onTheWay(pole, 1));
  }

  /**
   * Which of the poles are stable. With {@code byDataAlone} it is known that the form's own errors
   * have moved none of them across.
   */
  boolean[] stableOnes(Poles poles, boolean byDataAlone) {
    List<Eigenvalue> values = poles.values();
    boolean[] stable = new boolean[values.size()];
    IntStream.range(0, stable.length).forEach(k -> stable[k] = distance(values.get(k)) > 0);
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
  Optional<Eigenvalue> marginalPole(Poles poles, boolean byDataAlone) {
    List<Eigenvalue> values = poles.values();
    Boundary exact = new Boundary(discrete, 0);
    return poleWithinMargin(values)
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

  /** One that is within the margin of the true boundary, on either side. */
  Optional<Eigenvalue> poleWithinMargin(List<Eigenvalue> poles) {
    Boundary exact = new Boundary(discrete, 0);
    return poles.stream().filter(pole -> Math.abs(exact.distance(pole)) <= margin).findFirst();
  }

  /**
   * Those of the chosen poles from which {@code z E - A} is singular all the way to the boundary.
   */
  private IntStream reaching(Poles poles, IntStream chosen, boolean byDataAlone) {
    List<Eigenvalue> values = poles.values();
    int[] near = chosen.filter(k -> Math.abs(distance(values.get(k))) <= poles.radius(k)).toArray();
    int[] unsure = near;
    for (double stop : STOPS) {
      List<Response> checks =
          poles.contractionsAt(
              IntStream.of(unsure).mapToObj(k -> onTheWay(values.get(k), stop)).toList());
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
        .min(Comparator.comparingDouble(k -> Math.abs(distance(values.get(k)))))
        .filter(
            k -> {
              Complex point = onTheWay(values.get(k), 1);
              double own = Poles.point(values.get(k)).minus(point).modulus();
              return values.stream()
                      .noneMatch(other -> Poles.point(other).minus(point).modulus() < own)
                  && poles.isSingularAt(point);
            })
        .stream()
        .mapToInt(k -> k);
  }

  /** The point at this share of the way from a pole to the boundary. */
  Complex onTheWay(Eigenvalue value, double share) {
    Complex pole = Poles.point(value);
    double angle = discrete ? Math.atan2(pole.imaginary(), pole.real()) : 0;
    return pole.plus(Complex.polar(share * distance(value), angle));
  }

  private static boolean isSingular(Response check, boolean byDataAlone) {
    return check.isSingularByData()
        || (!byDataAlone && !(check.contraction() < 2 * Poles.RESOLVED));
  }
}
