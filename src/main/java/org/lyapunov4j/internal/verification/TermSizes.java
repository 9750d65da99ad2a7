package org.lyapunov4j.internal.verification;

import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Side;

/**
 * The products of abs(A) and of abs(E) with the sizes of the states on one side, and a weight for
 * each state.
 */
final class TermSizes {
  final double[] ofA;
  final double[] ofE;
  final double[] weights;
  private final boolean discrete;

  TermSizes(Side side, double[] sizes) {
    discrete = side.pencil().discrete();
    Block e = side.pencil().e();
    ofA = Vectors.absoluteTimes(side.pencil().a(), !side.transposed(), sizes);
    ofE = e == null ? sizes : Vectors.absoluteTimes(e, !side.transposed(), sizes);
    double rate = Vectors.largest(ofA) / Vectors.largest(ofE);
    double root = rate > 0 && Double.isFinite(rate) ? Math.sqrt(rate) : 1;
    weights = new double[sizes.length];
    for (int j = 0; j < sizes.length; j++) {
      double least = Math.min(ofA[j], ofE[j]);
      double most = Math.max(ofA[j], ofE[j]);
      if (discrete) {
        weights[j] = least == 0 ? most : most * Math.sqrt(1 + (least / most) * (least / most));
      } else {
        // Some states are reached only through A, or only through E.
        weights[j] =
            least == 0 ? ofA[j] / root + ofE[j] * root : Math.sqrt(least) * Math.sqrt(most);
      }
    }
  }

  /** The sum of the magnitudes of the terms in row i, with these sizes on the other side of X. */
  double ofEntry(int i, double otherA, double otherE) {
    return discrete ? ofA[i] * otherA + ofE[i] * otherE : ofA[i] * otherE + ofE[i] * otherA;
  }
}
