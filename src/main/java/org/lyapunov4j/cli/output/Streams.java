package org.lyapunov4j.cli.output;

import java.io.Console;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Advice;

/** The standard streams, and whether a person is watching each output. */
public record Streams(
    InputStream in,
    PrintWriter out,
    boolean outIsTerminal,
    PrintWriter err,
    boolean errIsTerminal) {
  /** What names a standard stream in place of a file. */
  public static final String DASH = "-";

  public Streams(PrintWriter out, boolean outIsTerminal, PrintWriter err, boolean errIsTerminal) {
    this(System.in, out, outIsTerminal, err, errIsTerminal);
  }

  /** Whether a path names one. */
  public static boolean isStandard(@Nullable Path path) {
    return path != null && path.toString().equals(DASH);
  }

  public static Streams ofProcess() {
    boolean outIsTerminal = isTerminal(1);
    boolean errIsTerminal = isTerminal(2);
    return new Streams(
        new PrintWriter(new FileOutputStream(FileDescriptor.out), false, charset(outIsTerminal)),
        outIsTerminal,
        new PrintWriter(System.err, true, charset(errIsTerminal)),
        errIsTerminal);
  }

  /** A Windows console has a code page of its own. */
  private static Charset charset(boolean terminal) {
    return console()
        .filter(console -> terminal && File.separatorChar == '\\')
        .map(Console::charset)
        .orElse(StandardCharsets.UTF_8);
  }

  /** The JDK can tell only whether input and output are both terminals, so Linux is asked first. */
  private static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException | UnsupportedOperationException e) {
      return console().filter(Streams::isTerminal).isPresent();
    }
  }

  /** JDK 22 to 24 have a console even in a pipe, and a method that says so. */
  private static boolean isTerminal(Console console) {
    try {
      return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException beforeJdk22) {
      return true;
    }
  }

  private static Optional<Console> console() {
    return Optional.ofNullable(System.console());
  }

  public void warn(String message) {
    error("warning: " + message);
  }

  public void error(String message) {
    err.println("lyap: " + Advice.forCommand(message));
    err.flush();
  }
}
