package org.lyapunov4j.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.text.JsonOutput;

/** A JSON object, whose matrices are written without ever being text as a whole. */
public final class Json {
  private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

  /**
   * Adds a number, a truth value, text, a matrix, a list or an object. What is not finite is null.
   */
  public Json with(String name, @Nullable Object value) {
    members.put(name, value);
    return this;
  }

  /** Adds the members of another. */
  public Json with(Json more) {
    members.putAll(more.members);
    return this;
  }

  /** Adds a matrix, or the two parts of a complex one. */
  public Json withEntries(String name, Entries entries) {
    members.putAll(JsonOutput.parts(Map.of(name, entries)));
    return this;
  }

  /** Adds a, b, c and d. */
  public Json with(StateSpace system) {
    return with("a", system.a()).with("b", system.b()).with("c", system.c()).with("d", system.d());
  }

  /** On one line. */
  public void write(PrintWriter out) throws IOException {
    String separator = "";
    out.print('{');
    for (String name : members.keySet()) {
      out.print(separator + JsonOutput.quoted(name) + ": ");
      separator = ", ";
      Object value = members.get(name);
      if (value instanceof Json object) {
        object.write(out);
      } else if (value instanceof Matrix matrix) {
        JsonOutput.writeRows(out, matrix, ", ");
      } else {
        out.print(text(value));
      }
    }
    out.print('}');
  }

  private static String text(@Nullable Object value) {
    if (value instanceof double[] numbers) {
      return text(Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof List<?> list) {
      return list.stream().map(Json::text).toList().toString();
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      return "null";
    }
    return value instanceof String words ? JsonOutput.quoted(words) : String.valueOf(value);
  }
}
