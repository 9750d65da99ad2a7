package org.lyapunov4j.internal.weighting;

import java.util.List;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.reduction.Balancing;
import org.lyapunov4j.internal.reduction.ReducedModel;

/** A balancing for which only some of the error counts. It has no bound, and may lose stability. */
public interface Emphasis extends Balancing {
  /** The frequencies that count. */
  Band band();

  /** How much an error counts at each of these points of the band. */
  double[] weightsAt(List<Complex> points);

  /** The largest error that counts. */
  Peak peakError(ReducedModel model);

  @Override
  default double errorBound(double[] values, int order) {
    return Double.POSITIVE_INFINITY;
  }
}
