package org.lyapunov4j.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output and standard error, and whether a person is watching each. */
record Streams(PrintWriter out, boolean outIsTerminal, PrintWriter err, boolean errIsTerminal) {
  /** The JDK can tell only whether input and output are both terminals, so Linux is asked first. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }

  void error(String message) {
    err.println("lyap: " + message);
    err.flush();
  }
}
