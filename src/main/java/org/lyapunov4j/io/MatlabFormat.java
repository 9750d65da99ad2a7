package org.lyapunov4j.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.Deflater;
import org.lyapunov4j.Matrix;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/**
 * MATLAB's numbers, through the MAT File Library. No other class touches that optional dependency.
 */
final class MatlabFormat {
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

  /** Reads a file of one real numeric variable. */
  static Matrix read(InputStream in) throws IOException {
    us.hebi.matlab.mat.types.Matrix stored =
        Mat5.newReader(Sources.wrapInputStream(in, 8192))
            .setBufferAllocator(new HeapAllocator())
            .disableSubsystemProcessing()
            .readMat()
            .getMatrix(0);
    int rows = stored.getNumRows();
    int columns = stored.getNumCols();
    double[] values = new double[rows * columns];
    if (stored instanceof Sparse sparse) {
      sparse.forEach(
          (row, column, real, imaginary) ->
              values[Objects.checkIndex(row, rows) + column * rows] = real);
    } else {
      for (int k = 0; k < values.length; k++) {
        values[k] = stored.getDouble(k);
      }
    }
    return Matrix.ofColumnMajor(rows, columns, values);
  }

  static void write(OutputStream out, String name, Matrix matrix) throws IOException {
    if ((long) matrix.rows() * matrix.columns() * Double.BYTES > Integer.MAX_VALUE - 256) {
      throw new MatrixFileException(
          "A MATLAB level-5 variable holds at most 2 GiB. Write a .npy file instead.");
    }
    us.hebi.matlab.mat.types.Matrix stored =
        Mat5.newNumerical(
            new int[] {matrix.rows(), matrix.columns()},
            MatlabType.Double,
            false,
            false,
            new HeapAllocator());
    double[] values = matrix.toColumnMajor();
    for (int k = 0; k < values.length; k++) {
      stored.setDouble(k, values[k]);
    }
    try (Sink sink = Sinks.wrapNonSeeking(out)) {
      Mat5.newWriter(sink)
          .setDeflateLevel(Deflater.NO_COMPRESSION)
          .writeMat(Mat5.newMatFile().addArray(name, stored));
    }
  }
}
