package org.lyapunov4j.internal.formats.matlab;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.SoftReference;
import java.util.zip.InflaterInputStream;
import org.lyapunov4j.internal.formats.common.Limits;

/** The bytes of one variable of a level-5 file, which may be compressed. */
final class StoredVariable {
  /** Unpacked data may take this part of the heap. Decoding them takes twice as much again. */
  private static final int SHARE_OF_HEAP = 6;

  private final byte[] file;
  private final int start;
  private final int length;
  private final boolean compressed;
  private SoftReference<byte[]> unpacked = new SoftReference<>(null);
  private volatile boolean checked;

  /** The range includes the variable's tag. */
  StoredVariable(byte[] file, int start, int length, boolean compressed) {
    this.file = file;
    this.start = start;
    this.length = length;
    this.compressed = compressed;
    this.checked = !compressed;
  }

  /**
   * Keeps a struct unpacked while the heap has room, so that each field costs only its own size.
   */
  void unpackOnce(long size) throws IOException {
    if (compressed
        && size <= (long) length * Limits.BEST_COMPRESSION
        && size <= Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP) {
      byte[] bytes = new byte[(int) size];
      try (BoundedStream in = open(0)) {
        if (in.readNBytes(bytes, 0, bytes.length) < size) {
          throw new EOFException();
        }
        checkRest(in);
      }
      unpacked = new SoftReference<>(bytes);
    }
  }

  /** The unpacked bytes from the offset on. */
  BoundedStream open(long offset) throws IOException {
    BoundedStream in = new BoundedStream(openAtStart(), Limits.MAX_BYTES);
    in.skipNBytes(offset);
    return in;
  }

  private InputStream openAtStart() {
    byte[] kept = unpacked.get();
    if (kept != null) {
      return new ByteArrayInputStream(kept);
    }
    int tag = MatlabIndex.TAG_BYTES;
    return compressed
        ? new InflaterInputStream(new ByteArrayInputStream(file, start + tag, length - tag))
        : new ByteArrayInputStream(file, start, length);
  }

  /** The checksum stands at the end, so one stream has to be read that far. */
  void checkRest(BoundedStream in) throws IOException {
    if (!checked) {
      in.transferTo(OutputStream.nullOutputStream());
      checked = true;
    }
  }
}
