package org.lyapunov4j.internal.formats.common;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a script without a call of {@code ss} shows by the way in which it uses its variables.
 *
 * @param foreign the names whose last values are no part of the model
 * @param earlier what some of those were while they belonged to it
 * @param sign the call that tells the kind of time, if there is one
 */
public record Usage(Set<String> foreign, List<Variable> earlier, @Nullable Sign sign) {
  /** That of any other file. */
  public static final Usage NONE = new Usage(Set.of(), List.of(), null);

  /** The usual names of a sample time. */
  public static final List<String> SAMPLE_TIMES = List.of("Ts", "ts", "dt");

  /** These count only without one of the names, and only if they hold a valid sample time. */
  public static final Pattern OTHER_SPELLINGS =
      Pattern.compile(
          "TS|DT|[Tt]_s|(?i:t_?sam(p|ple|pling)?|sampl(e|ing)_?(time|period|interval))");

  /** By any of those spellings. */
  public static boolean isSampleTime(String name) {
    return SAMPLE_TIMES.contains(name) || OTHER_SPELLINGS.matcher(name).matches();
  }

  /** The reason is a clause that can follow "since". */
  public record Sign(boolean isDiscrete, String reason) {}
}
