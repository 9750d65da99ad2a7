package org.lyapunov4j.internal.response;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.response.TransferFunction.Sample;
import org.lyapunov4j.internal.spectrum.Poles;

/**
 * The transfer matrix at a pole of the system, which not every channel need have. One without it is
 * analytic there, so its value is its mean on a circle. One with it has negative powers in its
 * Laurent series.
 */
final class ValueAtPole {
  /** The circle is this many times nearer than the next pole, so the mean is off by 16^-16. */
  private static final int RATIO = 16;

  /**
   * The trapezoidal rule on so many points separates the powers of the Laurent series from -8 to 7.
   */
  private static final int POINTS = 16;

  /** Radii down to 16^-12 of the circle's show a residue that is too small to show on it. */
  private static final int INNER_POINTS = 6;

  /**
   * The noise of a value is one random sample, which is this many times too small once in a
   * thousand.
   */
  private static final double OVER_NOISE = 1e3;

  /** Each circle costs as many responses as it has points, so only the innermost gaps are tried. */
  private static final int MOST_CIRCLES = 6;

  private static final Complex INFINITE = new Complex(Double.POSITIVE_INFINITY, Double.NaN);

  private ValueAtPole() {}

  /** A value for each channel, or nothing if no circle parts the pole from the others. */
  static Optional<List<Complex>> find(TransferFunction function, Poles poles, Complex centre) {
    double[] distances =
        poles.values().stream()
            .mapToDouble(pole -> new Complex(pole.real(), pole.imaginary()).minus(centre).modulus())
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int n = distances.length;
    if (n == 0) {
      return Optional.empty();
    }
    double beyond = Math.max(RATIO * distances[n - 1], centre.modulus());
    // Rounding scatters a multiple pole, so the circle is tried in each gap from the centre on.
    return IntStream.rangeClosed(1, n)
        .filter(k -> k == n || distances[k] > RATIO * 4 * distances[k - 1])
        .limit(MOST_CIRCLES)
        .mapToDouble(k -> k < n ? distances[k] / RATIO : beyond > 0 ? beyond : 1)
        .mapToObj(radius -> onCircle(function, centre, radius))
        .flatMap(Optional::stream)
        .findFirst();
  }

  private static Optional<List<Complex>> onCircle(
      TransferFunction function, Complex centre, double radius) {
    List<Complex> points =
        IntStream.range(0, POINTS)
            .mapToObj(k -> centre.plus(Complex.polar(radius, angle(k))))
            .toList();
    if (!function.sample(points.subList(0, 1)).get(0).isAcceptable()) {
      return Optional.empty();
    }
    List<Sample> circle = function.sample(points);
    if (!circle.stream().allMatch(Sample::isAcceptable)) {
      return Optional.empty();
    }
    List<Sample> inner =
        IntStream.rangeClosed(1, INNER_POINTS)
            .mapToObj(k -> centre.plus(Complex.polar(radius / Math.pow(RATIO, 2 * k - 1), 1)))
            .map(point -> function.sample(List.of(point)).get(0))
            .takeWhile(Sample::isAcceptable)
            .toList();
    return Optional.of(
        IntStream.range(0, circle.get(0).response.channels())
            .mapToObj(channel -> ofChannel(channel, centre, radius, circle, inner))
            .toList());
  }

  private static Complex ofChannel(
      int channel, Complex centre, double radius, List<Sample> circle, List<Sample> inner) {
    Complex mean = coefficient(0, channel, circle, new Complex(0, 0));
    double spread = 0;
    double noise = 0;
    for (Sample sample : circle) {
      spread = Math.max(spread, sample.response.value(channel).minus(mean).modulus());
      noise = Math.max(noise, sample.error(channel));
    }
    // A rational function that is zero on a circle is zero, whatever rounding does inside.
    if (spread == 0 && mean.modulus() == 0) {
      return mean;
    }
    // Where the noise is large, only a negative power that makes up most of the values shows.
    double visible = Math.max(4 * noise, spread / POINTS);
    boolean grows =
        inner.isEmpty() || inner.get(0).response.value(channel).minus(mean).modulus() > spread;
    for (int power = 1; grows && power <= POINTS / 2; power++) {
      if (coefficient(-power, channel, circle, mean).modulus() > visible) {
        return INFINITE;
      }
    }
    for (Sample sample : inner) {
      // Schwarz's lemma bounds an analytic function inside the circle.
      double bound = 2 * spread * sample.response.point().minus(centre).modulus() / radius;
      double rounding = OVER_NOISE * (noise + sample.error(channel));
      if (sample.response.value(channel).minus(mean).modulus() > bound + rounding) {
        return INFINITE;
      }
    }
    if (mean.modulus() <= noise) {
      return new Complex(0, 0);
    }
    return centre.imaginary() == 0 ? new Complex(mean.real(), 0) : mean;
  }

  /**
   * The term of the Laurent series with this power, as large as it is on the circle. A known
   * constant is taken off first, so that it adds no rounding.
   */
  private static Complex coefficient(int power, int channel, List<Sample> circle, Complex known) {
    return IntStream.range(0, POINTS)
        .mapToObj(
            k ->
                circle
                    .get(k)
                    .response
                    .value(channel)
                    .minus(known)
                    .times(Complex.polar(1.0 / POINTS, -power * angle(k))))
        .reduce(new Complex(0, 0), Complex::plus);
  }

  private static double angle(int k) {
    return Math.PI * (2 * k + 1) / POINTS;
  }
}
