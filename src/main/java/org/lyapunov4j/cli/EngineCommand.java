package org.lyapunov4j.cli;

import org.lyapunov4j.Engine;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.results.Report;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.Result;
import org.lyapunov4j.internal.loading.ReferenceLibrary;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that can run on either engine. */
abstract class EngineCommand<R extends Result<R>> extends FileCommand<R> {
  @Mixin Choice choice = new Choice();

  @Option(names = "--cross-check", description = "Run both engines and compare them.")
  boolean crossCheck;

  /** The option that chooses one. */
  static final class Choice {
    @Option(
        names = "--engine",
        paramLabel = "fast|reference",
        description = "Whose code runs. The default is fast.")
    Engine engine = Engine.FAST;
  }

  boolean runsOnlyReference() {
    return choice.engine == Engine.REFERENCE && !crossCheck;
  }

  @Override
  final Report<R> run(Problem<R> problem, Progress progress) {
    // A missing reference then wastes no work.
    if (crossCheck || choice.engine == Engine.REFERENCE) {
      ReferenceLibrary.require();
    }
    return crossCheck
        ? Report.crossChecked(problem, choice.engine, progress)
        : Report.of(problem, choice.engine, progress);
  }
}
