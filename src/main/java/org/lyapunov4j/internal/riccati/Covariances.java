package org.lyapunov4j.internal.riccati;

import java.util.stream.IntStream;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;

/** The noises of a Kalman filter must be positive semidefinite, and then so is its P. */
final class Covariances {
  /**
   * A singular covariance that was typed with four digits is this far from one, in the units of its
   * standard deviations. It is taken, unless it leads to a negative variance.
   */
  private static final double TYPED = 1e-3;

  private Covariances() {}

  /** Refuses a W or a V that is plainly no covariance. */
  static void requirePlausible(RiccatiEquation filter) {
    require("W", raisedByRounding(filter.q()), TYPED);
    require("V", raisedByRounding(filter.r()), TYPED);
    requireJoint(filter, raisedByRounding(filter.q()), raisedByRounding(filter.r()), TYPED);
  }

  /** Refuses the noise that has given P a negative variance, or else takes that for a zero. */
  static void requireVariances(RiccatiEquation filter, Block p) {
    int n = p.rows();
    if (IntStream.range(0, n).anyMatch(k -> p.get(k, k) < 0)) {
      require("W", filter.q(), rounding(filter.q()));
      require("V", filter.r(), rounding(filter.r()));
      requireJoint(filter, filter.q(), filter.r(), rounding(filter.q()));
      IntStream.range(0, n).forEach(k -> p.data()[k * (n + 1)] = Math.max(0, p.get(k, k)));
    }
  }

  /** In a product such as {@code G W G'}, rounding can leave a zero variance slightly negative. */
  private static Block raisedByRounding(Block noise) {
    int n = noise.rows();
    double allowance = rounding(noise) * noise.largest();
    Block raised = noise.copy();
    IntStream.range(0, n).forEach(k -> raised.data()[k * (n + 1)] += allowance);
    return raised;
  }

  private static double rounding(Block noise) {
    return 64 * Math.max(noise.rows(), 16) * Math.ulp(1.0);
  }

  /** Most covariances are, and then need no factorization. */
  private static boolean isDiagonallyDominant(Block noise) {
    double[] ones = Vectors.of(noise.rows(), k -> 1);
    double[] sums = Vectors.absoluteTimes(noise, true, ones);
    return IntStream.range(0, sums.length).allMatch(k -> sums[k] <= 2 * noise.get(k, k));
  }

  private static void require(String name, Block noise, double tolerance) {
    if (!isDiagonallyDominant(noise) && !new DenseCall().isSemidefinite(noise, tolerance)) {
      throw new InvalidInputException(
          name,
          0,
          "is no covariance, since "
              + IntStream.range(0, noise.rows())
                  .filter(k -> noise.get(k, k) < 0)
                  .mapToObj(
                      k -> "the variance in row " + (k + 1) + " (counting from 1) is negative")
                  .findFirst()
                  .orElse("it has a negative eigenvalue")
              + ". For indefinite weights, as in an H-infinity filter, use the class Riccati");
    }
  }

  private static void requireJoint(RiccatiEquation filter, Block w, Block v, double tolerance) {
    Block n = filter.s();
    if (n != null
        && !new DenseCall()
            .isSemidefinite(
                Algebra.diagonal(w, v).put(0, w.rows(), n).put(w.rows(), 0, n.transposed()),
                tolerance)) {
      throw new InvalidInputException(
          "N", 0, "is larger than the variances allow, so [W N; N' V] is no covariance");
    }
  }
}
