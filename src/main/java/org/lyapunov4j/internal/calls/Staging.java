package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.LongPointer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/**
 * Native copies of the arrays of one call. Native code never sees a Java array: so it cannot stall
 * the collector or harm an input, and a failed copy is an exception, where JNI's own would be a
 * null pointer.
 */
final class Staging implements AutoCloseable {
  /** Small matrices share one allocation of this many doubles. */
  private static final int CHUNK = 4096;

  private final Cursor cursor = new Cursor();
  private long[] allocations = new long[4];
  private int count;
  private long next;
  private long room;

  /** Owns nothing, so it takes none of JavaCPP's locks. */
  private static final class Cursor extends DoublePointer {
    Cursor at(long target) {
      address = target;
      return this;
    }
  }

  /** Unset space of the block's size, or null's address for no block. */
  long spaceFor(@Nullable Block block) {
    return block == null ? 0 : spaceFor((long) block.rows() * block.columns());
  }

  private long spaceFor(long entries) {
    // Rounding up keeps every matrix aligned alike, and gives an empty one an address.
    long length = (entries + 8) & -8;
    if (length > room) {
      room = Math.max(length, CHUNK);
      next = allocate(room);
    }
    long address = next;
    next += length * Double.BYTES;
    room -= length;
    return address;
  }

  /** A copy without padding, or null's address for no block. */
  long copyOf(@Nullable Block block) {
    long address = spaceFor(block);
    transfer(block, address, true);
    return address;
  }

  /** A copy of 64-bit words. */
  long copyOf(long[] words) {
    long address = spaceFor(words.length);
    new LongPointer(cursor.at(address)).put(words, 0, words.length);
    return address;
  }

  void copyTo(long address, Block block) {
    transfer(block, address, true);
  }

  void copyBack(long address, @Nullable Block block) {
    transfer(block, address, false);
  }

  private void transfer(@Nullable Block block, long address, boolean toNative) {
    if (block == null || block.rows() == 0 || block.columns() == 0) {
      return;
    }
    boolean padded = block.stride() != block.rows();
    int runs = padded ? block.columns() : 1;
    int length = padded ? block.rows() : block.rows() * block.columns();
    for (int j = 0; j < runs; j++) {
      cursor.at(address + (long) j * length * Double.BYTES);
      if (toNative) {
        cursor.put(block.data(), j * block.stride(), length);
      } else {
        cursor.get(block.data(), j * block.stride(), length);
      }
    }
  }

  private long allocate(long length) {
    if (count == allocations.length) {
      allocations = Arrays.copyOf(allocations, 2 * count);
    }
    long address = Bindings.lyapunov4j_allocate(length + 8);
    if (address == 0) {
      throw new NativeMemoryException(
          "Native memory ran out while copying " + length * Double.BYTES + " bytes.");
    }
    allocations[count++] = address;
    // Vector loads are fastest from the start of a cache line.
    return (address + 63) & -64;
  }

  @Override
  public void close() {
    while (count > 0) {
      Bindings.lyapunov4j_release(allocations[--count]);
    }
  }
}
