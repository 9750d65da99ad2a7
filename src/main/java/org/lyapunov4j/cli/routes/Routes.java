package org.lyapunov4j.cli.routes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.results.Result;
import org.lyapunov4j.cli.results.Route;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.models.Model;
import org.lyapunov4j.internal.sparse.SparseSystem;

/**
 * Runs a job on a model by the route that was asked for, or else by the faster one that is safe.
 */
public final class Routes {
  /**
   * A smaller model takes the dense route no longer than the JVM needs to warm up for the other.
   */
  private static final int LEAST_ORDER = 1000;

  private final boolean mayGoDense;
  private final @Nullable LowRankRoute lowRank;
  private final Supplier<StateSpace> dense;

  /**
   * Decodes the model in the form that it needs first.
   *
   * @param asked null to let the model decide
   */
  public Routes(
      Model model,
      @Nullable Route asked,
      boolean crossCheck,
      Consumer<String> warnings,
      Progress progress)
      throws IOException {
    requireCrossCheckable(crossCheck, model.order());
    boolean triesLowRank =
        asked == null ? model.isSparse() && model.order() >= LEAST_ORDER : asked == Route.LOW_RANK;
    this.mayGoDense = asked == null && model.order() <= Checks.MAX_ORDER;
    this.lowRank =
        triesLowRank ? new LowRankRoute(model.sparse().read(), warnings, progress) : null;
    StateSpace decoded = triesLowRank ? null : model.dense().read();
    this.dense = decoded == null ? new Lazy<>(() -> readAgain(model))::get : () -> decoded;
  }

  /** The reference is dense. */
  public static void requireCrossCheckable(boolean crossCheck, int order) {
    if (crossCheck && order > Checks.MAX_ORDER) {
      throw new InvalidInputException(
          "--cross-check",
          0,
          "needs the dense reference, whose order is at most "
              + Checks.MAX_ORDER
              + ", but the order here is "
              + order);
    }
  }

  /** The job for either engine. The reference has only the dense route. */
  public <R extends Result<R>> Function<Engine, R> job(
      Function<StateSpace, R> onDense, BiFunction<SparseStateSpace, SparseSystem, R> onLowRank) {
    return engine ->
        Optional.ofNullable(engine == Engine.FAST ? lowRank : null)
            .flatMap(
                route -> {
                  Function<SparseStateSpace, R> job =
                      system -> onLowRank.apply(system, route.given());
                  return mayGoDense ? route.tried(job) : Optional.of(route.demanded(job));
                })
            .orElseGet(() -> onDense.apply(dense.get().using(engine)));
  }

  /** Its sparse form has shown that the file is sound. */
  private static StateSpace readAgain(Model model) {
    try {
      return model.dense().read();
    } catch (FormatException e) {
      throw new UncheckedIOException(e);
    }
  }
}
