package org.lyapunov4j;

/** The result is not zero, but all of it is too small for normal doubles. */
public final class UnderflowException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param message the cause
   */
  public UnderflowException(String message) {
    super(message, 0, null);
  }
}
