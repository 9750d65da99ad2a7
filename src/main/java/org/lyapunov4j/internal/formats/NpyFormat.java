package org.lyapunov4j.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;

/** NumPy's .npy format, versions 1 to 3. A vector is read as a column. */
final class NpyFormat {
  private static final String MAGIC = "\u0093NUMPY";
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=]?)([a-zA-Z]\\d*)'");
  private static final Pattern ORDER = Pattern.compile("'fortran_order':\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\(\\s*(\\d{1,18})?L?\\s*(?:,\\s*(\\d{1,18})L?\\s*)?,?\\s*\\)");

  private NpyFormat() {}

  static boolean recognizes(byte[] bytes) {
    return new String(bytes, 0, Math.min(bytes.length, MAGIC.length()), ISO_8859_1).equals(MAGIC);
  }

  static Variable variable(String name, byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 256), ISO_8859_1);
    Matcher shape = SHAPE.matcher(head);
    return new Variable(name, () -> read(bytes), shape.find() && shape.group(2) == null);
  }

  private static Matrix read(byte[] bytes) throws FormatException {
    if (!recognizes(bytes)) {
      throw new FormatException("this is not a NumPy array");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    String header = readHeader(in);
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !order.find() || !shape.find()) {
      throw new FormatException(
          "the header does not describe a plain array of up to two dimensions: "
              + Text.quoted(header.strip()));
    }
    ToDoubleFunction<ByteBuffer> element = reader(type.group(2));
    long rows = shape.group(1) == null ? 1 : Long.parseLong(shape.group(1));
    long columns = shape.group(2) == null ? 1 : Long.parseLong(shape.group(2));
    Variable.checkShape(rows, columns);
    long needed = rows * columns * Integer.parseInt(type.group(2).substring(1));
    if (needed != in.remaining()) {
      throw new FormatException(
          "the header promises "
              + needed
              + " bytes of data, but the file has "
              + in.remaining()
              + (in.remaining() < needed ? ": it is truncated" : ""));
    }
    in.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    double[] values = new double[(int) (rows * columns)];
    for (int k = 0; k < values.length; k++) {
      values[k] = element.applyAsDouble(in);
    }
    return order.group(1).equals("True")
        ? Matrix.ofColumnMajor((int) rows, (int) columns, values)
        : Matrix.ofColumnMajor((int) columns, (int) rows, values).transposed();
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

  /** Decodes one number of a type such as {@code f8}. */
  static ToDoubleFunction<ByteBuffer> reader(String type) throws FormatException {
    return switch (type) {
      case "f8" -> ByteBuffer::getDouble;
      case "f4" -> ByteBuffer::getFloat;
      case "f2" -> in -> half(in.getShort());
      case "f16" -> NpyFormat::longDouble;
      case "i1" -> ByteBuffer::get;
      case "i2" -> ByteBuffer::getShort;
      case "i4" -> ByteBuffer::getInt;
      case "i8" -> in -> (double) in.getLong();
      case "u1", "b1" -> in -> Byte.toUnsignedInt(in.get());
      case "u2" -> in -> Short.toUnsignedInt(in.getShort());
      case "u4" -> in -> (double) Integer.toUnsignedLong(in.getInt());
      case "u8" -> in -> unsigned(in.getLong());
      default ->
          throw type.startsWith("c")
              ? FormatException.complexData()
              : new FormatException(
                  "the type "
                      + Text.quoted(type)
                      + " is not a real number. Save the array as float64");
    };
  }

  private static double half(short bits) {
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0
            ? Math.scalb((double) fraction, -24)
            : Math.scalb(1024.0 + fraction, exponent - 25);
    if (exponent == 0x1f) {
      size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    return bits < 0 ? -size : size;
  }

  /**
   * The file does not say whose long double it holds, so it is taken to be this processor's, as
   * NumPy takes it.
   */
  private static double longDouble(ByteBuffer in) {
    long first = in.getLong();
    long second = in.getLong();
    long low = in.order() == ByteOrder.LITTLE_ENDIAN ? first : second;
    long high = in.order() == ByteOrder.LITTLE_ENDIAN ? second : first;
    boolean extended = System.getProperty("os.arch", "").matches("amd64|x86_64");
    int signAndExponent = (int) (extended ? high : high >>> 48);
    long significand = extended ? low : Long.MIN_VALUE | high << 15 | low >>> 49;
    double size = Math.scalb(unsigned(significand), (signAndExponent & 0x7fff) - 16383 - 63);
    return (signAndExponent & 0x8000) == 0 ? size : -size;
  }

  /** Halving keeps the last bit, so that the result is rounded correctly. */
  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
  }

  static void write(OutputStream out, Matrix matrix) throws IOException {
    String header =
        "{'descr': '<f8', 'fortran_order': True, 'shape': ("
            + matrix.rows()
            + ", "
            + matrix.columns()
            + "), }";
    header += " ".repeat(63 - (header.length() + 10) % 64) + "\n";
    out.write((MAGIC + "\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
    ByteBuffer entry = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : matrix.toColumnMajor()) {
      out.write(entry.putDouble(0, value).array());
    }
  }
}
