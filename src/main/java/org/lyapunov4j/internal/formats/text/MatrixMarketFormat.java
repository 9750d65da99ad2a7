package org.lyapunov4j.internal.formats.text;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.Entries;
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
  private record Parts(
      Line header, Variable.Claim claim, List<String> kind, int mirror, List<Line> entries) {
    Variable.Decoder open() throws FormatException {
      return kind.contains("complex")
          ? Entries.of(
              open(part(0), mirror), open(part(1), kind.contains("hermitian") ? -1 : mirror))
          : open(entries, mirror);
    }

    private Variable.Decoder open(List<Line> lines, int sign) throws FormatException {
      int rows = (int) claim.shape().rows();
      int columns = (int) claim.shape().columns();
      if (!claim.isSparse()) {
        return () -> readArray(header, lines, rows, columns, sign, mirror >= 0);
      }
      Coordinates.requireCount(header, header.count(header.words().get(2)), lines.size());
      return Coordinates.read(lines, rows, columns, sign);
    }

    /** The lines of a complex file with only their real parts, or only their imaginary ones. */
    private List<Line> part(int which) throws FormatException {
      int indices = claim.isSparse() ? 2 : 0;
      List<Line> lines = new ArrayList<>();
      for (Line line : entries) {
        List<String> words = line.words();
        if (words.size() != indices + 2) {
          throw line.fault(
              "a complex entry has "
                  + (indices + 2)
                  + " fields, but there are "
                  + words.size()
                  + " here");
        }
        lines.add(
            new Line(
                line.number(),
                String.join(" ", words.subList(0, indices)) + " " + words.get(indices + which)));
      }
      return lines;
    }
  }

  private static Parts parse(List<Line> lines) throws FormatException {
    Line banner = lines.stream().filter(MatrixMarketFormat::isBanner).findFirst().orElseThrow();
    List<String> kind =
        new Line(0, banner.text().toLowerCase(Locale.ROOT).replace('%', ' ')).words();
    if (!String.join(" ", kind)
        .matches(
            "matrixmarket matrix (array|coordinate) (real|double|integer|complex)"
                + " (general|symmetric|skew-symmetric|hermitian)")) {
      throw banner.fault(
          "only a matrix of real, integer or complex values, general, symmetric, skew-symmetric or"
              + " Hermitian, can be read");
    }
    boolean sparse = kind.contains("coordinate");
    int mirror = kind.contains("general") ? 0 : kind.contains("skew-symmetric") ? -1 : 1;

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
    return new Parts(header, claim, kind, mirror, content.subList(1, content.size()));
  }

  private static Matrix readArray(
      Line header, List<Line> entries, int rows, int columns, int mirror, boolean hasDiagonal)
      throws FormatException {
    List<Double> numbers = new ArrayList<>();
    for (Line line : entries) {
      for (String word : line.words()) {
        numbers.add(line.value(word));
      }
    }
    Coordinates.requireCount(
        header,
        mirror == 0 ? (long) rows * columns : (long) rows * (rows + (hasDiagonal ? 1 : -1)) / 2,
        numbers.size());
    double[] values = new double[rows * columns];
    int next = 0;
    for (int j = 0; j < columns; j++) {
      for (int i = mirror == 0 ? 0 : hasDiagonal ? j : j + 1; i < rows; i++) {
        values[i + j * rows] = numbers.get(next++);
        if (mirror != 0 && i != j) {
          values[j + i * rows] = mirror * values[i + j * rows];
        }
      }
    }
    return Matrices.adopt(rows, columns, values);
  }

  /** As a general array. */
  public static void write(Writer out, Entries entries) throws IOException {
    Matrix real = entries.real();
    Matrix imaginary = entries.imaginary();
    out.write(
        "%%MatrixMarket matrix array " + (imaginary == null ? "real" : "complex") + " general\n");
    out.write(real.rows() + " " + real.columns() + "\n");
    for (int j = 0; j < real.columns(); j++) {
      for (int i = 0; i < real.rows(); i++) {
        out.write(real.get(i, j) + (imaginary == null ? "" : " " + imaginary.get(i, j)) + "\n");
      }
    }
  }
}
