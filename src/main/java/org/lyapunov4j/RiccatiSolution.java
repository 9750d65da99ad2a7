package org.lyapunov4j;

import java.util.List;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.riccati.StabilizingSolution;

/** The result of {@link Riccati#solve} or {@link StateSpace#regulator}. */
public final class RiccatiSolution {
  private final StabilizingSolution solution;
  private final Lazy<Accuracy> accuracy;

  RiccatiSolution(StabilizingSolution solution) {
    this.solution = solution;
    this.accuracy = new Lazy<>(() -> Accuracies.of(solution.estimate(), Estimator.SHARP, 0));
  }

  /**
   * Returns the stabilizing solution.
   *
   * @return X, which is exactly symmetric
   */
  public Matrix x() {
    return new Matrix(solution.results().x());
  }

  /**
   * Returns the gain of the feedback {@code u = -K x}. It is more accurate than one computed from
   * {@link #x}, since it comes from X before that was rounded.
   *
   * @return K, with a row per input and a column per state
   */
  public Matrix gain() {
    return new Matrix(solution.results().gain());
  }

  /**
   * Returns the poles of the closed loop. They are those of the exact K. In a loop of high gain,
   * rounding K to doubles can move them far.
   *
   * @return the eigenvalues of the pencil {@code A - B K - lambda E}
   * @throws ConvergenceException if they fail their check
   */
  public List<Eigenvalue> poles() {
    return solution.poles();
  }

  /**
   * Returns the Frobenius norm of the residual over the sum of its terms' norm bounds.
   *
   * @return the relative residual, near 1e-16 or less for a good solution
   */
  public double residual() {
    return solution.residual();
  }

  /**
   * Measures the error of X, by Newton's method with residuals in extra precision. It takes the
   * matrices as exact.
   *
   * @return the largest error in X, relative to its largest entry; 1 if it cannot be measured
   */
  public double error() {
    return solution.error();
  }

  /**
   * Estimates how well the data determine X, with {@link Estimator#SHARP}. The condition number is
   * the one that SLICOT's SB02QD and SB02SD define, and the separation is that of the closed loop.
   *
   * @return the figures, whose bound is twice the measured error and the rounding of X
   */
  public Accuracy accuracy() {
    return accuracy.get();
  }

  /**
   * Shows the gain, or only its shape if it is large.
   *
   * @return text such as {@code RiccatiSolution[gain=[[1.0, 2.0]]]}
   */
  @Override
  public String toString() {
    return "RiccatiSolution[gain=" + gain() + "]";
  }

  StabilizingSolution solution() {
    return solution;
  }
}
