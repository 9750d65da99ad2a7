package org.lyapunov4j.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.results.SolvedResult;
import picocli.CommandLine.Option;

/** A command whose result comes from solved equations, and can be written to a file. */
abstract class MatrixCommand extends EngineCommand<SolvedResult> {
  @Option(names = "-o", paramLabel = "FILE", description = OUTPUT)
  @Nullable Path output;

  @Override
  Targets targets() {
    return new Targets(output, false, null);
  }
}
