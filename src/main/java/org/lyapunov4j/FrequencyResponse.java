package org.lyapunov4j;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Complex;

/** The result of {@link StateSpace#frequencyResponse}: the transfer matrix at each frequency. */
public final class FrequencyResponse {
  private final Block values;
  private final int outputs;
  private final int inputs;

  private FrequencyResponse(Block values, int outputs, int inputs) {
    this.values = values;
    this.outputs = outputs;
    this.inputs = inputs;
  }

  static FrequencyResponse of(
      Function<List<Complex>, Block> function,
      DoubleFunction<Complex> pointAt,
      int outputs,
      int inputs,
      double[] frequencies) {
    int count = Checks.present("frequencies", 0, frequencies).length;
    Block given = new Block(frequencies.clone(), count, 1);
    Checks.finite("frequencies", 0, given, Checks.Part.ALL);
    if (2L * count * outputs * inputs > Matrix.MAX_ENTRIES) {
      throw new InvalidInputException(
          "frequencies", 0, "has " + count + " entries, which is too many for one response");
    }
    List<Complex> points = Arrays.stream(given.data()).mapToObj(pointAt).toList();
    return new FrequencyResponse(function.apply(points), outputs, inputs);
  }

  /**
   * Returns the moduli, which are infinite in the channels that have a pole at the frequency.
   *
   * @param k the number of the frequency, from zero
   * @return a matrix with a row per output and a column per input
   * @throws IndexOutOfBoundsException if there is no such frequency
   */
  public Matrix magnitude(int k) {
    return at(k, Math::hypot);
  }

  /**
   * Returns the angles in radians, from -pi to pi.
   *
   * @param k the number of the frequency, from zero
   * @return a matrix with a row per output and a column per input
   * @throws IndexOutOfBoundsException if there is no such frequency
   */
  public Matrix phase(int k) {
    return at(k, (real, imaginary) -> Math.atan2(imaginary, real));
  }

  /**
   * Returns the real parts.
   *
   * @param k the number of the frequency, from zero
   * @return a matrix with a row per output and a column per input
   * @throws IndexOutOfBoundsException if there is no such frequency
   */
  public Matrix real(int k) {
    return at(k, (real, imaginary) -> real);
  }

  /**
   * Returns the imaginary parts.
   *
   * @param k the number of the frequency, from zero
   * @return a matrix with a row per output and a column per input
   * @throws IndexOutOfBoundsException if there is no such frequency
   */
  public Matrix imaginary(int k) {
    return at(k, (real, imaginary) -> imaginary);
  }

  /**
   * Describes the size of the response.
   *
   * @return text such as {@code FrequencyResponse[frequencies=200, outputs=1, inputs=2]}
   */
  @Override
  public String toString() {
    return "FrequencyResponse[frequencies="
        + values.columns() / 2
        + ", outputs="
        + outputs
        + ", inputs="
        + inputs
        + "]";
  }

  private Matrix at(int k, DoubleBinaryOperator part) {
    int column = 2 * Objects.checkIndex(k, values.columns() / 2);
    Block result = Block.zeros(outputs, inputs);
    Arrays.setAll(
        result.data(), i -> part.applyAsDouble(values.get(i, column), values.get(i, column + 1)));
    return new Matrix(result);
  }
}
