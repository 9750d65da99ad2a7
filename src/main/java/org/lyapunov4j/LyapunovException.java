package org.lyapunov4j;

import org.jspecify.annotations.Nullable;

/** The parent of every exception that the solvers throw. */
public abstract class LyapunovException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** SLICOT's INFO. */
  private final int info;

  LyapunovException(String message, int info, @Nullable Throwable cause) {
    super(message, cause);
    this.info = info;
  }

  /**
   * Returns the INFO of the SLICOT routine that solves this kind of equation.
   *
   * @return the code, or zero if SLICOT has none for this failure
   */
  public final int info() {
    return info;
  }
}
