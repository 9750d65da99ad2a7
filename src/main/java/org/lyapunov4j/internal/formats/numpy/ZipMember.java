package org.lyapunov4j.internal.formats.numpy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;

/**
 * One member of a zip in memory, as the zip's directory describes it. The JDK reads a directory
 * only from a file. Its stream goes by the members' own headers, and a program that writes to a
 * pipe leaves the sizes out of those.
 */
record ZipMember(String name, boolean deflated, int checksum, long size, ByteBuffer packed) {
  private static final int MEMBER = 0x04034b50;
  private static final int LISTED_MEMBER = 0x02014b50;
  private static final int END = 0x06054b50;
  private static final int END_64 = 0x06064b50;
  private static final int END_64_LOCATOR = 0x07064b50;
  private static final int END_BYTES = 22;
  private static final int LOCATOR_BYTES = 20;

  /** A field with this value is given in the Zip64 extension. */
  private static final long EXTENDED = 0xffffffffL;

  static List<ZipMember> list(byte[] bytes) throws IOException {
    ByteBuffer zip = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int end = bytes.length - END_BYTES;
    while (end >= 0 && zip.getInt(end) != END) {
      end--;
    }
    if (end < 0) {
      throw new EOFException();
    }
    long count = Short.toUnsignedInt(zip.getShort(end + 10));
    long start = Integer.toUnsignedLong(zip.getInt(end + 16));
    if (end >= LOCATOR_BYTES && zip.getInt(end - LOCATOR_BYTES) == END_64_LOCATOR) {
      end = Math.toIntExact(zip.getLong(end - LOCATOR_BYTES + 8));
      require(zip.getInt(end) == END_64);
      count = zip.getLong(end + 32);
      start = zip.getLong(end + 48);
    }
    List<ZipMember> members = new ArrayList<>();
    zip.position(Math.toIntExact(start));
    while (zip.position() < end) {
      members.add(readListed(zip));
    }
    require(members.size() == count);
    return members;
  }

  /** Reads the directory's next record, and leaves the position behind it. */
  private static ZipMember readListed(ByteBuffer zip) throws IOException {
    int at = zip.position();
    require(zip.getInt(at) == LISTED_MEMBER);
    int method = zip.getShort(at + 10);
    if ((zip.getShort(at + 8) & 1) != 0
        || (method != ZipEntry.STORED && method != ZipEntry.DEFLATED)) {
      throw FormatException.unsupportedBinary();
    }
    ByteBuffer name = zip.slice(at + 46, length(zip, at + 28));
    ByteBuffer extensions = zip.slice(at + 46 + name.limit(), length(zip, at + 30));
    zip.position(at + 46 + name.limit() + extensions.limit() + length(zip, at + 32));

    ByteBuffer wide = zip64(extensions.order(ByteOrder.LITTLE_ENDIAN));
    long size = widened(zip.getInt(at + 24), wide);
    int packedSize = Math.toIntExact(widened(zip.getInt(at + 20), wide));
    int own = Math.toIntExact(widened(zip.getInt(at + 42), wide));
    // A name has no checksum, but it is stored twice.
    require(zip.getInt(own) == MEMBER && name.equals(zip.slice(own + 30, length(zip, own + 26))));
    return new ZipMember(
        UTF_8.decode(name.duplicate()).toString(),
        method == ZipEntry.DEFLATED,
        zip.getInt(at + 16),
        size,
        zip.slice(own + 30 + name.limit() + length(zip, own + 28), packedSize));
  }

  /** The extensions from the data of Zip64's on, which has the number 1. */
  private static ByteBuffer zip64(ByteBuffer extensions) {
    while (extensions.remaining() >= 4) {
      int number = extensions.getShort();
      int length = Short.toUnsignedInt(extensions.getShort());
      if (number == 1) {
        break;
      }
      extensions.position(Math.min(extensions.limit(), extensions.position() + length));
    }
    return extensions;
  }

  private static long widened(int field, ByteBuffer wide) {
    long value = Integer.toUnsignedLong(field);
    return value == EXTENDED ? wide.getLong() : value;
  }

  private static int length(ByteBuffer zip, int at) {
    return Short.toUnsignedInt(zip.getShort(at));
  }

  private static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("its entries do not match its directory");
    }
  }

  /** The first bytes, unchecked. */
  byte[] head(int length) throws FormatException {
    try (InputStream in = open()) {
      return in.readNBytes(length);
    } catch (IOException e) {
      throw FormatException.damaged(e);
    }
  }

  byte[] unpack() throws FormatException {
    try (InputStream in = open()) {
      require(size <= (long) packed.limit() * (deflated ? Limits.BEST_COMPRESSION : 1));
      byte[] bytes = new byte[Limits.checkUnpacked(size)];
      require(in.readNBytes(bytes, 0, bytes.length) == size && in.read() < 0);
      CRC32 found = new CRC32();
      found.update(bytes);
      if ((int) found.getValue() != checksum) {
        throw new IOException("a checksum does not match");
      }
      return bytes;
    } catch (IOException e) {
      throw FormatException.damaged(e);
    }
  }

  private InputStream open() {
    InputStream raw =
        new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit());
    if (!deflated) {
      return raw;
    }
    return new InflaterInputStream(raw, new Inflater(true), 1 << 16) {
      @Override
      public void close() {
        inf.end();
      }
    };
  }
}
