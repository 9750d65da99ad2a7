package org.lyapunov4j.internal.formats.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Variable;

/** NumPy's zip of arrays. Only those that are asked for are unpacked. */
public final class NpzFormat {
  private static final String EXTENSION = ".npy";

  /** The longest header of version 1, and far more than a plain array needs. */
  private static final int HEADER_BYTES = 10 + 0xffff;

  private NpzFormat() {}

  /** Any zip, by its first bytes. */
  public static boolean recognizes(byte[] bytes) {
    return new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1).equals("PK\3\4");
  }

  /** The arrays, in the file's order. */
  public static List<Variable> list(byte[] bytes) throws FormatException {
    List<ZipMember> members;
    try {
      members = ZipMember.list(bytes);
    } catch (IOException | RuntimeException e) {
      throw FormatException.damaged(e);
    }
    List<String> names = members.stream().map(ZipMember::name).toList();
    if (!names.stream().allMatch(name -> name.endsWith(EXTENSION))) {
      throw FormatException.unsupportedBinary();
    }
    if (names.containsAll(List.of("format.npy", "shape.npy", "data.npy"))) {
      throw new FormatException(
          "this is SciPy's format for one sparse matrix, which cannot be read. Save it with"
              + " scipy.io.mmwrite");
    }
    return members.stream().map(NpzFormat::variable).toList();
  }

  private static Variable variable(ZipMember member) {
    return Variable.stored(
        member.name().substring(0, member.name().length() - EXTENSION.length()),
        () -> NpyFormat.claim(member.head(HEADER_BYTES)),
        () -> NpyFormat.read(member.unpack()));
  }

  /** Closes the stream. */
  public static void write(OutputStream out, Map<String, Entries> matrices) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (Map.Entry<String, Entries> entry : matrices.entrySet()) {
      zip.putNextEntry(new ZipEntry(entry.getKey() + EXTENSION));
      OutputStream buffered = new BufferedOutputStream(zip);
      NpyFormat.write(buffered, entry.getValue());
      buffered.flush();
    }
    zip.close();
  }
}
