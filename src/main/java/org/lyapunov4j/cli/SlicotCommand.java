package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.cli.examples.ExampleProgram;
import org.lyapunov4j.cli.examples.ListDirectedInput;
import org.lyapunov4j.cli.output.Streams;
import org.lyapunov4j.slicot.Slicot;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code lyap slicot}. */
@Command(
    name = "slicot",
    description = "Run a data file of SLICOT's examples, and print as they do.",
    footer = {"%nExample:", "  lyap slicot SG03BD examples/SG03BD.dat --engine reference"})
final class SlicotCommand implements Callable<Integer> {
  @ParentCommand @Nullable Lyap parent;

  @Parameters(index = "0", paramLabel = "ROUTINE", description = "One of ${COMPLETION-CANDIDATES}.")
  ExampleProgram.Routine routine = ExampleProgram.Routine.SG03BD;

  @Parameters(
      index = "1",
      paramLabel = "DATA.dat",
      description = "The data file, or - for standard input.")
  Path data = Path.of("");

  @Mixin EngineCommand.Choice choice = new EngineCommand.Choice();
  @Mixin ThreadsOption threads = new ThreadsOption();

  @Override
  public Integer call() throws IOException {
    Streams streams = Objects.requireNonNull(parent).streams;
    if (Files.isDirectory(data)) {
      throw new IOException(data + ": this is a folder, not a file.");
    }
    ListDirectedInput input =
        Streams.isStandard(data)
            ? new ListDirectedInput("standard input", streams.in().readAllBytes())
            : new ListDirectedInput(data.toString(), Files.readAllBytes(data));
    threads.apply();
    new ExampleProgram(routine, Slicot.using(choice.engine), input, streams.out()).run();
    return Lyap.DONE;
  }
}
