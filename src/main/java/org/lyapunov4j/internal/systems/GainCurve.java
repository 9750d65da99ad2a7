package org.lyapunov4j.internal.systems;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;

/**
 * The largest singular value of a system's checked response, as a function of a number w from zero
 * to infinity. In continuous time w is the frequency. In discrete time it is that of the bilinear
 * transform, which stands for the point {@code z = (1 + i w) / (1 - i w)}.
 */
public final class GainCurve {
  private final LinearSystem system;

  GainCurve(LinearSystem system) {
    this.system = system;
  }

  /** A complex matrix has the singular values of {@code [real -imaginary; imaginary real]}. */
  public static double largestSingularValue(Block real, Block imaginary) {
    int p = real.rows();
    int m = real.columns();
    if (Math.min(p, m) <= 1) {
      return DoubleStream.concat(Arrays.stream(real.data()), Arrays.stream(imaginary.data()))
          .reduce(0, Math::hypot);
    }
    Block both =
        Block.zeros(2 * p, 2 * m)
            .put(0, 0, real)
            .put(p, m, real)
            .put(p, 0, imaginary)
            .put(0, m, Algebra.negated(imaginary));
    double largest = both.largest();
    if (Double.isNaN(largest)) {
      // A channel at its pole has an infinite real part, and no imaginary part.
      return Double.POSITIVE_INFINITY;
    }
    return largest > Double.MIN_NORMAL && largest < Double.MAX_VALUE / (p + m)
        ? Products.singularValues(both, null, Block.identity(2 * m))[0]
        : largest;
  }

  /** The largest singular value of the difference of two systems' responses at a frequency. */
  static double ofDifference(LinearSystem one, LinearSystem other, double frequency) {
    double time = one.settings().sampleTime();
    double[] w = {time > 0 ? Math.tan(frequency * time / 2) : frequency};
    Block[] first = new GainCurve(one).responses(w).get(0);
    Block[] second = new GainCurve(other).responses(w).get(0);
    return largestSingularValue(
        Algebra.plus(first[0], -1, second[0]), Algebra.plus(first[1], -1, second[1]));
  }

  double[] at(double[] w) {
    return responses(w).stream()
        .mapToDouble(parts -> largestSingularValue(parts[0], parts[1]))
        .toArray();
  }

  /** What the last bits of the data may do to the gain at a frequency. */
  double noiseAt(double frequency) {
    double time = system.settings().sampleTime();
    if (Double.isInfinite(frequency)) {
      return 0;
    }
    Complex point = time > 0 ? Complex.polar(1, frequency * time) : new Complex(0, frequency);
    TransferFunction.Sample sample = system.transferFunction().sample(List.of(point)).get(0);
    return Agreement.OVER_NOISE
        * IntStream.range(0, sample.response.channels()).mapToDouble(sample::error).sum();
  }

  /** The w of the point of the boundary that is next to a pole. */
  double nextTo(Eigenvalue value) {
    Complex pole = Poles.point(value);
    return system.pencil().discrete()
        ? Math.tan(Math.atan2(pole.imaginary(), pole.real()) / 2)
        : pole.imaginary();
  }

  /** The frequency in radians per unit of time. */
  double frequency(double w) {
    return system.pencil().discrete() ? 2 * Math.atan(w) / system.settings().sampleTime() : w;
  }

  /** The real and the imaginary part at each w. */
  private List<Block[]> responses(double[] w) {
    Block d = system.d();
    boolean discrete = system.pencil().discrete();
    Block values =
        system.roughResponseAt(
            Arrays.stream(w)
                .filter(each -> discrete || Double.isFinite(each))
                .mapToObj(
                    each -> discrete ? Complex.polar(1, 2 * Math.atan(each)) : new Complex(0, each))
                .toList());
    List<Block[]> responses = new ArrayList<>();
    int next = 0;
    for (double each : w) {
      Block[] parts = {d, Block.zeros(d.rows(), d.columns())};
      if (discrete || Double.isFinite(each)) {
        int column = 2 * next++;
        parts[0] =
            Algebra.of(
                d.rows(),
                d.columns(),
                (i, j) -> values.get(i + j * d.rows(), column) + d.get(i, j));
        parts[1] =
            Algebra.of(d.rows(), d.columns(), (i, j) -> values.get(i + j * d.rows(), column + 1));
      }
      responses.add(parts);
    }
    return responses;
  }
}
