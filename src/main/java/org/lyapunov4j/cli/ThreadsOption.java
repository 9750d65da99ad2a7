package org.lyapunov4j.cli;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.loading.BlasGate;
import picocli.CommandLine.Option;

/** The option that limits the threads of a computation. */
final class ThreadsOption {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Use up to N threads. The default is one per processor.")
  @Nullable Integer count;

  void apply() {
    if (count != null) {
      BlasGate.setThreads("--threads", count);
    }
  }
}
