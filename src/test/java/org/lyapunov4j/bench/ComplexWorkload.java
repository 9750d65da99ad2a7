package org.lyapunov4j.bench;

import java.util.Random;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.complex.ComplexLyapunov;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.complex.ComplexRiccati;
import org.lyapunov4j.complex.ComplexSylvester;
import org.lyapunov4j.testing.Dense;

/**
 * A case such as {@code complex:factor,generalized:200}, or as {@code twice} a real one of twice
 * that order.
 */
final class ComplexWorkload {
  private ComplexWorkload() {}

  static Supplier<Object> of(Case spec) {
    boolean isComplex = spec.routine().equals("complex");
    int n = isComplex ? spec.n() : 2 * spec.n();
    int inputs = isComplex ? 4 : 8;
    Random random = new Random(1);
    double size = isComplex ? Math.sqrt(0.5) : 1;
    ComplexMatrix a =
        of(
            Workload.stable(Dense.disc(random, n).scale(size), false),
            Dense.disc(random, n).scale(size));
    ComplexMatrix e =
        of(
            Dense.identity(n).plus(0.3 * size, Dense.disc(random, n)),
            Dense.disc(random, n).scale(0.3 * size));
    ComplexMatrix b = of(Dense.gaussian(random, inputs, n), Dense.gaussian(random, inputs, n));
    SimpleMatrix any = Dense.gaussian(random, n, n);
    ComplexMatrix c = of(Dense.symmetric(random, n), any.minus(any.transpose()));
    ComplexMatrix q = ComplexMatrix.of(Matrix.identity(n));
    ComplexMatrix r = ComplexMatrix.of(Matrix.identity(inputs));
    ComplexMatrix other =
        of(
            Dense.of(a.imaginary()).minus(Dense.identity(n).scale(2)),
            Dense.disc(random, n).scale(size));
    ComplexMatrix input = b.adjoint();
    Supplier<ComplexLyapunov> complex =
        () ->
            spec.has("generalized")
                ? ComplexLyapunov.continuous(a, e)
                : ComplexLyapunov.continuous(a);
    Supplier<Lyapunov> real =
        () ->
            spec.has("generalized")
                ? Lyapunov.continuous(a.real(), e.real())
                : Lyapunov.continuous(a.real());
    return switch (spec.options().get(0)) {
      case "solve" -> isComplex ? () -> complex.get().solve(c) : () -> real.get().solve(c.real());
      case "factor" ->
          isComplex ? () -> complex.get().factor(b) : () -> real.get().factor(b.real());
      case "sylvester" ->
          isComplex
              ? () -> ComplexSylvester.continuous(a, other).solve(c)
              : () -> Sylvester.continuous(a.real(), other.real()).solve(c.real());
      default ->
          isComplex
              ? () -> ComplexRiccati.continuous(a, input, q, r).solve()
              : () -> Riccati.continuous(a.real(), input.real(), q.real(), r.real()).solve();
    };
  }

  private static ComplexMatrix of(SimpleMatrix real, SimpleMatrix imaginary) {
    return ComplexMatrix.of(Dense.matrix(real), Dense.matrix(imaginary));
  }
}
