package org.lyapunov4j;

/**
 * The result is too large for doubles. Scaling the right-hand side down may bring it into range.
 */
public final class OverflowException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param message the cause
   */
  public OverflowException(String message) {
    super(message, 0, null);
  }
}
