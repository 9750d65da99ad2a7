package org.lyapunov4j.internal.norms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.FactorCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * The largest singular value of a system's checked response, as a function of a number w from zero
 * to infinity. In continuous time w is the frequency. In discrete time it is that of the bilinear
 * transform, which stands for the point {@code z = (1 + i w) / (1 - i w)}.
 */
public final class GainCurve {
  private final LinearSystem system;
  private final @Nullable LinearSystem subtracted;

  private record Value(Block real, Block imaginary) {}

  GainCurve(LinearSystem system) {
    this(system, null);
  }

  /** That of the difference of two systems, each of which has its own form. */
  GainCurve(LinearSystem system, @Nullable LinearSystem subtracted) {
    this.subtracted = subtracted;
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
        ? new FactorCall(both, null, Block.identity(2 * m)).singularValues()[0]
        : largest;
  }

  /** The largest singular value of the difference of two systems' responses at a frequency. */
  static double ofDifference(LinearSystem one, LinearSystem other, double frequency) {
    double time = one.settings().sampleTime();
    double[] w = {time > 0 ? Math.tan(frequency * time / 2) : frequency};
    return new GainCurve(one, other).at(w)[0];
  }

  double[] at(double[] w) {
    List<Value> own = responses(w);
    List<Value> others = subtracted == null ? List.of() : new GainCurve(subtracted).responses(w);
    return Vectors.of(
        w.length,
        k ->
            others.isEmpty()
                ? largestSingularValue(own.get(k).real, own.get(k).imaginary)
                : largestSingularValue(
                    Algebra.plus(own.get(k).real, -1, others.get(k).real),
                    Algebra.plus(own.get(k).imaginary, -1, others.get(k).imaginary)));
  }

  /** What the last bits of the data may do to the gain at a frequency. */
  double noiseAt(double frequency) {
    return Double.isInfinite(frequency)
        ? 0
        : Agreement.OVER_NOISE * system.transferFunction().errorAt(system.pointAt(frequency));
  }

  /** The w of the point of the boundary that is next to a pole. */
  double nextTo(Eigenvalue pole) {
    double frequency = system.boundary().frequencyOf(pole);
    return system.pencil().discrete() ? Math.tan(frequency / 2) : frequency;
  }

  /** The frequency in radians per unit of time. */
  double frequency(double w) {
    return system.pencil().discrete() ? 2 * Math.atan(w) / system.settings().sampleTime() : w;
  }

  private List<Value> responses(double[] w) {
    Block d = system.d();
    boolean discrete = system.pencil().discrete();
    Block values =
        system.roughResponseAt(
            Arrays.stream(w)
                .filter(each -> discrete || Double.isFinite(each))
                .mapToObj(each -> system.boundary().pointAt(discrete ? 2 * Math.atan(each) : each))
                .toList());
    List<Value> responses = new ArrayList<>();
    int next = 0;
    for (double each : w) {
      int column = discrete || Double.isFinite(each) ? 2 * next++ : -1;
      responses.add(
          column < 0
              ? new Value(d, Algebra.times(0, d))
              : new Value(part(values, column), part(values, column + 1)));
    }
    return responses;
  }

  private Block part(Block values, int column) {
    int outputs = system.c().rows();
    return Algebra.of(outputs, system.b().columns(), (i, j) -> values.get(i + j * outputs, column));
  }
}
