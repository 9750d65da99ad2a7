package org.lyapunov4j.internal.formats.text;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.EOFException;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Variable;

/**
 * A JSON object of numbers, lists, and lists of rows, through Gson. An inner object is a struct.
 */
public final class JsonFormat {
  /** Gson has a limit of its own only from release 2.12 on. */
  private static final int DEEPEST_OBJECT = 254;

  private final JsonReader in;
  private final List<Variable> variables = new ArrayList<>();

  private JsonFormat(String text) {
    in = new JsonReader(new StringReader(text));
  }

  /** The members, and those of inner objects. */
  public static List<Variable> list(String text) throws FormatException {
    // Python writes these three bare, which is not JSON.
    JsonFormat format =
        new JsonFormat(text.replaceAll("(?<=[\\[,:\\s])(NaN|-?Infinity)(?=[\\],}\\s])", "null"));
    try {
      format.readObject("", 1);
      if (format.in.peek() != JsonToken.END_DOCUMENT) {
        throw new FormatException("there is more after the JSON object");
      }
    } catch (IOException | IllegalStateException | NumberFormatException e) {
      Matcher place =
          Pattern.compile("line \\d+ column \\d+").matcher(String.valueOf(e.getMessage()));
      throw place.find() && !(e instanceof EOFException)
          ? new FormatException("this is not valid JSON, at " + place.group(), e)
          : FormatException.damaged(e);
    }
    if (format.variables.isEmpty()) {
      throw new FormatException("the JSON object has no values in it");
    }
    return withImaginaryParts(format.variables);
  }

  /** Joins each variable with its imaginary part, if the file has one. */
  private static List<Variable> withImaginaryParts(List<Variable> parts) {
    Map<String, Variable> byName = new HashMap<>();
    parts.forEach(part -> byName.put(part.name(), part));
    Set<String> joined = new HashSet<>();
    List<Variable> all = new ArrayList<>();
    for (Variable real : parts) {
      Variable imaginary = byName.get(real.name() + JsonOutput.IMAGINARY);
      all.add(
          imaginary == null
              ? real
              : Variable.stored(
                  real.name(),
                  real.header(),
                  () -> Entries.of(real.decoder(), imaginary.decoder())));
      joined.add(real.name() + JsonOutput.IMAGINARY);
    }
    return all.stream().filter(variable -> !joined.contains(variable.name())).toList();
  }

  private void readObject(String prefix, int depth) throws IOException {
    if (depth > DEEPEST_OBJECT) {
      throw new FormatException(
          "the JSON objects are nested more than " + DEEPEST_OBJECT + " deep");
    }
    in.beginObject();
    while (in.hasNext()) {
      String name = prefix + in.nextName();
      switch (in.peek()) {
        case BEGIN_OBJECT -> readObject(name + ".", depth + 1);
        case BEGIN_ARRAY -> variables.add(readArray(name));
        case NUMBER -> add(name, scalar(in.nextDouble()));
        // python-control marks discrete time without a sample time by true.
        case BOOLEAN -> add(name, scalar(in.nextBoolean() ? 1 : 0));
        case NULL -> {
          in.nextNull();
          add(name, Matrix.identity(0));
        }
        default -> {
          in.skipValue();
          variables.add(Variable.faulty(name, new FormatException("this is text, not a matrix")));
        }
      }
    }
    in.endObject();
  }

  private void add(String name, Matrix matrix) {
    variables.add(new Variable(name, () -> matrix));
  }

  private static Matrix scalar(double value) {
    return Matrix.ofColumnMajor(1, 1, new double[] {value});
  }

  private Variable readArray(String name) throws IOException {
    List<double[]> rows = new ArrayList<>();
    in.beginArray();
    boolean flat = in.peek() != JsonToken.BEGIN_ARRAY;
    boolean sound = true;
    while (in.hasNext()) {
      double[] row = flat ? readNumbers(1) : readRow();
      sound &= row != null && (rows.isEmpty() || row.length == rows.get(0).length);
      if (sound && row != null) {
        Limits.checkShape(rows.size() + 1L, row.length);
        rows.add(row);
      }
    }
    in.endArray();
    if (!sound) {
      return Variable.faulty(
          name,
          new FormatException(
              "this is not a list of finite numbers, nor of rows of them with one length"));
    }
    Matrix matrix = Matrix.ofRows(rows.toArray(double[][]::new));
    return new Variable(name, () -> new Variable.Claim(Shape.of(matrix), flat), () -> matrix);
  }

  private double @Nullable [] readRow() throws IOException {
    if (in.peek() != JsonToken.BEGIN_ARRAY) {
      in.skipValue();
      return null;
    }
    in.beginArray();
    double[] row = readNumbers(Integer.MAX_VALUE);
    in.endArray();
    return row;
  }

  /** Null if any of the values is no number. */
  private double @Nullable [] readNumbers(int most) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    boolean sound = true;
    for (int k = 0; k < most && in.hasNext(); k++) {
      if (in.peek() == JsonToken.NUMBER) {
        numbers.add(in.nextDouble());
      } else {
        in.skipValue();
        sound = false;
      }
    }
    return sound ? numbers.build().toArray() : null;
  }
}
