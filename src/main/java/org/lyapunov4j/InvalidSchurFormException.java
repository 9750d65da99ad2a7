package org.lyapunov4j;

/** What was supplied as a Schur form is not one, or is not that of the equation. */
public final class InvalidSchurFormException extends InvalidInputException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param argument the argument's name
   * @param info SLICOT's INFO, or zero
   * @param fault the rest of a sentence that starts with the name
   */
  public InvalidSchurFormException(String argument, int info, String fault) {
    super(argument, info, fault);
  }
}
