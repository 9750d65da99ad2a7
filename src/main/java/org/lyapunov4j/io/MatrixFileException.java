package org.lyapunov4j.io;

import java.io.IOException;

/**
 * A file does not hold the matrix that was asked for. The message names the cause and, in text, the
 * line.
 */
public final class MatrixFileException extends IOException {
  private static final long serialVersionUID = 1L;

  MatrixFileException(String message) {
    super(message);
  }

  MatrixFileException(String message, Throwable cause) {
    super(message, cause);
  }

  static MatrixFileException complexData() {
    return new MatrixFileException(
        "the data are complex, and only real equations are solved. If the imaginary part is zero,"
            + " save the real part alone");
  }
}
