package org.lyapunov4j.internal.formats.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** What stands between the cells of a table. */
enum Separator {
  SEMICOLON(';'),
  TAB('\t'),
  PIPE('|'),
  COMMA(','),
  SPACE(' ');

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern LOOSE_COMMA = Pattern.compile(",(?!\\d)|(?<![\\d-]),");
  private static final Pattern SPACED_VALUES = Pattern.compile("[\\d.] ++[-+.\\d]");

  private final char mark;

  Separator(char mark) {
    this.mark = mark;
  }

  /**
   * The separator of lines of numbers. A semicolon or a tab leaves the comma free to be a decimal
   * mark.
   */
  static Separator of(List<Line> lines) {
    List<String> bare =
        lines.stream().map(line -> QUOTED.matcher(line.text()).replaceAll("0").strip()).toList();
    if (SEMICOLON.occursIn(bare)) {
      return SEMICOLON;
    }
    if (TAB.occursIn(bare)
        && bare.stream()
            .noneMatch(
                text -> LOOSE_COMMA.matcher(text).find() || SPACED_VALUES.matcher(text).find())) {
      return TAB;
    }
    return PIPE.occursIn(bare) ? PIPE : COMMA.occursIn(bare) ? COMMA : SPACE;
  }

  private boolean occursIn(List<String> texts) {
    return texts.stream().anyMatch(text -> text.indexOf(mark) >= 0);
  }

  long countIn(Line line) {
    return line.text().chars().filter(c -> c == mark).count();
  }

  /** The cells of a line, unquoted, and without the empty ones at its end. */
  List<String> cells(Line line) {
    List<String> cells = new ArrayList<>();
    String text = line.text();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : mark;
      quoted = i < text.length() && quoted != (c == '"');
      if (!quoted && (c == mark || (this == SPACE && c == '\t'))) {
        String cell = text.substring(start, i).strip();
        if (this != SPACE || !cell.isEmpty()) {
          cells.add(unquote(cell));
        }
        start = i + 1;
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static String unquote(String cell) {
    boolean quoted =
        cell.length() > 1
            && (cell.charAt(0) == '"' || cell.charAt(0) == '\'')
            && cell.endsWith(cell.substring(0, 1));
    return quoted ? cell.substring(1, cell.length() - 1).strip() : cell;
  }
}
