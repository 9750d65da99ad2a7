package org.lyapunov4j.internal.formats;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;

/** The bytes of a file, which can be read more than once. Gzip is taken off. */
final class Source {
  private static final int BUFFER_BYTES = 1 << 16;

  /** Starts at the first byte. */
  interface Opener {
    InputStream open() throws IOException;
  }

  private final Opener opener;
  private final byte @Nullable [] held;
  private final long size;
  private final boolean gzipped;

  private Source(Opener opener, byte @Nullable [] held, long size) throws IOException {
    this.opener = opener;
    this.held = held;
    this.size = size;
    try (InputStream in = opener.open()) {
      this.gzipped = isGzip(in.readNBytes(3));
    }
  }

  /** A named pipe can be read only once, so it is held in memory like any stream. */
  static Source of(Path path) throws IOException {
    if (!Files.isRegularFile(path)) {
      try (InputStream in = Files.newInputStream(path)) {
        return of(in);
      }
    }
    if (Files.size(path) > Limits.MAX_BYTES) {
      throw tooLarge();
    }
    return new Source(() -> Files.newInputStream(path), null, Files.size(path));
  }

  /** Reads the stream to its end. */
  static Source of(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(Limits.MAX_BYTES);
    if (in.read() >= 0) {
      throw tooLarge();
    }
    return new Source(() -> new ByteArrayInputStream(bytes), bytes, bytes.length);
  }

  private static FormatException tooLarge() {
    return new FormatException("the file is larger than the limit of 2 GiB");
  }

  static boolean isGzip(byte[] bytes) {
    return bytes.length > 2 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  InputStream open() throws IOException {
    InputStream in = opener.open();
    try {
      return gzipped ? new GZIPInputStream(in, BUFFER_BYTES) : in;
    } catch (IOException badHeader) {
      in.close();
      throw badHeader;
    }
  }

  /** The number of bytes. Counting those of a gzip also checks its checksum. */
  int measure() throws FormatException {
    if (!gzipped) {
      return (int) size;
    }
    byte[] buffer = new byte[BUFFER_BYTES];
    int total = 0;
    try (InputStream in = open()) {
      for (int read = 0; read >= 0; read = in.read(buffer)) {
        total = Limits.checkUnpacked((long) total + read);
      }
    } catch (IOException e) {
      throw FormatException.damaged(e);
    }
    return total;
  }

  /** All of the bytes, whose number has been measured. */
  byte[] readAll(int length) throws IOException {
    if (held != null && !gzipped) {
      return held;
    }
    byte[] bytes = new byte[length];
    try (InputStream in = open()) {
      // One large read would take a native buffer of the same size.
      for (int done = 0; done < length; ) {
        int read = in.read(bytes, done, Math.min(BUFFER_BYTES, length - done));
        if (read < 0) {
          throw new FormatException("the file changed while it was read");
        }
        done += read;
      }
    }
    return bytes;
  }
}
