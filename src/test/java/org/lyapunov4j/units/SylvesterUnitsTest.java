package org.lyapunov4j.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Solution;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;
import org.lyapunov4j.testing.TwoSided;
import org.lyapunov4j.testing.TwoSided.Variant;

/** A change of units on either side of a Sylvester equation changes X by just that. */
class SylvesterUnitsTest {
  private final Random random = new Random(14);

  @ParameterizedTest
  @EnumSource(Variant.class)
  void denseEquationsKeepTheDigitsOfEveryEntry(Variant variant) {
    for (int[] orders : new int[][] {{2, 2}, {12, 5}, {4, 30}, {40, 40}}) {
      assertSurvivesEveryChange(variant.random(random, orders[0], orders[1]));
    }
  }

  /** The matrices alone cannot tell the units of these. */
  @ParameterizedTest
  @EnumSource(Variant.class)
  void bandedAndTriangularOnesDoToo(Variant variant) {
    for (int[] band : new int[][] {{1, 1}, {0, 1}, {1, 20}, {20, 0}, {0, 0}}) {
      TwoSided dense = variant.random(random, 14, 9);
      UnaryOperator<SimpleMatrix> cut =
          full ->
              Structured.of(
                  full.getNumRows(),
                  (i, j) -> i - j > band[0] || j - i > band[1] ? 0 : full.get(i, j));
      assertSurvivesEveryChange(
          new TwoSided(
              variant,
              cut.apply(dense.a()),
              cut.apply(dense.b()),
              cut.apply(dense.e()),
              cut.apply(dense.f())));
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void modelsOfEveryStructureDoToo(Family family) {
    for (Variant variant : Variant.values()) {
      Kind kind = new Kind(variant == Variant.DISCRETE, variant == Variant.GENERALIZED, false);
      Problem left = family.problem(kind, random, 16);
      Problem right = family.problem(kind, random, 10);
      assertSurvivesEveryChange(new TwoSided(variant, left.a(), right.a(), left.e(), right.e()));
    }
  }

  private void assertSurvivesEveryChange(TwoSided plain) {
    int n = plain.a().getNumRows();
    int m = plain.b().getNumRows();
    SimpleMatrix known = Dense.gaussian(random, n, m);
    SimpleMatrix c = plain.apply(known);
    boolean generalized = plain.variant() == Variant.GENERALIZED;
    for (Change left : Change.values()) {
      for (Change right : Change.values()) {
        // The new X is known with its rows divided by one diagonal, and its columns by another.
        SimpleMatrix rows = left.draw(random, n);
        SimpleMatrix columns = right.draw(random, m);
        SimpleMatrix before = generalized ? left.draw(random, n) : inverse(rows);
        SimpleMatrix after = generalized ? right.draw(random, m) : inverse(columns);
        TwoSided changed =
            new TwoSided(
                plain.variant(),
                before.mult(plain.a()).mult(rows),
                columns.mult(plain.b()).mult(after),
                before.mult(plain.e()).mult(rows),
                columns.mult(plain.f()).mult(after));
        Solution solution = changed.equation().solve(matrix(before.mult(c).mult(after)));
        SimpleMatrix back = rows.mult(Dense.of(solution.x())).mult(columns);
        assertThat(Dense.error(matrix(back), known)).as(left + ", " + right).isLessThan(1e-11);
        assertThat(solution.accuracy().forwardError()).isBetween(solution.error() / 2, 1e-9);
      }
    }
  }

  private static SimpleMatrix inverse(SimpleMatrix diagonal) {
    return Structured.of(diagonal.getNumRows(), (i, j) -> i == j ? 1 / diagonal.get(i, i) : 0);
  }
}
