package org.lyapunov4j;

import org.lyapunov4j.internal.verification.ComputedSolution;

/** The result of {@link Lyapunov#solve} or {@link Sylvester#solve}. */
public final class Solution {
  private final Matrix x;
  private final ComputedSolution result;
  private final Accuracies accuracies;

  Solution(ComputedSolution result) {
    this.x = new Matrix(result.unknown());
    this.result = result;
    this.accuracies = new Accuracies(result);
  }

  /**
   * Returns the solution of the equation as posed.
   *
   * @return X, which for a Lyapunov equation is exactly symmetric
   */
  public Matrix x() {
    return x;
  }

  /**
   * Returns the Frobenius norm of the residual over the sum of its terms' norm bounds: {@code 2 |A|
   * |E| |X| + |C|}, or {@code (|A|^2 + |E|^2) |X| + |C|} in discrete time. An absent E counts as 1.
   * In a Sylvester equation B and F take the place of the second A and E.
   *
   * @return the relative residual, near 1e-16 for a backward stable solve
   */
  public double residual() {
    return result.residual();
  }

  /**
   * Measures the error of X, by solving for its residual in extra precision. Unlike {@link
   * Accuracy#forwardError} this is the error itself, good to about a digit, and not a bound. It
   * costs about as much as three solves, once.
   *
   * @return the largest error in X, relative to its largest entry; 1 if the equation is too close
   *     to singular for it to be measured
   */
  public double error() {
    return result.error();
  }

  /**
   * Refines X until it is right to the last digit of its largest entry. Each step costs as much as
   * {@link #error}. Two are enough for most equations.
   *
   * @return the refined solution, computed anew on each call
   * @throws ConvergenceException if the equation is too close to singular for the steps to gain
   *     digits
   */
  public Solution refined() {
    return new Solution(result.refined());
  }

  /**
   * Estimates the accuracy of X with {@link Estimator#SLICOT}, or {@link Estimator#SHARP} if there
   * is an E or it is a Sylvester equation. This costs about as much as fifteen solves, once.
   *
   * @return the figures
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy() {
    return accuracies.by(result.defaultEstimator());
  }

  /**
   * Estimates the accuracy of X.
   *
   * @param estimator the method
   * @return the figures
   * @throws InvalidInputException if a Sylvester equation is asked for {@link Estimator#SLICOT}
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy(Estimator estimator) {
    return accuracies.by(estimator);
  }

  /**
   * Shows X, or only its shape if it is large.
   *
   * @return text such as {@code Solution[x=[[0.5]]]}
   */
  @Override
  public String toString() {
    return "Solution[x=" + x + "]";
  }
}
