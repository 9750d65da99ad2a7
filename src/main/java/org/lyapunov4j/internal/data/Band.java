package org.lyapunov4j.internal.data;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range of frequencies, with both of its ends. The upper one may be infinite. */
public record Band(double low, double high) {
  /** Every frequency. */
  public static final Band ALL = new Band(0, Double.POSITIVE_INFINITY);

  /** Whether the frequency is inside it or at an end. */
  public boolean contains(double frequency) {
    return frequency >= low && frequency <= high;
  }

  /**
   * In discrete time, the band of the bilinear transform. It ends at infinity if this one reaches
   * the Nyquist frequency.
   */
  public Band inContinuousTime(double sampleTime) {
    DoubleUnaryOperator warped =
        w -> w * sampleTime >= Math.PI ? Double.POSITIVE_INFINITY : Math.tan(w * sampleTime / 2);
    return sampleTime > 0 ? new Band(warped.applyAsDouble(low), warped.applyAsDouble(high)) : this;
  }

  /**
   * So many evenly spaced frequencies from end to end, or for an endless band the lower end alone.
   */
  public DoubleStream spread(int count) {
    return Double.isInfinite(high)
        ? DoubleStream.of(low)
        : IntStream.range(0, count)
            .mapToDouble(k -> Math.min(high, low + (high - low) * k / (count - 1)));
  }
}
