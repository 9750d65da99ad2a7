package org.lyapunov4j;

/** The reference SLICOT returned values that are not finite, or that do not solve the equation. */
public final class ReferenceFailureException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param message the cause
   * @param info SLICOT's INFO
   */
  public ReferenceFailureException(String message, int info) {
    super(message, info, null);
  }
}
