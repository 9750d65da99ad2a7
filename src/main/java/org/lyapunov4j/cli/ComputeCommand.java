package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.models.Interpretation;
import picocli.CommandLine.Option;

/**
 * What the commands with a matrix as their result share: read, compute on one engine or both, write
 * and report.
 */
abstract class ComputeCommand extends EngineCommand {
  static final String OUTPUT =
      "Write the result in the format of the extension, or for - all of it to standard output.";

  private final String resultName;

  @Option(names = "-o", paramLabel = "FILE", description = OUTPUT)
  @Nullable Path outputOption;

  ComputeCommand(Streams streams, String resultName) {
    super(streams);
    this.resultName = resultName;
  }

  /** Reads the files, and returns the computation. */
  abstract Problem pose(Inputs inputs) throws IOException;

  abstract Figures figures(Answer answer);

  /** The file of {@code --plot}, if the command has one. */
  @Nullable PlotFile plotFile() {
    return null;
  }

  String plot(Answer answer, Figures figures) {
    throw new UnsupportedOperationException("This command draws no plot.");
  }

  Output output(Path path) throws IOException {
    return Output.forMatrix(path);
  }

  Map<String, Matrix> variables(Answer answer) {
    return Map.of(resultName, answer.matrix());
  }

  /** Reads the files, and makes sure that the results can be written. */
  private Problem prepare(@Nullable Path output) throws IOException {
    if (output != null) {
      output(output);
      AtomicFile.requireWritable(output);
    }
    Inputs inputs = inputs();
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
      load(progress);
      check = crossCheck ? CrossCheck.of(engine, problem.computation(), progress) : null;
      Run run = check == null ? Run.of(engine, problem.computation(), progress) : check.chosen();
      progress.stage("Estimating the accuracy");
      report = new Report(resultName, run, interpretation, figures(run.answer()), check);
      if (check == null || check.agrees()) {
        progress.stage("Writing");
        if (plot != null) {
          plot.write(streams, plot(run.answer(), report.asked()));
        }
        if (output != null) {
          output(output).write(variables(run.answer()));
        }
      }
    } catch (UnstableException
        | SingularEquationException
        | NoStabilizingSolutionException refusal) {
      // The wrong time domain is the likeliest cause of these.
      if (interpretation != null) {
        tell(interpretation);
      }
      throw refusal;
    }
    boolean plotTakesOutput = plot != null && plot.isStandardOutput();
    // A plot has no room for it, and unstable poles may mean that the guess was wrong.
    boolean isSuspect =
        interpretation.time().isGuess() && report.run().answer().unstableOrder() > 0;
    if (plotTakesOutput || isSuspect || isUnseenGuess(interpretation)) {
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
}
