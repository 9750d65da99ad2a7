package org.lyapunov4j;

import org.jspecify.annotations.Nullable;

/** The native code of an engine could not be loaded. The message gives the cause and the remedy. */
public final class EngineUnavailableException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /**
   * Creates the exception.
   *
   * @param message the cause and the remedy
   * @param cause the loader's own error, if there is one
   */
  public EngineUnavailableException(String message, @Nullable Throwable cause) {
    super(message, 0, cause);
  }
}
