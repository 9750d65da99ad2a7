package org.lyapunov4j.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.lyapunov4j.cli.output.Streams;

/** What one run of the command printed, with lines that end in LF, and its exit status. */
record Invoked(int status, String out, String err) {
  static Invoked lyap(String line) {
    return lyap(false, line);
  }

  static Invoked lyap(boolean terminal, String line) {
    return lyap(terminal, "", line);
  }

  static Invoked lyap(boolean terminal, String input, String line) {
    return run(terminal, input, line.isEmpty() ? new String[0] : line.split(" "));
  }

  /** For arguments that may hold spaces. */
  static Invoked lyap(String command, String... arguments) {
    return run(
        false, "", Stream.concat(Stream.of(command), Stream.of(arguments)).toArray(String[]::new));
  }

  private static Invoked run(boolean terminal, String input, String[] arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Lyap.run(
            new Streams(
                new ByteArrayInputStream(input.getBytes(java.nio.charset.StandardCharsets.UTF_8)),
                new PrintWriter(out),
                terminal,
                new PrintWriter(err),
                terminal),
            arguments);
    return new Invoked(
        status, out.toString().replace("\r\n", "\n"), err.toString().replace("\r\n", "\n"));
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
