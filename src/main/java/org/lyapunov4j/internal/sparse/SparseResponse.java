package org.lyapunov4j.internal.sparse;

import java.util.List;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.norms.GainCurve;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * The transfer matrix of a sparse system at one point, checked against its residual.
 *
 * @param value the real parts and then the imaginary parts, with D
 * @param noise what the last bits of A and E can do to it, in the Frobenius norm
 */
public record SparseResponse(Complex point, Block value, double noise) {
  /** The error of a value, over itself and over its noise. Dense responses have the same target. */
  private static final double OF_ITSELF = 1e-13;

  /** A sound factorization needs none. */
  private static final int MOST_REFINEMENTS = 4;

  /** A value whose noise is this share of it belongs to a point that may be a pole. */
  private static final double SUSPECT = 0.1;

  /** One factorization, and a solve for each input and output. */
  public static SparseResponse of(ScaledSystem system, Complex point) {
    try (ShiftedMatrix matrix = system.pencil().at(point).orElseThrow(() -> atPole(point))) {
      Block b = ShiftedMatrix.complex(system.rightFactor(false));
      Block c = ShiftedMatrix.complex(system.rightFactor(true));
      Block x = matrix.factors().solve(b, false);
      Block y = matrix.factors().solve(c, true);
      Block noise = Algebra.transposedTimes(ShiftedMatrix.moduli(y), matrix.noiseOfProduct(x));
      if (!isWithin(noise, Algebra.times(SUSPECT, ShiftedMatrix.moduli(transposedTimes(c, x))))
          && matrix.isSingular()) {
        throw atPole(point);
      }
      for (int step = 0; step <= MOST_REFINEMENTS; step++) {
        Block residual = Algebra.plus(b, -1, matrix.times(x));
        Block value = transposedTimes(c, x);
        Block error = transposedTimes(y, residual);
        if (isWithin(
            ShiftedMatrix.moduli(error),
            Algebra.plus(noise, OF_ITSELF, ShiftedMatrix.moduli(value)))) {
          Block withD =
              Algebra.plus(
                  Algebra.plus(value, 1, error), 1, ShiftedMatrix.complex(system.given().d()));
          return new SparseResponse(point, withD, Algebra.norm(noise));
        }
        x = Algebra.plus(x, 1, matrix.factors().solve(residual, false));
      }
      throw ScalingSearch.failure("The response at " + describe(point));
    }
  }

  /** The difference from the response of a dense system with the same ports. */
  public Block minus(LinearSystem other) {
    Block theirs = other.responseAt(List.of(point));
    return Algebra.plus(value, -1, new Block(theirs.data(), value.rows(), value.columns()));
  }

  /** The largest singular value of a response. */
  public static double gain(Block value) {
    return GainCurve.largestSingularValue(
        ShiftedMatrix.realPart(value), ShiftedMatrix.imaginaryPart(value));
  }

  /** Of two complex blocks, without conjugation. */
  private static Block transposedTimes(Block y, Block x) {
    int p = y.columns() / 2;
    int m = x.columns() / 2;
    Block parts = Algebra.transposedTimes(y, x);
    return Algebra.of(
        p,
        2 * m,
        (i, j) ->
            j < m
                ? parts.get(i, j) - parts.get(p + i, m + j)
                : parts.get(i, j) + parts.get(p + i, j - m));
  }

  private static boolean isWithin(Block sizes, Block limits) {
    return IntStream.range(0, sizes.data().length)
        .allMatch(k -> sizes.data()[k] <= limits.data()[k]);
  }

  private static SingularEquationException atPole(Complex point) {
    return new SingularEquationException(
        "The system has no response at "
            + describe(point)
            + ", which is a pole to within rounding.",
        0,
        null);
  }

  private static Eigenvalue describe(Complex point) {
    return new Eigenvalue(point.real(), point.imaginary(), 1);
  }
}
