package org.lyapunov4j.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HexFormat;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.testing.ChildJvm;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class BinaryFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "<f8, 000000000000f8bf, -1.5",
    ">f8, bff8000000000000, -1.5",
    "<f4, 0000c0bf, -1.5",
    "<f2, 00be, -1.5",
    "<f2, 0100, 5.9604644775390625e-8",
    "|i1, fe, -2",
    "|u1, fe, 254",
    "|b1, 01, 1",
    ">i2, fffe, -2",
    "<u2, feff, 65534",
    "<i4, feffffff, -2",
    "<u4, feffffff, 4294967294",
    "<i8, feffffffffffffff, -2",
    "<u8, 0000000000000080, 9223372036854775808"
  })
  void npyTypes(String type, String hex, double value) throws IOException {
    assertThat(npy(type, "False", "()", hex).get(0, 0)).isEqualTo(value);
  }

  @Test
  @EnabledOnOs(architectures = "amd64")
  void npyLongDouble() throws IOException {
    assertThat(npy("<f16", "False", "(1,)", "00000000000000c0ffbf123456789abc").get(0, 0))
        .isEqualTo(-1.5);
  }

  @Test
  void npyShapes() throws IOException {
    assertThat(npy("|i1", "False", "(2, 3)", "010203040506")).isEqualTo(matrix("1 2 3; 4 5 6"));
    assertThat(npy("|i1", "True", "(2, 3)", "010203040506")).isEqualTo(matrix("1 3 5; 2 4 6"));
    assertThat(npy("|i1", "False", "(2,)", "0102")).isEqualTo(matrix("1; 2"));
    assertRefused(() -> npy("|i1", "False", "(1, 1, 1)", "01"), "up to two dimensions");
    assertRefused(() -> npy("<c16", "False", "(1, 1)", "00".repeat(16)), "complex");
    assertRefused(() -> npy("|O", "False", "(1, 1)", "00"), "not a number");
    assertRefused(() -> npy("<f8", "False", "(20000, 20000)", "00"), "truncated");
    assertRefused(() -> npy("<f8", "False", "(4294967296, 4294967296)", ""), "the limit is");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 6})
  void matlabVariables(int compression) throws IOException {
    MatrixFile file = MatrixFile.read(writeModel(folder.resolve("model.mat"), compression));
    assertThat(file.matrix("spar")).isEqualTo(matrix("0 0 7; -1.5 0 0"));
    assertThat(file.matrix("integers")).isEqualTo(matrix("0 -3"));
    assertThat(file.matrix("bytes")).isEqualTo(matrix("200"));
    assertThat(file.matrix("zero")).isEqualTo(matrix("0 0; 0 0"));
    assertRefused(() -> file.matrix("complex"), "model.mat:complex: the data are complex");
    assertRefused(() -> file.matrix("text"), "not a numeric matrix");
    assertRefused(() -> file.matrix("cube"), "not a numeric matrix");
    assertRefused(() -> file.matrix("vast"), "the limit is");
    assertRefused(
        () -> file.matrix("A"),
        "no variable A; the file holds integers, bytes, complex, text, cube, spar, twin, bool,"
            + " zero, vast");
  }

  /** The child's heap is far too small for what the headers claim. */
  @Test
  void aClaimedSizeIsNotAllocatedAndTheMatlabLibraryIsOptional() throws Exception {
    Path honest = folder.resolve("honest.mat");
    MatrixFile.write(honest, matrix("1 2; 3 4"));
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(honest)).order(ByteOrder.nativeOrder());
    Path liar =
        Files.write(
            folder.resolve("liar.mat"),
            bytes.putInt(160, 15000).putInt(164, 15000).putInt(180, 1_800_000_000).array());
    Path market =
        Files.writeString(
            folder.resolve("liar.mtx"),
            "%%MatrixMarket matrix coordinate real general\n20000 20000 2\n1 1 1\n");
    assertThat(
            new ChildJvm()
                .option("-Xmx32m")
                .run(Reader.class, liar.toString(), market.toString())
                .output()
                .lines())
        .hasSize(2)
        .allMatch(line -> line.contains("truncated"));
    assertThat(
            new ChildJvm().withoutJar("mfl-core.*").run(Reader.class, honest.toString()).output())
        .contains("us.hebi.matlab.mat:mfl-core");
  }

  @Test
  void aTargetIsReplacedOnlyOnSuccess() throws IOException {
    Path target = Files.writeString(folder.resolve("x.txt"), "kept");
    assertThatIOException()
        .isThrownBy(
            () ->
                AtomicFile.replace(
                    target,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("the disk is full");
                    }));
    assertThat(target).hasContent("kept");
    assertThat(folder.toFile().list()).containsExactly("x.txt");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aTargetKeepsItsLinksAndPermissions() throws IOException {
    Path target = Files.writeString(folder.resolve("x.txt"), "old");
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link.txt"), target);
    MatrixFile.write(link, matrix("1 2"));
    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent("1.0 2.0");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rw-r-----");
  }

  static final class Reader {
    public static void main(String[] files) {
      for (String file : files) {
        try {
          System.out.println(MatrixFile.read(Path.of(file)).matrix());
        } catch (IOException e) {
          System.out.println(e.getMessage());
        }
      }
    }
  }

  static Path writeModel(Path path, int compression) throws IOException {
    var integers = Mat5.newMatrix(1, 2, MatlabType.Int16);
    integers.setLong(1, -3);
    var bytes = Mat5.newMatrix(1, 1, MatlabType.UInt8);
    bytes.setLong(0, 200);
    try (Sink sink = Sinks.newStreamingFile(path.toFile())) {
      Mat5.newWriter(sink)
          .setDeflateLevel(compression)
          .writeMat(
              Mat5.newMatFile()
                  .addArray("integers", integers)
                  .addArray("bytes", bytes)
                  .addArray("complex", Mat5.newComplexScalar(1, 2))
                  .addArray("text", Mat5.newString("hello"))
                  .addArray("cube", Mat5.newMatrix(new int[] {2, 2, 2})));
    }
    Files.write(
        path,
        sparse("spar", 2, new int[] {1, 0}, new int[] {0, 1, 1, 2}, -1.5, 7),
        StandardOpenOption.APPEND);
    Files.write(
        path,
        sparse("twin", 2, new int[] {0, 1, 1}, new int[] {0, 0, 3}, 5, 3, 4),
        StandardOpenOption.APPEND);
    // MATLAB stores a byte for each logical entry, under the tag of doubles.
    byte[] logical =
        sparse("bool", 2, new int[] {0, 1}, new int[] {0, 0, 2}, Double.longBitsToDouble(0x0101));
    ByteBuffer.wrap(logical)
        .order(ByteOrder.nativeOrder())
        .putInt(16, 0x205)
        .putInt(logical.length - 12, 2);
    Files.write(path, logical, StandardOpenOption.APPEND);
    Files.write(path, sparse("zero", 2, new int[0], new int[3]), StandardOpenOption.APPEND);
    return Files.write(
        path, sparse("vast", 1_000_000_000, new int[0], new int[3]), StandardOpenOption.APPEND);
  }

  /**
   * The library cannot create sparse variables. The name has four letters, so that it fits in its
   * tag.
   */
  private static byte[] sparse(
      String name, int rows, int[] rowIndices, int[] columnStarts, double... values) {
    ByteBuffer out = ByteBuffer.allocate(256).order(ByteOrder.nativeOrder());
    out.putInt(14).putInt(0).putInt(6).putInt(8).putInt(5).putInt(Math.max(1, values.length));
    out.putInt(5)
        .putInt(8)
        .putInt(rows)
        .putInt(columnStarts.length - 1)
        .putInt(4 << 16 | 1)
        .put(name.getBytes(ISO_8859_1));
    for (int[] indices : new int[][] {rowIndices, columnStarts}) {
      out.putInt(5).putInt(4 * indices.length);
      Arrays.stream(indices).forEach(out::putInt);
      out.position((out.position() + 7) & -8);
    }
    out.putInt(9).putInt(8 * values.length);
    Arrays.stream(values).forEach(out::putDouble);
    return Arrays.copyOf(out.putInt(4, out.position() - 8).array(), out.position());
  }

  private Matrix npy(String type, String order, String shape, String hex) throws IOException {
    String header =
        "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
    String file =
        "\u0093NUMPY\1\0"
            + (char) header.length()
            + "\0"
            + header
            + new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    return MatrixFile.read(Files.writeString(folder.resolve("a.npy"), file, ISO_8859_1)).matrix();
  }

  private static void assertRefused(ThrowingCallable call, String cause) {
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(call)
        .withMessageContaining(cause);
  }
}
