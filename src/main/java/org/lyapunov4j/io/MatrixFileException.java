package org.lyapunov4j.io;

import java.io.IOException;
import org.lyapunov4j.internal.formats.common.FormatException;

/**
 * A file does not hold the matrix that was asked for. The message names the cause and, in text, the
 * line.
 */
public final class MatrixFileException extends IOException {
  private static final long serialVersionUID = 1L;

  MatrixFileException(FormatException fault) {
    super(fault.getMessage(), fault);
  }
}
