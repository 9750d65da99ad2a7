package org.lyapunov4j.internal.formats.script;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Listing;
import org.lyapunov4j.internal.formats.text.Line;
import org.lyapunov4j.internal.formats.text.TableFormat;

/** MATLAB scripts, and a matrix in brackets on its own. */
public final class ScriptFormat {
  /** What starts a comment in MATLAB and in Octave. */
  public static final String COMMENT = "%";

  static final String NAME = "[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+){0,8}+";

  private static final Pattern OPENING =
      Pattern.compile(
          "(?:^\\s*+|(?:^|[;,])\\s*+"
              + NAME
              + "\\s*+=\\s*+)\\[\\s*+(?:$|[-+.\\d\\[\\]]|(?i:nan|inf))");
  private static final Pattern SCALAR = Pattern.compile("\\s*+" + NAME + "\\s*+=\\s*+[-+.\\d].*");
  private static final Pattern FORMULA =
      Pattern.compile(
          "^\\s*+(?:" + NAME + "(?:\\([^()=]*+\\)\\s*+=.*;|\\s*+=[^\\[(;]*+[\\[(;])|d?ss\\()");

  private ScriptFormat() {}

  /** A table may have a title such as {@code n = 3} or {@code y = force (N)}. */
  public static boolean recognizes(List<Line> lines) {
    List<Line> content = Line.withoutComments(lines);
    if (content.stream()
        .anyMatch(line -> line.text().indexOf('[') >= 0 && OPENING.matcher(line.text()).find())) {
      return true;
    }
    if (content.stream().anyMatch(line -> SCALAR.matcher(line.text()).matches())
        && content.stream().allMatch(ScriptFormat::startsWithWord)) {
      return true;
    }
    long formulas = content.stream().filter(line -> FORMULA.matcher(line.text()).find()).count();
    if (formulas == 0) {
      return false;
    }
    Line last = content.get(content.size() - 1);
    return (formulas > 1 || !TableFormat.isNamedRow(last) || FORMULA.matcher(last.text()).find())
        && Splitter.split(lines).statements().stream()
            .map(Statement::first)
            .allMatch(line -> startsWithWord(line) || line.text().stripLeading().startsWith("["));
  }

  private static boolean startsWithWord(Line line) {
    return Character.isLetter(line.text().strip().charAt(0));
  }

  /** Only outside a MATLAB file can nested lists be those of Python. */
  public static Listing list(List<Line> lines, boolean isMatlabFile) throws FormatException {
    return new ScriptReader(
            isMatlabFile ? BracketFormat.Dialect.MATLAB : BracketFormat.Dialect.NAMED)
        .read(Splitter.split(lines));
  }

  /** An assignment for each matrix. */
  public static void write(Writer out, Map<String, Entries> matrices) throws IOException {
    for (Map.Entry<String, Entries> entry : matrices.entrySet()) {
      out.write(entry.getKey() + " = [\n");
      TableFormat.writeRows(out, " ", entry.getValue());
      out.write("];\n");
    }
  }
}
