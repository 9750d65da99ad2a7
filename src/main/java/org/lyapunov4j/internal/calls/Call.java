package org.lyapunov4j.internal.calls;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.loading.BlasGate;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.internal.loading.Staging;

/**
 * One native call, whose arrays are each named as an input or an output. Outputs copy themselves
 * back. Native code never sees a Java array: so it cannot stall the collector or harm an input, and
 * a failed copy is an exception, where JNI's own would be a null pointer. A null block has the
 * address zero.
 */
abstract class Call {
  final Status status;
  final int flags;

  /** The address of the status's figures. */
  long report;

  private final Staging staging = new Staging();
  private @Nullable Output lastOutput;

  /** What the status must have for an output to be copied back. */
  private enum Needs {
    NOTHING,
    FORM,
    RESULT
  }

  /** A link in the list of outputs. Its target is either known, or is shaped after the call. */
  private record Output(
      long address,
      Needs needs,
      @Nullable Block target,
      @Nullable Lazy<Block> shapedLater,
      @Nullable Output earlier) {}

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
      copyBack(lastOutput);
      return status;
    } finally {
      lastOutput = null;
      staging.release();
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
    staging.copy(block, address, true);
    return address;
  }

  long in(int[] indices) {
    return staging.put(indices);
  }

  long in(long[] words) {
    return staging.put(words);
  }

  /** Unset space, which the block gets if the call has a result. */
  long out(@Nullable Block result) {
    return back(spaceFor(result), Needs.RESULT, result);
  }

  /** The same for space that holds an input at first. */
  long inOut(@Nullable Block given, @Nullable Block result) {
    return back(in(given), Needs.RESULT, result);
  }

  long inOut(@Nullable Block both) {
    return inOut(both, both);
  }

  /** An output whose shape follows from the report. */
  long inOut(Block given, Lazy<Block> result) {
    lastOutput = new Output(in(given), Needs.RESULT, null, result, lastOutput);
    return lastOutput.address;
  }

  /** A factor of a Schur form, which a call can find even if it has no result. */
  long form(@Nullable Block given, @Nullable Block factor) {
    return back(given == null ? spaceFor(factor) : in(given), Needs.FORM, factor);
  }

  /** Figures that are copied both ways, whatever the status. */
  long figures(Block figures) {
    return back(in(figures), Needs.NOTHING, figures);
  }

  private long back(long address, Needs needs, @Nullable Block target) {
    if (target != null) {
      lastOutput = new Output(address, needs, target, null, lastOutput);
    }
    return address;
  }

  /** In the order in which they were named, so the report comes first. */
  private void copyBack(@Nullable Output output) {
    if (output == null) {
      return;
    }
    copyBack(output.earlier);
    if (output.needs == Needs.NOTHING
        || (output.needs == Needs.FORM ? status.hasForm() : status.hasResult())) {
      Block target = output.shapedLater == null ? output.target : output.shapedLater.get();
      staging.copy(target, output.address, false);
    }
  }

  private long spaceFor(@Nullable Block block) {
    return block == null ? 0 : staging.reserve((long) block.rows() * block.columns());
  }
}
