package org.lyapunov4j.internal.reduction;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.response.TransferFunction;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.solvers.ScalingSearch.Candidate;
import org.lyapunov4j.internal.spectrum.Basis;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * A stable system as it was given, or in one of the bases that are tried when no scaling is good
 * enough. Each of those balances the one before, or else is made of its Schur vectors.
 *
 * @param gramians those of the system in these coordinates
 * @param basis null for the given coordinates
 * @param round how many bases have led to this one
 */
public record Coordinates(LinearSystem given, Gramians gramians, @Nullable Basis basis, int round) {
  /**
   * Each row of a factor gets noise of this share of its size before it is balanced. The basis then
   * exists for a system that is not minimal, and takes up to 14 digits out of the cancellation.
   */
  private static final double ADDED_NOISE = 1e-7;

  static Coordinates of(Gramians given) {
    return new Coordinates(given.system(), given, null, 0);
  }

  /** The system in these coordinates. */
  public LinearSystem system() {
    return gramians.system();
  }

  /**
   * The result of these coordinates if it passes. Otherwise that of the first to pass, or the best.
   */
  <T extends Candidate> T search(T own, Function<Coordinates, T> compute) {
    T best = own;
    Coordinates current = this;
    while (!(best.errorRatio() <= 1) && given.forms().equilibrates(given.engine())) {
      Coordinates next = current.next().orElse(null);
      if (next == null) {
        break;
      }
      given.forms().countRetry();
      T known = best;
      best =
          ScalingSearch.unlessRefused(() -> compute.apply(next))
              .filter(
                  found ->
                      found.errorRatio() < known.errorRatio() || Double.isNaN(known.errorRatio()))
              .filter(found -> next.agreesWithGiven())
              .orElse(known);
      current = next;
    }
    return best;
  }

  /** A part of this system, as one of the given system. */
  Projection ofGiven(Projection part) {
    return basis == null
        ? part
        : part.within(new Projection(system().realization(), basis.left(), basis.right()));
  }

  /**
   * The rounding in the new basis must not show beside what the last bits of the given matrices do.
   * Where those leave a resonance no digits to compare, the points far from the poles remain.
   */
  private boolean agreesWithGiven() {
    List<Complex> resonances = system().resonances();
    TransferFunction whole = given.transferFunction();
    double gain = system().transferFunction().largestValue(resonances);
    List<Complex> points = Stream.concat(resonances.stream(), whole.testPoints().stream()).toList();
    return Agreement.ofReduced(whole, points, system().realization(), 0, gain).isAcceptable();
  }

  private Optional<Coordinates> next() {
    if (round == Basis.MOST_ROUNDS) {
      return Optional.empty();
    }
    return balancedBasis()
        .or(
            () ->
                basis == null
                    ? Basis.ofSchurVectors(given.eigenproblem())
                    : basis.thenSchurVectors())
        .map(next -> new Coordinates(given, new Gramians(given.inBasis(next)), next, round + 1))
        .filter(next -> next.system().realization().isFinite());
  }

  private Optional<Basis> balancedBasis() {
    return ScalingSearch.unlessRefused(
            () -> withNoise(gramians.factors()).balancingBases(system().pencil().e()))
        .filter(bases -> bases.left().columns() == system().pencil().order())
        .flatMap(
            bases ->
                basis == null
                    ? Basis.of(given.pencil(), bases.left().transposed(), bases.right(), true)
                    : basis.then(bases.left().transposed(), bases.right(), true));
  }

  private static FactorPair withNoise(FactorPair exact) {
    return new FactorPair(
        withNoise(exact.left()), Algebra.reflected(withNoise(Algebra.reflected(exact.right()))));
  }

  /** For the U of {@code U'U}. */
  private static Block withNoise(Block u) {
    int n = u.rows();
    return Algebra.triangle(
        Algebra.above(
            u, Algebra.of(n, n, (i, j) -> i == j ? ADDED_NOISE * u.largestInColumn(j) : 0)));
  }
}
