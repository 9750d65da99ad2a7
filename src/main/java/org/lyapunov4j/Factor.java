package org.lyapunov4j;

import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * The result of {@link Lyapunov#factor}: the solution {@code X = op(U)' op(U)} as its Cholesky
 * factor.
 */
public final class Factor {
  private final Matrix u;
  private final Lazy<Matrix> x;
  private final ComputedSolution result;
  private final Accuracies accuracies;

  Factor(ComputedSolution result) {
    this.u = new Matrix(result.unknown());
    this.x = new Lazy<>(() -> new Matrix(result.solution()));
    this.result = result;
    this.accuracies = new Accuracies(result);
  }

  /**
   * Returns the factor: {@code X = U'U}, or {@code X = U U'} for a transposed equation.
   *
   * @return U, upper triangular with no negative entry on its diagonal
   */
  public Matrix u() {
    return u;
  }

  /**
   * Multiplies the factor out.
   *
   * @return X, exactly symmetric
   * @throws OverflowException if X is too large for doubles, though U is not
   * @throws UnderflowException if X is too small for doubles, though U is not
   */
  public Matrix x() {
    return x.get();
  }

  /**
   * Returns the Frobenius norm of the residual over the sum of its terms' norm bounds: {@code 2 |A|
   * |E| |X| + |C|}, or {@code (|A|^2 + |E|^2) |X| + |C|} in discrete time. An absent E counts as 1.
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
   * Estimates the accuracy of X with {@link Estimator#SHARP}. This costs about as much as fifteen
   * solves, once.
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
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy(Estimator estimator) {
    return accuracies.by(estimator);
  }

  /**
   * Shows U, or only its shape if it is large.
   *
   * @return text such as {@code Factor[u=[[0.5]]]}
   */
  @Override
  public String toString() {
    return "Factor[u=" + u + "]";
  }
}
