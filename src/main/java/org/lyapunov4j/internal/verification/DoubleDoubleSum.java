package org.lyapunov4j.internal.verification;

import java.util.Arrays;
import org.lyapunov4j.internal.data.Block;

/** A sum of matrices in twice the precision: {@code high + low}, where high is the rounded sum. */
record DoubleDoubleSum(Block high, Block low) {
  static DoubleDoubleSum of(Block first) {
    return new DoubleDoubleSum(first, Block.zeros(first.rows(), first.columns()));
  }

  /** By Knuth's two-sum. */
  DoubleDoubleSum plus(Block term) {
    Block newHigh = Block.zeros(term.rows(), term.columns());
    Block newLow = Block.zeros(term.rows(), term.columns());
    for (int k = 0; k < term.data().length; k++) {
      double first = high.data()[k];
      double second = term.data()[k];
      double sum = first + second;
      double taken = sum - first;
      double rest = low.data()[k] + ((first - (sum - taken)) + (second - taken));
      newHigh.data()[k] = sum + rest;
      newLow.data()[k] = rest - (newHigh.data()[k] - sum);
    }
    return new DoubleDoubleSum(newHigh, newLow);
  }

  /** The largest entry of the difference. */
  double distanceTo(DoubleDoubleSum other) {
    double distance = 0;
    for (int k = 0; k < high.data().length; k++) {
      double ofHigh = high.data()[k] - other.high.data()[k];
      distance = Math.max(distance, Math.abs(ofHigh + (low.data()[k] - other.low.data()[k])));
    }
    return distance;
  }

  /** The two words side by side, as the native code takes them. */
  Block words() {
    int length = high.data().length;
    double[] both = Arrays.copyOf(high.data(), 2 * length);
    System.arraycopy(low.data(), 0, both, length, length);
    return new Block(both, high.rows(), 2 * high.columns());
  }
}
