package org.lyapunov4j;

import java.util.function.Function;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.systems.LinearSystem;
import org.lyapunov4j.internal.weighting.BandBalancing;
import org.lyapunov4j.internal.weighting.Emphasis;
import org.lyapunov4j.internal.weighting.WeightBalancing;

/**
 * What counts in the error of a {@linkplain StateSpace#truncated(int, Weighting) truncation}: a
 * band of frequencies, or {@code output (G - reduced) input} with two stable systems as the
 * weights.
 */
public final class Weighting {
  private final Function<LinearSystem, Emphasis> emphasis;
  private final String description;

  private Weighting(Function<LinearSystem, Emphasis> emphasis, String description) {
    this.emphasis = emphasis;
    this.description = description;
  }

  /**
   * Counts the error inside a band, by the Gramians of Gawronski and Juang.
   *
   * @param low the lower end in radians per unit of time, which may be zero
   * @param high the upper end, which may be infinite
   * @return the weighting
   * @throws InvalidInputException unless {@code 0 <= low < high}
   */
  public static Weighting band(double low, double high) {
    if (!(low >= 0 && low < high)) {
      throw new InvalidInputException(
          "band",
          0,
          "is from "
              + low
              + " to "
              + high
              + ", but must rise from a frequency that is not negative");
    }
    return new Weighting(
        new BandBalancing(new Band(low, high))::requireFit, "from " + low + " to " + high);
  }

  /**
   * Counts the error as it comes out of a system that the outputs drive, by the Gramians of Enns.
   *
   * @param weight a stable system with an input for each output
   * @return the weighting
   * @throws InvalidInputException if it is null
   */
  public static Weighting ofOutput(StateSpace weight) {
    return new Weighting(
        new WeightBalancing(Checks.present("weight", 0, weight).system(), null)::requireFit,
        "of the outputs");
  }

  /**
   * Counts the error for inputs that come out of a system.
   *
   * @param weight a stable system with an output for each input
   * @return the weighting
   * @throws InvalidInputException if it is null
   */
  public static Weighting ofInput(StateSpace weight) {
    return new Weighting(
        new WeightBalancing(null, Checks.present("weight", 0, weight).system())::requireFit,
        "of the inputs");
  }

  /**
   * Counts the error between two weights.
   *
   * @param output as for {@link #ofOutput}
   * @param input as for {@link #ofInput}
   * @return the weighting
   * @throws InvalidInputException if one is null
   */
  public static Weighting of(StateSpace output, StateSpace input) {
    return new Weighting(
        new WeightBalancing(
                Checks.present("output", 0, output).system(),
                Checks.present("input", 0, input).system())
            ::requireFit,
        "of the outputs and the inputs");
  }

  @Override
  public String toString() {
    return "Weighting[" + description + "]";
  }

  /** Refuses a system that it does not fit. */
  Emphasis emphasisFor(LinearSystem system) {
    return emphasis.apply(system);
  }
}
