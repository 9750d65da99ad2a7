package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.text.Line;

/**
 * One word or sign of a statement.
 *
 * @param line its number in the file
 * @param afterSpace whether a space comes before it, which in brackets can part two entries
 */
record Token(Kind kind, String text, int line, boolean afterSpace) {
  /** A name may be that of a field, such as {@code sys.A}. */
  enum Kind {
    NAME,
    NUMBER,
    STRING,
    SIGN
  }

  /** The sign for a line's end that is not continued. */
  static final String LINE_END = "\n";

  // The point of 1./x belongs to the operator. Letters that follow a number make it a faulty one.
  private static final Pattern NEXT =
      Pattern.compile(
          "([A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+){0,8}+)"
              + "|((?:\\d++(?:\\.(?![*/\\\\^']))?\\d*+|\\.\\d++)(?:[eEdD][-+]?\\d++)?\\w*+)"
              + "|[=~!<>]=|\\.?[-+*/\\\\^|&]=|\\+\\+|--|\\.[*/\\\\^']|.",
          Pattern.DOTALL);

  static List<Token> split(Statement statement) {
    List<Token> tokens = new ArrayList<>();
    for (Statement.Piece piece : statement.pieces()) {
      String text = piece.line().text();
      int line = piece.line().number();
      Matcher next = NEXT.matcher(text);
      for (int at = 0; at < text.length(); ) {
        if (Character.isWhitespace(text.charAt(at))) {
          at++;
          continue;
        }
        boolean afterSpace = at == 0 || Character.isWhitespace(text.charAt(at - 1));
        Integer endOfString = piece.strings().get(at);
        Kind kind = Kind.STRING;
        if (endOfString == null && next.region(at, text.length()).lookingAt()) {
          kind = next.start(1) >= 0 ? Kind.NAME : next.start(2) >= 0 ? Kind.NUMBER : Kind.SIGN;
        }
        int end = endOfString == null ? next.end() : endOfString;
        tokens.add(new Token(kind, text.substring(at, end), line, afterSpace));
        at = end;
      }
      if (!piece.continued()) {
        tokens.add(new Token(Kind.SIGN, LINE_END, line, true));
      }
    }
    while (!tokens.isEmpty() && tokens.get(tokens.size() - 1).is(LINE_END)) {
      tokens.remove(tokens.size() - 1);
    }
    return tokens;
  }

  boolean is(String sign) {
    return kind == Kind.SIGN && text.equals(sign);
  }

  boolean isName() {
    return kind == Kind.NAME;
  }

  /** 1 for a bracket of any kind that opens, -1 for one that closes, and 0 otherwise. */
  int nesting() {
    if (kind != Kind.SIGN || text.length() > 1) {
      return 0;
    }
    return "([{".contains(text) ? 1 : ")]}".contains(text) ? -1 : 0;
  }

  /** With or without an operator, as in {@code +=}. */
  boolean assigns() {
    return kind == Kind.SIGN && text.endsWith("=") && !text.matches("[=~!<>]=");
  }

  FormatException fault(String cause) {
    return new Line(line, text).fault(cause);
  }
}
