package org.lyapunov4j.internal.data;

import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;

/**
 * What two systems must share to be connected in parallel. A sample time of zero is continuous
 * time.
 */
public record Ports(int inputs, int outputs, double sampleTime) {
  /** Those of a system with this D. */
  public static Ports of(Matrix d, double sampleTime) {
    return new Ports(d.columns(), d.rows(), sampleTime);
  }

  /** Refuses the named argument if its ports are not these. */
  public void requireSame(String name, Ports other) {
    if (inputs != other.inputs || outputs != other.outputs) {
      throw new InvalidInputException(
          name, 0, "has " + other.channels() + ", but the first system has " + channels());
    }
    if (sampleTime != other.sampleTime) {
      throw new InvalidInputException(
          name, 0, "is in " + other.time() + ", but the first system is in " + time());
    }
  }

  private String channels() {
    return inputs
        + (inputs == 1 ? " input and " : " inputs and ")
        + outputs
        + (outputs == 1 ? " output" : " outputs");
  }

  private String time() {
    return sampleTime > 0 ? "discrete time with the sample time " + sampleTime : "continuous time";
  }
}
