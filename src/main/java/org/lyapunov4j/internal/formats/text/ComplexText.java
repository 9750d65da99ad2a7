package org.lyapunov4j.internal.formats.text;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;

/** Complex numbers such as {@code 1+2i}, {@code -2j} and NumPy's {@code (1+2j)}. */
public final class ComplexText {
  private static final String SIZE = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?+";

  /** NumPy's savetxt has written a negative imaginary part as {@code +-2j}. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "(\\()?(?:([-+]?"
              + SIZE
              + ") *+(?=[-+]))?(?:\\+(?=-))?([-+]?) *+("
              + SIZE
              + ")[ij](\\))?");

  /** NumPy's print pads one number so, and MATLAB reads it as two. */
  private static final Pattern SPLIT = Pattern.compile("[\\d.] ++[-+]" + SIZE + "[ij]");

  private ComplexText() {}

  /** Whether the token is one. */
  public static boolean isComplex(String token) {
    char last = token.isEmpty() ? ' ' : token.charAt(token.length() - 1);
    return (last == 'i' || last == 'j' || last == ')')
        && token.startsWith("(") == (last == ')')
        && NUMBER.matcher(token).matches();
  }

  /** The real parts of the tokens of a row, and then their imaginary parts. */
  static double[][] parts(Line line, List<String> tokens) throws FormatException {
    double[][] parts = new double[2][tokens.size()];
    for (int j = 0; j < tokens.size(); j++) {
      Matcher number = NUMBER.matcher(tokens.get(j));
      if (!isComplex(tokens.get(j)) || !number.matches()) {
        parts[0][j] = line.value(tokens.get(j));
      } else if (number.group(2) == null && SPLIT.matcher(line.text()).find()) {
        throw line.fault(
            Text.quoted(tokens.get(j))
                + " may be an entry, or the imaginary part of the one before. Write each as 1+2i,"
                + " without spaces");
      } else {
        parts[0][j] = number.group(2) == null ? 0 : line.value(number.group(2));
        parts[1][j] = line.value(number.group(3) + number.group(4));
      }
    }
    return parts;
  }
}
