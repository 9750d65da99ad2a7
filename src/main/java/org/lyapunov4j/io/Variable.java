package org.lyapunov4j.io;

import org.lyapunov4j.Matrix;

/**
 * One matrix of a file, decoded only when it is asked for.
 *
 * @param name empty if the format has no names
 */
record Variable(String name, Decoder decoder) {
  interface Decoder {
    Matrix decode() throws MatrixFileException;
  }

  /** Refuses a claimed shape before anything of that size is allocated. */
  static void checkShape(long rows, long columns) throws MatrixFileException {
    long limit = Matrix.MAX_ENTRIES;
    if (rows < 0 || columns < 0 || rows > limit || columns > limit || rows * columns > limit) {
      throw new MatrixFileException(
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
