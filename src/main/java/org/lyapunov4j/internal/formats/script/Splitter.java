package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.text.Line;

/** Statements end at a semicolon, a comma or a line's end, outside all brackets and strings. */
final class Splitter {
  /** A quote after this is the argument of a command, as in {@code disp 'done'}. */
  private static final Pattern WORDS_ALONE = Pattern.compile("\\s*+[A-Za-z][^=(\\[]*+");

  /** After this an exclamation mark is Octave's negation, and not Fortran's comment. */
  private static final Pattern BEFORE_NEGATION =
      Pattern.compile("(?:[=(&|]|\\b(?:if|elseif|while|until))\\s*+$");

  private final List<Statement> statements = new ArrayList<>();
  private final List<Statement.Piece> pieces = new ArrayList<>();
  private final Map<Integer, Integer> strings = new HashMap<>();
  private final StringBuilder open = new StringBuilder();

  /**
   * @param unclosed the fault of a last statement whose bracket never closes; that one is left out
   */
  record Result(List<Statement> statements, @Nullable FormatException unclosed) {}

  private Splitter() {}

  static Result split(List<Line> lines) {
    Splitter splitter = new Splitter();
    Line.withoutBlockComments(lines).forEach(splitter::read);
    if (!splitter.open.isEmpty()) {
      Line last = splitter.pieces.get(splitter.pieces.size() - 1).line();
      return new Result(
          splitter.statements, last.fault("the file ends before the closing bracket"));
    }
    splitter.endStatement();
    return new Result(splitter.statements, null);
  }

  private void read(Line line) {
    String text = line.text();
    int start = 0;
    int end = 0;
    for (; end < text.length() && !startsComment(line, end); end++) {
      char c = text.charAt(end);
      if (c == '.' && text.startsWith("...", end)) {
        add(line, start, end, true);
        return;
      }
      if (c == '"' || (c == '\'' && !isTransposing(text, start, end))) {
        end = skipString(text, start, end);
      } else if (c == '(' || c == '[' || c == '{') {
        open.append(c);
      } else if (c == ')' || c == ']' || c == '}') {
        open.setLength(Math.max(0, open.length() - 1));
      } else if (open.isEmpty() && (c == ';' || c == ',')) {
        add(line, start, end, false);
        endStatement();
        start = end + 1;
      }
    }
    add(line, start, end, false);
    if (open.isEmpty()) {
      endStatement();
    }
  }

  private boolean startsComment(Line line, int position) {
    String text = line.text();
    return switch (text.charAt(position)) {
      case '%' -> true;
      case '#' -> open.isEmpty() || line.hasCommentAt(position);
      case '/' -> line.hasCommentAt(position);
      case '!' ->
          !text.startsWith("!=", position)
              && line.hasCommentAt(position)
              && !BEFORE_NEGATION.matcher(text).region(Math.max(0, position - 80), position).find();
      default -> false;
    };
  }

  private boolean isTransposing(String text, int start, int position) {
    int before = position - 1;
    boolean spacesPart = !open.isEmpty() && open.charAt(open.length() - 1) != '(';
    while (!spacesPart && before >= start && Character.isWhitespace(text.charAt(before))) {
      before--;
    }
    if (before < start
        || !(Character.isLetterOrDigit(text.charAt(before))
            || ")]}'._".indexOf(text.charAt(before)) >= 0)) {
      return false;
    }
    return before == position - 1
        || !pieces.isEmpty()
        || !WORDS_ALONE.matcher(text).region(start, position).matches();
  }

  /** Returns the place of the closing quote. A quote that has none is an ordinary character. */
  private int skipString(String text, int start, int position) {
    char quote = text.charAt(position);
    int end = text.indexOf(quote, position + 1);
    while (end >= 0 && end + 1 < text.length() && text.charAt(end + 1) == quote) {
      end = text.indexOf(quote, end + 2);
    }
    if (end >= 0) {
      strings.put(position - start, end + 1 - start);
    }
    return Math.max(end, position);
  }

  private void add(Line line, int start, int end, boolean continued) {
    String piece = line.text().substring(start, end);
    // An empty line ends a row that the line before it has continued.
    boolean endsRow =
        line.text().isBlank() && !pieces.isEmpty() && pieces.get(pieces.size() - 1).continued();
    if (!piece.isBlank() || endsRow) {
      pieces.add(
          new Statement.Piece(new Line(line.number(), piece), continued, Map.copyOf(strings)));
    }
    strings.clear();
  }

  private void endStatement() {
    if (!pieces.isEmpty()) {
      statements.add(new Statement(List.copyOf(pieces)));
      pieces.clear();
    }
  }
}
