package org.lyapunov4j.cli.routes;

import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.results.Result;
import org.lyapunov4j.internal.formats.models.Model;
import org.lyapunov4j.internal.sparse.SparseSystem;

/** Runs a job on the sparse form of a model, and shows how its iteration is getting on. */
public record LowRankRoute(SparseSystem given, Consumer<String> warnings, Progress progress) {
  /**
   * Each input and output adds some 50 columns to the factors, so it needs so many states to gain.
   */
  private static final int STATES_PER_PORT = 100;

  /** A sparse Cholesky factorization may take this share of n^3 multiplications. */
  private static final double MOST_FILL = 1e-3;

  /**
   * After its first steps, the iteration must keep a pace that reaches its goal with a step for so
   * many states. A failure then costs under a fifth of the dense route.
   */
  private static final int STATES_PER_STEP = 30;

  private static final int FIRST_STEPS = 5;
  private static final double GOAL = 1e-12;

  /** Whatever that takes. It warns if stability is in doubt. */
  public <R> R demanded(Function<SparseStateSpace, R> job) {
    SparseStateSpace system = watched(steps -> Double.POSITIVE_INFINITY);
    R result = job.apply(system);
    if (!system.isProvedStable()) {
      warnings.accept(
          "The model has not been proved stable. The low-rank route sees only the poles that B and"
              + " C touch.");
    }
    return result;
  }

  /** Nothing if the dense route is the better one. */
  <R extends Result<R>> Optional<R> tried(Function<SparseStateSpace, R> job) {
    int n = given.order();
    if (!given.mayBeDissipative()
        || given.b().columns() + given.c().rows() > n / STATES_PER_PORT
        || given.ordering().multiplications() > MOST_FILL * n * n * n) {
      return Optional.empty();
    }
    SparseStateSpace system =
        watched(
            steps ->
                steps <= FIRST_STEPS
                    ? Double.POSITIVE_INFINITY
                    : Math.pow(GOAL, (double) (steps - FIRST_STEPS) * STATES_PER_STEP / n));
    try {
      return system.isProvedStable()
          ? Optional.of(job.apply(system)).filter(Result::isAsAsked)
          : Optional.empty();
    } catch (ConvergenceException
        | UnstableException
        | SingularEquationException
        | OverflowException failure) {
      return Optional.empty();
    } finally {
      progress.stage("Solving");
    }
  }

  private SparseStateSpace watched(IntToDoubleFunction largestResidual) {
    AtomicInteger count = new AtomicInteger();
    return Model.published(given)
        .withProgress(
            residual -> {
              progress.stage(
                  String.format(
                      Locale.ROOT,
                      "Low-rank step %d, residual %.0e",
                      count.incrementAndGet(),
                      residual));
              if (residual > largestResidual.applyAsDouble(count.get())) {
                throw new ConvergenceException("The low-rank route is too slow.", 0);
              }
            });
  }
}
