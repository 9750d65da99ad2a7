package org.lyapunov4j.internal.formats;

import org.lyapunov4j.Matrix;

/**
 * One matrix of a file, decoded only when it is asked for.
 *
 * @param name empty if the format has no names, and such as {@code sys.A} for the field of a struct
 * @param isVector whether the file gives it one dimension only; it is then decoded as a column
 */
record Variable(String name, Decoder decoder, boolean isVector) {
  Variable(String name, Decoder decoder) {
    this(name, decoder, false);
  }

  /** A variable that is no obstacle unless it is asked for. */
  static Variable faulty(String name, FormatException fault) {
    return new Variable(
        name,
        () -> {
          throw fault;
        });
  }

  interface Decoder {
    Matrix decode() throws FormatException;
  }

  /** Refuses a claimed shape before anything of that size is allocated. */
  static void checkShape(long rows, long columns) throws FormatException {
    long limit = Matrix.MAX_ENTRIES;
    if (rows < 0 || columns < 0 || rows > limit || columns > limit || rows * columns > limit) {
      throw new FormatException(
          "the header claims a "
              + rows
              + "x"
              + columns
              + " matrix, but the limit is "
              + limit
              + " entries");
    }
  }
}
