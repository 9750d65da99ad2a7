package org.lyapunov4j.structured;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Regulated;
import org.lyapunov4j.testing.Structured;

/**
 * Regulator problems that have a solution, but only with a high gain or in awkward coordinates.
 * Their entries are short, so that sums of them are exact.
 */
enum Loop {
  /** One input against many unstable poles, some of them close together. */
  UNSTABLE_POLES {
    @Override
    Regulated draw(Random random, boolean discrete) {
      int n = random.nextInt(4, 15);
      double spacing = Math.scalb(1.0, -random.nextInt(discrete ? 2 : 0, n > 8 ? 4 : 8));
      SimpleMatrix a = Structured.of(n, (i, j) -> i == j ? 1 + (i + 1) * spacing : 0);
      return withUnitWeights(discrete, a, SimpleMatrix.ones(n, 1));
    }
  },
  /** An unstable pole behind a delay line, or in continuous time behind equal lags. */
  DELAY_LINE {
    @Override
    Regulated draw(Random random, boolean discrete) {
      int n = random.nextInt(4, 25);
      double pole = random.nextInt(5, 13) / 4.0;
      SimpleMatrix a =
          Structured.of(
              n, (i, j) -> j == i + 1 ? 1 : i != j ? 0 : i == 0 ? pole : discrete ? 0 : -1);
      SimpleMatrix b = new SimpleMatrix(n, 1);
      b.set(n - 1, 1);
      return withUnitWeights(discrete, a, b);
    }
  },
  /** A polynomial with roots on both sides of the boundary, and cheap or dear control. */
  COMPANION {
    @Override
    Regulated draw(Random random, boolean discrete) {
      int n = random.nextInt(4, 11);
      double[] polynomial = new double[n + 1];
      polynomial[0] = 1;
      for (int k = 0; k < n; k++) {
        double root = (discrete ? 1 : 0) + random.nextInt(-4, 3) / 8.0;
        for (int j = k + 1; j > 0; j--) {
          polynomial[j] -= root * polynomial[j - 1];
        }
      }
      SimpleMatrix a = Structured.of(n, (i, j) -> i == 0 ? -polynomial[j + 1] : i == j + 1 ? 1 : 0);
      SimpleMatrix b = new SimpleMatrix(n, 1);
      b.set(0, Math.scalb(1.0, random.nextInt(-20, 8)));
      return withUnitWeights(discrete, a, b);
    }
  },
  /** A disturbance that plays against two inputs, as in H-infinity design at a safe level. */
  INDEFINITE {
    @Override
    Regulated draw(Random random, boolean discrete) {
      int n = random.nextInt(3, 9);
      SimpleMatrix a = Structured.shortened(Dense.disc(random, n).scale(1.2));
      SimpleMatrix b = Structured.shortened(Dense.gaussian(random, n, n)).cols(0, 3);
      SimpleMatrix r = SimpleMatrix.diag(-Math.scalb(1.0, 14), 1, 1);
      return new Regulated(discrete, a, b, Dense.identity(n), r, null, null);
    }
  };

  abstract Regulated draw(Random random, boolean discrete);

  private static Regulated withUnitWeights(boolean discrete, SimpleMatrix a, SimpleMatrix b) {
    return new Regulated(
        discrete, a, b, Dense.identity(a.getNumRows()), Dense.identity(1), null, null);
  }
}
