package org.lyapunov4j.testing;

import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;

/** Weights for truncations. */
public final class Weights {
  private Weights() {}

  /** One of second order on each channel. */
  public static StateSpace bandPass(int channels, double low, double high) {
    Matrix one = Matrix.identity(channels);
    Matrix zero = Matrix.zeros(channels, channels);
    return StateSpace.continuous(
        Matrix.ofBlocks(
            new Matrix[][] {{zero, one}, {one.times(-low * high), one.times(low - high)}}),
        Matrix.ofBlocks(new Matrix[][] {{zero}, {one}}),
        Matrix.ofBlocks(new Matrix[][] {{zero, one.times(high - low)}}));
  }
}
