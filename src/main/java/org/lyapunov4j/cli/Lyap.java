package org.lyapunov4j.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.cli.output.Streams;
import org.lyapunov4j.cli.results.EnginesDisagreeException;
import org.lyapunov4j.internal.loading.ReferenceLibrary;
import org.lyapunov4j.internal.loading.Versions;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code lyap} command. */
@Command(
    name = "lyap",
    description = "Solves Lyapunov, Sylvester and Riccati equations, and reduces models.",
    footer = {
      "%nExamples:",
      "  lyap solve -A examples/A.txt -C examples/C.txt --estimate",
      "  lyap factor -A model.mat -E model.mat -B model.mat --transpose -o U.npy",
      "  lyap hsv model.mat --plot decay.svg",
      "  lyap reduce model.mat --order 12 -o small.mat",
      "  lyap norm model.mat --minus small.mat",
      "  lyap sample model.mat --time 0.02 -o sampled.mat",
      "  lyap slicot SG03BD examples/SG03BD.dat",
      "%nExit status: 0 done, 1 no acceptable solution, 2 bad usage or input,",
      "3 the engines disagree."
    })
public final class Lyap implements Callable<Integer> {
  static final int DONE = 0;
  static final int NO_SOLUTION = 1;
  static final int BAD_INPUT = 2;
  static final int DISAGREEMENT = 3;

  final Streams streams;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      description = "Name this version, OpenBLAS, its kernel and the reference library.")
  boolean version;

  @Option(
      names = "--classpath",
      description = "Print the class path for jshell or a single-file program.")
  boolean classpath;

  private Lyap(Streams streams) {
    this.streams = streams;
  }

  /** Runs the command, and ends the process with its status. */
  public static void main(String[] arguments) {
    System.exit(run(Streams.ofProcess(), arguments));
  }

  static CommandLine commandLine(Streams streams) {
    return new CommandLine(new Lyap(streams))
        .addSubcommand(new SolveCommand())
        .addSubcommand(new FactorCommand())
        .addSubcommand(new SylvesterCommand())
        .addSubcommand(new RiccatiCommand())
        .addSubcommand(new SampleCommand())
        .addSubcommand(new HsvCommand())
        .addSubcommand(new ReduceCommand())
        .addSubcommand(new NormCommand())
        .addSubcommand(new SlicotCommand());
  }

  static int run(Streams streams, String... arguments) {
    CommandLine line =
        commandLine(streams)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setOut(streams.out())
            .setErr(streams.err())
            .setExecutionExceptionHandler((failure, command, parsed) -> report(streams, failure));
    int status;
    try {
      status = line.execute(arguments);
    } catch (OutOfMemoryError e) {
      streams.error(
          "The Java heap is too small for this problem. Raise it, as in"
              + " JAVA_TOOL_OPTIONS=-Xmx16g.");
      status = NO_SOLUTION;
    }
    if (streams.out().checkError() && status == DONE) {
      streams.error("The result could not be written to standard output.");
      return BAD_INPUT;
    }
    return status;
  }

  @Override
  public Integer call() {
    PrintWriter out = streams.out();
    if (version) {
      out.println("lyapunov4j " + Versions.of("lyapunov4j"));
      out.println(NativeRuntime.describe());
      Optional<String> file = NativeRuntime.referenceLibrary();
      out.println("Reference: " + file.orElseGet(() -> "not found. " + ReferenceLibrary.remedy()));
    } else if (classpath) {
      out.println(
          Arrays.stream(System.getProperty("java.class.path", "").split(File.pathSeparator, -1))
              .map(entry -> Path.of(entry).toAbsolutePath().toString())
              .collect(Collectors.joining(File.pathSeparator)));
    } else {
      streams.error(
          "Name a command: solve, factor, sylvester, riccati, sample, hsv, reduce, norm or slicot."
              + " See lyap --help.");
      return BAD_INPUT;
    }
    return DONE;
  }

  private static int report(Streams streams, Exception failure) {
    if (failure instanceof NoSuchFileException missing) {
      streams.error(missing.getFile() + ": there is no such file.");
    } else if (failure instanceof AccessDeniedException denied) {
      streams.error(denied.getFile() + ": permission denied.");
    } else {
      boolean expected =
          failure instanceof IOException
              || failure instanceof LyapunovException
              || failure instanceof EnginesDisagreeException;
      streams.error(expected ? String.valueOf(failure.getMessage()) : failure.toString());
    }
    if (failure instanceof EnginesDisagreeException) {
      return DISAGREEMENT;
    }
    boolean badInput =
        failure instanceof IOException
            || failure instanceof InvalidPathException
            || failure instanceof InvalidInputException
            || failure instanceof EngineUnavailableException;
    return badInput ? BAD_INPUT : NO_SOLUTION;
  }
}
