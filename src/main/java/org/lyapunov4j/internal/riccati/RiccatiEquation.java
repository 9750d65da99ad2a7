package org.lyapunov4j.internal.riccati;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * A posed Riccati equation, whose matrices have been checked.
 *
 * @param s null for zero
 * @param isFilter whether it is the dual equation of a Kalman filter, whose B is C' and whose Q and
 *     R are the noises W and V
 */
public record RiccatiEquation(
    Pencil pencil, Block b, Block q, Block r, @Nullable Block s, boolean isFilter) {
  /** That of the filter for {@code E x' = A x + w, y = C x + v}. */
  public static RiccatiEquation ofFilter(
      Pencil pencil, Block c, Block w, Block v, @Nullable Block n) {
    return new RiccatiEquation(pencil.transposed(), c.transposed(), w, v, n, true);
  }

  RiccatiCall call(Flags wanted) {
    return new RiccatiCall(
        pencil.flags().with(wanted), new RiccatiCall.Plant(pencil.a(), b, q, r, pencil.e(), s));
  }

  /** Zeros in the shapes of the results. Only a filter in discrete time has an update. */
  RiccatiCall.Results newResults() {
    int n = b.rows();
    Block update = isFilter && pencil.discrete() ? Block.zeros(b.columns(), n) : null;
    return new RiccatiCall.Results(Block.zeros(n, n), Block.zeros(b.columns(), n), update);
  }

  /** {@code A - B K}, with the same E. */
  Pencil closedLoop(Block gain) {
    return closedLoop(pencil.a(), gain);
  }

  /** The same with other last bits in A and K, which shows how much of it is rounding error. */
  Pencil joltedLoop(Block gain) {
    return closedLoop(jolted(pencil.a()), jolted(gain));
  }

  private Pencil closedLoop(Block a, Block gain) {
    return new Pencil(
        Algebra.plus(a, -1, new DenseCall().multiply(b, gain)), pencil.e(), pencil.discrete());
  }

  private static Block jolted(Block matrix) {
    double[] draws = Vectors.probe(matrix.data().length);
    return new Block(
        Vectors.of(
            draws.length, k -> matrix.data()[k] * (1 + Math.copySign(Math.ulp(1.0), draws[k]))),
        matrix.rows(),
        matrix.columns());
  }
}
