package org.lyapunov4j.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lyapunov4j.Matrix;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Writes the kinds of MATLAB file that the library only reads. */
final class MatFiles {
  private MatFiles() {}

  static byte[] level4(ByteOrder order, Map<String, Matrix> matrices) {
    ByteBuffer out = ByteBuffer.allocate(4096).order(order);
    matrices.forEach(
        (name, matrix) -> {
          // A name that starts with ~ holds the table of a sparse matrix.
          String bare = name.replace("~", "");
          out.putInt((order == ByteOrder.BIG_ENDIAN ? 1000 : 0) + (bare.equals(name) ? 0 : 2));
          out.putInt(matrix.rows()).putInt(matrix.columns()).putInt(0).putInt(bare.length() + 1);
          out.put((bare + "\0").getBytes(ISO_8859_1));
          Arrays.stream(matrix.toColumnMajor()).forEach(out::putDouble);
        });
    return Arrays.copyOf(out.array(), out.position());
  }

  static Path struct(Path path, int compression, Map<String, Matrix> fields) throws IOException {
    var struct =
        Mat5.newStruct().set("name", Mat5.newString("plant")).set("notes", Mat5.newCell(1, 2));
    fields.forEach(
        (name, matrix) -> {
          var stored = Mat5.newMatrix(matrix.rows(), matrix.columns());
          double[] values = matrix.toColumnMajor();
          IntStream.range(0, values.length).forEach(k -> stored.setDouble(k, values[k]));
          struct.set(name, stored);
        });
    try (Sink sink = Sinks.newStreamingFile(path.toFile())) {
      Mat5.newWriter(sink)
          .setDeflateLevel(compression)
          .writeMat(Mat5.newMatFile().addArray("sys", struct));
    }
    return path;
  }

  /** The matrices as a struct, and beside it a sparse one with a repeated entry. */
  static Path level73(Path path, Map<String, Matrix> fields) throws IOException {
    try (WritableHdfFile file = HdfFile.write(path)) {
      WritableGroup struct = file.putGroup("sys");
      struct.putAttribute("MATLAB_class", "struct");
      fields.forEach(
          (name, matrix) ->
              struct
                  .putDataset(name, matrix.transposed().toRows())
                  .putAttribute("MATLAB_class", "double"));
      file.putDataset("text", new short[][] {{65}}).putAttribute("MATLAB_class", "char");
      WritableGroup sparse = file.putGroup("thin");
      sparse.putAttribute("MATLAB_class", "double");
      sparse.putAttribute("MATLAB_sparse", 2L);
      sparse.putDataset("jc", new long[] {0, 0, 3});
      sparse.putDataset("ir", new long[] {0, 1, 1});
      sparse.putDataset("data", new double[] {5, 3, 4});
    }
    return withHeader(path);
  }

  /**
   * An ss named plant: as Octave and old MATLAB store it, as an opaque object, and at level 7.3.
   */
  static List<Path> withModelObject(Path folder) throws IOException {
    Path old = folder.resolve("old.mat");
    Mat5.writeToFile(Mat5.newMatFile(), old.toFile());
    Path opaque = Files.copy(old, folder.resolve("opaque.mat"));
    Files.write(old, element(3, "\1\0\0\0\1\0\0\0", "plant", "ss"), StandardOpenOption.APPEND);
    Files.write(opaque, element(17, "plant", "MCOS", "ss"), StandardOpenOption.APPEND);
    Path hdf = folder.resolve("new.mat");
    try (WritableHdfFile file = HdfFile.write(hdf)) {
      file.putDataset("plant", new int[][] {{2}, {1}}).putAttribute("MATLAB_class", "ss");
    }
    return List.of(old, opaque, withHeader(hdf));
  }

  /** The start of a level-5 variable, with fields of up to eight bytes. */
  private static byte[] element(int matlabClass, String... fields) {
    ByteBuffer out = ByteBuffer.allocate(24 + 16 * fields.length).order(ByteOrder.nativeOrder());
    out.putInt(14).putInt(out.capacity() - 8).putInt(6).putInt(8).putInt(matlabClass).putInt(0);
    for (String field : fields) {
      out.putInt(1).putInt(field.length()).put(Arrays.copyOf(field.getBytes(ISO_8859_1), 8));
    }
    return out.array();
  }

  /** MATLAB's header comes first, so the superblock has to name its new place and end. */
  private static Path withHeader(Path path) throws IOException {
    byte[] hdf = Files.readAllBytes(path);
    ByteBuffer superblock = ByteBuffer.wrap(hdf).order(ByteOrder.LITTLE_ENDIAN).putLong(12, 512);
    superblock.putLong(28, 512L + hdf.length);
    superblock.putInt(44, ChecksumUtils.checksum(Arrays.copyOf(hdf, 44)));
    byte[] whole = Arrays.copyOf("MATLAB 7.3 MAT-file".getBytes(ISO_8859_1), 512 + hdf.length);
    System.arraycopy(hdf, 0, whole, 512, hdf.length);
    return Files.write(path, whole);
  }
}
