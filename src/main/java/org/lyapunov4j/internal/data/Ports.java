package org.lyapunov4j.internal.data;

import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;

/** What two systems must share to be connected. A sample time of zero is continuous time. */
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
    requireSameTime(name, other);
  }

  /**
   * Refuses the named argument unless it has so many inputs and outputs, and this sample time.
   * {@link Shape#ANY} fits every number.
   */
  public void requireFit(String name, Ports other, int wantedInputs, int wantedOutputs) {
    if (!new Shape(other.outputs, other.inputs).fits(wantedOutputs, wantedInputs)) {
      Ports fitting =
          new Ports(
              wantedInputs == Shape.ANY ? other.inputs : wantedInputs,
              wantedOutputs == Shape.ANY ? other.outputs : wantedOutputs,
              0);
      throw new InvalidInputException(
          name,
          0,
          "has "
              + other.channels()
              + ", but must have "
              + fitting.channels()
              + " to fit a system with "
              + channels());
    }
    requireSameTime(name, other);
  }

  private void requireSameTime(String name, Ports other) {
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
