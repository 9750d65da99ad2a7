package org.lyapunov4j;

import org.lyapunov4j.internal.norms.Peak;

/**
 * The result of {@link StateSpace#peakGain}: the largest gain over all frequencies, and where it
 * occurs.
 */
public final class PeakGain {
  private final Peak peak;

  PeakGain(Peak peak) {
    this.peak = peak;
  }

  /**
   * Returns the largest singular value of the transfer matrix over all frequencies.
   *
   * @return the gain, which is infinite if a pole lies on the stability boundary
   */
  public double value() {
    return peak.gain();
  }

  /**
   * Returns a frequency at which that gain is reached. Of several equal peaks it may be any one.
   *
   * @return the frequency in radians per unit of time. It is at most the Nyquist frequency in
   *     discrete time, and may be infinite in continuous time.
   */
  public double frequency() {
    return peak.frequency();
  }

  /**
   * Gives both figures.
   *
   * @return text such as {@code PeakGain[value=5.0, frequency=2.0]}
   */
  @Override
  public String toString() {
    return "PeakGain[value=" + value() + ", frequency=" + frequency() + "]";
  }
}
