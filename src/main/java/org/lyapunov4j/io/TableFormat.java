package org.lyapunov4j.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;

/** A row of numbers per line, as programs and spreadsheets save it. */
final class TableFormat {
  private static final Pattern ANY_SEPARATOR = Pattern.compile("[\\s,;|\"']+");

  /** A number, a damaged one, or a mark for a missing one. */
  private static final Pattern NUMBER_LIKE =
      Pattern.compile("(?i)[^\\p{L}\\d]*+\\d.*|[-+]?(nan|inf|infinity)|n/?a|null|none|#.*");

  private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern FINAL_SEMICOLON = Pattern.compile(";\\s*$");

  private TableFormat() {}

  static Matrix read(List<Line> content) throws MatrixFileException {
    List<Line> lines =
        content.stream().filter(line -> !ANY_SEPARATOR.matcher(line.text()).matches()).toList();
    int first = 0;
    while (first < lines.size() && isHeading(lines.get(first))) {
      first++;
    }
    if (first == lines.size()) {
      throw new MatrixFileException("there is no row of numbers in the file");
    }
    List<Line> data = withoutRowEnds(lines.subList(first, lines.size()));
    Separator separator = Separator.of(data);
    List<List<String>> table = data.stream().map(separator::cells).toList();
    int margin = table.stream().mapToInt(TableFormat::emptyCellsAtStart).min().orElse(0);
    for (Line heading : lines.subList(0, first)) {
      checkHeading(heading, separator, margin, table.get(0).size());
    }
    if (first > 0) {
      checkLastColumn(lines.get(first - 1), lines.get(first), separator);
    }
    checkCommas(data, table, separator);

    Rows rows = new Rows();
    for (int i = 0; i < data.size(); i++) {
      List<String> cells = table.get(i).subList(margin, table.get(i).size());
      if (cells.contains("")) {
        throw data.get(i)
            .fault("cell " + (margin + cells.indexOf("") + 1) + " is empty. Write 0 for a zero");
      }
      for (String cell : cells) {
        if (cell.indexOf(' ') >= 0 && cell.chars().noneMatch(Character::isLetter)) {
          throw data.get(i)
              .fault(
                  "the separators are mixed in "
                      + Text.quoted(cell)
                      + ". Use one kind, or MATLAB's [1 2; 3 4]");
        }
      }
      rows.add(data.get(i), cells.stream().map(cell -> cell.replace(',', '.')).toList());
    }
    return rows.toMatrix();
  }

  /** Words only, or a title that starts with a word and has no more numbers than words. */
  private static boolean isHeading(Line line) {
    List<String> words =
        ANY_SEPARATOR.splitAsStream(line.text()).filter(word -> !word.isEmpty()).toList();
    long numbers = words.stream().filter(NUMBER_LIKE.asMatchPredicate()).count();
    return numbers == 0
        || (2 * numbers <= words.size() && !NUMBER_LIKE.matcher(words.get(0)).matches());
  }

  private static void checkHeading(Line heading, Separator separator, int margin, int width)
      throws MatrixFileException {
    List<String> cells = separator.cells(heading);
    if (cells.size() != width) {
      return;
    }
    if (cells.stream().anyMatch(NUMBER_LIKE.asMatchPredicate())) {
      throw heading.fault(
          "this mixes words and numbers, and is as long as a row. If it is a title, start it with"
              + " #");
    }
    if (emptyCellsAtStart(cells) > margin) {
      throw heading.fault(
          "the first column has no header, so it may be an index. Save the matrix without one");
    }
  }

  /**
   * Empty cells at the end of a row are only trailing separators if the header does not name them.
   */
  private static void checkLastColumn(Line header, Line row, Separator separator)
      throws MatrixFileException {
    int named = separator.cells(header).size();
    int filled = separator.cells(row).size();
    if (separator != Separator.SPACE && named > filled && named <= separator.countIn(row) + 1) {
      throw row.fault(
          "cell " + (filled + 1) + " is empty, though it has a header. Write 0 for a zero");
    }
  }

  /** Drops the semicolons of MATLAB rows that were copied without their brackets. */
  private static List<Line> withoutRowEnds(List<Line> data) throws MatrixFileException {
    List<Line> stripped = new ArrayList<>();
    for (Line line : data) {
      stripped.add(
          line.text().indexOf(';') < 0
              ? line
              : new Line(line.number(), FINAL_SEMICOLON.matcher(line.text()).replaceFirst("")));
    }
    boolean anyEnded = !stripped.equals(data);
    if (anyEnded
        && Separator.of(stripped) == Separator.COMMA
        && stripped.stream().allMatch(line -> line.text().strip().matches("[-+]?\\d+(,\\d+)?"))) {
      throw data.get(0)
          .fault(
              "the commas may be decimal marks or separators. Use decimal points, or drop the"
                  + " semicolons");
    }
    return stripped;
  }

  /** A comma inside a cell is a decimal mark, unless it could as well be something else. */
  private static void checkCommas(List<Line> data, List<List<String>> table, Separator separator)
      throws MatrixFileException {
    List<String> withComma =
        table.stream().flatMap(List::stream).filter(cell -> cell.indexOf(',') >= 0).toList();
    if (withComma.isEmpty()) {
      return;
    }
    String example = withComma.get(0);
    int row = 0;
    while (!table.get(row).contains(example)) {
      row++;
    }
    String cell = Text.quoted(example);
    if (table.stream().flatMap(List::stream).anyMatch(any -> any.indexOf('.') >= 0)) {
      throw data.get(row)
          .fault(
              cell
                  + " has a comma, but the file also has points. Use one decimal mark and no digit"
                  + " grouping");
    }
    if (separator != Separator.SEMICOLON
        && withComma.stream().allMatch(THOUSANDS.asMatchPredicate())) {
      throw data.get(row)
          .fault(
              "the comma in "
                  + cell
                  + " may be a decimal mark or group thousands. Use decimal points");
    }
    if (separator == Separator.SEMICOLON
        && table.size() == 1
        && withComma.size() == table.get(0).size()
        && couldBeRows(withComma)) {
      throw data.get(row)
          .fault(
              "this may be one row with decimal commas, or several rows. Use decimal points, or"
                  + " MATLAB's [1, 2; 3, 4]");
    }
  }

  private static boolean couldBeRows(List<String> cells) {
    return cells.size() > 1 && cells.stream().noneMatch(cell -> cell.matches(".*,0\\d.*"));
  }

  private static int emptyCellsAtStart(List<String> cells) {
    return (int) cells.stream().takeWhile(String::isEmpty).count();
  }

  static void write(OutputStream out, char separator, Matrix matrix) throws IOException {
    if (matrix.rows() == 0 || matrix.columns() == 0) {
      out.write("[]\n".getBytes(UTF_8));
      return;
    }
    for (int i = 0; i < matrix.rows(); i++) {
      StringBuilder row = new StringBuilder();
      for (int j = 0; j < matrix.columns(); j++) {
        row.append(matrix.get(i, j)).append(j + 1 < matrix.columns() ? separator : '\n');
      }
      out.write(row.toString().getBytes(UTF_8));
    }
  }
}
