package org.lyapunov4j.internal.formats.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Matrices;
import org.lyapunov4j.internal.formats.common.NumberTypes;
import org.lyapunov4j.internal.formats.common.SparseColumns;
import org.lyapunov4j.internal.formats.common.Variable;

/** MATLAB's level 4: five integers, a name and the numbers, for each variable. */
public final class Matlab4Format {
  private static final int HEADER_BYTES = 20;
  private static final List<String> TYPES = List.of("f8", "f4", "i4", "i2", "u2", "u1");
  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  private record Header(
      String type, int kind, int rows, int columns, boolean complex, String name) {}

  private Matlab4Format() {}

  /** By a sound first header. */
  public static boolean recognizes(byte[] bytes) {
    return readHeader(ByteBuffer.wrap(bytes)) != null;
  }

  /** The variables, in the order of the file. */
  public static List<Variable> list(byte[] bytes) throws FormatException {
    List<Variable> variables = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    while (in.hasRemaining()) {
      Header header = readHeader(in);
      if (header == null) {
        throw new FormatException("the file is damaged or truncated in the header of a variable");
      }
      Limits.checkShape(header.rows(), header.columns());
      long length =
          (long) header.rows()
              * header.columns()
              * (header.type().charAt(1) - '0')
              * (header.complex() ? 2 : 1);
      if (length > in.remaining()) {
        throw new FormatException("the file is truncated");
      }
      ByteBuffer data = in.slice(in.position(), (int) length);
      ByteOrder order = in.order();
      variables.add(
          Variable.stored(
              header.name(),
              () -> claim(header, data.duplicate().order(order)),
              () -> open(header, data.duplicate().order(order))));
      in.position(in.position() + (int) length);
    }
    return variables;
  }

  /** Null if there is none. The thousands of the first integer give the order of the bytes. */
  private static @Nullable Header readHeader(ByteBuffer in) {
    if (in.remaining() < HEADER_BYTES) {
      return null;
    }
    boolean bigEndian = in.order(ByteOrder.BIG_ENDIAN).getInt(in.position()) / 100 == 10;
    int code =
        in.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getInt()
            - (bigEndian ? 1000 : 0);
    int rows = in.getInt();
    int columns = in.getInt();
    int complex = in.getInt();
    int length = in.getInt();
    if (code < 0
        || code / 10 >= TYPES.size()
        || code % 10 > SPARSE
        || (complex | 1) != 1
        || length < 2
        || length > Math.min(256, in.remaining())) {
      return null;
    }
    byte[] name = new byte[length];
    in.get(name);
    String text = new String(name, ISO_8859_1);
    return text.matches("[A-Za-z]\\w*\\x00+")
        ? new Header(
            TYPES.get(code / 10), code % 10, rows, columns, complex == 1, text.replace("\0", ""))
        : null;
  }

  /** Only a sparse matrix can be much larger than its data. Their last row holds its shape. */
  private static Variable.@Nullable Claim claim(Header header, ByteBuffer data)
      throws FormatException {
    if (!isSparse(header)) {
      return null;
    }
    var number = NumberTypes.reader(header.type());
    int width = header.type().charAt(1) - '0';
    return Variable.Claim.ofSparse(
        (long) number.applyAsDouble(data.position((header.rows() - 1) * width)),
        (long) number.applyAsDouble(data.position((2 * header.rows() - 1) * width)));
  }

  private static Variable.Decoder open(Header header, ByteBuffer data) throws FormatException {
    if (header.kind() == TEXT) {
      throw FormatException.notNumeric();
    }
    int rows = header.rows();
    var number = NumberTypes.reader(header.type());
    double[] values = Vectors.of(rows * header.columns(), k -> number.applyAsDouble(data));
    if (header.kind() != SPARSE) {
      return Matrices.adopt(
          rows,
          header.columns(),
          values,
          header.complex() ? Vectors.of(values.length, k -> number.applyAsDouble(data)) : null);
    }
    if (!isSparse(header)) {
      throw new FormatException(
          "the file is damaged: a sparse matrix is stored in three columns, or if it is complex in"
              + " four");
    }
    return header.columns() == 3
        ? sparse(values, rows, 2)
        : Entries.of(sparse(values, rows, 2), sparse(values, rows, 3));
  }

  private static boolean isSparse(Header header) {
    return header.kind() == SPARSE
        && !header.complex()
        && header.rows() > 0
        && (header.columns() == 3 || header.columns() == 4);
  }

  /** With the values of one column. The last row holds the shape, and the others count from 1. */
  private static Variable.Decoder sparse(double[] table, int rows, int column)
      throws FormatException {
    return SparseColumns.of(
        (long) table[rows - 1],
        (long) table[2 * rows - 1],
        Arrays.stream(table, 0, rows - 1).map(index -> index - 1).toArray(),
        Arrays.stream(table, rows, 2 * rows - 1).map(index -> index - 1).toArray(),
        Arrays.copyOfRange(table, column * rows, (column + 1) * rows));
  }
}
