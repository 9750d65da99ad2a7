package org.lyapunov4j.cli;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.io.TableLayout;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that all computing commands have: how to read the files, and how to print. */
abstract class FileCommand implements Callable<Integer> {
  final Streams streams;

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

  FileCommand(Streams streams) {
    this.streams = streams;
  }

  TimeDomain.Choice timeChoice() {
    if (continuous && discrete) {
      throw new InvalidInputException("--continuous", 0, "contradicts --discrete");
    }
    return continuous
        ? TimeDomain.Choice.CONTINUOUS
        : discrete ? TimeDomain.Choice.DISCRETE : TimeDomain.Choice.OPEN;
  }

  Inputs inputs() {
    return new Inputs(streams, layout());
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

  /** Loading comes first, so that it is not timed. */
  void load(Progress progress) {
    progress.stage("Loading the native libraries");
    threads.apply();
    NativeLibrary.require();
  }

  /**
   * Nobody may read the comments of a pipe, so a guessed time domain must be told apart from them.
   */
  boolean isUnseenGuess(Interpretation interpretation) {
    return interpretation.time().isGuess() && !json && !streams.outIsTerminal();
  }

  void tell(Interpretation interpretation) {
    streams.error(
        "Read in "
            + interpretation.describe()
            + "."
            + (interpretation.time().isGuess() ? " --continuous overrides the time domain." : ""));
  }
}
