package org.lyapunov4j;

import org.lyapunov4j.internal.Lazy;
import org.lyapunov4j.internal.Products;

/**
 * The result of {@link Lyapunov#factor}: the solution {@code X = op(U)' op(U)} as its Cholesky
 * factor.
 */
public final class Factor {
  private final Matrix u;
  private final Lazy<Matrix> x;
  private final Verdict verdict;

  Factor(Matrix u, int flags, Verdict verdict) {
    this.u = u;
    this.x = new Lazy<>(() -> new Matrix(Products.square(flags, u.block())));
    this.verdict = verdict;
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
   * @return the relative residual, near 1e-16 for a sound result
   */
  public double residual() {
    return verdict.residual();
  }

  /**
   * Estimates the accuracy of X with {@link Estimator#SHARP}. This costs about as much as fifteen
   * solves, once.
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
