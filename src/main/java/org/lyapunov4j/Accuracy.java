package org.lyapunov4j;

/**
 * How sensitive an equation is, and how far a solution of it can be trusted. All norms are
 * estimated 1-norms.
 */
public final class Accuracy {
  private final double separation;
  private final double reciprocalCondition;
  private final double forwardError;
  private final Estimator estimator;

  Accuracy(
      double separation, double reciprocalCondition, double forwardError, Estimator estimator) {
    this.separation = separation;
    this.reciprocalCondition = reciprocalCondition;
    this.forwardError = forwardError;
    this.estimator = estimator;
  }

  /**
   * Returns the reciprocal of the norm of the inverse operator.
   *
   * @return the separation, which is zero for a singular equation and at most {@link
   *     Double#MAX_VALUE}
   */
  public double separation() {
    return separation;
  }

  /**
   * Returns the reciprocal of the relative condition number, for changes in A, E and C. For a
   * Sylvester equation it is the least that the separation allows.
   *
   * @return a number from 0 to 1, which is 0 when X is zero
   */
  public double reciprocalCondition() {
    return reciprocalCondition;
  }

  /**
   * Returns a bound on the largest error in X, relative to the largest entry of X.
   *
   * @return a number from 0 to 1, where 1 means that no digit is assured and the error may be
   *     larger still
   */
  public double forwardError() {
    return forwardError;
  }

  /**
   * Returns the method behind these figures.
   *
   * @return the estimator
   */
  public Estimator estimator() {
    return estimator;
  }

  @Override
  public String toString() {
    return "Accuracy[separation="
        + separation
        + ", reciprocalCondition="
        + reciprocalCondition
        + ", forwardError="
        + forwardError
        + ", estimator="
        + estimator
        + "]";
  }
}
