package org.lyapunov4j.internal.formats.common;

import java.util.List;
import java.util.Set;

/**
 * The call of {@code ss} or {@code dss} that defines the model of a script.
 *
 * @param description such as "the call of ss on line 3"
 * @param target the variable that gets the model, or nothing
 * @param arguments those of A, B, C, D, E and Ts that the call gives
 * @param displaced the letters whose variable, at the end of the script, is not the call's argument
 */
public record ModelCall(
    String description, String target, List<Variable> arguments, Set<String> displaced) {
  /** Whether the letter can mean nothing in this script but the call's argument. */
  public boolean supplies(String letter) {
    return !displaced.contains(letter)
        && arguments.stream().anyMatch(argument -> argument.name().equals(letter));
  }
}
