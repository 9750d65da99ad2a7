package org.lyapunov4j.internal.loading;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.LongPointer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/**
 * The native memory of one call. Small matrices share a direct buffer, which Java fills without
 * JNI, and which the next call uses again. Each larger one has an allocation of its own.
 */
public final class Staging {
  private static final int SHARED_BYTES = 32 << 10;

  /** Vector loads are fastest from the start of a cache line. */
  private static final int LINE = 64;

  /** More than the callers that {@link BlasGate} admits, so that no buffer becomes garbage. */
  private static final int SLOTS = 64;

  /** The slots are a cache line apart, so that callers do not slow each other. */
  private static final int SLOT_SPACING = 16;

  private static final AtomicReferenceArray<@Nullable Shared> IDLE =
      new AtomicReferenceArray<>(SLOTS * SLOT_SPACING);

  private static final long[] NONE = {};

  /** The JVM waits for half a second before it refuses a direct buffer, so it is asked no more. */
  private static volatile boolean isDirectMemoryFull;

  private @Nullable Shared shared;
  private int used;
  private long[] allocations = NONE;

  private record Shared(DoubleBuffer entries, long address) {}

  /** Owns nothing, so it takes none of JavaCPP's locks. */
  private static final class Cursor extends DoublePointer {
    Cursor(long target) {
      address = target;
    }
  }

  /** The address of unset space for so many doubles. */
  public long reserve(long entries) {
    // Rounding up keeps every matrix aligned alike, and gives an empty one an address.
    long bytes = (entries * Double.BYTES + LINE) & -LINE;
    Shared buffer = bytes <= SHARED_BYTES - used ? takeShared() : null;
    if (buffer == null) {
      return allocate(bytes);
    }
    long address = buffer.address + used;
    used += (int) bytes;
    return address;
  }

  /** The address of a copy. */
  public long put(int[] indices) {
    long address = reserve(indices.length / 2 + 1);
    new IntPointer(new Cursor(address)).put(indices, 0, indices.length);
    return address;
  }

  /** The address of a copy. */
  public long put(long[] words) {
    long address = reserve(words.length);
    new LongPointer(new Cursor(address)).put(words, 0, words.length);
    return address;
  }

  /** Between a block and the space that was reserved for it, where it has no padding. */
  public void copy(@Nullable Block block, long address, boolean toNative) {
    if (block == null || block.rows() == 0 || block.columns() == 0) {
      return;
    }
    boolean padded = block.stride() != block.rows();
    int runs = padded ? block.columns() : 1;
    int length = padded ? block.rows() : block.rows() * block.columns();
    for (int j = 0; j < runs; j++) {
      long start = address + (long) j * length * Double.BYTES;
      copy(block.data(), j * block.stride(), length, start, toNative);
    }
  }

  private void copy(double[] data, int offset, int length, long address, boolean toNative) {
    if (shared != null && address >= shared.address && address < shared.address + SHARED_BYTES) {
      int index = (int) (address - shared.address) / Double.BYTES;
      if (toNative) {
        shared.entries.put(index, data, offset, length);
      } else {
        shared.entries.get(index, data, offset, length);
      }
    } else if (toNative) {
      new Cursor(address).put(data, offset, length);
    } else {
      new Cursor(address).get(data, offset, length);
    }
  }

  /** No address is valid afterwards. */
  public void release() {
    for (long allocation : allocations) {
      Bindings.lyapunov4j_release(allocation);
    }
    for (int k = 0; shared != null && k < SLOTS; k++) {
      if (IDLE.compareAndSet(slot(k), null, shared)) {
        break;
      }
    }
    allocations = NONE;
    shared = null;
    used = 0;
  }

  private @Nullable Shared takeShared() {
    for (int k = 0; shared == null && k < SLOTS; k++) {
      shared = IDLE.get(slot(k)) == null ? null : IDLE.getAndSet(slot(k), null);
    }
    if (shared == null && !isDirectMemoryFull) {
      shared = newShared();
    }
    return shared;
  }

  /** Each thread starts at a slot of its own, as a rule. */
  private static int slot(int attempt) {
    return (int) ((Thread.currentThread().getId() + attempt) % SLOTS) * SLOT_SPACING;
  }

  private static @Nullable Shared newShared() {
    try {
      ByteBuffer bytes = ByteBuffer.allocateDirect(SHARED_BYTES + LINE).alignedSlice(LINE);
      DoubleBuffer entries = bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer();
      return new Shared(entries, new DoublePointer(entries).address());
    } catch (OutOfMemoryError full) {
      isDirectMemoryFull = true;
      return null;
    }
  }

  private long allocate(long bytes) {
    allocations = Arrays.copyOf(allocations, allocations.length + 1);
    long address = Bindings.lyapunov4j_allocate((bytes + LINE) / Double.BYTES);
    if (address == 0) {
      throw new NativeMemoryException("Native memory ran out while copying " + bytes + " bytes.");
    }
    allocations[allocations.length - 1] = address;
    return (address + LINE - 1) & -LINE;
  }
}
