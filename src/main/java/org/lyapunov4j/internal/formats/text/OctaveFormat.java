package org.lyapunov4j.internal.formats.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Variable;

/**
 * What Octave's {@code save} writes by default: text, with each variable's name, type and shape in
 * comments.
 */
public final class OctaveFormat {
  private static final Pattern KEY =
      Pattern.compile("\\s*[#%]\\s*(name|type|rows|columns|nnz|ndims|length):\\s*(.*?)\\s*");

  private static final Pattern PAIR = Pattern.compile("\\(([^(),]++),([^(),]++)\\)");
  private static final int MOST_MEMBERS = 100_000;

  private OctaveFormat() {}

  /** By the comments that give a name and a type. */
  public static boolean recognizes(List<Line> lines) {
    return has(lines, "name") && has(lines, "type");
  }

  private static boolean has(List<Line> lines, String key) {
    return lines.stream()
        .map(line -> KEY.matcher(line.text()))
        .anyMatch(match -> match.matches() && match.group(1).equals(key));
  }

  /** The variables, and the fields of structs. */
  public static List<Variable> list(List<Line> lines) throws FormatException {
    List<Variable> variables = new ArrayList<>();
    Map<String, String> keys = new HashMap<>();
    List<Line> body = new ArrayList<>();
    List<String> owners = new ArrayList<>();
    List<Line> preamble = body;
    for (Line line : lines) {
      Matcher key = KEY.matcher(line.text());
      if (!key.matches()) {
        body.add(line);
      } else if (key.group(1).equals("name")) {
        // The variables that follow a struct are its fields, and those that follow a cell array its
        // cells.
        String type = keys.getOrDefault("type", "");
        if (type.matches(".*(struct|cell)")) {
          String parent = variables.remove(variables.size() - 1).name();
          owners.addAll(
              Collections.nCopies(
                  countMembers(line, type, keys, body),
                  parent + (type.endsWith("scalar struct") ? "." : "#")));
        } else if (type.matches(".*(class|object).*")) {
          throw line.fault(
              "the file holds an object. Save its matrices as plain variables. For a model, ssdata"
                  + " gives them");
        }
        String name = (owners.isEmpty() ? "" : owners.remove(owners.size() - 1)) + key.group(2);
        Map<String, String> ownKeys = new HashMap<>();
        List<Line> ownBody = new ArrayList<>();
        variables.add(
            Variable.stored(
                name,
                () -> claim(line, ownKeys),
                () -> open(line, ownKeys, Line.withoutComments(ownBody))));
        keys = ownKeys;
        body = ownBody;
      } else {
        keys.put(key.group(1), key.group(2));
      }
    }
    for (Line stray : Line.withoutComments(preamble)) {
      if (stray.text().matches("[-+.\\s]*\\d.*")) {
        throw stray.fault("these numbers come before the first variable's name");
      }
    }
    return variables.stream().filter(variable -> !variable.name().contains("#")).toList();
  }

  private static int countMembers(Line next, String type, Map<String, String> keys, List<Line> body)
      throws FormatException {
    if (type.endsWith("cell") && keys.containsKey("ndims") && !body.isEmpty()) {
      throw next.fault(
          "the file holds a cell array of more than two dimensions. Save the matrices without it");
    }
    long count =
        type.endsWith("cell")
            ? Math.min(next.count(keys.getOrDefault("rows", "")), MOST_MEMBERS + 1)
                * Math.min(next.count(keys.getOrDefault("columns", "")), MOST_MEMBERS + 1)
            : next.count(keys.getOrDefault("length", ""));
    if (count > MOST_MEMBERS) {
      throw next.fault("a struct or a cell array claims more than " + MOST_MEMBERS + " members");
    }
    return (int) count;
  }

  /** Only these types can be much larger than their text. */
  private static Variable.@Nullable Claim claim(Line header, Map<String, String> keys)
      throws FormatException {
    return keys.getOrDefault("type", "").matches(".*(sparse|diagonal)( bool| complex)? matrix")
        ? Variable.Claim.ofSparse(
            header.count(keys.getOrDefault("rows", "")),
            header.count(keys.getOrDefault("columns", "")))
        : null;
  }

  private static Variable.Decoder open(Line header, Map<String, String> keys, List<Line> body)
      throws FormatException {
    String type = keys.getOrDefault("type", "").replaceFirst("^global ", "");
    if (type.contains("complex")) {
      Map<String, String> real = new HashMap<>(keys);
      real.put("type", type.replace("complex ", "").replace("complex", ""));
      return Entries.of(open(header, real, part(body, "$1")), open(header, real, part(body, "$2")));
    }
    if (type.equals("null_matrix")) {
      return () -> Matrix.identity(0);
    }
    if (!type.matches(
        "(float |bool |u?int\\d+ |sparse (bool )?|(float )?diagonal )?(matrix|scalar)|bool")) {
      throw header.fault(
          "the type '" + type + "' is not a matrix of numbers. Save full(double(...)) of it");
    }
    if (!type.endsWith("matrix")) {
      return () -> shaped(header, 1, 1, body);
    }
    if (keys.containsKey("ndims")) {
      if (body.isEmpty() || body.get(0).words().size() != 2) {
        throw header.fault("a matrix has two dimensions");
      }
      List<String> sizes = body.get(0).words();
      // This layout lists the entries by columns, one to a line.
      return () ->
          shaped(
                  header,
                  header.count(sizes.get(1)),
                  header.count(sizes.get(0)),
                  body.subList(1, body.size()))
              .transposed();
    }
    long rows = header.count(keys.getOrDefault("rows", ""));
    long columns = header.count(keys.getOrDefault("columns", ""));
    if (type.contains("sparse")) {
      Coordinates.requireCount(header, header.count(keys.getOrDefault("nnz", "")), body.size());
      return Coordinates.read(body, (int) rows, (int) columns, 0);
    }
    if (type.contains("diagonal")) {
      Coordinates.requireCount(header, Math.min(rows, columns), body.size());
      List<Line> entries = new ArrayList<>();
      for (Line line : body) {
        entries.add(
            new Line(
                line.number(),
                (entries.size() + 1) + " " + (entries.size() + 1) + " " + line.text()));
      }
      return Coordinates.read(entries, (int) rows, (int) columns, 0);
    }
    return () -> shaped(header, rows, columns, body);
  }

  /** The lines with one group of each complex number in its place. */
  private static List<Line> part(List<Line> body, String group) {
    return body.stream()
        .map(line -> new Line(line.number(), PAIR.matcher(line.text()).replaceAll(group)))
        .toList();
  }

  /** The numbers of the lines, taken by rows. */
  private static Matrix shaped(Line header, long rows, long columns, List<Line> body)
      throws FormatException {
    Limits.checkShape(rows, columns);
    Rows lines = new Rows();
    for (Line line : body) {
      lines.add(line, line.words());
    }
    double[] byRows = lines.toEntries().decode().transposed().toColumnMajor();
    Coordinates.requireCount(header, rows * columns, byRows.length);
    return Matrix.ofColumnMajor((int) columns, (int) rows, byRows).transposed();
  }
}
