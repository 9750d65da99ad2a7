package org.lyapunov4j.internal.formats.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.io.TableLayout;

/**
 * The cells of a text table, once the header and the row names of R, pandas and spreadsheets are
 * off.
 *
 * @param titles the lines above the data that are not known to be its header
 * @param header the line that may name the columns, if the data have no row names
 */
record Table(
    List<Line> titles,
    @Nullable Line header,
    List<Line> lines,
    List<List<String>> cells,
    Separator separator) {
  /** A number, a damaged one, or a mark for a missing one. */
  static final Pattern NUMBER_LIKE =
      Pattern.compile("(?i)[^\\p{L}\\d]*+\\d.*|[-+]?(nan|inf|infinity)|n/?a|null|none|#.*");

  private static final Pattern CORNER =
      Pattern.compile("(?i)index|unnamed: ?0|row|row[._ ]?names?");
  private static final Pattern R_HEADER = Pattern.compile("\\s*+(\".*\"|[VX]1\\b.*)\\s*");
  private static final Pattern QUOTED_NAME = Pattern.compile("\\s*+\"\\d++\".*[^\"\\s,;][\\s,;]*");
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("\\s*+[-+]?\\d++(,\\d++)?([eE][-+]?\\d++)?\\s*");
  static final Pattern WHOLE = Pattern.compile("[-+]?\\d++");

  /** {@code named} says that every line of the data starts with a word. */
  static Table of(List<Line> headings, List<Line> data, boolean named, Reading reading)
      throws FormatException {
    Line above = headings.isEmpty() ? null : headings.get(headings.size() - 1);
    boolean byR = above != null && R_HEADER.matcher(above.text()).matches();
    Separator separator = Separator.of(data);
    if (above != null
        && separator == Separator.COMMA
        && separator.cells(above).size() == 1
        && isOneColumn(data)) {
      if (above.text().strip().matches("\"[^\"]*\"")) {
        // R would have quoted row names too.
        separator = Separator.SEMICOLON;
      } else if (byR) {
        throw above.fault(
            "this names one column, so the commas may be decimal marks or follow row names. Use"
                + " decimal points");
      }
    }
    Table table =
        new Table(headings, above, data, data.stream().map(separator::cells).toList(), separator);
    if (table.startsWithHeader(named)) {
      return table.withoutFirstRow().withoutIndex(table.cells.get(0), named, true, reading);
    }
    if (above == null
        && !named
        && table.mayStartWithHeader()
        && settle(
            reading.header(),
            data.get(0),
            "the first row counts from 0, so it may be a header",
            TableLayout.HEADER,
            TableLayout.NO_HEADER,
            reading)) {
      return table.withoutFirstRow().withoutIndex(table.cells.get(0), false, false, reading);
    }
    return table.withoutIndex(
        above == null ? List.of() : separator.cells(above), named, byR, reading);
  }

  private static boolean isOneColumn(List<Line> data) {
    return data.stream().allMatch(line -> DECIMAL_COMMA.matcher(line.text()).matches());
  }

  /** Whether the first row is a header for certain, though it is made of numbers. */
  private boolean startsWithHeader(boolean named) {
    if (cells.size() < 2 || cells.get(0).isEmpty() || cells.get(1).isEmpty()) {
      return false;
    }
    List<String> first = cells.get(0);
    List<String> afterCorner = first.subList(1, first.size());
    boolean indexed = named || counts(withoutFirstRow().firstColumn(), 0);
    if (first.size() == cells.get(1).size() - 1) {
      return counts(first, 0) && indexed;
    }
    if (first.size() != cells.get(1).size()) {
      return false;
    }
    if (first.get(0).isEmpty()) {
      return !cells.get(1).get(0).isEmpty()
          && (counts(afterCorner, 0) || (indexed && cells.size() > 2));
    }
    boolean aloneQuoted =
        R_HEADER.matcher(lines.get(0).text()).matches()
            && lines.stream().skip(1).noneMatch(line -> line.text().contains("\""));
    return CORNER.matcher(first.get(0)).matches()
        || (named
            && counts(afterCorner, 0)
            && (afterCorner.size() > 2 || withoutFirstRow().hasOnlyDecimals(1)))
        || (aloneQuoted && first.stream().allMatch(WHOLE.asMatchPredicate()));
  }

  private boolean mayStartWithHeader() {
    return cells.size() > 1
        && counts(cells.get(0), 0)
        && (cells.get(0).size() > 2 || withoutFirstRow().hasOnlyDecimals(0));
  }

  /** {@code certain} says that {@code names} are a header, and not a title that happens to fit. */
  private Table withoutIndex(List<String> names, boolean named, boolean certain, Reading reading) {
    int width = cells.get(0).size();
    if (width < 2 || firstColumn().contains("")) {
      return this;
    }
    boolean counting = counts(firstColumn(), 0) || counts(firstColumn(), 1);
    boolean unlikeData = counting && cells.size() > 1 && (cells.size() > 2 || hasOnlyDecimals(1));
    boolean corner =
        names.size() == width && (names.get(0).isEmpty() || CORNER.matcher(names.get(0)).matches());
    boolean shorter =
        names.size() == width - 1
            && (certain || (counting && cells.size() > 1 && (width > 2 || hasOnlyDecimals(1))));
    if (named
        || corner
        || shorter
        || lines.stream().allMatch(line -> QUOTED_NAME.matcher(line.text()).matches())
        || (unlikeData
            && settle(
                reading.index(),
                lines.get(0),
                "the first column counts the rows, so it may be an index",
                TableLayout.INDEX,
                TableLayout.NO_INDEX,
                reading))) {
      List<Line> others = header == null ? titles : titles.subList(0, titles.size() - 1);
      // An empty cell takes the index's place, so that the others keep their numbers in messages.
      List<List<String>> rest =
          cells.stream()
              .map(row -> Stream.concat(Stream.of(""), row.stream().skip(1)).toList())
              .toList();
      return new Table(others, shorter ? null : header, lines, rest, separator);
    }
    return this;
  }

  /** Without a choice the numbers are data, and a warning says so. */
  private static boolean settle(
      @Nullable Boolean choice,
      Line line,
      String doubt,
      TableLayout yes,
      TableLayout no,
      Reading reading) {
    if (choice == null) {
      reading
          .warnings()
          .accept(
              "line "
                  + line.number()
                  + ": "
                  + doubt
                  + ". It was read as data. Settle that with "
                  + reading.optionName().apply(yes)
                  + " or "
                  + reading.optionName().apply(no)
                  + ".");
    }
    return choice != null && choice;
  }

  private Table withoutFirstRow() {
    return new Table(
        titles, null, lines.subList(1, lines.size()), cells.subList(1, cells.size()), separator);
  }

  private List<String> firstColumn() {
    return cells.stream().map(row -> row.isEmpty() ? "" : row.get(0)).toList();
  }

  private boolean hasOnlyDecimals(int firstColumn) {
    return cells.stream()
        .flatMap(row -> row.stream().skip(firstColumn))
        .noneMatch(WHOLE.asMatchPredicate());
  }

  static boolean counts(List<String> cells, int from) {
    return !cells.isEmpty()
        && IntStream.range(0, cells.size())
            .allMatch(k -> cells.get(k).equals(Integer.toString(from + k)));
  }
}
