package org.lyapunov4j.internal.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.LongPointer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.loading.BlasGate;
import org.lyapunov4j.internal.loading.NativeLibrary;

/**
 * One native call, whose arrays are each named as an input or an output. Outputs copy themselves
 * back. Native code never sees a Java array: so it cannot stall the collector or harm an input, and
 * a failed copy is an exception, where JNI's own would be a null pointer. A null block has the
 * address zero.
 */
abstract class Call {
  /** Small matrices share one allocation of this many doubles. */
  private static final int CHUNK = 4096;

  final Status status;
  final int flags;

  /** The address of the status's figures. */
  long report;

  private final Cursor cursor = new Cursor();
  private final List<Output> outputs = new ArrayList<>();
  private long[] allocations = new long[4];
  private int count;
  private long next;
  private long room;

  /** The target is asked for after the call, and is null if the status leaves it as it was. */
  private record Output(long address, Supplier<@Nullable Block> target) {}

  /** Owns nothing, so it takes none of JavaCPP's locks. */
  private static final class Cursor extends DoublePointer {
    Cursor at(long target) {
      address = target;
      return this;
    }
  }

  Call(Status status) {
    this.status = status;
    this.flags = status.flags.bits;
  }

  /** The flags get that of an E, if there is one. */
  Call(Flags flags, @Nullable Block e) {
    this(new Status(flags.with(Flag.GENERALIZED, e != null)));
  }

  /** The result, or the exception for its subject. An empty result takes no call. */
  Block compute(String subject, Block result, IntSupplier binding) {
    if (result.rows() > 0 && result.columns() > 0) {
      run(binding).requireOk(subject);
    }
    return result;
  }

  /** Calls a binding once there is room for another caller in OpenBLAS, and fills in the status. */
  Status run(IntSupplier binding) {
    NativeLibrary.require();
    BlasGate.enter();
    try {
      report = figures(status.report);
      stage();
      status.code = binding.getAsInt();
      outputs.forEach(each -> transfer(each.target.get(), each.address, false));
      return status;
    } finally {
      while (count > 0) {
        Bindings.lyapunov4j_release(allocations[--count]);
      }
      BlasGate.leave();
    }
  }

  /** Names the arrays that all bindings of a subclass take. */
  void stage() {}

  /** The number of rows of op(B). */
  int innerSize(Block b) {
    return status.flags.has(Flag.TRANSPOSED) ? b.columns() : b.rows();
  }

  long in(@Nullable Block block) {
    long address = spaceFor(block);
    transfer(block, address, true);
    return address;
  }

  long in(int[] indices) {
    long address = spaceFor(indices.length / 2 + 1);
    new IntPointer(cursor.at(address)).put(indices, 0, indices.length);
    return address;
  }

  long in(long[] words) {
    long address = spaceFor(words.length);
    new LongPointer(cursor.at(address)).put(words, 0, words.length);
    return address;
  }

  /** Unset space, which the block gets if the call has a result. */
  long out(@Nullable Block result) {
    return back(spaceFor(result), () -> status.hasResult() ? result : null);
  }

  /** The same for space that holds an input at first. */
  long inOut(@Nullable Block given, @Nullable Block result) {
    return back(in(given), () -> status.hasResult() ? result : null);
  }

  long inOut(@Nullable Block both) {
    return inOut(both, both);
  }

  /** An output whose shape follows from the report. */
  long inOut(Block given, Lazy<Block> result) {
    return back(in(given), () -> status.hasResult() ? result.get() : null);
  }

  /** A factor of a Schur form, which a call can find even if it has no result. */
  long form(@Nullable Block given, @Nullable Block factor) {
    return back(
        given == null ? spaceFor(factor) : in(given), () -> status.hasForm() ? factor : null);
  }

  /** Figures that are copied both ways, whatever the status. */
  long figures(Block figures) {
    return back(in(figures), () -> figures);
  }

  private long back(long address, Supplier<@Nullable Block> target) {
    outputs.add(new Output(address, target));
    return address;
  }

  private long spaceFor(@Nullable Block block) {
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
}
