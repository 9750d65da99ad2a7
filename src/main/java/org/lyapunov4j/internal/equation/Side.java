package org.lyapunov4j.internal.equation;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.SylvesterCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/**
 * The pencil on one side of X: {@code op(A)'} and {@code op(E)'} on its left, or op on its right.
 */
public record Side(Pencil pencil, boolean transposed) {
  /**
   * The sides of {@code A X F + E X B}. They have one pencil if (B, F) is (A, E) or its transpose.
   */
  public static Sides<Side> ofSylvester(Pencil left, Pencil right) {
    Side first = new Side(left, true);
    for (boolean transposed : new boolean[] {false, true}) {
      if (isOp(left.a(), transposed, right.a()) && isOp(left.e(), transposed, right.e())) {
        return new Sides<>(first, new Side(left, transposed));
      }
    }
    return new Sides<>(first, new Side(right, false));
  }

  private static boolean isOp(@Nullable Block matrix, boolean transposed, @Nullable Block other) {
    if (matrix == null || other == null || matrix.rows() != other.rows()) {
      return matrix == null && other == null;
    }
    for (int j = 0; j < other.columns(); j++) {
      for (int i = 0; i < other.rows(); i++) {
        if (other.get(i, j) != (transposed ? matrix.get(j, i) : matrix.get(i, j))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The number of states. */
  public int order() {
    return pencil.order();
  }

  /** The time domain and the transposition. */
  public Flags flags() {
    return pencil.flags().with(Flag.TRANSPOSED, transposed);
  }

  /** This side as the argument of a native call, with a form if there is one. */
  public SylvesterCall.Side inCall(Flags more, @Nullable SchurFactors form) {
    return new SylvesterCall.Side(flags().with(more), pencil.a(), pencil.e(), form);
  }
}
