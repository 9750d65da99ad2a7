package org.lyapunov4j.internal.spectrum;

import static org.lyapunov4j.internal.dense.Algebra.times;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * The proof that a pencil is stable whatever its last bits, though its Schur form does not show it.
 * The rounding errors of a form can move the poles of a narrow filter a hundred times as far as
 * those bits do.
 */
final class HiddenStability {
  /** A pole this near to the boundary, beside the largest one, is on it in any basis. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** A random change of the last bits has a smaller contraction than the worst change. */
  private static final double SINGULAR_SAMPLE = 0.25;

  /** Each point costs an inverse, so only those next to the nearest poles are tested. */
  private static final int MOST_POINTS = 32;

  /** The bound on the spectral radius holds after any number of steps, and these make it tight. */
  private static final int POWER_STEPS = 10;

  private HiddenStability() {}

  /** A basis in which the form shows the stability, if that holds. */
  static Optional<Basis> find(Eigenproblem given) {
    Pencil pencil = given.forms().pencil();
    SchurSolver first = given.forms().first();
    if (isPlainlyUnstable(pencil, first)
        || SingularE.isPossible(pencil, first.triangularForm())
        || isSingularAtRest(pencil)) {
      return Optional.empty();
    }
    // The deflation of integrators is generous, and the test above has overruled it.
    Boundary boundary = pencil.boundary();
    if (touchesBoundary(
        pencil,
        given.poles().values().stream().filter(pole -> boundary.rate(pole) != 0).toList())) {
      return Optional.empty();
    }
    Optional<Basis> next = Basis.ofSchurVectors(given);
    for (int round = 0; next.isPresent() && round < Basis.MOST_ROUNDS; round++) {
      Pencil moved = next.get().pencil();
      SchurSolver solver = next.get().eigenproblem().forms().first();
      if (isPlainlyUnstable(moved, solver) || touchesBoundary(moved, solver.eigenvalues())) {
        break;
      }
      if (boundary.areStable(solver.eigenvalues())
          && !new MarginalPoles(boundary).isInReach(moved, solver)) {
        return next.filter(basis -> survivesLastBits(pencil, basis));
      }
      next = next.get().thenSchurVectors();
    }
    return Optional.empty();
  }

  /** Whether a pole is outside the boundary by more than its error. This costs of the order n^2. */
  private static boolean isPlainlyUnstable(Pencil pencil, SchurSolver solver) {
    Boundary boundary = pencil.boundary();
    return boundary
        .leastStable(solver.eigenvalues())
        .filter(pole -> boundary.distance(pole) < 0)
        .filter(
            pole ->
                Double.isInfinite(boundary.distance(pole))
                    || Response.contractions(
                                pencil.a(),
                                pencil.e(),
                                solver.triangularForm(),
                                List.of(boundary.onTheWay(pole, MarginalPoles.FIRST_STOP)))
                            .get(0)
                            .contraction()
                        <= Poles.RESOLVED / 16)
        .isPresent();
  }

  /** Multiple integrators are common, and Gaussian elimination is far cheaper than a new basis. */
  private static boolean isSingularAtRest(Pencil pencil) {
    Complex rest = Complex.of(pencil.boundary().atRest());
    return !(Poles.contractionByElimination(pencil, rest).dataContraction() < SINGULAR_SAMPLE);
  }

  private static boolean touchesBoundary(Pencil pencil, List<Eigenvalue> poles) {
    Boundary boundary = pencil.boundary();
    double largest = poles.stream().mapToDouble(pole -> Complex.of(pole).modulus()).max().orElse(0);
    return poles.stream()
        .anyMatch(pole -> !(Math.abs(boundary.distance(pole)) > ROUNDING * largest));
  }

  /**
   * No change of eps in each entry makes {@code M = z E - A} singular if the spectral radius of
   * {@code |inv(M)| (|z| |E| + |A|)} is under 1 / eps (Bauer, Z. Angew. Math. Mech. 46, 1966).
   */
  private static boolean survivesLastBits(Pencil given, Basis basis) {
    Boundary boundary = given.boundary();
    Pencil moved = basis.pencil();
    SchurSolver solver = basis.eigenproblem().forms().first();
    Block left = basis.left();
    Block right = basis.right();
    return boundary.nearestPoints(solver.eigenvalues(), MOST_POINTS).stream()
        .map(
            z ->
                Response.byForm(
                        moved.a(), moved.e(), solver.triangularForm(), left, right, List.of(z))
                    .get(0))
        .allMatch(inverse -> Math.ulp(1.0) * spectralRadius(given, inverse) < 1);
  }

  /** An upper bound, by the power method and the theorem of Collatz and Wielandt. */
  private static double spectralRadius(Pencil pencil, Response inverse) {
    int n = pencil.order();
    Complex z = inverse.point();
    Block sizes = Algebra.of(n, n, (i, j) -> inverse.value(i + n * j).modulus());
    Block e = pencil.e();
    Block terms =
        e == null
            ? pencil.a()
            : Algebra.plus(Algebra.absolute(pencil.a()), z.modulus(), Algebra.absolute(e));
    Block product = times(sizes, Algebra.absolute(terms));
    double[] vector = Vectors.of(n, i -> 1);
    double bound = Double.POSITIVE_INFINITY;
    for (int step = 0; step < POWER_STEPS; step++) {
      double[] old = vector;
      double[] image = Vectors.absoluteTimes(product, false, old);
      double largest = Arrays.stream(image).max().orElse(0);
      bound = Math.min(bound, Arrays.stream(Vectors.of(n, i -> image[i] / old[i])).max().orElse(0));
      vector = Vectors.of(n, i -> Math.max(image[i] / largest, Double.MIN_NORMAL));
    }
    return bound;
  }
}
