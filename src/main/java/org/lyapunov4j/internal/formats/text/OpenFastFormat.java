package org.lyapunov4j.internal.formats.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Variable;

/** The linearizations that OpenFAST writes. Each matrix follows a line such as {@code A: 4 x 4}. */
public final class OpenFastFormat {
  private static final Pattern HEADING =
      Pattern.compile("\\s*+(\\w++):\\s*+(\\d++)\\s*+x\\s*+(\\d++)\\s*+");

  private OpenFastFormat() {}

  /** By its title, or that of its matrices. */
  public static boolean recognizes(List<Line> lines) {
    return lines.stream()
        .map(line -> line.text().stripLeading())
        .anyMatch(
            text ->
                text.startsWith("Linearized model: Predictions")
                    || text.startsWith("Linearized state matrices:"));
  }

  /** Its matrices, of which A may be the only one. */
  public static List<Variable> list(List<Line> all) throws FormatException {
    List<Line> lines = Line.withoutComments(all);
    List<Variable> variables = new ArrayList<>();
    for (int k = 0; k < lines.size(); k++) {
      Line line = lines.get(k);
      Matcher heading = HEADING.matcher(line.text());
      if (heading.matches()) {
        long rows = line.count(heading.group(2));
        long columns = line.count(heading.group(3));
        List<Line> rest = lines.subList(k + 1, lines.size());
        variables.add(
            Variable.stored(
                heading.group(1),
                () -> Variable.Claim.of(rows, columns),
                () -> read(line, rows, columns, rest)));
      }
    }
    if (variables.isEmpty()) {
      throw new FormatException(
          "the file is truncated: it ends before the matrices of its linearization");
    }
    return variables;
  }

  private static Entries read(Line heading, long rows, long columns, List<Line> rest)
      throws FormatException {
    Rows found = new Rows();
    for (Line line : rest.stream().takeWhile(each -> !each.text().contains(":")).toList()) {
      found.add(line, line.words());
    }
    Entries entries = found.toEntries();
    Shape shape = Shape.of(entries.real());
    if (!shape.fits(rows, columns) && rows * columns + shape.entries() > 0) {
      throw heading.fault(
          "this promises a "
              + new Shape(rows, columns)
              + " matrix, but a "
              + shape
              + " one follows");
    }
    return shape.entries() > 0 ? entries : Entries.of(Matrix.zeros((int) rows, (int) columns));
  }
}
