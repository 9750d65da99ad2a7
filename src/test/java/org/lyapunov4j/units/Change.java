package org.lyapunov4j.units;

import java.util.Arrays;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;

/** The ways in which units change. All factors lie between 1e-9 and 1e9. */
enum Change {
  NONE,
  EACH_STATE,
  EACH_HALF,
  /** So little from one state to the next that every row looks well scaled. */
  DRIFTING;

  SimpleMatrix draw(Random random, int n) {
    double first = random.nextDouble(-9, 9);
    double last = random.nextDouble(-9, 9);
    double[] factors = new double[n];
    Arrays.setAll(
        factors,
        i ->
            Math.pow(
                10,
                switch (this) {
                  case NONE -> 0;
                  case EACH_STATE -> random.nextDouble(-9, 9);
                  case EACH_HALF -> i < n / 2 ? first : last;
                  case DRIFTING -> first + (last - first) * i / (n - 1);
                }));
    return SimpleMatrix.diag(factors);
  }
}
