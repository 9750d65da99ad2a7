package org.lyapunov4j;

/** The result of {@link Lyapunov#solve}. */
public final class Solution {
  private final Matrix x;
  private final Verdict verdict;

  Solution(Matrix x, Verdict verdict) {
    this.x = x;
    this.verdict = verdict;
  }

  /**
   * Returns the solution of the equation as posed.
   *
   * @return X, exactly symmetric
   */
  public Matrix x() {
    return x;
  }

  /**
   * Returns the Frobenius norm of the residual over the sum of its terms' norm bounds: {@code 2 |A|
   * |E| |X| + |C|}, or {@code (|A|^2 + |E|^2) |X| + |C|} in discrete time. An absent E counts as 1.
   *
   * @return the relative residual, near 1e-16 for a sound result
   */
  public double residual() {
    return verdict.residual();
  }

  /**
   * Estimates the accuracy of X with {@link Estimator#SLICOT}, or {@link Estimator#SHARP} if there
   * is an E. This costs about as much as fifteen solves, once.
   *
   * @return the figures
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy() {
    return verdict.accuracy(verdict.defaultEstimator());
  }

  /**
   * Estimates the accuracy of X.
   *
   * @param estimator the method
   * @return the figures
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy(Estimator estimator) {
    return verdict.accuracy(estimator);
  }
}
