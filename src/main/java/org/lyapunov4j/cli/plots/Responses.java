package org.lyapunov4j.cli.plots;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Vectors;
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
    List<Complex> poles =
        system.poles().stream().map(pole -> inContinuousTime(pole, time)).toList();
    double[] rates =
        poles.stream()
            .mapToDouble(Complex::modulus)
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
            .mapToDouble(Complex::imaginary)
            .filter(peak -> peak > lowest && peak < last)
            .sorted()
            .limit(MOST_PEAKS);
    return DoubleStream.concat(even, peaks).sorted().toArray();
  }

  private static Complex inContinuousTime(Eigenvalue pole, double time) {
    Complex z = new Complex(pole.real(), pole.imaginary());
    double angle = Math.atan2(z.imaginary(), z.real());
    return time > 0 ? new Complex(Math.log(z.modulus()) / time, angle / time) : z;
  }

  /** The largest singular values of a transfer matrix, given its real and imaginary parts. */
  static double[] gains(int count, IntFunction<Matrix> real, IntFunction<Matrix> imaginary) {
    return Vectors.of(
        count,
        k -> GainCurve.largestSingularValue(block(real.apply(k)), block(imaginary.apply(k))));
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
