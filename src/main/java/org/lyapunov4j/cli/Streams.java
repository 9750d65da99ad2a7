package org.lyapunov4j.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** The standard streams, and whether a person is watching each output. */
record Streams(
    InputStream in,
    PrintWriter out,
    boolean outIsTerminal,
    PrintWriter err,
    boolean errIsTerminal) {
  /** What names a standard stream in place of a file. */
  static final String DASH = "-";

  Streams(PrintWriter out, boolean outIsTerminal, PrintWriter err, boolean errIsTerminal) {
    this(System.in, out, outIsTerminal, err, errIsTerminal);
  }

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

  void warn(String message) {
    error("warning: " + message);
  }

  void error(String message) {
    err.println("lyap: " + message);
    err.flush();
  }
}
