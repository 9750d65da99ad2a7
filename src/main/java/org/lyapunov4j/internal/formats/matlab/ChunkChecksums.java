package org.lyapunov4j.internal.formats.matlab;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.lyapunov4j.internal.formats.common.FormatException;

/** Verifies the Fletcher-32 checksums of an HDF5 dataset, which jHDF skips. */
final class ChunkChecksums {
  private static final int FLETCHER_FILTER = 3;
  private static final int MODULUS = 0xffff;

  /** Looking for a chunk that was never written is slow, and a header can claim millions. */
  private static final int MOST_MISSING = 100_000;

  private ChunkChecksums() {}

  /** Writers add the checksum last. One that was compressed afterwards is not looked at. */
  static void verify(ChunkedDataset dataset) throws FormatException {
    if (dataset.isEmpty()) {
      return;
    }
    List<PipelineFilterWithData> filters = dataset.getFilters();
    if (filters.isEmpty() || filters.get(filters.size() - 1).getId() != FLETCHER_FILTER) {
      return;
    }
    int[] sizes = dataset.getDimensions();
    int[] steps = dataset.getChunkDimensions();
    int[] offset = new int[sizes.length];
    long unseen = dataset.getStorageInBytes();
    int missing = 0;
    do {
      try {
        ByteBuffer chunk = dataset.getRawChunkBuffer(offset.clone()).slice();
        unseen -= chunk.remaining();
        if (!isIntact(chunk)) {
          throw new FormatException("the file is damaged: a checksum does not match");
        }
      } catch (HdfException neverWritten) {
        missing++;
      }
    } while (unseen > 0 && missing < MOST_MISSING && advance(offset, steps, sizes));
    if (unseen > 0) {
      throw new FormatException("the file is damaged: some of its chunks are out of place");
    }
  }

  private static boolean advance(int[] offset, int[] steps, int[] sizes) {
    for (int k = 0; k < offset.length; k++) {
      offset[k] += steps[k];
      if (offset[k] < sizes[k]) {
        return true;
      }
      offset[k] = 0;
    }
    return false;
  }

  /** The sums are over big-endian words, and follow the data in little-endian order. */
  private static boolean isIntact(ByteBuffer chunk) {
    int length = chunk.remaining() - Integer.BYTES;
    int sum = 0;
    int sumOfSums = 0;
    for (int k = 0; k < length; k += 2) {
      int low = k + 1 < length ? Byte.toUnsignedInt(chunk.get(k + 1)) : 0;
      sum = (sum + (Byte.toUnsignedInt(chunk.get(k)) << 8) + low) % MODULUS;
      sumOfSums = (sumOfSums + sum) % MODULUS;
    }
    int stored = chunk.order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    return (stored & 0xffff) % MODULUS == sum && (stored >>> 16) % MODULUS == sumOfSums;
  }
}
