package org.lyapunov4j.cli.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.formats.models.Interpretation;

/** The chosen engine's result, how its files were read, and any cross-check. */
public final class Report<R extends Result<R>> {
  final Interpretation interpretation;
  final Run<R> chosen;
  private final @Nullable Run<R> other;
  private final Result.@Nullable Comparison comparison;

  /** A result with its engine and the time that it took. */
  record Run<R extends Result<R>>(Engine engine, R result, double seconds) {
    static <R extends Result<R>> Run<R> of(
        Engine engine, Function<Engine, R> job, Progress progress) {
      progress.stage("Solving on the " + name(engine) + " engine");
      long start = System.nanoTime();
      R result = job.apply(engine);
      return new Run<>(engine, result, (System.nanoTime() - start) / 1e9);
    }

    Json figures(boolean inDispute) {
      return result.figures(inDispute).with("seconds", seconds);
    }
  }

  private Report(
      Interpretation interpretation,
      Run<R> chosen,
      @Nullable Run<R> other,
      Result.@Nullable Comparison comparison) {
    this.interpretation = interpretation;
    this.chosen = chosen;
    this.other = other;
    this.comparison = comparison;
  }

  /** Runs the job on one engine. */
  public static <R extends Result<R>> Report<R> of(
      Problem<R> problem, Engine engine, Progress progress) {
    return new Report<>(problem.interpretation, Run.of(engine, problem.job, progress), null, null);
  }

  /** A job that has been read from its files, for either engine, and how they were taken. */
  public record Problem<R>(Function<Engine, R> job, Interpretation interpretation) {}

  /**
   * Runs it on both. If both fail, the chosen one's failure is thrown. If one does, they disagree.
   */
  public static <R extends Result<R>> Report<R> crossChecked(
      Problem<R> problem, Engine engine, Progress progress) {
    boolean onReference = engine == Engine.REFERENCE;
    List<Run<R>> runs = new ArrayList<>();
    List<LyapunovException> failures = new ArrayList<>();
    List<Supplier<String>> outcomes = new ArrayList<>();
    for (Engine each : List.of(engine, onReference ? Engine.FAST : Engine.REFERENCE)) {
      String label = "[" + name(each) + "] ";
      try {
        Run<R> run = Run.of(each, problem.job, progress);
        runs.add(run);
        outcomes.add(() -> label + run.result.summary());
      } catch (UnstableException
          | SingularEquationException
          | NoStabilizingSolutionException
          | OverflowException
          | UnderflowException
          | ConvergenceException
          | ReferenceFailureException failure) {
        failures.add(failure);
        outcomes.add(() -> label + failure.getMessage());
      }
    }
    if (!failures.isEmpty()) {
      throw runs.isEmpty()
          ? failures.get(0)
          : new EnginesDisagreeException(outcomes.get(0).get() + " " + outcomes.get(1).get());
    }
    progress.stage("Comparing");
    R fast = runs.get(onReference ? 1 : 0).result;
    return new Report<>(
        problem.interpretation,
        runs.get(0),
        runs.get(1),
        fast.compare(runs.get(onReference ? 0 : 1).result));
  }

  /** The chosen engine's. */
  public R result() {
    return chosen.result;
  }

  /** How the engines differ, if they do not agree. */
  public Optional<String> disagreement() {
    return Optional.ofNullable(comparison)
        .filter(each -> !each.agrees())
        .map(each -> each.cause().get());
  }

  /** All of it. This finds every figure that the text has too. */
  public Json json() {
    Json json =
        result()
            .json()
            .with("timeDomain", interpretation.domain())
            .with("timeReason", interpretation.time().reason())
            .with("hasE", interpretation.hasE())
            .with("engine", name(chosen.engine))
            .with(chosen.figures(false))
            .with(result().estimates());
    result().route().ifPresent(route -> json.with("route", route.toString()));
    if (comparison != null && other != null) {
      Json check = new Json().with("agree", comparison.agrees()).with(comparison.figures());
      List.of(chosen, other)
          .forEach(run -> check.with(name(run.engine), run.figures(!comparison.agrees())));
      json.with("crossCheck", check);
    }
    return json;
  }

  /** Prints something of each engine's run, and then how they compare. */
  void printRuns(TextOutput text, Consumer<Run<R>> printer) {
    result().route().ifPresent(route -> text.comment("%s route", route));
    printer.accept(chosen);
    if (comparison != null && other != null) {
      printer.accept(other);
      text.comment(
          "%s: the engines %s", comparison.text(), comparison.agrees() ? "agree" : "disagree");
    }
  }

  static String name(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }
}
