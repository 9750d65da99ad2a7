package org.lyapunov4j.testing;

import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.StateSpace;

/** Transfer functions by a dense solve on EJML, and gaps between them. */
public final class Transfer {
  private Transfer() {}

  /**
   * The real matrix {@code [re -im; im re]} of the value at a frequency. It has the same singular
   * values.
   */
  public static SimpleMatrix at(StateSpace system, double frequency) {
    double angle = frequency * system.sampleTime();
    double real = system.isDiscrete() ? Math.cos(angle) : 0;
    double imaginary = system.isDiscrete() ? Math.sin(angle) : frequency;
    SimpleMatrix one = Dense.identity(2);
    SimpleMatrix d = one.kron(Dense.of(system.d()));
    if (system.a().rows() == 0) {
      return d;
    }
    SimpleMatrix point = new SimpleMatrix(new double[][] {{real, -imaginary}, {imaginary, real}});
    SimpleMatrix pencil = point.kron(Dense.of(system.e())).minus(one.kron(Dense.of(system.a())));
    return one.kron(Dense.of(system.c()))
        .mult(pencil.solve(one.kron(Dense.of(system.b()))))
        .plus(d);
  }

  /** The same of the library's own response. */
  public static SimpleMatrix of(FrequencyResponse response, int k) {
    SimpleMatrix turn = new SimpleMatrix(new double[][] {{0, -1}, {1, 0}});
    return Dense.identity(2)
        .kron(Dense.of(response.real(k)))
        .plus(turn.kron(Dense.of(response.imaginary(k))));
  }

  public static double norm(SimpleMatrix matrix) {
    return matrix.svd(true).getSingleValue(0);
  }

  /** The largest error over a few frequencies, of which none is zero. */
  public static double gap(StateSpace one, StateSpace... sum) {
    double worst = 0;
    for (double frequency : new double[] {0.013, 0.1, 0.37, 0.9, 1.7, 3.1, 11, 170}) {
      SimpleMatrix difference = at(one, frequency);
      for (StateSpace term : sum) {
        difference = difference.minus(at(term, frequency));
      }
      worst = Math.max(worst, norm(difference));
    }
    return worst;
  }
}
