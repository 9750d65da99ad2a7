package org.lyapunov4j.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.lyapunov4j.Matrix;

/**
 * Walks the framing of a MATLAB level-5 file. The decoding library allocates whatever a header
 * claims, so it is given only one variable, and only after that has been found complete and of
 * acceptable size.
 */
final class MatlabIndex {
  private static final int HEADER_BYTES = 128;
  private static final int TAG_BYTES = 8;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int SPARSE_CLASS = 5;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int OPAQUE_CLASS = 17;
  private static final int COMPLEX_FLAG = 0x800;
  private static final int LONGEST_HEADER_FIELD = 4096;

  /** The bytes per number of each data type, and zero for those that are no numbers. */
  private static final List<Integer> WIDTHS = List.of(0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8);

  private final byte[] file;
  private final ByteOrder order;

  private record Header(int flags, ByteBuffer dimensions, String name) {}

  /** A short field keeps its data in the tag. */
  private record Tag(int type, long length, boolean isShort, ByteBuffer bytes) {
    long paddedLength() {
      return isShort ? 0 : (length + 7) & -8;
    }
  }

  private MatlabIndex(byte[] file) {
    this.file = file;
    this.order = file[HEADER_BYTES - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  static boolean recognizes(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), ISO_8859_1);
    return head.matches(
        "(?s)MATLAB \\d\\.\\d MAT-file.*|\u0089HDF.*|.{124}(\\x00\\x01IM|\\x01\\x00MI)");
  }

  static List<Variable> list(byte[] bytes) throws MatrixFileException {
    String head = new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), ISO_8859_1);
    if (head.startsWith("MATLAB 7.3") || head.startsWith("\u0089HDF")) {
      throw new MatrixFileException(
          "MATLAB 7.3 (HDF5) files cannot be read. Save it again with save(file, '-v7')");
    }
    if (bytes.length < HEADER_BYTES) {
      throw new MatrixFileException("the file is truncated inside its header");
    }
    try {
      return new MatlabIndex(bytes).list();
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  static void requireLibrary() throws MatrixFileException {
    try {
      Class.forName("us.hebi.matlab.mat.format.Mat5", false, MatlabIndex.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new MatrixFileException(
          "MATLAB files need the optional dependency us.hebi.matlab.mat:mfl-core:0.5.15"
              + " (the module us.hebi.matlab.mat.mfl.core)",
          e);
    }
  }

  private List<Variable> list() throws IOException {
    List<Variable> variables = new ArrayList<>();
    for (int position = HEADER_BYTES; position < file.length; ) {
      int start = position;
      Tag tag = readTag(new ByteArrayInputStream(file, start, file.length - start));
      if (tag.length() > file.length - start - TAG_BYTES) {
        throw new EOFException();
      }
      int length = (int) tag.length() + TAG_BYTES;
      boolean compressed = tag.type() == COMPRESSED;
      try (InputStream in = open(start, length, compressed)) {
        String name = readHeader(in).name();
        // What has no name is MATLAB's own store for objects.
        if (!name.isEmpty()) {
          variables.add(new Variable(name, () -> decode(start, length, compressed)));
        }
      }
      position += length;
    }
    return variables;
  }

  private InputStream open(int start, int length, boolean compressed) {
    return compressed
        ? new InflaterInputStream(
            new ByteArrayInputStream(file, start + TAG_BYTES, length - TAG_BYTES))
        : new ByteArrayInputStream(file, start, length);
  }

  private Matrix decode(int start, int length, boolean compressed) throws MatrixFileException {
    requireLibrary();
    try (InputStream first = open(start, length, compressed);
        InputStream second = open(start, length, compressed)) {
      verify(first);
      return MatlabFormat.read(
          new SequenceInputStream(new ByteArrayInputStream(file, 0, HEADER_BYTES), second));
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private void verify(InputStream in) throws IOException {
    Header header = readHeader(in);
    int matlabClass = header.flags() & 0xff;
    if (matlabClass < SPARSE_CLASS
        || matlabClass > LAST_NUMERIC_CLASS
        || header.dimensions().remaining() != 2 * Integer.BYTES) {
      throw new MatrixFileException(
          "this is not a numeric matrix. Save the fields of a structure or a model as plain"
              + " variables");
    }
    if ((header.flags() & COMPLEX_FLAG) != 0) {
      throw MatrixFileException.complexData();
    }
    long rows = header.dimensions().getInt();
    long columns = header.dimensions().getInt();
    Variable.checkShape(rows, columns);
    boolean fits;
    if (matlabClass == SPARSE_CLASS) {
      long indices = skipNumbers(in);
      fits =
          skipNumbers(in) == columns + 1
              && Math.max(indices, skipNumbers(in)) <= Matrix.MAX_ENTRIES;
    } else {
      fits = skipNumbers(in) == rows * columns;
    }
    // Reading to the end also checks a compressed variable's checksum.
    if (!fits || in.read() >= 0) {
      throw new MatrixFileException(
          "the file is damaged: the data do not match the shape " + rows + "x" + columns);
    }
  }

  private Header readHeader(InputStream in) throws IOException {
    if (readTag(in).type() != MATRIX) {
      throw new IOException("a variable was expected");
    }
    ByteBuffer flags = readField(in);
    if (flags.remaining() < Integer.BYTES) {
      throw new IOException("a variable has no class");
    }
    int word = flags.getInt();
    ByteBuffer dimensions = (word & 0xff) == OPAQUE_CLASS ? ByteBuffer.allocate(0) : readField(in);
    return new Header(word, dimensions, ISO_8859_1.decode(readField(in)).toString());
  }

  private ByteBuffer readField(InputStream in) throws IOException {
    Tag tag = readTag(in);
    if (tag.length() > (tag.isShort() ? Integer.BYTES : LONGEST_HEADER_FIELD)) {
      throw new IOException("a header field claims " + tag.length() + " bytes");
    }
    ByteBuffer data = tag.isShort() ? tag.bytes() : read(in, (int) tag.paddedLength());
    return data.limit(data.position() + (int) tag.length());
  }

  /** Returns how many there were. */
  private long skipNumbers(InputStream in) throws IOException {
    Tag tag = readTag(in);
    int width = tag.type() >= 0 && tag.type() < WIDTHS.size() ? WIDTHS.get(tag.type()) : 0;
    if (width == 0) {
      throw new IOException("numbers were expected");
    }
    in.skipNBytes(tag.paddedLength());
    return tag.length() / width;
  }

  private Tag readTag(InputStream in) throws IOException {
    ByteBuffer bytes = read(in, TAG_BYTES);
    int first = bytes.getInt();
    return first >>> 16 != 0
        ? new Tag(first & 0xffff, first >>> 16, true, bytes)
        : new Tag(first, Integer.toUnsignedLong(bytes.getInt()), false, bytes);
  }

  private ByteBuffer read(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  private static MatrixFileException damaged(Exception cause) {
    if (cause instanceof MatrixFileException explained) {
      return explained;
    }
    return new MatrixFileException(
        cause instanceof EOFException
            ? "the file is truncated"
            : "the file is damaged (" + cause.getMessage() + ")",
        cause);
  }
}
