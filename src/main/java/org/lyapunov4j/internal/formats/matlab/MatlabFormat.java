package org.lyapunov4j.internal.formats.matlab;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.Deflater;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Matrices;
import org.lyapunov4j.internal.formats.common.OptionalLibrary;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Sources;

/**
 * MATLAB's numbers, through the MAT File Library. No other class touches that optional dependency.
 */
public final class MatlabFormat {
  /** The library's own allocator takes direct buffers, which must be freed by hand. */
  private static final class HeapAllocator implements BufferAllocator {
    @Override
    public ByteBuffer allocate(int bytes) {
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {
      // The collector does it.
    }
  }

  private MatlabFormat() {}

  /** Of a file of one dense variable. */
  static Entries read(InputStream in) throws IOException {
    us.hebi.matlab.mat.types.Matrix stored =
        Mat5.newReader(Sources.wrapInputStream(in, 8192))
            .setBufferAllocator(new HeapAllocator())
            .disableSubsystemProcessing()
            .readMat()
            .getMatrix(0);
    double[] values = new double[stored.getNumElements()];
    Arrays.setAll(values, stored::getDouble);
    double[] imaginary =
        stored.isComplex() ? Vectors.of(values.length, stored::getImaginaryDouble) : null;
    return Matrices.adopt(stored.getNumRows(), stored.getNumCols(), values, imaginary);
  }

  /** At level 5, without compression. */
  public static void write(OutputStream out, Map<String, Entries> matrices) throws IOException {
    var file = Mat5.newMatFile();
    for (Map.Entry<String, Entries> entry : matrices.entrySet()) {
      file.addArray(entry.getKey(), store(entry.getValue()));
    }
    try (Sink sink = Sinks.wrapNonSeeking(out)) {
      Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(file);
    } catch (IllegalStateException e) {
      // The first release cannot write without seeking.
      throw OptionalLibrary.MATLAB.tooOld(e);
    }
  }

  private static us.hebi.matlab.mat.types.Matrix store(Entries entries) throws FormatException {
    Matrix matrix = entries.real();
    Matrix imaginary = entries.imaginary();
    if ((imaginary == null ? 1L : 2L) * matrix.rows() * matrix.columns() * Double.BYTES
        > Integer.MAX_VALUE - 256) {
      throw new FormatException(
          "a MATLAB level-5 variable holds at most 2 GiB. Write a .npy or .npz file instead");
    }
    us.hebi.matlab.mat.types.Matrix stored =
        Mat5.newNumerical(
            new int[] {matrix.rows(), matrix.columns()},
            MatlabType.Double,
            false,
            imaginary != null,
            new HeapAllocator());
    double[] values = matrix.toColumnMajor();
    for (int k = 0; k < values.length; k++) {
      stored.setDouble(k, values[k]);
      if (imaginary != null) {
        stored.setImaginaryDouble(k, imaginary.get(k % matrix.rows(), k / matrix.rows()));
      }
    }
    return stored;
  }
}
