package org.lyapunov4j.internal.calls;

import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;

/** Responses with figures that a test has chosen. */
public final class Responses {
  private Responses() {}

  /** One real value at zero, from exact data and a perfect solver. */
  public static Response of(double value, double uncertainty) {
    return new Response(
        new Block(new double[] {value, 0}, 1, 2),
        new Block(new double[] {0, uncertainty}, 1, 2),
        Block.zeros(1, 2),
        0,
        new Complex(0, 0));
  }
}
