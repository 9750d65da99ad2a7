package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.internal.loading.ReferenceLibrary;
import org.lyapunov4j.io.TableLayout;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What solve, factor and hsv share: read, compute on one engine or both, write and report. */
abstract class ComputeCommand implements Callable<Integer> {
  final Streams streams;
  private final String resultName;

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

  @Option(
      names = "--engine",
      paramLabel = "fast|reference",
      description = "Whose code runs. The default is fast.")
  Engine engine = Engine.FAST;

  @Mixin ThreadsOption threads = new ThreadsOption();

  @Option(names = "--cross-check", description = "Run both engines and compare them.")
  boolean crossCheck;

  @Option(names = "--json", description = "Print one JSON object, at full precision.")
  boolean json;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description =
          "Write the result in the format of the extension, or for - all of it to standard output.")
  @Nullable Path outputOption;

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

  ComputeCommand(Streams streams, String resultName) {
    this.streams = streams;
    this.resultName = resultName;
  }

  /** Reads the files, and returns the computation. */
  abstract Problem pose(Inputs inputs) throws IOException;

  TimeDomain.Choice timeChoice() {
    if (continuous && discrete) {
      throw new InvalidInputException("--continuous", 0, "contradicts --discrete");
    }
    return continuous
        ? TimeDomain.Choice.CONTINUOUS
        : discrete ? TimeDomain.Choice.DISCRETE : TimeDomain.Choice.OPEN;
  }

  abstract Figures figures(Answer answer);

  /** The file of {@code --plot}, if the command has one. */
  @Nullable PlotFile plotFile() {
    return null;
  }

  String plot(Answer answer) {
    throw new UnsupportedOperationException("This command draws no plot.");
  }

  Output output(Path path) throws IOException {
    return Output.forMatrix(path);
  }

  Map<String, Matrix> variables(Answer answer) {
    return Map.of(resultName, answer.matrix());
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

  /** Reads the files, and makes sure that the results can be written. */
  private Problem prepare(@Nullable Path output) throws IOException {
    if (output != null) {
      output(output);
      AtomicFile.requireWritable(output);
    }
    Inputs inputs = new Inputs(streams, layout());
    Problem problem = pose(inputs);
    if (output != null) {
      inputs.protect("-o", output);
    }
    PlotFile plot = plotFile();
    if (plot != null) {
      if (plot.isStandardOutput() && (json || (outputOption != null && output == null))) {
        throw new InvalidInputException(
            "--plot", 0, "is standard output, which cannot take the result as well");
      }
      plot.check(inputs, output);
    }
    return problem;
  }

  @Override
  public final Integer call() throws IOException {
    boolean piped = outputOption != null && outputOption.toString().equals(Streams.DASH);
    Path output = piped ? null : outputOption;
    PlotFile plot = plotFile();
    Report report;
    CrossCheck check;
    Interpretation interpretation = null;
    try (Progress progress = new Progress(streams)) {
      Problem problem = prepare(output);
      interpretation = problem.interpretation();
      // Loading comes first, so that it is not timed and a missing reference wastes no work.
      progress.stage("Loading the native libraries");
      threads.apply();
      NativeLibrary.require();
      if (crossCheck || engine == Engine.REFERENCE) {
        ReferenceLibrary.require();
      }
      check = crossCheck ? CrossCheck.of(engine, problem.computation(), progress) : null;
      Run run = check == null ? Run.of(engine, problem.computation(), progress) : check.chosen();
      progress.stage("Estimating the accuracy");
      report = new Report(resultName, run, interpretation, figures(run.answer()), check);
      if (check == null || check.agrees()) {
        progress.stage("Writing");
        if (plot != null) {
          plot.write(streams, plot(run.answer()));
        }
        if (output != null) {
          output(output).write(variables(run.answer()));
        }
      }
    } catch (UnstableException | SingularEquationException refusal) {
      // The wrong time domain is the likeliest cause of these.
      if (interpretation != null) {
        tell(interpretation);
      }
      throw refusal;
    }
    boolean plotTakesOutput = plot != null && plot.isStandardOutput();
    // A plot has no room for it, and nobody may read the comments of a pipe.
    if (plotTakesOutput || (interpretation.time().isGuess() && !json && !streams.outIsTerminal())) {
      tell(interpretation);
    }
    if (json) {
      report.printJson(streams.out());
    } else if (!plotTakesOutput) {
      report.printText(
          streams.out(),
          streams.outIsTerminal() && !piped,
          check == null || check.agrees() ? output : null);
    }
    if (check != null && !check.agrees()) {
      throw new EnginesDisagreeException(check.explain());
    }
    return Lyap.DONE;
  }

  private void tell(Interpretation interpretation) {
    streams.error(
        "Read in "
            + interpretation.describe()
            + "."
            + (interpretation.time().isGuess() ? " --continuous overrides the time domain." : ""));
  }
}
