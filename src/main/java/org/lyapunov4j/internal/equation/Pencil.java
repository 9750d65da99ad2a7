package org.lyapunov4j.internal.equation;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.data.Block;

/**
 * The left side of an equation, and of its transpose.
 *
 * @param e null for the identity
 */
public record Pencil(Block a, @Nullable Block e, boolean discrete) {
  /** The number of states. */
  public int order() {
    return a.rows();
  }

  /** Whether every entry is. */
  public boolean isFinite() {
    return Double.isFinite(a.largest()) && (e == null || Double.isFinite(e.largest()));
  }

  Flags flags() {
    return Flags.NONE.with(Flag.DISCRETE, discrete);
  }
}
