package org.lyapunov4j.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;

/** What one run of the command printed, and its exit status. */
record Invoked(int status, String out, String err) {
  static Invoked lyap(String line) {
    return lyap(false, line);
  }

  static Invoked lyap(boolean terminal, String line) {
    return lyap(terminal, "", line);
  }

  static Invoked lyap(boolean terminal, String input, String line) {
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
            line.isEmpty() ? new String[0] : line.split(" "));
    return new Invoked(status, out.toString(), err.toString());
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
