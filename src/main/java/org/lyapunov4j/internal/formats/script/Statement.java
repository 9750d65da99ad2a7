package org.lyapunov4j.internal.formats.script;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lyapunov4j.internal.formats.text.Line;

/** One statement of a script, as its pieces of lines, without comments. */
record Statement(List<Piece> pieces) {
  /**
   * What one line has of a statement.
   *
   * @param continued whether the line ended in three points, which are left out
   * @param strings where each string ends, by where it starts
   */
  record Piece(Line line, boolean continued, Map<Integer, Integer> strings) {}

  Line first() {
    return pieces.get(0).line();
  }

  /** On one line. */
  String text() {
    return pieces.stream()
        .map(piece -> piece.line().text().strip())
        .collect(Collectors.joining(" "))
        .strip();
  }
}
