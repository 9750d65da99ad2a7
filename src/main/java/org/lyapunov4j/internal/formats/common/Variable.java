package org.lyapunov4j.internal.formats.common;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;

/**
 * One matrix of a file, decoded only when it is asked for.
 *
 * @param name empty if the format has no names, and such as {@code sys.A} for the field of a struct
 * @param isModelObject whether it is one of MATLAB's models, which cannot be decoded
 */
public record Variable(String name, Header header, Decoder decoder, boolean isModelObject) {
  /** Makes the matrix. */
  public interface Decoder {
    /** May allocate as much as the header claims. */
    Matrix decode() throws FormatException;
  }

  /** Tells the shape at little cost. */
  public interface Header {
    /** Null if only decoding tells it. */
    @Nullable Claim read() throws FormatException;
  }

  /**
   * What a header says.
   *
   * @param isVector whether it gives one dimension only; the matrix is then decoded as a column
   */
  public record Claim(Shape shape, boolean isVector) {
    /** Refuses a shape above the limit. */
    public static Claim of(long rows, long columns) throws FormatException {
      Limits.checkShape(rows, columns);
      return new Claim(new Shape(rows, columns), false);
    }
  }

  /** One whose header gives its shape. */
  public Variable(String name, Header header, Decoder decoder) {
    this(name, header, decoder, false);
  }

  /** One that cannot be much larger than its file. */
  public Variable(String name, Decoder decoder) {
    this(name, () -> null, decoder);
  }

  /** A variable that is no obstacle unless it is asked for. */
  public static Variable faulty(String name, FormatException fault) {
    return new Variable(
        name,
        () -> {
          throw fault;
        });
  }

  /** An object of a MATLAB class, which is faulty. */
  public static Variable object(String name, String matlabClass) {
    return matlabClass.matches("ss|tf|zpk|idss|genss|uss")
        ? new Variable(
            name,
            () -> null,
            faulty(name, FormatException.modelObject(name, matlabClass)).decoder,
            true)
        : faulty(name, FormatException.notNumeric());
  }
}
