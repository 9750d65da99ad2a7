package org.lyapunov4j;

/** An eigenvalue or singular value iteration did not converge. This is very rare. */
public final class ConvergenceException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param message the cause
   * @param info SLICOT's INFO
   */
  public ConvergenceException(String message, int info) {
    super(message, info, null);
  }
}
