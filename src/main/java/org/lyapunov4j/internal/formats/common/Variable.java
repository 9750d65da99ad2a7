package org.lyapunov4j.internal.formats.common;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.published.Published;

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

    /** The same if it may be complex. */
    default Entries decodeEntries() throws FormatException {
      return Entries.of(decode());
    }

    /** The same by its entries that are not zero. */
    default SparseBlock decodeSparse() throws FormatException {
      return SparseBlock.of(Published.blockOf(decode()));
    }
  }

  /** That of a matrix whose file lists its entries. */
  public interface SparseDecoder extends Decoder {
    @Override
    SparseBlock decodeSparse() throws FormatException;

    @Override
    default Matrix decode() throws FormatException {
      SparseBlock sparse = decodeSparse();
      Limits.checkShape(sparse.rows(), sparse.columns());
      return Published.of(sparse.toDense());
    }
  }

  /** Finds the decoder once a matrix is asked for. */
  public interface Storage {
    /** May read the whole variable. */
    Decoder open() throws FormatException;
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
   * @param isSparse whether the file lists only the entries that are not zero
   */
  public record Claim(Shape shape, boolean isVector, boolean isSparse) {
    /** That of a dense matrix. */
    public Claim(Shape shape, boolean isVector) {
      this(shape, isVector, false);
    }

    /** Refuses a shape that is above the limit for sparse matrices, and for dense ones too. */
    public static Claim ofSparse(long rows, long columns) throws FormatException {
      Limits.checkSparseShape(rows, columns);
      return new Claim(new Shape(rows, columns), false, true);
    }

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

  /** One that may be dense or sparse, and real or complex. */
  public static Variable stored(String name, Header header, Storage storage) {
    return new Variable(
        name,
        header,
        new Decoder() {
          @Override
          public Matrix decode() throws FormatException {
            return storage.open().decode();
          }

          @Override
          public Entries decodeEntries() throws FormatException {
            return storage.open().decodeEntries();
          }

          @Override
          public SparseBlock decodeSparse() throws FormatException {
            return storage.open().decodeSparse();
          }
        });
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
