package org.lyapunov4j.internal.formats.text;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Reading;

/** A row of numbers per line, as programs and spreadsheets save it. */
public final class TableFormat {
  private static final Pattern ANY_SEPARATOR = Pattern.compile("[\\s,;|\"']+");

  private static final Pattern NUMBER_LIKE = Table.NUMBER_LIKE;
  private static final Pattern QUOTED_WORDS = Pattern.compile("\"\\p{L}[^\"]*+\"");
  private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern FINAL_SEMICOLON = Pattern.compile(";\\s*$");

  private TableFormat() {}

  /**
   * The rows of a table, with the cells that they were made of and how many of those lead a row.
   */
  record Parsed(Rows rows, Table table, int margin) {}

  /** Reads the lines that are left of a file without its comments. */
  public static Entries read(List<Line> content, Reading reading) throws FormatException {
    return parse(content, reading).rows().toEntries();
  }

  static Parsed parse(List<Line> content, Reading reading) throws FormatException {
    List<Line> lines =
        content.stream().filter(line -> !ANY_SEPARATOR.matcher(line.text()).matches()).toList();
    int first = 0;
    while (first < lines.size() && isHeading(lines.get(first))) {
      first++;
    }
    int firstNamed = lines.size();
    while (firstNamed > 0 && isNamedRow(lines.get(firstNamed - 1))) {
      firstNamed--;
    }
    // Only titles and a header may stand above rows with names. One such line alone is a title.
    boolean named =
        firstNamed < lines.size()
            && firstNamed <= first + 1
            && lines.size() > 1
            && (firstNamed <= first || lines.size() - firstNamed > 1);
    first = named ? Math.min(first, firstNamed) : first;
    if (first == lines.size()) {
      throw new FormatException("there is no row of numbers in the file");
    }
    List<Line> rowsOfCells = withoutRowEnds(lines.subList(first, lines.size()));
    Table found = Table.of(lines.subList(0, first), rowsOfCells, named, reading);
    List<Line> data = found.lines();
    List<List<String>> table = found.cells();
    Separator separator = found.separator();
    if (named && !isNamedRow(data.get(0))) {
      throw lines.get(firstNamed).fault("this row has a name, but the one before it has none");
    }
    int margin = table.stream().mapToInt(TableFormat::emptyCellsAtStart).min().orElse(0);
    for (Line heading : found.titles()) {
      checkHeading(heading, separator, margin, table.get(0).size());
    }
    if (found.header() != null) {
      checkLastColumn(found.header(), data.get(0), separator);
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
    return new Parsed(rows, found, margin);
  }

  /** Words only, or a title that starts with a word and has no more numbers than words. */
  private static boolean isHeading(Line line) {
    List<String> words = words(line);
    long numbers = words.stream().filter(NUMBER_LIKE.asMatchPredicate()).count();
    return numbers == 0
        || (2 * numbers <= words.size() && !NUMBER_LIKE.matcher(words.get(0)).matches());
  }

  /** A word, and then nothing but numbers. */
  public static boolean isNamedRow(Line line) {
    List<String> words = words(line);
    return words.size() > 1
        && !NUMBER_LIKE.matcher(words.get(0)).matches()
        && words.stream().skip(1).allMatch(NUMBER_LIKE.asMatchPredicate());
  }

  private static List<String> words(Line line) {
    String text =
        QUOTED_WORDS
            .matcher(line.text())
            .replaceAll(
                match ->
                    NUMBER_LIKE.matcher(match.group().replace("\"", "")).matches()
                        ? "NaN"
                        : "word");
    return ANY_SEPARATOR.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
  }

  private static void checkHeading(Line heading, Separator separator, int margin, int width)
      throws FormatException {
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
      throws FormatException {
    int named = separator.cells(header).size();
    int filled = separator.cells(row).size();
    if (separator != Separator.SPACE && named > filled && named <= separator.countIn(row) + 1) {
      throw row.fault(
          "cell " + (filled + 1) + " is empty, though it has a header. Write 0 for a zero");
    }
  }

  /** Drops the semicolons of MATLAB rows that were copied without their brackets. */
  private static List<Line> withoutRowEnds(List<Line> data) throws FormatException {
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
      throws FormatException {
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

  /** An empty matrix is written as a pair of brackets. */
  public static void write(Writer out, String separator, Entries entries) throws IOException {
    Matrix matrix = entries.real();
    if (matrix.rows() == 0 || matrix.columns() == 0) {
      out.write("[]\n");
    }
    writeRows(out, separator, entries);
  }

  /** An empty matrix has no lines. */
  public static void writeRows(Writer out, String separator, Entries entries) throws IOException {
    Matrix matrix = entries.real();
    for (int i = 0; i < matrix.rows() && matrix.columns() > 0; i++) {
      out.write(row(entries, i, separator) + "\n");
    }
  }

  /** One row at full precision. */
  public static String row(Entries entries, int i, String separator) {
    StringBuilder row = new StringBuilder();
    for (int j = 0; j < entries.real().columns(); j++) {
      row.append(j == 0 ? "" : separator).append(entries.text(i, j));
    }
    return row.toString();
  }
}
