package org.lyapunov4j.internal.formats.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Matrices;
import org.lyapunov4j.internal.formats.common.NumberTypes;
import org.lyapunov4j.internal.formats.common.Variable;

/** NumPy's .npy format, versions 1 to 3. A vector is read as a column. */
public final class NpyFormat {
  private static final String MAGIC = "\u0093NUMPY";
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=]?)([a-zA-Z]\\d*)'");
  private static final Pattern ORDER = Pattern.compile("'fortran_order':\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\(\\s*(\\d{1,18})?L?\\s*(?:,\\s*(\\d{1,18})L?\\s*)?,?\\s*\\)");

  private NpyFormat() {}

  /** By its first bytes. */
  public static boolean recognizes(byte[] bytes) {
    return new String(bytes, 0, Math.min(bytes.length, MAGIC.length()), ISO_8859_1).equals(MAGIC);
  }

  /** What the header says of the array. */
  private record Layout(String type, ByteOrder order, boolean byColumns, Variable.Claim claim) {}

  /** The only variable of an .npy file. */
  public static Variable variable(byte[] bytes) {
    return Variable.stored("", () -> claim(bytes), () -> read(bytes));
  }

  /** The bytes may end after the header. */
  static Variable.Claim claim(byte[] bytes) throws FormatException {
    return readLayout(ByteBuffer.wrap(bytes)).claim();
  }

  static Entries read(byte[] bytes) throws FormatException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Layout layout = readLayout(in);
    boolean isComplex = layout.type().matches("c(8|16|32)");
    ToDoubleFunction<ByteBuffer> element =
        NumberTypes.reader(
            isComplex ? "f" + Integer.parseInt(layout.type().substring(1)) / 2 : layout.type());
    Shape shape = layout.claim().shape();
    long needed = shape.entries() * Integer.parseInt(layout.type().substring(1));
    if (needed != in.remaining()) {
      throw new FormatException(
          "the header promises "
              + needed
              + " bytes of data, but the file has "
              + in.remaining()
              + (in.remaining() < needed ? ": it is truncated" : ""));
    }
    in.order(layout.order());
    int rows = (int) shape.rows();
    int columns = (int) shape.columns();
    double[] values = new double[rows * columns];
    double[] imaginary = new double[isComplex ? values.length : 0];
    for (int k = 0; k < values.length; k++) {
      int place = layout.byColumns() ? k : k / columns + k % columns * rows;
      values[place] = element.applyAsDouble(in);
      if (isComplex) {
        imaginary[place] = element.applyAsDouble(in);
      }
    }
    return Matrices.adopt(rows, columns, values, isComplex ? imaginary : null);
  }

  private static Layout readLayout(ByteBuffer in) throws FormatException {
    if (!in.slice(0, Math.min(in.limit(), MAGIC.length())).equals(ISO_8859_1.encode(MAGIC))) {
      throw new FormatException("this is not a NumPy array");
    }
    String header = readHeader(in.order(ByteOrder.LITTLE_ENDIAN));
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !order.find() || !shape.find()) {
      throw new FormatException(
          "the header does not describe a plain array of up to two dimensions: "
              + Text.quoted(header.strip()));
    }
    long rows = shape.group(1) == null ? 1 : Long.parseLong(shape.group(1));
    long columns = shape.group(2) == null ? 1 : Long.parseLong(shape.group(2));
    return new Layout(
        type.group(2),
        type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        order.group(1).equals("True"),
        new Variable.Claim(Variable.Claim.of(rows, columns).shape(), shape.group(2) == null));
  }

  private static String readHeader(ByteBuffer in) throws FormatException {
    long length = Long.MAX_VALUE;
    if (in.remaining() >= 12) {
      int version = in.position(MAGIC.length()).getShort() & 0xff;
      if (version < 1 || version > 3) {
        throw new FormatException("version " + version + " of the NumPy format is not known");
      }
      length =
          version == 1 ? Short.toUnsignedLong(in.getShort()) : Integer.toUnsignedLong(in.getInt());
    }
    if (length > in.remaining()) {
      throw new FormatException("the file is truncated inside its header");
    }
    byte[] header = new byte[(int) length];
    in.get(header);
    return new String(header, ISO_8859_1).replace('"', '\'');
  }

  /** As doubles, by columns. */
  public static void write(OutputStream out, Entries entries) throws IOException {
    Matrix matrix = entries.real();
    Matrix imaginary = entries.imaginary();
    String header =
        "{'descr': '"
            + (imaginary == null ? "<f8" : "<c16")
            + "', 'fortran_order': True, 'shape': ("
            + matrix.rows()
            + ", "
            + matrix.columns()
            + "), }";
    header += " ".repeat(63 - (header.length() + 10) % 64) + "\n";
    out.write((MAGIC + "\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
    ByteBuffer entry = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = 0; i < matrix.rows(); i++) {
        out.write(entry.putDouble(0, matrix.get(i, j)).array());
        if (imaginary != null) {
          out.write(entry.putDouble(0, imaginary.get(i, j)).array());
        }
      }
    }
  }
}
