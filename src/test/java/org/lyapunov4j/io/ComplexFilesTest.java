package org.lyapunov4j.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.testing.Dense;

/** Complex matrices in every format. A reader of real ones refuses each. */
class ComplexFilesTest {
  private static final ComplexMatrix HERMITIAN =
      ComplexMatrix.of(Dense.matrix("1 2; 2 4"), Dense.matrix("0 -0.5; 0.5 0"));
  @TempDir Path folder;

  private static void assertHolds(Path file, ComplexMatrix expected) throws IOException {
    // Adding zeros takes the sign off those that were read.
    Matrix zeros =
        Matrix.ofColumnMajor(
            expected.rows(), expected.columns(), new double[expected.rows() * expected.columns()]);
    ComplexMatrix read = MatrixFile.read(file).complexMatrix();
    assertThat(ComplexMatrix.of(read.real().plus(zeros), read.imaginary().plus(zeros)))
        .isEqualTo(expected);
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(MatrixFile.read(file)::matrix)
        .withMessageContaining("complex");
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(MatrixFile.read(file)::sparseMatrix)
        .withMessageContaining("complex");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mat", "mtx", "npy", "npz", "json", "m", "csv", "tsv", "txt", "txt.gz"})
  void whatIsWrittenIsReadBack(String extension) throws IOException {
    Random random = new Random(1);
    // The larger one is read as a large table.
    for (int rows : new int[] {1, 3, extension.equals("txt") ? 15_000 : 2}) {
      ComplexMatrix matrix =
          ComplexMatrix.ofInterleaved(
              rows,
              2,
              random
                  .doubles(4L * rows, -1, 1)
                  .map(x -> Math.scalb(x, random.nextInt(-60, 60)))
                  .toArray());
      MatrixFile.writeComplex(folder.resolve("x." + extension), "X", matrix);
      assertHolds(folder.resolve("x." + extension), matrix);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2-0.5i\n2+.5i 4",
        "1+0j,2-5e-1j\n2 + 0.5j,4+0j",
        " (1.0e+00+0.0e+00j)  (2.0e+00+-5.0e-01j)\n (2.0e+00+5.0e-01j)  (4.0e+00+0.0e+00j)",
        "1;2-0,5i\n2+0,5i;4",
        "[[(1+0j), (2-0.5j)], [(2+0.5j), (4+0j)]]",
        "A = [1 2-0.5i; 2+0.5i 4]';",
        "A = [1 2+0.5i; 2-0.5i 4].';",
        "%%MatrixMarket matrix coordinate complex hermitian\n2 2 3\n1 1 1 0\n2 1 2 0.5\n2 2 4 0",
        "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 0.5\n4 0",
        "%%MatrixMarket matrix array complex general\n2 2\n1 0\n2 0.5\n2 -0.5\n4 0",
        "# name: A\n"
            + "# type: complex matrix\n"
            + "# rows: 2\n"
            + "# columns: 2\n"
            + " (1,0) (2,-0.5)\n"
            + " (2,0.5) (4,0)",
        "# name: A\n"
            + "# type: sparse complex matrix\n"
            + "# nnz: 4\n"
            + "# rows: 2\n"
            + "# columns: 2\n"
            + "1 1 (1,0)\n"
            + "2 1 (2,0.5)\n"
            + "1 2 (2,-0.5)\n"
            + "2 2 (4,0)",
        "{\"a\": [[1, 2], [2, 4]], \"aImaginary\": [[0, -0.5], [0.5, 0]]}"
      })
  void textAsProgramsWriteIt(String text) throws IOException {
    assertHolds(Files.writeString(folder.resolve("a.txt"), text + "\n"), HERMITIAN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[[1. +2.j 3. -1.j]] | may be an entry",
        "1 + 2i 3 + 4i | is not a number",
        "1+2i3 | is not a number",
        "(1+2j | is not a number",
        "A = [1 2i]; A = 2*A; | complex",
        "{\"a\": [1, 2], \"aImaginary\": [1]} | differ in shape"
      })
  void whatIsAmbiguousIsRefused(String text, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), text);
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> MatrixFile.read(file).complexMatrix())
        .withMessageContaining(cause);
  }

  @Test
  void aSparseMatlabVariable() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(400).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put(String.format("%-124s", "MATLAB 5.0 MAT-file").getBytes(StandardCharsets.US_ASCII))
        .putInt(0x4d490100);
    // The fields are the class, the shape, the name, the rows, the starts and the two parts.
    IntStream.of(
            14, 0, 6, 8, 0x805, 4, 5, 8, 2, 2, 0x10001, 'A', 5, 16, 0, 1, 0, 1, 5, 12, 0, 2, 4, 0,
            9, 32)
        .forEach(bytes::putInt);
    DoubleStream.of(1, 2, 2, 4).forEach(bytes::putDouble);
    bytes.putInt(9).putInt(32);
    DoubleStream.of(0, 0.5, -0.5, 0).forEach(bytes::putDouble);
    bytes.putInt(132, bytes.position() - 136);
    assertHolds(
        Files.write(folder.resolve("a.mat"), Arrays.copyOf(bytes.array(), bytes.position())),
        HERMITIAN);
  }

  @Test
  void matlabLevelFour() throws IOException {
    assertHolds(levelFour(new int[] {0, 2, 2, 1}, 1, 2, 2, 4, 0, 0.5, -0.5, 0), HERMITIAN);
    assertHolds(
        levelFour(
            new int[] {2, 5, 4, 0},
            1,
            2,
            1,
            2,
            2,
            1,
            1,
            2,
            2,
            2,
            1,
            2,
            2,
            4,
            0,
            0,
            0.5,
            -0.5,
            0,
            0),
        HERMITIAN);
  }

  private Path levelFour(int[] header, double... numbers) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(22 + 8 * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(header).forEach(bytes::putInt);
    bytes.putInt(2).putShort((short) 'A');
    Arrays.stream(numbers).forEach(bytes::putDouble);
    return Files.write(folder.resolve("old.mat"), bytes.array());
  }
}
