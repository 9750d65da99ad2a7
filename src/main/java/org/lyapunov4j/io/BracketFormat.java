package org.lyapunov4j.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;

/**
 * MATLAB's {@code A = [1 2; 3 4]}, with or without names, and the nested lists of Python and JSON.
 */
final class BracketFormat {
  private static final Pattern OPENING =
      Pattern.compile(
          "\\s*+(?:[A-Za-z]\\w*+\\s*+=\\s*+)?\\[\\s*+(?:$|[-+.\\d\\[\\]]|(?i:nan|inf))");
  private static final Pattern TOKEN =
      Pattern.compile("([A-Za-z]\\w*+)\\s*+=|[\\[\\];,]|[^\\s\\[\\];,]++");

  private final List<Variable> variables = new ArrayList<>();
  private final List<String> row = new ArrayList<>();
  private Rows rows = new Rows();
  private String name = "";
  private int depth;
  private boolean nested;
  private boolean afterNumber;

  private BracketFormat() {}

  static boolean recognizes(List<Line> lines) {
    return lines.stream().anyMatch(line -> OPENING.matcher(line.text()).lookingAt());
  }

  static List<Variable> list(List<Line> lines) throws MatrixFileException {
    BracketFormat parser = new BracketFormat();
    for (Line line : lines) {
      boolean isTitle =
          parser.depth == 0 && parser.variables.isEmpty() && !line.text().matches(".*[\\d\\[=].*");
      if (!isTitle) {
        parser.read(line);
      }
    }
    if (parser.depth > 0) {
      throw lines.get(lines.size() - 1).fault("the file ends before the closing ]");
    }
    return parser.variables;
  }

  private void read(Line line) throws MatrixFileException {
    String text = line.text().strip();
    boolean continued = text.endsWith("...");
    Matcher token = TOKEN.matcher(continued ? text.substring(0, text.length() - 3) : text);
    while (token.find()) {
      if (depth == 0) {
        readOutside(line, token);
      } else {
        readInside(line, token.group());
      }
    }
    // A nested list's rows end only at their brackets.
    if (!continued && depth == 1) {
      endRow(line);
    }
  }

  private void readOutside(Line line, Matcher token) throws MatrixFileException {
    if (token.group(1) != null) {
      name = token.group(1);
    } else if (token.group().equals("[")) {
      if (!variables.isEmpty() && name.isEmpty()) {
        throw line.fault("a second matrix starts here. Name each one, as in B = [1 2]");
      }
      depth = 1;
      nested = false;
      afterNumber = false;
    } else if (!token.group().equals(";")) {
      throw line.fault(
          Text.quoted(token.group())
              + " stands outside the brackets, and expressions are not evaluated");
    }
  }

  private void readInside(Line line, String token) throws MatrixFileException {
    switch (token) {
      case "[" -> {
        if (depth > 1 || !row.isEmpty()) {
          throw line.fault("a matrix has brackets only around itself and around each row");
        }
        depth = 2;
        nested = true;
      }
      case "]" -> {
        endRow(line);
        if (--depth == 0) {
          Matrix matrix = rows.toMatrix();
          variables.add(new Variable(name, () -> matrix));
          rows = new Rows();
          name = "";
        }
      }
      case ";" -> {
        if (nested) {
          throw line.fault(
              "blocks in brackets are not joined. Write the matrix out in one pair of brackets");
        }
        endRow(line);
      }
      case "," -> {
        if (!afterNumber && !(nested && depth == 1)) {
          throw line.fault("a number is missing before a comma");
        }
      }
      default -> row.add(token);
    }
    afterNumber = !"[];,".contains(token);
  }

  private void endRow(Line line) throws MatrixFileException {
    if (!row.isEmpty()) {
      rows.add(line, row);
      row.clear();
    }
  }
}
