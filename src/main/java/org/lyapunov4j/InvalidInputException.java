package org.lyapunov4j;

/** An argument is not acceptable. Nothing has been computed, and no array has been changed. */
public class InvalidInputException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /** The argument's name. */
  private final String argument;

  /**
   * Creates the exception.
   *
   * @param argument the argument's name
   * @param info SLICOT's INFO, or zero
   * @param fault the rest of a sentence that starts with the name
   */
  public InvalidInputException(String argument, int info, String fault) {
    super(argument + " " + fault + ".", info, null);
    this.argument = argument;
  }

  /**
   * Returns the name of the argument at fault.
   *
   * @return a name such as {@code A} or {@code LDB}
   */
  public final String argument() {
    return argument;
  }
}
