package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.formats.common.Entries;

/** What one engine has found, with the figures that the user has asked for. */
public interface Result<R extends Result<R>> {
  /** Its own members of the report. */
  Json json();

  /** Those of the figures that were asked for. */
  default Json estimates() {
    return new Json();
  }

  /** Prints the whole report as text. */
  void print(TextOutput text, Report<R> report) throws IOException;

  /** What starts a comment in that text. */
  default String commentMark() {
    return "#";
  }

  /** What {@code -o} writes. */
  default Map<String, Entries> variables() {
    return Map.of();
  }

  /** What {@code --plot} writes. */
  default String svg() {
    throw new UnsupportedOperationException("This result has no plot.");
  }

  /** Such poles may mean that the time domain was guessed wrongly. */
  default boolean hasUnstablePoles() {
    return false;
  }

  /** That of a command which has two. */
  default Optional<Route> route() {
    return Optional.empty();
  }

  /** False if it had to fall short of the request, which the other route may not have to. */
  default boolean isAsAsked() {
    return true;
  }

  /** The members that each engine's result has in a cross-check. */
  default Json figures(boolean inDispute) {
    return new Json();
  }

  /** A sentence on it, for when the other engine has failed. */
  default String summary() {
    return "Solved.";
  }

  /** Compares the default engine's result, which is this one, with the reference's. */
  default Comparison compare(R reference) {
    throw new UnsupportedOperationException("The reference has no such result.");
  }

  /**
   * How far two results are apart.
   *
   * @param text its {@code figures} in words
   * @param cause the message if they do not agree
   */
  record Comparison(boolean agrees, Json figures, String text, Supplier<String> cause) {}
}
