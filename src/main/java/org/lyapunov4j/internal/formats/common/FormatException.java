package org.lyapunov4j.internal.formats.common;

import java.io.EOFException;
import java.io.IOException;

/** A file does not hold what was asked for. Users get it as a {@code MatrixFileException}. */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1L;

  /** The message is a clause, with no file and no full stop. */
  public FormatException(String message) {
    super(message);
  }

  /** The same, with its cause. */
  public FormatException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The same fault, as a sentence that starts with the file. */
  public FormatException in(String file) {
    return new FormatException(file + ": " + getMessage() + ".", this);
  }

  /** For numbers with an imaginary part. */
  public static FormatException complexData() {
    return new FormatException(
        "the data are complex, but only dense Lyapunov, Sylvester and Riccati equations may be. If"
            + " the imaginary part is zero, save the real part alone");
  }

  /** The class is one that ssdata takes. */
  static FormatException modelObject(String name, String matlabClass) {
    return new FormatException(
        "the file holds "
            + name
            + " as an object of the class "
            + matlabClass
            + ", which only MATLAB or Octave can open. Run this there, with dssdata and E if it has"
            + " one: [A,B,C,D,Ts] = ssdata("
            + name
            + "); save('model.mat','A','B','C','D','Ts','-v7')");
  }

  /** For a sound file of a kind that is not read. */
  public static FormatException unsupportedBinary() {
    return new FormatException(
        "this is a binary file in no supported format. Unpack an archive other than gzip first, and"
            + " save a spreadsheet or an R object as CSV, an Octave variable with -v7, or a NumPy"
            + " array with numpy.save");
  }

  /** For text, cells and objects. */
  public static FormatException notNumeric() {
    return new FormatException(
        "this is not a numeric matrix. Save the matrices of a model object or a cell array as plain"
            + " variables, or as the fields of a struct");
  }

  /** What a decoder's own failure says of the file. */
  public static FormatException damaged(Throwable cause) {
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
