package org.lyapunov4j.internal.formats.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.NumberTypes;
import org.lyapunov4j.internal.formats.common.OptionalLibrary;
import org.lyapunov4j.internal.formats.common.SparseColumns;
import org.lyapunov4j.internal.formats.common.Variable;

/**
 * Walks the framing of a MATLAB level-5 file. The decoding library allocates whatever a header
 * claims, so it is given only one variable, and only after that has been found complete and of
 * acceptable size.
 */
public final class MatlabIndex {
  /** Where HDF5 starts in a file of level 7.3. */
  static final int HDF5_OFFSET = 512;

  private static final int HEADER_BYTES = 128;
  static final int TAG_BYTES = 8;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int STRUCT_CLASS = 2;
  private static final int OBJECT_CLASS = 3;
  private static final int SPARSE_CLASS = 5;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int OPAQUE_CLASS = 17;
  private static final int COMPLEX_FLAG = 0x800;
  private static final int LOGICAL_FLAG = 0x200;
  private static final int LONGEST_HEADER_FIELD = 1 << 20;
  private static final int DEEPEST_STRUCT = 8;

  /** NumPy's name for each data type, and none for those that are no numbers. */
  private static final List<String> TYPES =
      List.of("", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8");

  private final byte[] file;
  private final ByteOrder order;

  private record Header(int flags, ByteBuffer dimensions, String name) {
    int matlabClass() {
      return flags & 0xff;
    }

    boolean isComplex() {
      return (flags & COMPLEX_FLAG) != 0;
    }

    /** Refuses all but a matrix of numbers. */
    Variable.Claim claim() throws FormatException {
      if (matlabClass() < SPARSE_CLASS
          || matlabClass() > LAST_NUMERIC_CLASS
          || dimensions.remaining() != 2 * Integer.BYTES) {
        throw FormatException.notNumeric();
      }
      int first = dimensions.position();
      int rows = dimensions.getInt(first);
      int columns = dimensions.getInt(first + Integer.BYTES);
      return matlabClass() == SPARSE_CLASS
          ? Variable.Claim.ofSparse(rows, columns)
          : Variable.Claim.of(rows, columns);
    }
  }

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

  /** Levels 5 and 7.3, by their header. */
  public static boolean recognizes(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), ISO_8859_1);
    return head.matches("(?s)MATLAB \\d\\.\\d MAT-file.*|.{124}(\\x00\\x01IM|\\x01\\x00MI)");
  }

  /** The variables, and the fields of structs. */
  public static List<Variable> list(byte[] bytes) throws FormatException {
    String head = new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), ISO_8859_1);
    if (head.startsWith("MATLAB 7.3") || holdsHdf5(bytes)) {
      return OptionalLibrary.HDF5.use(() -> Matlab73Format.list(bytes));
    }
    if (bytes.length < HEADER_BYTES) {
      throw new FormatException("the file is truncated inside its header");
    }
    try {
      return new MatlabIndex(bytes).list();
    } catch (IOException | RuntimeException e) {
      throw FormatException.damaged(e);
    }
  }

  /** Some writers of HDF5 give the version as 7.0. */
  private static boolean holdsHdf5(byte[] bytes) {
    String signature = "\u0089HDF\r\n\u001a\n";
    return bytes.length >= HDF5_OFFSET + signature.length()
        && new String(bytes, HDF5_OFFSET, signature.length(), ISO_8859_1).equals(signature);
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
      StoredVariable stored = new StoredVariable(file, start, length, tag.type() == COMPRESSED);
      try (BoundedStream in = stored.open(0)) {
        long unpacked = readLength(in);
        if (unpacked > 0 && isOneStruct(readHeader(in))) {
          stored.unpackOnce(TAG_BYTES + unpacked);
        }
      }
      try (BoundedStream in = stored.open(0)) {
        add(in, stored, null, variables);
      }
      position += length;
    }
    return variables;
  }

  /**
   * Adds the variable that comes next, or its fields. It is the field {@code path}, if that is
   * given.
   */
  private void add(
      BoundedStream in, StoredVariable stored, @Nullable String path, List<Variable> variables)
      throws IOException {
    long offset = in.position();
    long length = readLength(in);
    long end = in.position() + length;
    Header header = length == 0 ? null : readHeader(in);
    String name =
        path != null || header == null ? Objects.requireNonNullElse(path, "") : header.name();
    // What has no name is MATLAB's own store for objects.
    if (name.isEmpty()) {
      return;
    }
    if (header == null) {
      variables.add(new Variable(name, () -> Matrix.identity(0)));
    } else if (header.matlabClass() == OBJECT_CLASS || header.matlabClass() == OPAQUE_CLASS) {
      variables.add(Variable.object(name, readClassName(in, header)));
    } else if (isOneStruct(header) && name.chars().filter(c -> c == '.').count() < DEEPEST_STRUCT) {
      int width = readField(in).getInt();
      String names = ISO_8859_1.decode(readField(in)).toString();
      for (int next = 0; width > 0 && next <= names.length() - width; next += width) {
        add(
            in,
            stored,
            name + "." + names.substring(next, next + width).replaceFirst("(?s)\\x00.*", ""),
            variables);
      }
    } else {
      variables.add(Variable.stored(name, header::claim, () -> decode(stored, offset)));
    }
    if (in.position() > end) {
      throw new IOException("a variable is longer than it claims");
    }
    if (path != null) {
      in.skipNBytes(end - in.position());
    }
  }

  private static boolean isOneStruct(Header header) {
    ByteBuffer sizes = header.dimensions();
    return header.matlabClass() == STRUCT_CLASS
        && sizes.remaining() == 2 * Integer.BYTES
        && sizes.getLong(sizes.position()) == (1L << 32) + 1;
  }

  /** An opaque object names its system of classes first. */
  private String readClassName(InputStream in, Header header) throws IOException {
    if (header.matlabClass() == OPAQUE_CLASS) {
      readField(in);
    }
    return ISO_8859_1.decode(readField(in)).toString();
  }

  /** The offset is that of a field in the unpacked variable, or zero for the variable itself. */
  private Variable.Decoder decode(StoredVariable stored, long offset) throws FormatException {
    return OptionalLibrary.MATLAB.use(() -> verifyAndDecode(stored, offset));
  }

  private Variable.Decoder verifyAndDecode(StoredVariable stored, long offset)
      throws FormatException {
    try (BoundedStream first = stored.open(offset)) {
      long length = readLength(first);
      BoundedStream body = new BoundedStream(first, length);
      Header header = readHeader(body);
      Variable.Decoder sparse = verify(body, header);
      stored.checkRest(first);
      if (sparse != null) {
        return sparse;
      }
      try (BoundedStream second = stored.open(offset)) {
        return MatlabFormat.read(
            new SequenceInputStream(
                new ByteArrayInputStream(file, 0, HEADER_BYTES),
                new BoundedStream(second, TAG_BYTES + length)));
      }
    } catch (IOException | RuntimeException e) {
      throw FormatException.damaged(e);
    }
  }

  /** A sparse matrix is decoded here, since the library loses repeated entries and logical ones. */
  private Variable.@Nullable Decoder verify(BoundedStream in, Header header) throws IOException {
    long rows = header.claim().shape().rows();
    long columns = header.claim().shape().columns();
    Variable.Decoder sparse = null;
    boolean fits;
    if (header.matlabClass() == SPARSE_CLASS) {
      double[] indices = readNumbers(in, -1);
      double[] starts = readNumbers(in, -1);
      fits = starts.length == columns + 1;
      boolean logical = (header.flags() & LOGICAL_FLAG) != 0;
      double[] values = readNumbers(in, logical ? indices.length : -1);
      sparse = fits ? SparseColumns.of(rows, starts, indices, values) : null;
      if (sparse != null && header.isComplex()) {
        sparse = Entries.of(sparse, SparseColumns.of(rows, starts, indices, readNumbers(in, -1)));
      }
    } else {
      fits = true;
      for (int part = 0; fits && part < (header.isComplex() ? 2 : 1); part++) {
        Tag tag = readTag(in);
        fits = tag.length() / width(typeOf(tag)) == rows * columns;
        in.skipNBytes(tag.paddedLength());
      }
    }
    if (!fits || in.remaining() > 0) {
      throw new FormatException(
          "the file is damaged: the data do not match the shape " + rows + "x" + columns);
    }
    return sparse;
  }

  private long readLength(InputStream in) throws IOException {
    Tag tag = readTag(in);
    if (tag.type() != MATRIX) {
      throw new IOException("a variable was expected");
    }
    if (tag.length() > Limits.MAX_BYTES - TAG_BYTES) {
      throw new FormatException("a variable claims more than the limit of 2 GiB");
    }
    return tag.length();
  }

  private Header readHeader(InputStream in) throws IOException {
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

  /**
   * MATLAB labels the bytes of a logical matrix as doubles. Up to {@code logicals} of them are
   * taken as bytes.
   */
  private double[] readNumbers(InputStream in, int logicals) throws IOException {
    Tag tag = readTag(in);
    String type = tag.length() <= logicals ? "u1" : typeOf(tag);
    Limits.checkShape(tag.length() / width(type), 1);
    if (tag.length() > (tag.isShort() ? Integer.BYTES : Limits.MAX_BYTES - TAG_BYTES)) {
      throw new IOException("a field claims " + tag.length() + " bytes");
    }
    ByteBuffer data = tag.isShort() ? tag.bytes() : read(in, (int) tag.paddedLength());
    double[] values = new double[(int) (tag.length() / width(type))];
    var number = NumberTypes.reader(type);
    Arrays.setAll(values, k -> number.applyAsDouble(data));
    return values;
  }

  private static String typeOf(Tag tag) throws IOException {
    if (tag.type() < 0 || tag.type() >= TYPES.size() || TYPES.get(tag.type()).isEmpty()) {
      throw new IOException("numbers were expected");
    }
    return TYPES.get(tag.type());
  }

  private static int width(String type) {
    return type.charAt(1) - '0';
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
}
