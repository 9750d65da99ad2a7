package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.internal.loading.ReferenceLibrary;
import org.lyapunov4j.io.MatrixFile;
import picocli.CommandLine.Option;

/** What solve, factor and hsv share: read, compute on one engine or both, write and report. */
abstract class ComputeCommand implements Callable<Integer> {
  private final Streams streams;
  private final String resultName;

  @Option(
      names = "-E",
      paramLabel = "FILE",
      description = "The descriptor matrix. The default is the identity.")
  @Nullable String fileE;

  @Option(names = "--discrete", description = "Discrete time.")
  boolean discrete;

  @Option(
      names = "--engine",
      paramLabel = "fast|reference",
      description = "Whose code runs. The default is fast.")
  Engine engine = Engine.FAST;

  @Option(names = "--cross-check", description = "Run both engines and compare them.")
  boolean crossCheck;

  @Option(names = "--json", description = "Print one JSON object, at full precision.")
  boolean json;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "Write the result as .mat, .mtx, .npy, .csv, .tsv or text.")
  @Nullable Path output;

  ComputeCommand(Streams streams, String resultName) {
    this.streams = streams;
    this.resultName = resultName;
  }

  /** Reads the files, and returns the computation. */
  abstract Function<Engine, Answer> pose(Inputs inputs) throws IOException;

  abstract Figures figures(Answer answer);

  void writeFiles(Answer answer) throws IOException {
    if (output != null) {
      MatrixFile.write(output, resultName, answer.matrix());
    }
  }

  @Override
  public final Integer call() throws IOException {
    if (output != null) {
      AtomicFile.requireWritable(output);
    }
    Report report;
    CrossCheck check;
    try (Progress progress = new Progress(streams)) {
      Function<Engine, Answer> problem = pose(new Inputs());
      // Loading comes first, so that it is not timed and a missing reference wastes no work.
      progress.stage("Loading the native libraries");
      NativeLibrary.require();
      if (crossCheck || engine == Engine.REFERENCE) {
        ReferenceLibrary.require();
      }
      check = crossCheck ? CrossCheck.of(engine, problem, progress) : null;
      Run run = check == null ? Run.of(engine, problem, progress) : check.chosen();
      progress.stage("Estimating the accuracy");
      report = new Report(resultName, run, figures(run.answer()), check);
      if (check == null || check.agrees()) {
        progress.stage("Writing");
        writeFiles(run.answer());
      }
    }
    if (json) {
      report.printJson(streams.out());
    } else {
      report.printText(streams, check == null || check.agrees() ? output : null);
    }
    if (check != null && !check.agrees()) {
      throw new EnginesDisagreeException(check.explain());
    }
    return Lyap.DONE;
  }
}
