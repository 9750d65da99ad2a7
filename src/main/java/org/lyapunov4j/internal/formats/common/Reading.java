package org.lyapunov4j.internal.formats.common;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.io.TableLayout;

/**
 * How doubts are to be dealt with.
 *
 * @param header whether a first row of 0, 1, 2 and so on is a header, or null if nobody has said
 * @param index the same for a first column that counts the rows
 * @param optionName how the caller spells a {@link TableLayout}, for the warnings
 */
public record Reading(
    Consumer<String> warnings,
    @Nullable Boolean header,
    @Nullable Boolean index,
    Function<TableLayout, String> optionName) {
  /** Refuses choices that contradict each other. */
  public static Reading of(
      Consumer<String> warnings,
      List<TableLayout> layout,
      Function<TableLayout, String> optionName) {
    return new Reading(
        warnings,
        choice(layout, TableLayout.HEADER, TableLayout.NO_HEADER, optionName),
        choice(layout, TableLayout.INDEX, TableLayout.NO_INDEX, optionName),
        optionName);
  }

  /** For the Java API. */
  public static Reading of(Consumer<String> warnings, TableLayout[] layout) {
    Stream.of(Checks.present("layout", 0, layout))
        .forEach(each -> Checks.present("layout", 0, each));
    return of(
        Checks.present("warnings", 0, warnings), List.of(layout), each -> "TableLayout." + each);
  }

  private static @Nullable Boolean choice(
      List<TableLayout> layout,
      TableLayout yes,
      TableLayout no,
      Function<TableLayout, String> optionName) {
    if (layout.contains(yes) && layout.contains(no)) {
      throw new InvalidInputException(
          optionName.apply(yes), 0, "contradicts " + optionName.apply(no));
    }
    return (layout.contains(yes) || layout.contains(no)) ? (Boolean) layout.contains(yes) : null;
  }

  /** The same, with warnings that start with the file. */
  public Reading in(String file) {
    return warningTo(warning -> warnings.accept(file + ": " + warning));
  }

  /** The same, with another consumer of the warnings. */
  public Reading warningTo(Consumer<String> consumer) {
    return new Reading(consumer, header, index, optionName);
  }
}
