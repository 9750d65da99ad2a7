package org.lyapunov4j.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.lyapunov4j.Matrix;

/**
 * Gzip, and NumPy's zip of arrays. Nothing is kept until the unpacked size is known to be
 * acceptable.
 */
final class Archives {
  static final int MAX_BYTES = Integer.MAX_VALUE - 8;

  private static final String END_OF_ZIP = "PK\5\6";

  private Archives() {}

  static boolean isGzip(byte[] bytes) {
    return bytes.length > 2 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  static boolean isZip(byte[] bytes) {
    return new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1).equals("PK\3\4");
  }

  static byte[] gunzip(byte[] bytes) throws FormatException {
    try (InputStream counted = new GZIPInputStream(new ByteArrayInputStream(bytes), 1 << 16);
        InputStream kept = new GZIPInputStream(new ByteArrayInputStream(bytes), 1 << 16)) {
      return readAll(kept, count(counted, MAX_BYTES));
    } catch (IOException e) {
      throw FormatException.damaged(e);
    }
  }

  static List<Variable> listArrays(byte[] bytes) throws FormatException {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    int entries = 0;
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      int room = MAX_BYTES;
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.getName().endsWith(".npy")) {
          throw Formats.unsupportedBinary();
        }
        int size = count(zip, entry.getSize() > room ? -1 : room);
        room -= size;
        sizes.put(entry.getName(), size);
        entries++;
      }
      requireComplete(bytes, entries, sizes.keySet());
      if (sizes.keySet().containsAll(List.of("format.npy", "shape.npy", "data.npy"))) {
        throw new FormatException(
            "this is SciPy's format for one sparse matrix, which cannot be read. Save it with"
                + " scipy.io.mmwrite");
      }
      return readArrays(bytes, sizes);
    } catch (IOException | IllegalArgumentException e) {
      throw FormatException.damaged(e);
    }
  }

  private static List<Variable> readArrays(byte[] bytes, Map<String, Integer> sizes)
      throws IOException {
    List<Variable> variables = new ArrayList<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (Map.Entry<String, Integer> entry : sizes.entrySet()) {
        zip.getNextEntry();
        variables.add(
            NpyFormat.variable(
                entry.getKey().replaceFirst("\\.npy$", ""), readAll(zip, entry.getValue())));
      }
    }
    return variables;
  }

  /**
   * The entries of a zip end without a sign, and their names have no checksum. Its directory tells.
   */
  private static void requireComplete(byte[] bytes, int entries, Set<String> names)
      throws IOException {
    int tailStart = Math.max(0, bytes.length - (1 << 16) - 22);
    int end =
        tailStart
            + new String(bytes, tailStart, bytes.length - tailStart, ISO_8859_1)
                .lastIndexOf(END_OF_ZIP);
    if (end < tailStart || end + 22 > bytes.length) {
      throw new EOFException();
    }
    ByteBuffer record = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int start = record.getInt(end + 16);
    boolean listed =
        entries == names.size()
            && (record.getShort(end + 10) & 0xffff) == entries
            && start >= 0
            && start <= end;
    String directory = listed ? new String(bytes, start, end - start, UTF_8) : "";
    if (!listed || !names.stream().allMatch(directory::contains)) {
      throw new IOException("its entries do not match its directory");
    }
  }

  /** Reads to the end, which also checks the checksum. */
  private static int count(InputStream in, int limit) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    for (int read = 0; read >= 0; read = in.read(buffer)) {
      total += read;
      if (total > limit) {
        throw new FormatException("the unpacked data are larger than the limit of 2 GiB");
      }
    }
    return (int) total;
  }

  private static byte[] readAll(InputStream in, int size) throws IOException {
    byte[] bytes = new byte[size];
    in.readNBytes(bytes, 0, size);
    return bytes;
  }

  static void writeArrays(OutputStream out, Map<String, Matrix> matrices) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (Map.Entry<String, Matrix> entry : matrices.entrySet()) {
      zip.putNextEntry(new ZipEntry(entry.getKey() + ".npy"));
      OutputStream buffered = new BufferedOutputStream(zip);
      NpyFormat.write(buffered, entry.getValue());
      buffered.flush();
    }
    zip.close();
  }
}
