package org.lyapunov4j;

import java.util.List;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.riccati.StabilizingSolution;

/**
 * The result of {@link StateSpace#kalmanFilter}: the steady-state estimator z of the state of
 * {@code E x' = A x + B u + w, y = C x + D u + v}, for white noises w and v. N is their cross
 * covariance, which is zero unless it is given.
 *
 * <pre>
 * E z' = A z + B u + L (y - C z - D u)
 *
 * continuous:  A P E' + E P A' - L V L' + W = 0            L = (E P C' + N) / V
 * discrete:    A P A' - E P E' - L (V + C P C') L' + W = 0   L = (A P C' + N) / (V + C P C')
 * </pre>
 *
 * <p>In discrete time z is the prediction, which has seen the measurements before the present one.
 * The estimate that includes the present one is {@code z + M (y - C z - D u)}, with the {@link
 * #updateGain} M.
 */
public final class KalmanFilter {
  private final StabilizingSolution dual;

  KalmanFilter(StabilizingSolution dual) {
    this.dual = dual;
  }

  /**
   * Returns the covariance of {@code x - z}. In discrete time that is the error of the prediction,
   * and the error after the update has the covariance {@code P - M C P}.
   *
   * @return P, which is exactly symmetric
   */
  public Matrix covariance() {
    return new Matrix(dual.results().x());
  }

  /**
   * Returns the gain of the estimator, which in discrete time and without an N is {@code A M}.
   *
   * @return L, with a row per state and a column per output
   */
  public Matrix gain() {
    return new Matrix(dual.results().gain().transposed());
  }

  /**
   * Returns the gain of the measurement update, in discrete time.
   *
   * @return {@code M = P C' / (V + C P C')}
   * @throws InvalidInputException if the system is in continuous time
   */
  public Matrix updateGain() {
    Block update = dual.results().update();
    if (update == null) {
      throw new InvalidInputException(
          "system", 0, "is in continuous time, where a filter has no separate update. Use gain()");
    }
    return new Matrix(update.transposed());
  }

  /**
   * Returns the poles of the estimator.
   *
   * @return the eigenvalues of the pencil {@code A - L C - lambda E}
   * @throws ConvergenceException if they fail their check against that pencil
   */
  public List<Eigenvalue> poles() {
    return dual.poles();
  }

  /**
   * Shows the gain, or only its shape if it is large.
   *
   * @return text such as {@code KalmanFilter[gain=[[0.5], [1.0]]]}
   */
  @Override
  public String toString() {
    return "KalmanFilter[gain=" + gain() + "]";
  }
}
