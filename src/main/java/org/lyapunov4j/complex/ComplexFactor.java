package org.lyapunov4j.complex;

import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * The Cholesky factor U of the solution {@code X = op(U)* op(U)} of a complex Lyapunov equation.
 */
public final class ComplexFactor {
  private final ComplexMatrix u;
  private final Lazy<ComplexMatrix> x;
  private final Solution figures;

  ComplexFactor(ComputedSolution found) {
    Block real = found.unknown();
    ComputedSolution own =
        found.with(
            found.equation().transposed()
                ? Algebra.reflected(RealForm.ofFactor(Algebra.reflected(real)))
                : RealForm.ofFactor(real));
    this.u = RealForm.toComplex(own.unknown());
    this.x = new Lazy<>(() -> RealForm.toComplex(own.solution()));
    this.figures = Published.of(own);
  }

  /**
   * Returns the factor.
   *
   * @return U, which is upper triangular with a real diagonal that is not negative
   */
  public ComplexMatrix u() {
    return u;
  }

  /**
   * Multiplies the factor out.
   *
   * @return X, which is exactly Hermitian
   * @throws OverflowException if X, unlike U, is too large for doubles
   */
  public ComplexMatrix x() {
    return x.get();
  }

  /**
   * Returns the relative residual, as {@link Solution#residual} defines it for the real form.
   *
   * @return that residual
   */
  public double residual() {
    return figures.residual();
  }

  /**
   * Measures the error of X, as {@link Solution#error} does.
   *
   * @return the largest error in a real or an imaginary part, over the largest such part
   */
  public double error() {
    return figures.error();
  }

  /**
   * Estimates the condition of the real form of the equation. That has the conjugate eigenvalues
   * too, so the complex equation may be better conditioned, but not worse.
   *
   * @return the figures of that real equation
   */
  public Accuracy accuracy() {
    return figures.accuracy();
  }

  /**
   * Estimates the same by a chosen method.
   *
   * @param estimator the method
   * @return the figures of the real form
   * @throws InvalidInputException if the estimator is null, or does not cover the equation
   */
  public Accuracy accuracy(Estimator estimator) {
    return figures.accuracy(estimator);
  }

  @Override
  public String toString() {
    return "ComplexFactor[u=" + u + "]";
  }
}
