package org.lyapunov4j.internal.data;

/** The remedies that messages end with, for a Java caller and for a user of the command. */
public enum Advice {
  UNSTABLE(
      " Take the system's stablePart(), or reduce it with truncated(), which keeps the unstable"
          + " part.",
      " With --margin, the poles near the stability boundary count as unstable."),
  SINGULAR_E(" Take the system's withoutAlgebraicStates() first.", ""),
  DENSE(
      " Take the dense StateSpace, if its order allows that.",
      " Give --dense, if the order allows that."),
  SAMPLED(
      ". If its matrices are continuous all the same, call withSampleTime(0) first",
      ". If its matrices are continuous all the same, give --continuous"),
  NOT_SYMMETRIC(
      ". With such a right side it is a Sylvester equation: use the class Sylvester",
      ". With such a right side it is a Sylvester equation: use lyap sylvester"),
  NOT_HERMITIAN(
      ". With such a right side it is a Sylvester equation: use the class ComplexSylvester",
      ". With such a right side it is a Sylvester equation: use lyap sylvester");

  private final String inJava;
  private final String inCommand;

  Advice(String inJava, String inCommand) {
    this.inJava = inJava;
    this.inCommand = inCommand;
  }

  /** The text that an exception gets. */
  public String inJava() {
    return inJava;
  }

  /** The message with the command's remedies in the place of Java's. */
  public static String forCommand(String message) {
    String result = message;
    for (Advice advice : values()) {
      result = result.replace(advice.inJava, advice.inCommand);
    }
    return result;
  }
}
