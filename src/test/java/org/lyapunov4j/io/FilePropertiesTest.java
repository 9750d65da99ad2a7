package org.lyapunov4j.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;

@Tag("slow")
class FilePropertiesTest {
  private static final String SEED = "1998";

  private Path folder;

  enum Format {
    MAT,
    NPY,
    MTX,
    CSV,
    TSV,
    TXT,
    NPZ,
    JSON,
    M
  }

  enum Container {
    LEVEL_4,
    STRUCT,
    PACKED_STRUCT,
    LEVEL_73,
    NPZ,
    JSON,
    GZIP
  }

  @BeforeProperty
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("lyapunov4j");
  }

  @AfterProperty
  void removeFolder() throws IOException {
    for (String name : folder.toFile().list()) {
      Files.delete(folder.resolve(name));
    }
    Files.delete(folder);
  }

  @Property(seed = SEED, tries = 600)
  void everyBitComesBack(
      @ForAll Format format,
      @ForAll @IntRange(min = 1, max = 7) int rows,
      @ForAll @IntRange(min = 1, max = 7) int columns,
      @ForAll long seed)
      throws IOException {
    Matrix matrix = anyBits(rows, columns, new Random(seed));
    assertThat(MatrixFile.read(write(format, matrix)).matrix()).isEqualTo(matrix);
  }

  @Property(seed = SEED, tries = 600)
  void aTruncatedBinaryFileIsRefused(@ForAll boolean matlab, @ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Path path = write(matlab ? Format.MAT : Format.NPY, anyBits(3, 4, random));
    byte[] bytes = Files.readAllBytes(path);
    Files.write(path, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> MatrixFile.read(path).matrix());
  }

  /**
   * Damage to a number cannot always be seen. It must never lose a row, or end in any other
   * exception.
   */
  @Property(seed = SEED, tries = 4000)
  void aDamagedByteIsRefusedOrLeavesTheShape(@ForAll Format format, @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    Path path = write(format, anyBits(3, 4, random));
    byte[] bytes = Files.readAllBytes(path);
    int place = random.nextInt(bytes.length);
    bytes[place] = (byte) random.nextInt(256);
    boolean madeAComment = "#%!".indexOf(bytes[place]) >= 0;
    try {
      Matrix read = MatrixFile.read(Files.write(path, bytes)).matrix();
      assertThat(madeAComment || (read.rows() == 3 && read.columns() == 4)).isTrue();
    } catch (MatrixFileException refusal) {
      assertThat(refusal).hasMessageStartingWith(path.toString());
    }
  }

  @Property(seed = SEED, tries = 1500)
  void aDamagedModelIsReadOrRefused(@ForAll boolean compressed, @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    Path path = BinaryFilesTest.writeModel(folder.resolve("model.mat"), compressed ? 6 : 0);
    byte[] bytes = Files.readAllBytes(path);
    bytes[128 + random.nextInt(bytes.length - 128)] ^= (byte) (1 << random.nextInt(8));
    try {
      MatrixFile file = MatrixFile.read(Files.write(path, bytes));
      assertThat(file.matrix("integers").columns()).isEqualTo(2);
      assertThat(!compressed || file.matrix("integers").get(0, 1) == -3)
          .as("compressed data have a checksum")
          .isTrue();
      assertThat(file.matrix("spar").columns()).isEqualTo(3);
    } catch (MatrixFileException refusal) {
      assertThat(refusal).hasMessageStartingWith(path.toString());
    }
  }

  /** Only a level-4 file that ends between two variables looks whole. */
  @Property(seed = SEED, tries = 1500)
  void aTruncatedContainerIsRefused(@ForAll Container container, @ForAll long seed)
      throws IOException {
    byte[] bytes = model(container);
    int length = new Random(seed).nextInt(bytes.length - 2);
    Path path = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, length));
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> MatrixFile.read(path).matrix("E"));
  }

  @Property(seed = SEED, tries = 3000)
  void aDamagedContainerIsReadOrRefused(@ForAll Container container, @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    byte[] bytes = model(container);
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
    Path path = Files.write(folder.resolve("hit"), bytes);
    try {
      Matrix e = MatrixFile.read(path).matrix("E");
      boolean hasChecksum =
          Set.of(Container.PACKED_STRUCT, Container.NPZ, Container.GZIP).contains(container);
      assertThat(!hasChecksum || e.equals(ModelFileTest.MODEL.get("E"))).isTrue();
    } catch (MatrixFileException refusal) {
      assertThat(refusal).hasMessageStartingWith(path.toString());
    }
  }

  private byte[] model(Container container) throws IOException {
    Map<String, Matrix> model = ModelFileTest.MODEL;
    Path path = folder.resolve(container == Container.GZIP ? "model.m.gz" : "model." + container);
    switch (container) {
      case LEVEL_4 -> Files.write(path, MatFiles.level4(ByteOrder.LITTLE_ENDIAN, model));
      case STRUCT, PACKED_STRUCT ->
          MatFiles.struct(path, container == Container.STRUCT ? 0 : 6, model);
      case LEVEL_73 -> MatFiles.level73(path, model);
      default ->
          ModelFile.write(
              path,
              StateSpace.continuous(model.get("A"), model.get("B"), model.get("C"))
                  .withE(model.get("E")));
    }
    return Files.readAllBytes(path);
  }

  private Path write(Format format, Matrix matrix) throws IOException {
    Path path = folder.resolve("matrix." + format);
    MatrixFile.write(path, matrix);
    return path;
  }

  private static Matrix anyBits(int rows, int columns, Random random) {
    return Matrix.ofColumnMajor(
        rows,
        columns,
        random
            .longs()
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .map(value -> random.nextInt(5) == 0 ? value * 0 : value)
            .limit((long) rows * columns)
            .toArray());
  }
}
