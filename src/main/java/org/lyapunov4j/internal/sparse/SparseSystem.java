package org.lyapunov4j.internal.sparse;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.SparseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.dense.Algebra;

/**
 * The matrices of a sparse system as they were given, which have been checked.
 *
 * @param e null for the identity
 * @param sampleTime zero for continuous time
 */
public record SparseSystem(
    SparseBlock a, @Nullable SparseBlock e, Block b, Block c, Block d, double sampleTime) {
  /**
   * That of {@code M q'' + D q' + K q = B u}, where C has a column for each q, or each q and q'.
   */
  public static SparseSystem secondOrder(
      SparseBlock mass,
      SparseBlock damping,
      SparseBlock stiffness,
      Block b,
      Block c,
      double sampleTime) {
    int n = mass.rows();
    SparseBlock one = SparseBlock.identity(n);
    SparseBlock a =
        SparseBlock.identity(0)
            .plus(1, one, 0, n)
            .plus(-1, stiffness, n, 0)
            .plus(-1, damping, n, n);
    return new SparseSystem(
        a,
        one.plus(1, mass, n, n),
        Block.zeros(2 * n, b.columns()).put(n, 0, b),
        Block.zeros(c.rows(), 2 * n).put(0, 0, c),
        Block.zeros(c.rows(), b.columns()),
        sampleTime);
  }

  /** The number of states. */
  public int order() {
    return a.rows();
  }

  /** The edge of its stable region. */
  public Boundary boundary() {
    return Boundary.of(sampleTime > 0);
  }

  /** The point of that at a frequency in radians per unit of time. */
  public Complex pointAt(double frequency) {
    return boundary().pointAt(sampleTime > 0 ? frequency * sampleTime : frequency);
  }

  /** E, also if it is the identity. */
  public SparseBlock eOrIdentity() {
    return e == null ? SparseBlock.identity(order()) : e;
  }

  /** The difference from another with the same ports. */
  public SparseSystem minus(SparseSystem other) {
    int n = order();
    return new SparseSystem(
        a.plus(1, other.a, n, n),
        e == null && other.e == null ? null : eOrIdentity().plus(1, other.eOrIdentity(), n, n),
        Algebra.above(b, other.b),
        Algebra.beside(c, Algebra.negated(other.c)),
        Algebra.plus(d, -1, other.d),
        sampleTime);
  }

  /** A test at no cost that every mechanical model fails: each state must lose energy by itself. */
  public boolean mayBeDissipative() {
    return sampleTime > 0
        || IntStream.range(0, order())
            .allMatch(k -> a.get(k, k) * (e == null ? 1 : e.get(k, k)) < 0);
  }

  /** An order of the states that suits every {@code z E - A}. */
  public SparseCall.Ordering ordering() {
    SparseBlock both = SparsePencil.pattern(a, eOrIdentity());
    return new SparseCall(Flags.NONE).order(both.plus(1, both.transposed(), 0, 0));
  }
}
