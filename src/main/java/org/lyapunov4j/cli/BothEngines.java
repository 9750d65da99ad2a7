package org.lyapunov4j.cli;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;

/** The results of one job on the chosen engine and on the other. */
record BothEngines<T>(T chosen, T other) {
  /** A result, or the exception that says why the engine has none. */
  private record Attempt<T>(
      Engine engine, @Nullable T result, @Nullable LyapunovException failure) {
    static <T> Attempt<T> of(Engine engine, Function<Engine, T> job) {
      try {
        return new Attempt<>(engine, job.apply(engine), null);
      } catch (UnstableException
          | SingularEquationException
          | NoStabilizingSolutionException
          | OverflowException
          | UnderflowException
          | ConvergenceException
          | ReferenceFailureException failure) {
        return new Attempt<>(engine, null, failure);
      }
    }

    String describe(Function<T, String> summary) {
      return "["
          + Run.name(engine)
          + "] "
          + (failure == null
              ? summary.apply(Objects.requireNonNull(result))
              : failure.getMessage());
    }
  }

  /**
   * If both fail, the chosen engine's failure is thrown. If one does, they disagree, and {@code
   * summary} says what the other has found.
   */
  static <T> BothEngines<T> run(
      Engine engine, Function<Engine, T> job, Function<T, String> summary) {
    Attempt<T> first = Attempt.of(engine, job);
    Attempt<T> second = Attempt.of(engine == Engine.FAST ? Engine.REFERENCE : Engine.FAST, job);
    if (first.result != null && second.result != null) {
      return new BothEngines<>(first.result, second.result);
    }
    if (first.failure != null && second.failure != null) {
      throw first.failure;
    }
    throw new EnginesDisagreeException(first.describe(summary) + " " + second.describe(summary));
  }
}
