package org.lyapunov4j.internal.formats.matlab;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** The next so many bytes of a stream, with a count of those that have been taken. */
final class BoundedStream extends FilterInputStream {
  private final long length;
  private long position;

  BoundedStream(InputStream in, long length) {
    super(in);
    this.length = length;
  }

  long position() {
    return position;
  }

  long remaining() {
    return length - position;
  }

  @Override
  public int read() throws IOException {
    int next = remaining() > 0 ? in.read() : -1;
    position += next < 0 ? 0 : 1;
    return next;
  }

  @Override
  public int read(byte[] bytes, int offset, int count) throws IOException {
    int read =
        remaining() > 0 || count == 0
            ? in.read(bytes, offset, (int) Math.min(count, remaining()))
            : -1;
    position += Math.max(read, 0);
    return read;
  }

  @Override
  public long skip(long count) throws IOException {
    long skipped = in.skip(Math.min(count, remaining()));
    position += skipped;
    return skipped;
  }
}
