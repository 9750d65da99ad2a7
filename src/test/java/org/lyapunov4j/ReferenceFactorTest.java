package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

/** The reference's factor of the models that SG03BD gets wrong from release 5.8 on. */
class ReferenceFactorTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void companionAndModalFormsAreRight(boolean transposed) {
    Needs.engine(Engine.REFERENCE);
    Random random = new Random(1);
    Kind kind = new Kind(false, true, transposed);
    for (int trial = 0; trial < 300; trial++) {
      int n = 2 * random.nextInt(1, 4);
      SimpleMatrix a = trial % 2 == 0 ? companion(random, n) : modal(random, n);
      SimpleMatrix b = new SimpleMatrix(1, n);
      b.set(random.nextInt(n), 1);
      Problem problem = kind.problem(a, Dense.identity(n));
      Matrix given = matrix(kind.op(b));
      assertThat(
              Dense.gap(
                  problem.equation().using(Engine.REFERENCE).factor(given).x(),
                  problem.equation().factor(given).x()))
          .as("trial %d", trial)
          .isLessThan(1e-10);
    }
  }

  /** From release 5.8 on the routines scale such data themselves, and get that wrong. */
  @ParameterizedTest
  @CsvSource({"0, 1, 1", "1e-200, 1, 1", "1, 1, 1e-150", "1, 1, 1e150", "1e-140, 1e-140, 1"})
  void dataNearTheEndsOfTheRangeAreRight(double ofA, double ofE, double ofB) {
    Needs.engine(Engine.REFERENCE);
    Lyapunov equation =
        Lyapunov.discrete(matrix("0.5 10; 0 0.5").times(ofA), Matrix.identity(2).times(ofE));
    Matrix b = matrix("1 2; 0 1").times(ofB);
    assertThat(
            Dense.error(
                equation.using(Engine.REFERENCE).factor(b).u(), Dense.of(equation.factor(b).u())))
        .isLessThan(1e-13);
  }

  private static SimpleMatrix companion(Random random, int n) {
    double[] polynomial = new double[n + 1];
    polynomial[0] = 1;
    for (int degree = 2; degree <= n; degree += 2) {
      double frequency = random.nextDouble(0.5, 2);
      double damping = 2 * frequency * random.nextDouble(0.1, 0.9);
      for (int k = degree; k > 0; k--) {
        polynomial[k] +=
            damping * polynomial[k - 1] + (k > 1 ? frequency * frequency * polynomial[k - 2] : 0);
      }
    }
    return Structured.of(n, (i, j) -> i == 0 ? -polynomial[j + 1] : i == j + 1 ? 1 : 0);
  }

  private static SimpleMatrix modal(Random random, int n) {
    double[] parts = random.doubles(n, 0.1, 3).toArray();
    return Structured.of(
        n, (i, j) -> i / 2 != j / 2 ? 0 : i == j ? -parts[i & -2] : (j - i) * parts[i | 1]);
  }
}
