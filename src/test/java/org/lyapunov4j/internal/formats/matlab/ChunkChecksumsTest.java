package org.lyapunov4j.internal.formats.matlab;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.FletcherChecksumFilter;
import io.jhdf.filter.PipelineFilterWithData;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.internal.formats.common.FormatException;

/** jHDF writes no chunks, so these are two that HDF5 made of 1.5, -2.25 and 3.1. */
class ChunkChecksumsTest {
  private static final String CHUNKS =
      "000000000000f83f00000000000002c0fffaffdb" + "cdcccccccccc08400000000000000000a66f0cfe";

  @Test
  void anyFlippedBitIsFound() throws Exception {
    byte[] bytes = HexFormat.of().parseHex(CHUNKS);
    ChunkedDataset dataset = dataset(bytes);
    ChunkChecksums.verify(dataset);
    for (int bit = 0; bit < 8 * bytes.length; bit++) {
      bytes[bit / 8] ^= (byte) (1 << bit % 8);
      assertThatExceptionOfType(FormatException.class)
          .isThrownBy(() -> ChunkChecksums.verify(dataset))
          .withMessageContaining("checksum");
      bytes[bit / 8] ^= (byte) (1 << bit % 8);
    }
  }

  /** Three chunks of two numbers, of which the middle one was never written. */
  private static ChunkedDataset dataset(byte[] bytes) throws ReflectiveOperationException {
    var constructor = PipelineFilterWithData.class.getDeclaredConstructors()[0];
    constructor.setAccessible(true);
    Object filter = constructor.newInstance(new FletcherChecksumFilter(), new int[0]);
    return (ChunkedDataset)
        Proxy.newProxyInstance(
            ChunkedDataset.class.getClassLoader(),
            new Class<?>[] {ChunkedDataset.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "isEmpty" -> false;
                  case "getFilters" -> List.of(filter);
                  case "getDimensions" -> new int[] {5, 1};
                  case "getChunkDimensions" -> new int[] {2, 1};
                  case "getStorageInBytes" -> (long) bytes.length;
                  default -> chunk(bytes, ((int[]) arguments[0])[0]);
                });
  }

  private static ByteBuffer chunk(byte[] bytes, int offset) {
    if (offset == 2) {
      throw new HdfException("There is no such chunk");
    }
    return ByteBuffer.wrap(bytes, offset == 0 ? 0 : bytes.length / 2, bytes.length / 2);
  }
}
