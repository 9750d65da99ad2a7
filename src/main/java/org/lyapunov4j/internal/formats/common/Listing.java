package org.lyapunov4j.internal.formats.common;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a file.
 *
 * @param call that which defines the model of a script, if it has one
 * @param modelWarnings for whoever takes a model from the file
 */
public record Listing(
    List<Variable> variables, @Nullable ModelCall call, List<String> modelWarnings, Usage usage) {
  /** Of a file that is no script. */
  public Listing(List<Variable> variables) {
    this(variables, null, List.of(), Usage.NONE);
  }
}
