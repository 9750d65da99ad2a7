package org.lyapunov4j.internal.sampling;

import java.util.List;
import java.util.stream.IntStream;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.SingularE;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * Tustin's rule, {@code s = rate (z - 1) / (z + 1)}. The states are scaled as SciPy and MATLAB
 * scale them.
 */
public final class Tustin {
  /** That of the other systems that are made from a given one. */
  private static final double TOLERANCE = 1e-8;

  private Tustin() {}

  /** Both systems have the same response at the frequency. */
  public static LinearSystem of(LinearSystem system, double time, double frequency) {
    Sampling.requireContinuous(system, time);
    if (!(frequency >= 0 && frequency * time < Math.PI)) {
      throw new InvalidInputException(
          "frequency",
          0,
          "is "
              + frequency
              + ", but must be from 0 to under the Nyquist frequency, "
              + Math.PI / time);
    }
    SingularE.requireRegular(system.pencil());
    double angle = frequency * time / 2;
    double rate = 2 / time * (angle == 0 ? 1 : angle / Math.tan(angle));
    Block a = system.pencil().a();
    int n = a.rows();
    Block e = Algebra.orIdentity(system.pencil().e(), n);
    Block shifted = Algebra.plus(Algebra.times(rate, e), -1, a);
    if (!Double.isFinite(shifted.largest())) {
      throw Failures.overflow("The sampled system");
    }
    if (!Algebra.isRegular(shifted)) {
      throw new SingularEquationException(
          "The system has a pole at "
              + rate
              + " to within rounding, which Tustin's rule would move to infinity. Choose another"
              + " sample time.",
          0,
          null);
    }
    // The poles near 1 keep their digits in the first quotient, and the fast ones in the second.
    Block solved =
        Algebra.divideAndRefine(shifted, Algebra.beside(Algebra.beside(a, e), system.b()));
    Block input = Algebra.columns(solved, 2 * n, system.b().columns());
    LinearSystem sampled =
        system.sampledAs(
            Algebra.plus(Block.identity(n), 2, Algebra.columns(solved, 0, n)),
            Algebra.times(2, input),
            Algebra.times(
                rate, Algebra.exactProduct(system.c(), null, Algebra.columns(solved, n, n))),
            Algebra.plus(system.d(), 1, Algebra.exactProduct(system.c(), null, input)),
            time);
    if (!sampled.realization().isFinite()) {
      throw Failures.overflow("The sampled system");
    }
    if (!system.isStatic() && !agree(system, sampled, rate)) {
      throw ScalingSearch.failure("The sampled system");
    }
    return sampled;
  }

  /** At the points of the given system's rates, and at their images. */
  private static boolean agree(LinearSystem given, LinearSystem sampled, double rate) {
    List<Complex> points = given.transferFunction().testPoints();
    List<Complex> images =
        points.stream()
            .map(
                s -> {
                  double size = new Complex(rate - s.real(), s.imaginary()).modulus();
                  return new Complex((rate + s.real()) / size, s.imaginary() / size)
                      .times(new Complex((rate - s.real()) / size, s.imaginary() / size));
                })
            .toList();
    Block exact = given.roughResponseAt(points);
    Block gaps = Algebra.plus(sampled.roughResponseAt(images), -1, exact);
    double allowed = TOLERANCE * Math.max(exact.largest(), sampled.d().largest());
    return IntStream.range(0, points.size())
        .allMatch(
            k -> {
              double gap = Algebra.columns(gaps, 2 * k, 2).largest();
              return gap <= allowed
                  || !(gap
                      > Agreement.OVER_NOISE
                          * (given.transferFunction().errorAt(points.get(k))
                              + sampled.transferFunction().errorAt(images.get(k))));
            });
  }
}
