package org.lyapunov4j.internal.formats;

import java.io.EOFException;
import java.io.IOException;

/** A file does not hold what was asked for. Users get it as a {@code MatrixFileException}. */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1L;

  FormatException(String message) {
    super(message);
  }

  FormatException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The same fault, as a sentence that starts with the file. */
  FormatException in(String file) {
    return new FormatException(file + ": " + getMessage() + ".", this);
  }

  static FormatException complexData() {
    return new FormatException(
        "the data are complex, and only real equations are solved. If the imaginary part is zero,"
            + " save the real part alone");
  }

  static FormatException notNumeric() {
    return new FormatException(
        "this is not a numeric matrix. Save the matrices of a model object or a cell array as plain"
            + " variables, or as the fields of a struct");
  }

  /** What a decoder's own failure says of the file. */
  static FormatException damaged(Throwable cause) {
    if (cause instanceof FormatException explained) {
      return explained;
    }
    return new FormatException(
        cause instanceof EOFException
            ? "the file is truncated"
            : "the file is damaged (" + cause.getMessage() + ")",
        cause);
  }
}
