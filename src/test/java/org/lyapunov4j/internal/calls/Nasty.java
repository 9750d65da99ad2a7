package org.lyapunov4j.internal.calls;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Structured;
import org.lyapunov4j.testing.Structured.Entry;

/**
 * Matrices that are known to stall or fool the QR algorithm, and the kinds in LAPACK's own tests.
 */
enum Nasty {
  RANDOM,
  CYCLIC,
  PERMUTATION,
  JORDAN,
  JORDAN_WITH_A_CORNER,
  COMPANION,
  GRCAR,
  FRANK,
  GRADED,
  GRADED_BY_SIMILARITY,
  SKEW_TRIDIAGONAL,
  /** Swaps that are joined by tiny entries, on which Francis's shifts stall. */
  COUPLED_SWAPS,
  TINY_ENTRIES,
  SMALL_INTEGERS,
  ZERO_BORDER,
  RANK_ONE,
  ORTHOGONAL,
  EVEN_SPECTRUM,
  GEOMETRIC_SPECTRUM,
  CLUSTERED_SPECTRUM,
  REPEATED_PAIRS;

  /** As it is, transposed, reversed, or in another basis. */
  SimpleMatrix draw(Random random, int n) {
    SimpleMatrix a = plain(random, n);
    int disguise = random.nextInt(compareTo(EVEN_SPECTRUM) >= 0 ? 3 : 0, 5);
    if (disguise < 3) {
      return disguise == 0
          ? a
          : disguise == 1 ? a.transpose() : Structured.of(n, (i, j) -> a.get(n - 1 - i, n - 1 - j));
    }
    SimpleMatrix q = Dense.orthogonal(random, n);
    double condition = disguise == 3 ? 1 : 1e7;
    SimpleMatrix rotated =
        Dense.graded(n, condition)
            .mult(q.mult(a).mult(q.transpose()))
            .mult(Dense.graded(n, 1 / condition));
    return disguise == 3 ? rotated : q.transpose().mult(rotated).mult(q);
  }

  private SimpleMatrix plain(Random random, int n) {
    double tiny = Math.pow(10, -20 * random.nextDouble());
    double ratio = Math.pow(10, -150 * random.nextDouble() / n);
    double eigenvalue = random.nextInt(3) - 1;
    Entry above = (i, j) -> i < j ? random.nextGaussian() / n : 0;
    return switch (this) {
      case RANDOM -> Dense.gaussian(random, n, n);
      case CYCLIC -> Structured.of(n, (i, j) -> i == (j + 1) % n ? 1 : 0);
      case PERMUTATION -> Structured.permutation(random, n);
      case JORDAN -> Structured.of(n, (i, j) -> i == j ? eigenvalue : i == j + 1 ? 1 : 0);
      case JORDAN_WITH_A_CORNER ->
          Structured.of(
              n,
              (i, j) ->
                  i == j ? eigenvalue : i == j + 1 ? 1 : j - i == n - 1 ? Math.pow(tiny, 10) : 0);
      case COMPANION ->
          Structured.of(
              n,
              (i, j) ->
                  i == 0 ? random.nextGaussian() * Math.pow(ratio, -j / 5.0) : i == j + 1 ? 1 : 0);
      case GRCAR -> Structured.of(n, (i, j) -> i == j + 1 ? -1 : j >= i && j <= i + 3 ? 1 : 0);
      case FRANK -> Structured.of(n, (i, j) -> j >= i - 1 ? n - Math.max(i, j) : 0);
      case GRADED -> Structured.of(n, (i, j) -> random.nextGaussian() * Math.pow(ratio, i + j));
      case GRADED_BY_SIMILARITY ->
          Structured.of(n, (i, j) -> random.nextGaussian() * Math.pow(ratio, (i - j) / 2.0));
      case SKEW_TRIDIAGONAL ->
          Structured.of(
              n,
              (i, j) -> Math.abs(i - j) == 1 ? (i - j) * (Math.min(i, j) % 2 == 0 ? 1 : tiny) : 0);
      case COUPLED_SWAPS ->
          Structured.of(n, (i, j) -> (i ^ 1) == j ? 1 : Math.abs(i - j) == 1 ? (i - j) * tiny : 0);
      case TINY_ENTRIES ->
          Structured.of(
              n,
              (i, j) ->
                  random.nextGaussian() * Math.pow(10, -320 * Math.pow(random.nextDouble(), 2)));
      case SMALL_INTEGERS ->
          Structured.of(n, (i, j) -> random.nextInt(n) < 3 ? random.nextInt(3) - 1 : 0);
      case ZERO_BORDER ->
          Structured.of(n, (i, j) -> i < 2 || j >= n - 1 ? 0 : random.nextGaussian());
      case RANK_ONE -> Dense.gaussian(random, n, 1).mult(Dense.gaussian(random, 1, n));
      case ORTHOGONAL -> Dense.orthogonal(random, n);
      case EVEN_SPECTRUM ->
          Structured.of(
              n,
              (i, j) ->
                  i == j ? (random.nextBoolean() ? 1 : -1) * (1 - i / (double) n) : above.at(i, j));
      case GEOMETRIC_SPECTRUM ->
          Structured.of(n, (i, j) -> i == j ? Math.pow(1e-16, i / (double) n) : above.at(i, j));
      case CLUSTERED_SPECTRUM ->
          Structured.of(
              n, (i, j) -> i == j ? (i == 0 ? 1 : eigenvalue + 1e-16) : tiny * above.at(i, j));
      case REPEATED_PAIRS ->
          Structured.of(n, (i, j) -> (i ^ 1) == j ? i - j : tiny * above.at(i, j));
    };
  }
}
