package org.lyapunov4j.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;

/**
 * One matrix as MATLAB's {@code [1 2; 3 4]}, perhaps transposed, or as the nested lists of Python.
 */
final class BracketFormat {
  private static final Pattern TOKEN = Pattern.compile("[\\[\\];,]|[^\\s\\[\\];,]++");

  private final List<String> row = new ArrayList<>();
  private final Rows rows = new Rows();
  private int depth;
  private boolean opened;
  private boolean nested;
  private boolean afterNumber;
  private boolean transposed;

  private BracketFormat() {}

  /** Reads a statement from its first bracket on. */
  static Matrix read(List<Line> pieces) throws FormatException {
    BracketFormat parser = new BracketFormat();
    for (Line line : pieces) {
      parser.read(line);
    }
    if (parser.depth > 0) {
      throw pieces.get(pieces.size() - 1).fault("the closing ] is missing");
    }
    return parser.transposed ? parser.rows.toMatrix().transposed() : parser.rows.toMatrix();
  }

  private void read(Line line) throws FormatException {
    String text = line.text().strip();
    boolean continued = text.endsWith("...");
    Matcher tokens = TOKEN.matcher(continued ? text.substring(0, text.length() - 3) : text);
    while (tokens.find()) {
      String token = tokens.group();
      if (depth > 0) {
        readInside(line, token);
      } else if (!opened) {
        opened = token.equals("[");
        depth = opened ? 1 : 0;
      } else if (token.equals("'") || token.equals(".'")) {
        transposed = !transposed;
      } else {
        throw line.fault(
            Text.quoted(token) + " stands outside the brackets, and expressions are not evaluated");
      }
    }
    // A nested list's rows end only at their brackets.
    if (!continued && depth == 1) {
      endRow(line);
    }
  }

  private void readInside(Line line, String token) throws FormatException {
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
        depth--;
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

  private void endRow(Line line) throws FormatException {
    if (!row.isEmpty()) {
      rows.add(line, row);
      row.clear();
    }
  }
}
