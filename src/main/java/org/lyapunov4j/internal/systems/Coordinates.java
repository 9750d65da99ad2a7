package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.solvers.ScalingSearch.Candidate;

/**
 * A stable system as it was given, or in one of the bases that are tried when no scaling is good
 * enough. Each of those balances the one before, or else is made of its Schur vectors.
 *
 * @param basis null for the given coordinates
 * @param round how many bases have led to this one
 */
record Coordinates(LinearSystem given, LinearSystem system, @Nullable Basis basis, int round) {
  /**
   * Each row of a factor gets noise of this share of its size before it is balanced. The basis then
   * exists for a system that is not minimal, and takes up to 14 digits out of the cancellation.
   */
  private static final double ADDED_NOISE = 1e-7;

  static Coordinates of(LinearSystem given) {
    return new Coordinates(given, given, null, 0);
  }

  /**
   * The result of these coordinates if it passes. Otherwise that of the first to pass, or the best.
   */
  <T extends Candidate> T search(T own, Function<Coordinates, T> compute) {
    T best = own;
    Coordinates current = this;
    while (!(best.errorRatio() <= 1) && system.engine() == Engine.FAST) {
      Coordinates next = current.next().orElse(null);
      if (next == null) {
        break;
      }
      given.forms().countRetry();
      T known = best;
      best =
          unlessRefused(() -> compute.apply(next))
              .filter(
                  found ->
                      found.errorRatio() < known.errorRatio() || Double.isNaN(known.errorRatio()))
              .filter(found -> next.agreesWithGiven())
              .orElse(known);
      current = next;
    }
    return best;
  }

  /** Nothing if the solver has no Gramians for a system, or a result fails its check. */
  static <T> Optional<T> unlessRefused(Supplier<T> computation) {
    try {
      return Optional.of(computation.get());
    } catch (UnstableException
        | SingularEquationException
        | ConvergenceException
        | OverflowException
        | UnderflowException refusal) {
      return Optional.empty();
    }
  }

  /** A part of this system, as one of the given system. */
  Projection ofGiven(Projection part) {
    return basis == null
        ? part
        : part.within(new Projection(system.realization(), basis.left(), basis.right()));
  }

  /**
   * The rounding in the new basis must not show beside what the last bits of the given matrices do.
   * Where those leave a resonance no digits to compare, the points far from the poles remain.
   */
  private boolean agreesWithGiven() {
    List<Complex> resonances = system.resonances();
    TransferFunction whole = given.transferFunction();
    double gain = system.transferFunction().largestValue(resonances);
    List<Complex> points = Stream.concat(resonances.stream(), whole.testPoints().stream()).toList();
    return Agreement.ofReduced(whole, points, system.realization(), 0, gain).isAcceptable();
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
        .map(next -> new Coordinates(given, given.inBasis(next), next, round + 1))
        .filter(next -> next.system.realization().isFinite());
  }

  private Optional<Basis> balancedBasis() {
    Gramians gramians = system.gramians();
    return unlessRefused(
            () ->
                FactorProduct.of(
                        withNoise(gramians.observability().unknown()),
                        system.pencil().e(),
                        Algebra.reflected(
                            withNoise(Algebra.reflected(gramians.controllability().unknown()))))
                    .balancingBases())
        .filter(bases -> bases.left().columns() == system.pencil().order())
        .flatMap(
            bases ->
                basis == null
                    ? Basis.of(given.pencil(), bases.left().transposed(), bases.right(), true)
                    : basis.then(bases.left().transposed(), bases.right(), true));
  }

  /** For the U of {@code U'U}. */
  private static Block withNoise(Block u) {
    int n = u.rows();
    return Algebra.triangle(
        Algebra.above(
            u, Algebra.of(n, n, (i, j) -> i == j ? ADDED_NOISE * u.largestInColumn(j) : 0)));
  }
}
