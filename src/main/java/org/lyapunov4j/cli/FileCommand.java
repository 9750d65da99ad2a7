package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.output.Streams;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.cli.results.EnginesDisagreeException;
import org.lyapunov4j.cli.results.Report;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.Result;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.io.TableLayout;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/**
 * The pipeline of every computing command: read, compute on one engine or both, write and report.
 */
abstract class FileCommand<R extends Result<R>> implements Callable<Integer> {
  static final String OUTPUT =
      "Write the result in the format of the extension, or for - all of it to standard output.";

  @ParentCommand @Nullable Lyap parent;

  @Option(
      names = "-E",
      paramLabel = "FILE",
      description = "The descriptor matrix. The default is the identity.")
  @Nullable String fileE;

  @Option(names = "--discrete", description = "Discrete time.")
  boolean discrete;

  @Option(
      names = "--continuous",
      description = "Continuous time, even if a file has a sample time.")
  boolean continuous;

  @Mixin ThreadsOption threads = new ThreadsOption();

  @Option(names = "--json", description = "Print one JSON object, at full precision.")
  boolean json;

  @Option(
      names = "--header",
      description = "In a table, a first row of 0, 1, 2 and so on is a header.")
  boolean header;

  @Option(names = "--no-header", description = "Such a row is data.")
  boolean noHeader;

  @Option(
      names = "--index",
      description = "In a table, a first column that counts the rows is an index.")
  boolean index;

  @Option(names = "--no-index", description = "Such a column is data.")
  boolean noIndex;

  /** Reads the files, and returns the computation. */
  abstract Problem<R> pose(Inputs inputs) throws IOException;

  boolean needsOutputs() {
    return true;
  }

  Targets targets() {
    return new Targets(null, false, null);
  }

  Report<R> run(Problem<R> problem, Progress progress) {
    return Report.of(problem, Engine.FAST, progress);
  }

  @Override
  public final Integer call() throws IOException {
    Streams streams = Objects.requireNonNull(parent).streams;
    Targets targets = targets();
    Problem<R> problem = null;
    Report<R> report;
    Json figures;
    try (Progress progress = new Progress(streams)) {
      targets.check(json);
      Inputs inputs = new Inputs(streams, layout(), progress);
      problem = pose(inputs);
      inputs.protect("-o", targets.result());
      inputs.protect("--plot", targets.plot());
      // Loading comes first, so that it is not timed.
      progress.stage("Loading the native libraries");
      threads.apply();
      NativeLibrary.require();
      report = run(problem, progress);
      progress.stage("Estimating the accuracy");
      figures = report.json();
      if (report.disagreement().isEmpty()) {
        progress.stage("Writing");
        targets.write(streams, report.result().variables(), report.result()::svg);
      }
    } catch (UnstableException
        | SingularEquationException
        | NoStabilizingSolutionException refusal) {
      // The wrong time domain is the likeliest cause of these.
      if (problem != null) {
        tell(streams, problem.interpretation());
      }
      throw refusal;
    }
    R result = report.result();
    // A plot has no room for it, and nobody may read the comments of a pipe.
    boolean isUnseen = !json && !streams.outIsTerminal();
    boolean isGuess = problem.interpretation().time().isGuess();
    if (targets.pipesPlot() || (isGuess && (isUnseen || result.hasUnstablePoles()))) {
      tell(streams, problem.interpretation());
    }
    if (json) {
      figures.write(streams.out());
      streams.out().println();
    } else if (!targets.pipesPlot()) {
      boolean isAbridged = streams.outIsTerminal() && !targets.pipesResult();
      Path file = report.disagreement().isEmpty() ? targets.file() : null;
      result.print(new TextOutput(streams.out(), result.commentMark(), isAbridged, file), report);
    }
    if (report.disagreement().isPresent()) {
      throw new EnginesDisagreeException(report.disagreement().get());
    }
    return Lyap.DONE;
  }

  TimeDomain.Choice timeChoice() {
    if (continuous && discrete) {
      throw new InvalidInputException("--continuous", 0, "contradicts --discrete");
    }
    return continuous
        ? TimeDomain.Choice.CONTINUOUS
        : discrete ? TimeDomain.Choice.DISCRETE : TimeDomain.Choice.OPEN;
  }

  private List<TableLayout> layout() {
    return Stream.of(TableLayout.values())
        .filter(
            choice ->
                switch (choice) {
                  case HEADER -> header;
                  case NO_HEADER -> noHeader;
                  case INDEX -> index;
                  case NO_INDEX -> noIndex;
                })
        .toList();
  }

  private static void tell(Streams streams, Interpretation interpretation) {
    streams.error(
        "Read in "
            + interpretation.describe()
            + "."
            + (interpretation.time().isGuess() ? " --continuous overrides the time domain." : ""));
  }
}
