package org.lyapunov4j.internal.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Probes;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.testing.Dense;

/** A truncation needs only a pair of factors and a rule for its bound. */
class BalancingTest {
  private static final int ORDER = 60;

  /** Keeps the leading singular vectors of each factor, and triples the bound. */
  private record Thin(int rows, int columns) implements Balancing {
    @Override
    public FactorPair factors(Gramians stable) {
      FactorPair full = stable.factors();
      return new FactorPair(
          leading(full.left().transposed(), rows).transposed(), leading(full.right(), columns));
    }

    @Override
    public double errorBound(double[] values, int order) {
      return 3 * new PlainBalancing().errorBound(values, order);
    }

    private static Block leading(Block factor, int count) {
      var svd = new SimpleMatrix(ORDER, ORDER, false, factor.data()).svd();
      return Dense.block(svd.getU().mult(svd.getW()).cols(0, count));
    }
  }

  @ParameterizedTest
  @CsvSource({"30, 36, false", "36, 30, true", "60, 60, true"})
  void thinFactorsGiveTheTruncationOfTheFullOnes(int rows, int columns, boolean withE) {
    Random random = new Random(1);
    SimpleMatrix e =
        Dense.identity(ORDER).plus(withE ? 0.02 : 0, Dense.gaussian(random, ORDER, ORDER));
    SimpleMatrix a =
        Dense.gaussian(random, ORDER, ORDER).scale(0.1).plus(-1.3, Dense.identity(ORDER));
    StateSpace plain =
        StateSpace.continuous(
            Dense.matrix(a),
            Dense.matrix(Dense.gaussian(random, ORDER, 1)),
            Dense.matrix(Dense.gaussian(random, 1, ORDER)));
    StateSpace system = withE ? plain.withE(Dense.matrix(e)) : plain;
    Truncation full = system.truncated(4);
    Truncation thin = Probes.truncated(system, new Thin(rows, columns), 4);
    assertThat(thin.hankelSingularValues()).hasSize(Math.min(rows, columns));
    assertThat(thin.errorBound()).isCloseTo(3 * full.errorBound(), withinPercentage(1e-5));
    assertThat(thin.system().minus(full.system()).hInfinityNorm())
        .isLessThan(1e-10 * system.hInfinityNorm());
    assertThat(
            Dense.gap(
                Dense.of(thin.leftProjection()).mult(e).mult(Dense.of(thin.rightProjection())),
                Dense.identity(4)))
        .isLessThan(1e-11);
    assertThat(thin.peakError()).isCloseTo(full.peakError(), withinPercentage(0.1));
  }
}
