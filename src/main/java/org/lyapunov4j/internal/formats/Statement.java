package org.lyapunov4j.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One statement of a script, as its pieces of lines, without comments. */
record Statement(List<Line> pieces) {
  /** Statements end at a semicolon, a comma or a line's end, outside all brackets and strings. */
  static List<Statement> split(List<Line> lines) throws FormatException {
    Splitter splitter = new Splitter();
    for (Line line : Line.withoutBlockComments(lines)) {
      splitter.read(line);
    }
    if (splitter.depth > 0) {
      throw splitter
          .pieces
          .get(splitter.pieces.size() - 1)
          .fault("the file ends before the closing bracket");
    }
    splitter.endStatement();
    return splitter.statements;
  }

  Line first() {
    return pieces.get(0);
  }

  String text() {
    return pieces.stream()
        .map(piece -> piece.text().strip().replaceFirst("\\.\\.\\.$", ""))
        .collect(Collectors.joining(" "))
        .strip();
  }

  private static final class Splitter {
    private final List<Statement> statements = new ArrayList<>();
    private final List<Line> pieces = new ArrayList<>();
    private int depth;

    void read(Line line) {
      String text = line.text();
      int start = 0;
      int end = 0;
      for (; end < text.length() && !startsComment(line, end); end++) {
        char c = text.charAt(end);
        if (c == '.' && text.startsWith("...", end)) {
          add(line, start, end + 3);
          return;
        }
        if (c == '"' || (c == '\'' && !isTransposing(text, end))) {
          end = Math.max(end, text.indexOf(c, end + 1));
        } else if ("([{".indexOf(c) >= 0) {
          depth++;
        } else if (")]}".indexOf(c) >= 0) {
          depth = Math.max(0, depth - 1);
        } else if (depth == 0 && (c == ';' || c == ',')) {
          add(line, start, end);
          endStatement();
          start = end + 1;
        }
      }
      add(line, start, end);
      if (depth == 0) {
        endStatement();
      }
    }

    private boolean startsComment(Line line, int position) {
      char c = line.text().charAt(position);
      return c == '%'
          || (c == '#' && depth == 0)
          || ((c == '#' || c == '/' || c == '!')
              && !line.text().startsWith("!=", position)
              && line.hasCommentAt(position));
    }

    private static boolean isTransposing(String text, int position) {
      return position > 0
          && (Character.isLetterOrDigit(text.charAt(position - 1))
              || ")]}'._".indexOf(text.charAt(position - 1)) >= 0);
    }

    private void add(Line line, int start, int end) {
      String piece = line.text().substring(start, end);
      if (!piece.isBlank()) {
        pieces.add(new Line(line.number(), piece));
      }
    }

    void endStatement() {
      if (!pieces.isEmpty()) {
        statements.add(new Statement(List.copyOf(pieces)));
        pieces.clear();
      }
    }
  }
}
