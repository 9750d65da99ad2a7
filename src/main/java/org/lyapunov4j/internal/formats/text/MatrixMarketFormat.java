package org.lyapunov4j.internal.formats.text;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Matrices;
import org.lyapunov4j.internal.formats.common.Variable;

/** NIST's Matrix Market exchange format. */
public final class MatrixMarketFormat {
  private MatrixMarketFormat() {}

  /** By its banner. */
  public static boolean recognizes(List<Line> lines) {
    return lines.stream().anyMatch(MatrixMarketFormat::isBanner);
  }

  private static boolean isBanner(Line line) {
    String text = line.text().stripLeading();
    return text.startsWith("%") && text.matches("(?i)%+\\s*MatrixMarket\\s+(matrix|vector)\\b.*");
  }

  /** The only variable of the file. */
  public static Variable variable(List<Line> lines) {
    return Variable.stored("", () -> parse(lines).claim(), () -> parse(lines).open());
  }

  /** {@code mirror} is as for {@link Coordinates#read}. */
  private record Parts(Line header, Variable.Claim claim, int mirror, List<Line> entries) {
    Variable.Decoder open() throws FormatException {
      int rows = (int) claim.shape().rows();
      int columns = (int) claim.shape().columns();
      if (!claim.isSparse()) {
        return () -> readArray(header, entries, rows, columns, mirror);
      }
      Coordinates.requireCount(header, header.count(header.words().get(2)), entries.size());
      return Coordinates.read(entries, rows, columns, mirror);
    }
  }

  private static Parts parse(List<Line> lines) throws FormatException {
    Line banner = lines.stream().filter(MatrixMarketFormat::isBanner).findFirst().orElseThrow();
    List<String> kind =
        new Line(0, banner.text().toLowerCase(Locale.ROOT).replace('%', ' ')).words();
    if (kind.contains("complex") || kind.contains("hermitian")) {
      throw FormatException.complexData();
    }
    if (!String.join(" ", kind)
        .matches(
            "matrixmarket matrix (array|coordinate) (real|double|integer)"
                + " (general|symmetric|skew-symmetric)")) {
      throw banner.fault(
          "only a matrix of real or integer values, general, symmetric or skew-symmetric, can be"
              + " read");
    }
    boolean sparse = kind.contains("coordinate");
    int mirror = kind.contains("general") ? 0 : kind.contains("symmetric") ? 1 : -1;

    List<Line> content = Line.withoutComments(lines);
    if (content.isEmpty()) {
      throw banner.fault("the file is truncated: it ends before the sizes");
    }
    Line header = content.get(0);
    List<String> sizes = header.words();
    if (sizes.size() != (sparse ? 3 : 2)) {
      throw header.fault(
          "expected the numbers of rows and columns" + (sparse ? " and entries" : ""));
    }
    long rows = header.count(sizes.get(0));
    long columns = header.count(sizes.get(1));
    Variable.Claim claim =
        sparse ? Variable.Claim.ofSparse(rows, columns) : Variable.Claim.of(rows, columns);
    if (mirror != 0 && rows != columns) {
      throw header.fault("a symmetric or skew-symmetric matrix must be square");
    }
    return new Parts(header, claim, mirror, content.subList(1, content.size()));
  }

  private static Matrix readArray(
      Line header, List<Line> entries, int rows, int columns, int mirror) throws FormatException {
    List<Double> numbers = new ArrayList<>();
    for (Line line : entries) {
      for (String word : line.words()) {
        numbers.add(line.value(word));
      }
    }
    Coordinates.requireCount(
        header,
        mirror == 0 ? (long) rows * columns : (long) rows * (rows + mirror) / 2,
        numbers.size());
    double[] values = new double[rows * columns];
    int next = 0;
    for (int j = 0; j < columns; j++) {
      for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
        values[i + j * rows] = numbers.get(next++);
        if (mirror != 0) {
          values[j + i * rows] = mirror * values[i + j * rows];
        }
      }
    }
    return Matrices.adopt(rows, columns, values);
  }

  /** As a general array. */
  public static void write(Writer out, Matrix matrix) throws IOException {
    out.write("%%MatrixMarket matrix array real general\n");
    out.write(matrix.rows() + " " + matrix.columns() + "\n");
    for (double value : matrix.toColumnMajor()) {
      out.write(value + "\n");
    }
  }
}
