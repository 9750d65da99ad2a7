package org.lyapunov4j;

/**
 * {@link Solution#refined} did not converge, or, very rarely, an eigenvalue or singular value
 * iteration.
 */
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
