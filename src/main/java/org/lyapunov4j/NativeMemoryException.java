package org.lyapunov4j;

/** Memory outside the Java heap ran out. All that the call had allocated has been released. */
public final class NativeMemoryException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param message the cause
   */
  public NativeMemoryException(String message) {
    super(message, 0, null);
  }
}
