package org.lyapunov4j.cli.examples;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.internal.files.Text;

/**
 * A SLICOT data file: a heading, and then Fortran's list-directed input. Fortran skips the rest of
 * a line after each READ. That is done here only for words, so that line breaks are free and no
 * number is ever dropped.
 */
public final class ListDirectedInput {
  private static final Pattern TOKEN = Pattern.compile("[,;/]|[^\\s,;/]++");
  private static final Pattern REPEAT = Pattern.compile("0*([1-9]\\d{0,8})\\*(.*)");
  private static final Pattern HEADING =
      Pattern.compile(
          "(?i)^.*?\\bDATA\\b(?=[\\s,]+\\d+[\\s,]+(\\d+[\\s,]+)?['\"]?[a-z]['\"]?[\\s,])");
  private static final Pattern FIRST_VALUES =
      Pattern.compile("(?i)\\s*\\d+[\\s,]+(\\d+[\\s,]+)?['\"]?[a-z]['\"]?[\\s,].*");

  private final String file;
  private final List<Item> items = new ArrayList<>();
  private int next;
  private int repeatsUsed;

  /** An empty text is Fortran's null value. */
  private record Item(int line, int repeats, String text) {}

  public ListDirectedInput(String file, byte[] bytes) {
    this.file = file;
    List<String> lines = Text.decode(bytes).lines().toList();
    boolean headingSeen = false;
    boolean afterValue = true;
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).replaceFirst("[!#].*", "");
      if (!headingSeen && !line.isBlank()) {
        headingSeen = true;
        Matcher heading = HEADING.matcher(line);
        // A heading may run on into the data, or be missing. After a blank first line, numbers are
        // data too.
        boolean isData =
            FIRST_VALUES.matcher(line).matches()
                || (number > 1 && Character.isDigit(line.strip().charAt(0)));
        line = heading.find() ? line.substring(heading.end()) : isData ? line : "";
      }
      for (Matcher token = TOKEN.matcher(line); token.find(); ) {
        boolean isSeparator = token.group().equals(",") || token.group().equals(";");
        Matcher repeat = REPEAT.matcher(token.group());
        if (!isSeparator || !afterValue) {
          items.add(
              repeat.matches()
                  ? new Item(number, Integer.parseInt(repeat.group(1)), repeat.group(2))
                  : new Item(number, 1, isSeparator ? "" : token.group()));
        }
        afterValue = !isSeparator;
      }
    }
  }

  int size(String name) throws IOException {
    Item item = take(name);
    if (!item.text().matches("\\+?\\d{1,9}")
        || Integer.parseInt(item.text()) > Lyapunov.MAX_ORDER) {
      throw fault(
          item,
          name
              + " must be a whole number from 0 to "
              + Lyapunov.MAX_ORDER
              + ", not "
              + Text.quoted(item.text()));
    }
    return Integer.parseInt(item.text());
  }

  /**
   * As in SLICOT, only the first letter counts. The letters and their meanings are in one order.
   */
  <T> T flag(String name, String letters, List<T> meanings) throws IOException {
    Item item = take(name);
    String word = item.text().replaceAll("['\"]", "").toUpperCase(Locale.ROOT);
    if (word.isEmpty() || letters.indexOf(word.charAt(0)) < 0) {
      throw fault(
          item,
          name + " must be one of the letters " + letters + ", not " + Text.quoted(item.text()));
    }
    return meanings.get(letters.indexOf(word.charAt(0)));
  }

  /** Reads a matrix by rows, and returns it by columns. */
  double[] matrix(String name, int rows, int columns) throws IOException {
    skipRemark();
    long available = items.stream().skip(next).mapToLong(Item::repeats).sum() - repeatsUsed;
    if ((long) rows * columns > available) {
      throw new IOException(
          file
              + ": the file ends inside "
              + name
              + ", which needs "
              + (long) rows * columns
              + " numbers but has "
              + available
              + ".");
    }
    double[] values = new double[rows * columns];
    for (int k = 0; k < values.length; k++) {
      Item item = take(name);
      values[k / columns + k % columns * rows] =
          Text.number(item.text())
              .orElseThrow(
                  () ->
                      fault(
                          item,
                          item.text().isEmpty() || item.text().equals("/")
                              ? "an entry of " + name + " is left undefined"
                              : Text.quoted(item.text()) + " in " + name + " is not a number"));
    }
    return values;
  }

  /** Whether numbers are left. */
  boolean hasMore() {
    skipRemark();
    while (next < items.size() && !isNumber(items.get(next))) {
      next++;
    }
    return next < items.size();
  }

  /** Numbers that are left over mean that the sizes or flags do not describe the data. */
  void finish() throws IOException {
    if (hasMore()) {
      throw fault(items.get(next), "there are more numbers than the sizes and flags call for");
    }
  }

  private void skipRemark() {
    if (next > 0 && next < items.size() && repeatsUsed == 0 && !isNumber(items.get(next))) {
      int line = items.get(next - 1).line();
      boolean isRemark = items.get(next).text().matches("[\\p{L}/(].*");
      List<Item> rest = items.stream().skip(next).takeWhile(item -> item.line() == line).toList();
      if (isRemark || rest.stream().allMatch(item -> item.text().isEmpty())) {
        next += rest.size();
      }
    }
  }

  private static boolean isNumber(Item item) {
    return Text.number(item.text()).isPresent();
  }

  private Item take(String name) throws IOException {
    if (next == items.size()) {
      throw new IOException(file + ": the file ends before " + name + ".");
    }
    Item item = items.get(next);
    if (++repeatsUsed == item.repeats()) {
      next++;
      repeatsUsed = 0;
    }
    return item;
  }

  private IOException fault(Item item, String cause) {
    return new IOException(file + ": line " + item.line() + ": " + cause + ".");
  }
}
