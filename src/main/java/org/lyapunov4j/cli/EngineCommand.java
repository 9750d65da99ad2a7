package org.lyapunov4j.cli;

import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.loading.ReferenceLibrary;
import picocli.CommandLine.Option;

/** The options of the commands that can run on either engine. */
abstract class EngineCommand extends FileCommand {
  @Option(
      names = "--engine",
      paramLabel = "fast|reference",
      description = "Whose code runs. The default is fast.")
  Engine engine = Engine.FAST;

  @Option(names = "--cross-check", description = "Run both engines and compare them.")
  boolean crossCheck;

  EngineCommand(Streams streams) {
    super(streams);
  }

  /** A missing reference then wastes no work. */
  @Override
  void load(Progress progress) {
    super.load(progress);
    if (crossCheck || engine == Engine.REFERENCE) {
      ReferenceLibrary.require();
    }
  }
}
