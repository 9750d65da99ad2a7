package org.lyapunov4j;

import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.lowrank.ThinFactor;

/** A Gramian of a {@link SparseStateSpace}, as {@code Z Z'} with a thin Z. */
public final class LowRankFactor {
  private final Lazy<Matrix> z;
  private final Lazy<Double> residual;

  LowRankFactor(ThinFactor factor) {
    this.z = new Lazy<>(() -> new Matrix(factor.z()));
    this.residual = new Lazy<>(factor::residual);
  }

  /**
   * Returns the factor. Its columns are not orthogonal, and there may be more of them than its
   * rank.
   *
   * @return Z, with a row for each state
   * @throws OverflowException if Z is too large for doubles
   */
  public Matrix z() {
    return z.get();
  }

  /**
   * Returns the relative residual, as {@link Solution#residual} defines it. Its norms are estimated
   * from random vectors, to about one digit.
   *
   * @return that residual
   */
  public double residual() {
    return residual.get();
  }

  /**
   * Describes the size of the factor.
   *
   * @return text such as {@code LowRankFactor[5177x364]}
   */
  @Override
  public String toString() {
    return "LowRankFactor[" + Shape.of(z()) + "]";
  }
}
