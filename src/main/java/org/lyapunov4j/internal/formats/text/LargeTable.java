package org.lyapunov4j.internal.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Reading;

/**
 * Reads a table line by line, so that its text is never held. {@link TableFormat} finds the layout
 * from the first lines. A later line that could have led it to another layout, or to a refusal,
 * ends the attempt, and the caller then gives it the whole text.
 */
public final class LargeTable {
  private static final int HEAD_LINES = 32;
  private static final int HEAD_CHARACTERS = 1 << 15;
  private static final int LEAST_ROWS_OF_HEAD = 4;

  /** Marks of a block comment, or of a format that keeps its header in comments. */
  private static final Pattern TELLING_COMMENT =
      Pattern.compile("(?i)[{}]|name:|type:|MatrixMarket");

  private final Rows rows;
  private final Separator separator;
  private final int margin;
  private final int width;
  private final boolean decimalCommas;

  /** A narrow table that starts with 0 or 1 may have a header, unless whole numbers follow. */
  private final boolean restsOnDecimals;

  private final String firstCellOfHead;
  private final boolean quotedFirst;

  /** What comes next in a first column that counts the rows, or -1 if it does not. */
  private long count;

  private LargeTable(TableFormat.Parsed head, Line firstLine) {
    Table table = head.table();
    List<String> numbers =
        table.cells().stream().flatMap(row -> row.stream().skip(head.margin())).toList();
    List<String> firstColumn =
        table.lines().stream().map(line -> table.separator().cells(line).get(0)).toList();
    Line lastLine = table.lines().get(firstColumn.size() - 1);
    this.rows = head.rows();
    this.separator = table.separator();
    this.margin = head.margin();
    this.width = table.cells().get(0).size();
    this.decimalCommas = numbers.stream().anyMatch(cell -> cell.indexOf(',') >= 0);
    this.restsOnDecimals = width - margin <= 2 && firstLine.text().matches("(.*[^\\w.])?[01]\\W*");
    this.firstCellOfHead = firstColumn.get(firstColumn.size() - 1);
    this.quotedFirst = lastLine.text().stripLeading().startsWith("\"");
    this.count =
        Table.counts(firstColumn, 0) || Table.counts(firstColumn, 1)
            ? Long.parseLong(firstCellOfHead) + 1
            : -1;
  }

  /**
   * Null if the file is no table, or not a uniform one.
   *
   * @param isTable tells that from the text of the first lines
   */
  public static @Nullable Entries read(InputStream in, Predicate<String> isTable, Reading reading)
      throws IOException {
    // Each byte becomes one character, and so the head can be decoded as a whole file would be.
    BufferedReader lines = new BufferedReader(new InputStreamReader(in, ISO_8859_1));
    String head = readHead(lines, isTable);
    if (head == null) {
      return null;
    }
    List<String> warnings = new ArrayList<>();
    try {
      List<Line> content = Line.withoutComments(Line.split(head));
      TableFormat.Parsed parsed = TableFormat.parse(content, reading.warningTo(warnings::add));
      if (parsed.table().lines().size() < LEAST_ROWS_OF_HEAD) {
        return null;
      }
      LargeTable table = new LargeTable(parsed, content.get(0));
      for (String text = lines.readLine(); text != null; text = lines.readLine()) {
        if (!table.add(new Line(0, text))) {
          return null;
        }
      }
      warnings.forEach(reading.warnings());
      return table.rows.toEntries();
    } catch (FormatException notUniform) {
      return null;
    }
  }

  private static @Nullable String readHead(BufferedReader lines, Predicate<String> isTable)
      throws IOException {
    // A binary file may have no line end at all, so its start is judged first.
    char[] start = new char[HEAD_CHARACTERS];
    lines.mark(start.length);
    int length = Math.max(0, lines.read(start));
    lines.reset();
    if (!isTable.test(new String(start, 0, length))) {
      return null;
    }
    StringBuilder head = new StringBuilder();
    for (int count = 0; count < HEAD_LINES || head.length() < HEAD_CHARACTERS; count++) {
      String text = lines.readLine();
      if (text == null) {
        return null;
      }
      head.append(text).append('\n');
    }
    String text = Text.decode(head.toString().getBytes(ISO_8859_1));
    return isTable.test(text) && text.indexOf('{') < 0 ? text : null;
  }

  /** False if the line is unlike those of the head. */
  private boolean add(Line whole) throws FormatException {
    Line line = whole.withoutComment();
    if (TELLING_COMMENT.matcher(whole.text().substring(line.text().length())).find()) {
      return false;
    }
    if (line.text().isBlank()) {
      return true;
    }
    List<String> cells = separator.cells(line);
    if (cells.size() != width
        || Separator.of(List.of(line)) != separator
        || !startsAlike(line, cells)) {
      return false;
    }
    double[] row = new double[width - margin];
    for (int j = 0; j < row.length; j++) {
      String cell = cells.get(margin + j);
      if (cell.indexOf(decimalCommas ? '.' : ',') >= 0
          || (restsOnDecimals && Table.WHOLE.matcher(cell).matches())) {
        return false;
      }
      row[j] = line.value(cell.replace(',', '.'));
    }
    rows.add(row);
    return true;
  }

  private boolean startsAlike(Line line, List<String> cells) {
    String first = cells.get(0);
    if ((count >= 0 && !first.equals(Long.toString(count++)))
        || line.text().stripLeading().startsWith("\"") != quotedFirst) {
      return false;
    }
    return margin == 0
        || (cells.subList(1, margin).stream().allMatch(String::isEmpty)
            && kindOfLabel(first).equals(kindOfLabel(firstCellOfHead)));
  }

  /** Labels that differ in their numbers alone are taken off alike. */
  private static String kindOfLabel(String label) {
    return label.replaceAll("\\d+", "0");
  }
}
