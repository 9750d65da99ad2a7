package org.lyapunov4j.cli.plots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.norms.GainCurve;

/** Frequency responses, for plots and comparisons. */
public final class Responses {
  private static final int POINTS = 400;
  private static final int MOST_PEAKS = 400;
  private static final double MOST_DECADES = 10;

  private Responses() {}

  /**
   * Rising frequencies from a decade under the poles to one above, with those of the lowest
   * resonances.
   */
  public static double[] grid(StateSpace system) {
    double time = system.sampleTime();
    List<Eigenvalue> poles = system.poles();
    double[] rates =
        poles.stream()
            .mapToDouble(
                pole ->
                    time > 0
                        ? Math.hypot(
                                Math.log(Math.hypot(pole.real(), pole.imaginary())), angle(pole))
                            / time
                        : Math.hypot(pole.real(), pole.imaginary()))
            .filter(rate -> rate > 0 && rate < Double.POSITIVE_INFINITY)
            .sorted()
            .toArray();
    double highest =
        time > 0 ? Math.PI / time : rates.length == 0 ? 10 : 10 * rates[rates.length - 1];
    double lowest = Math.min(rates.length == 0 ? highest : rates[0] / 10, highest / 100);
    double decades = Math.min(MOST_DECADES, Math.log10(highest / lowest));
    double last = lowest * Math.pow(10, decades);
    DoubleStream even =
        IntStream.range(0, POINTS)
            .mapToDouble(k -> lowest * Math.pow(10, decades * k / (POINTS - 1)));
    DoubleStream peaks =
        poles.stream()
            .mapToDouble(pole -> time > 0 ? angle(pole) / time : pole.imaginary())
            .filter(peak -> peak > lowest && peak < last)
            .sorted()
            .limit(MOST_PEAKS);
    return DoubleStream.concat(even, peaks).sorted().toArray();
  }

  private static double angle(Eigenvalue pole) {
    return Math.atan2(pole.imaginary(), pole.real());
  }

  /**
   * The largest singular value of the response at each frequency, less that of another system if
   * there is one.
   */
  static double[] gains(FrequencyResponse response, @Nullable FrequencyResponse less, int count) {
    return IntStream.range(0, count)
        .mapToDouble(
            k ->
                less == null
                    ? gain(response.real(k), response.imaginary(k))
                    : gain(
                        response.real(k).minus(less.real(k)),
                        response.imaginary(k).minus(less.imaginary(k))))
        .toArray();
  }

  private static double gain(Matrix real, Matrix imaginary) {
    return GainCurve.largestSingularValue(block(real), block(imaginary));
  }

  private static Block block(Matrix matrix) {
    return new Block(matrix.toColumnMajor(), matrix.rows(), matrix.columns());
  }

  /** All real and imaginary parts in one row. */
  public static Matrix stacked(StateSpace system, double[] frequencies) {
    FrequencyResponse response = system.frequencyResponse(frequencies);
    double[] all =
        IntStream.range(0, frequencies.length)
            .boxed()
            .flatMap(k -> Stream.of(response.real(k), response.imaginary(k)))
            .flatMapToDouble(part -> Arrays.stream(part.toColumnMajor()))
            .toArray();
    return Matrix.ofColumnMajor(1, all.length, all);
  }
}
