package org.lyapunov4j.internal.lowrank;

import java.util.Optional;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.sparse.ShiftedMatrix;
import org.lyapunov4j.internal.sparse.SparsePencil;

/** Turns a Ritz value into evidence: a true eigenvalue near it, by inverse iteration. */
final class NearestPole {
  /** Two estimates that agree to this share have converged. */
  static final double AGREEMENT = 1e-10;

  private static final int MOST_FACTORIZATIONS = 8;
  private static final int STEPS = 4;

  private NearestPole() {}

  /** Nothing if the iteration does not converge. */
  static Optional<Complex> find(SparsePencil pencil, Complex guess) {
    Block x = ShiftedMatrix.complex(Block.column(Vectors.probe(pencil.a().rows())));
    // Off the real axis, or it could never reach a complex pole.
    Complex z = guess.imaginary() == 0 ? new Complex(guess.real(), 1e-3 * guess.modulus()) : guess;
    for (int count = 0; count < MOST_FACTORIZATIONS; count++) {
      try (ShiftedMatrix matrix = pencil.at(z).orElse(null)) {
        if (matrix == null) {
          return Optional.of(cleaned(z));
        }
        Complex distance = z;
        for (int step = 0; step < STEPS; step++) {
          // For an eigenvector, y is x over the distance from z to its eigenvalue.
          Block y = matrix.factors().solve(pencil.e().times(x, false), false);
          double norm = Algebra.norm(y);
          y = Algebra.times(1 / norm, y);
          Block parts = Algebra.transposedTimes(y, x);
          distance =
              new Complex(
                  (parts.get(0, 0) + parts.get(1, 1)) / norm,
                  (parts.get(0, 1) - parts.get(1, 0)) / norm);
          x = y;
          if (step > 0 && 1 / norm <= AGREEMENT * z.modulus()) {
            return Optional.of(cleaned(z.minus(distance)));
          }
        }
        z = z.minus(distance);
      }
    }
    return Optional.empty();
  }

  private static Complex cleaned(Complex pole) {
    double imaginary = Math.abs(pole.imaginary());
    return new Complex(pole.real(), imaginary > AGREEMENT * pole.modulus() ? imaginary : 0);
  }
}
