package org.lyapunov4j.internal.equation;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Boundary;

/**
 * The matrices A and E, and the time domain in which they are meant.
 *
 * @param e null for the identity
 */
public record Pencil(Block a, @Nullable Block e, boolean discrete) {
  /** The number of states. */
  public int order() {
    return a.rows();
  }

  /** Whether every entry is finite. */
  public boolean isFinite() {
    return Double.isFinite(a.largest()) && (e == null || Double.isFinite(e.largest()));
  }

  /** A' and E'. */
  public Pencil transposed() {
    return new Pencil(a.transposed(), e == null ? null : e.transposed(), discrete);
  }

  /** The edge of the region in which its eigenvalues are stable. */
  public Boundary boundary() {
    return Boundary.of(discrete);
  }

  /** The time domain. */
  public Flags flags() {
    return Flags.NONE.with(Flag.DISCRETE, discrete);
  }
}
