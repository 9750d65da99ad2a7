package org.lyapunov4j.internal.formats.common;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.ToDoubleFunction;
import org.lyapunov4j.internal.files.Text;

/** The binary types of real numbers, under NumPy's names. */
public final class NumberTypes {
  private NumberTypes() {}

  /** Decodes one number of a type such as {@code f8}. */
  public static ToDoubleFunction<ByteBuffer> reader(String type) throws FormatException {
    return switch (type) {
      case "f8" -> ByteBuffer::getDouble;
      case "f4" -> ByteBuffer::getFloat;
      case "f2" -> in -> half(in.getShort());
      case "f16" -> NumberTypes::longDouble;
      case "i1" -> ByteBuffer::get;
      case "i2" -> ByteBuffer::getShort;
      case "i4" -> ByteBuffer::getInt;
      case "i8" -> in -> (double) in.getLong();
      case "u1", "b1" -> in -> Byte.toUnsignedInt(in.get());
      case "u2" -> in -> Short.toUnsignedInt(in.getShort());
      case "u4" -> in -> (double) Integer.toUnsignedLong(in.getInt());
      case "u8" -> in -> unsigned(in.getLong());
      default ->
          throw new FormatException(
              "the type " + Text.quoted(type) + " is not a number. Save the array as float64");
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
}
