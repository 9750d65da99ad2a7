package org.lyapunov4j.internal.formats.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;

/** A line of a text file, which knows its number for messages. */
public record Line(int number, String text) {
  private static final Pattern COUNT = Pattern.compile("\\+?\\d{1,18}");
  private static final Pattern SPACE = Pattern.compile("\\s+");
  // A spreadsheet's #N/A and a percentage are faulty cells. As comments they would hide numbers.
  private static final Pattern COMMENT =
      Pattern.compile(
          "(?:^|(?<=[\\s;\\]]))"
              + "(?:#(?!N/A|DIV/0|VALUE!|REF!|NAME\\?|NUM!|NULL!|#++[,;\\t])"
              + "|%(?!\\s*+(?:$|[,;\\t]))|//|!)"
              + "|^\\s*+\"?(?:%|# )");

  /** Numbered from 1. */
  public static List<Line> split(String text) {
    List<Line> lines = new ArrayList<>();
    text.lines().forEachOrdered(line -> lines.add(new Line(lines.size() + 1, line)));
    return lines;
  }

  /** The lines that are left once comments and blank lines are gone. */
  public static List<Line> withoutComments(List<Line> lines) {
    return withoutBlockComments(lines).stream()
        .map(Line::withoutComment)
        .filter(line -> !line.text.isBlank())
        .toList();
  }

  /** MATLAB's and Octave's marks stand alone on their lines, and may be nested. */
  public static List<Line> withoutBlockComments(List<Line> lines) {
    List<Line> live = new ArrayList<>();
    int depth = 0;
    for (Line line : lines) {
      String mark = line.text.strip();
      if (mark.equals("%{") || mark.equals("#{")) {
        depth++;
      } else if (depth == 0) {
        live.add(line);
      } else if (mark.equals("%}") || mark.equals("#}")) {
        depth--;
      }
    }
    return live;
  }

  /** Whether a comment starts just there. */
  public boolean hasCommentAt(int position) {
    return COMMENT
        .matcher(text)
        .useTransparentBounds(true)
        .useAnchoringBounds(false)
        .region(position, text.length())
        .lookingAt();
  }

  Line withoutComment() {
    if (text.chars().noneMatch(c -> c == '#' || c == '%' || c == '/' || c == '!')) {
      return this;
    }
    Matcher comment = COMMENT.matcher(text);
    return comment.find() ? new Line(number, text.substring(0, comment.start())) : this;
  }

  /** What stands between the spaces. */
  public List<String> words() {
    return text.isBlank() ? List.of() : List.of(SPACE.split(text.strip(), -1));
  }

  /** Refuses a token that is no real number. */
  public double value(String token) throws FormatException {
    return Text.number(token)
        .orElseThrow(() -> fault(Text.quoted(token) + " is not a number in the range of doubles"));
  }

  double[] values(List<String> tokens) throws FormatException {
    double[] values = new double[tokens.size()];
    for (int j = 0; j < values.length; j++) {
      values[j] = value(tokens.get(j));
    }
    return values;
  }

  long count(String token) throws FormatException {
    if (!COUNT.matcher(token).matches()) {
      throw fault(Text.quoted(token) + " is not a valid size or index");
    }
    return Long.parseLong(token);
  }

  /** A refusal that names this line. */
  public FormatException fault(String cause) {
    return new FormatException("line " + number + ": " + cause);
  }
}
