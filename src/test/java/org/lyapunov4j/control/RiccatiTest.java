package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Comparator;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Probes;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Regulated;
import org.lyapunov4j.testing.Regulated.Answer;
import org.lyapunov4j.testing.Regulated.Units;

class RiccatiTest {
  private static Regulated random(String form, int n, int m) {
    Random random = new Random(100L * n + m);
    Regulated plain = Regulated.random(random, form.contains("discrete"), n, m);
    Regulated withE = form.contains("E") ? plain.withRandomE(random) : plain;
    return form.contains("S") ? withE.withRandomS(random) : withE;
  }

  private static void assertStable(Regulated problem, RiccatiSolution found) {
    SimpleMatrix loop = problem.a().minus(problem.b().mult(Dense.of(found.gain())));
    assertThat(problem.fullE().solve(loop).eig().getEigenvalues())
        .allMatch(pole -> problem.discrete() ? pole.getMagnitude() < 1 : pole.real < 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "E", "S", "E S", "discrete", "discrete E", "discrete S", "discrete E S"})
  void smallEquationsAreRightToTheLastDigitInAnyUnits(String form) {
    Random random = new Random(1);
    for (int[] size : new int[][] {{1, 1}, {2, 3}, {3, 1}, {5, 2}, {8, 3}}) {
      Regulated problem = random(form, size[0], size[1]);
      RiccatiSolution plain = problem.equation().solve();
      assertStable(problem, plain);
      Answer exact = problem.exact(Dense.of(plain.gain()));
      for (int spread : new int[] {0, 20, 100}) {
        Units units = problem.randomUnits(random, spread);
        RiccatiSolution found = problem.in(units).equation().solve();
        assertThat(Dense.errorInOwnUnits(Dense.of(found.x()), units.of(exact).x()))
            .isLessThan(3e-16);
        assertThat(Dense.error(found.gain(), units.of(exact).gain())).isLessThan(1e-15);
        assertThat(Dense.of(found.x()).isIdentical(Dense.of(found.x()).transpose(), 0)).isTrue();
        assertThat(found.error()).isLessThan(2e-16);
        assertThat(found.residual()).isLessThan(2e-16);
      }
    }
  }

  /** Q is made from an X of small integers, so every sum is exact. */
  @ParameterizedTest
  @CsvSource({"15,1", "17,20", "33,3", "64,6", "65,7", "130,13", "260,26"})
  void largeEquationsGiveTheSolutionThatTheyWereMadeFrom(int n, int m) {
    Random random = new Random(n);
    SimpleMatrix x = whole(Dense.symmetric(random, n)).plus(Dense.identity(n).scale(n));
    SimpleMatrix b = whole(Dense.gaussian(random, n, m));
    SimpleMatrix gain = whole(Dense.gaussian(random, m, n)).divide(8);
    SimpleMatrix r = Dense.identity(m).scale(n);
    SimpleMatrix disc = whole(Dense.disc(random, n).scale(128)).divide(256);
    for (boolean discrete : new boolean[] {false, true}) {
      SimpleMatrix loop = discrete ? disc : disc.minus(Dense.identity(n));
      SimpleMatrix a = loop.plus(b.mult(gain));
      SimpleMatrix half = b.transpose().mult(x);
      SimpleMatrix w = (discrete ? r.plus(half.mult(b)) : r).mult(gain);
      SimpleMatrix xa = x.mult(a);
      SimpleMatrix linear = discrete ? a.transpose().mult(xa).minus(x) : xa.plus(xa.transpose());
      SimpleMatrix q = gain.transpose().mult(w).minus(linear);
      SimpleMatrix s = w.minus(discrete ? half.mult(a) : half).transpose();
      RiccatiSolution found = new Regulated(discrete, a, b, q, r, null, s).equation().solve();
      assertThat(Dense.error(found.x(), x)).isLessThan(1e-16);
      assertThat(Dense.error(found.gain(), gain)).isLessThan(1e-15);
    }
  }

  private static SimpleMatrix whole(SimpleMatrix real) {
    return real.elementOp(
        (org.ejml.simple.SimpleOperations.ElementOpReal) (i, j, value) -> Math.rint(value));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "E S", "discrete S", "discrete E"})
  void theEnginesAgreeAndTheFirstStartIsEnough(String form) {
    for (int n : new int[] {31, 32, 70}) {
      Regulated problem = random(form, n, n / 4);
      RiccatiSolution ours = problem.equation().solve();
      RiccatiSolution theirs = problem.equation().using(Needs.engine(Engine.REFERENCE)).solve();
      assertStable(problem, ours);
      assertThat(Probes.retries(ours)).isZero();
      double gap = Dense.error(theirs.x(), Dense.of(ours.x()));
      assertThat(gap).isLessThan(1e-9);
      assertThat(theirs.error()).isCloseTo(gap, within(0.01 * gap + 2e-16));
      assertThat(theirs.accuracy().forwardError()).isBetween(gap, 3 * gap + 1e-15);
      assertThat(Dense.gap(theirs.gain(), ours.gain())).isLessThan(1e-8);
    }
  }

  @Test
  void aDoubleIntegratorGetsThePolesOfAButterworthFilter() {
    RiccatiSolution found =
        Regulated.of(false, "0 1; 0 0", "0; 1", "4 0; 0 0", "1").equation().solve();
    assertThat(found.x()).isEqualTo(matrix("4 2; 2 2"));
    assertThat(found.gain()).isEqualTo(matrix("2 2"));
    assertThat(
            found.poles().stream()
                .sorted(Comparator.comparingDouble(Eigenvalue::imaginary))
                .flatMapToDouble(
                    pole -> java.util.stream.DoubleStream.of(pole.real(), pole.imaginary()))
                .toArray())
        .containsExactly(new double[] {-1, -1, -1, 1}, within(1e-15));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "an unstable mode without a weight, false, 3, 1, 0, 1, 6, 6",
    "the same in discrete time, true, 2, 1, 0, 1, 3, 1.5",
    "a stable plant without a weight, false, -3, 1, 0, 1, 0, 0",
    "a negative Q, false, -2, 1, -3, 1, -1, -1",
    "a negative R, false, -2, 1, 3, -1, 1, -1",
    "free control, true, 2, 4, 3, 0, 3, 0.5",
    "a delay, true, 0 1; 0 0, 0; 1, 1 0; 0 1, 1, 1 0; 0 2, 0 0",
    "a very slow pole, false, 0, 1, 0x1p-200, 1, 0x1p-100, 0x1p-100",
    "huge data, false, 0, 0x1p300, 0x1p900, 0x1p-100, 0x1p100, 0x1p500"
  })
  void anUnusualEquationHasItsKnownSolution(
      String name, boolean discrete, String a, String b, String q, String r, String x, String k) {
    RiccatiSolution found = Regulated.of(discrete, a, b, q, r).equation().solve();
    assertThat(Dense.gap(found.x(), matrix(x))).isLessThan(2e-16);
    assertThat(Dense.gap(found.gain(), matrix(k))).isLessThan(2e-16);
  }

  @ParameterizedTest
  @ValueSource(strings = {"FAST", "REFERENCE"})
  void withoutInputsItIsALyapunovEquationAndWithoutStatesItIsEmpty(Engine engine) {
    Needs.engine(engine);
    Matrix none = Matrix.ofColumnMajor(0, 0, new double[0]);
    RiccatiSolution found =
        Riccati.continuous(
                matrix("-1 3; 0 -2"),
                Matrix.ofColumnMajor(2, 0, new double[0]),
                Matrix.identity(2),
                none)
            .using(engine)
            .solve();
    assertThat(Dense.gap(found.x(), matrix("0.5 0.5; 0.5 1"))).isLessThan(1e-14);
    assertThat(found.gain()).isEqualTo(Matrix.ofColumnMajor(0, 2, new double[0]));
    assertThat(found.accuracy().reciprocalCondition()).isPositive();
    RiccatiSolution empty =
        Riccati.discrete(none, Matrix.ofColumnMajor(0, 2, new double[0]), none, Matrix.identity(2))
            .using(engine)
            .solve();
    assertThat(empty.gain()).isEqualTo(Matrix.ofColumnMajor(2, 0, new double[0]));
    assertThat(empty.poles()).isEmpty();
    assertThat(empty.error() + empty.residual() + empty.accuracy().forwardError()).isZero();
  }

  /** The operators of SB02QD and SB02SD, written out column by column. */
  @ParameterizedTest
  @ValueSource(strings = {"", "discrete"})
  void theConditionIsThatOfSlicotsDefinition(String form) {
    Regulated given = random(form, 4, 2);
    Regulated problem = given.in(given.randomUnits(new Random(2), 3));
    RiccatiSolution found = problem.equation().solve();
    SimpleMatrix x = Dense.of(found.x());
    SimpleMatrix loop = problem.a().minus(problem.b().mult(Dense.of(found.gain())));
    SimpleMatrix p = problem.discrete() ? x.mult(loop) : x;
    SimpleMatrix inverse =
        operator(
                w ->
                    problem.discrete()
                        ? loop.transpose().mult(w).mult(loop).minus(w)
                        : loop.transpose().mult(w).plus(w.mult(loop)))
            .invert();
    double ofA =
        Dense.oneNorm(
            inverse.mult(operator(w -> w.transpose().mult(p).plus(p.transpose().mult(w)))));
    double ofG = Dense.oneNorm(inverse.mult(operator(w -> p.transpose().mult(w).mult(p))));
    SimpleMatrix g = problem.b().mult(problem.r().solve(problem.b().transpose()));
    double condition =
        (Dense.oneNorm(inverse) * Dense.oneNorm(problem.q())
                + ofA * Dense.oneNorm(problem.a())
                + ofG * Dense.oneNorm(g))
            / Dense.oneNorm(x);
    Accuracy accuracy = found.accuracy();
    assertThat(accuracy.separation() * Dense.oneNorm(inverse)).isBetween(0.999, 1.5);
    assertThat(accuracy.reciprocalCondition() * condition).isBetween(0.999, 1.5);
    assertThat(accuracy.forwardError()).isBetween(found.error(), 5e-16);
  }

  private static SimpleMatrix operator(UnaryOperator<SimpleMatrix> map) {
    SimpleMatrix all = new SimpleMatrix(16, 16);
    for (int k = 0; k < 16; k++) {
      SimpleMatrix unit = new SimpleMatrix(4, 4);
      unit.set(k % 4, k / 4, 1);
      all.setColumn(k, 0, Dense.columns(map.apply(unit)));
    }
    return all;
  }
}
