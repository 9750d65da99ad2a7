package org.lyapunov4j.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

/** The units of the equations and the states do not matter. */
class UnitsTest {
  private static final double DIGITS = 1e-11;
  private static final int LARGEST_KRONECKER = 8;

  @Property(seed = "9", tries = 1500, shrinking = ShrinkingMode.OFF)
  void smallModels(
      @ForAll Family family,
      @ForAll Change change,
      @ForAll boolean discrete,
      @ForAll boolean generalized,
      @ForAll @IntRange(min = 1, max = LARGEST_KRONECKER / 2) int half,
      @ForAll long seed) {
    check(family, change, new Kind(discrete, generalized, false), 2 * half, seed);
  }

  @Property(seed = "9", tries = 200, shrinking = ShrinkingMode.OFF)
  @net.jqwik.api.Tag("slow")
  void largerModels(
      @ForAll Family family,
      @ForAll Change change,
      @ForAll boolean discrete,
      @ForAll boolean generalized,
      @ForAll @IntRange(min = 5, max = 55) int half,
      @ForAll long seed) {
    check(family, change, new Kind(discrete, generalized, false), 2 * half, seed);
  }

  /** A chain in SI units: the mass scales the forces, and the period the velocities. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-18, 1e-15, 1e-9, 1e-3, 1, 1e4, 1e8})
  void massesOfAnySize(double mass) {
    Random random = new Random(1);
    for (double stiffness : new double[] {1e-3, 1, 1e10}) {
      for (int n : new int[] {4, 8, 60}) {
        double rate = Math.sqrt(stiffness / mass);
        Problem even = Family.CHAIN.problem(new Kind(false, true, false), random, n);
        check(
            even.kind().problem(even.a().scale(rate), even.e()),
            Structured.of(n, (i, j) -> i != j ? 0 : i < n / 2 ? 1 : mass * rate),
            Structured.of(n, (i, j) -> i != j ? 0 : i < n / 2 ? 1 : 1 / rate),
            random);
      }
    }
  }

  /**
   * Sparse matrices with entries of every size, specks of noise among them, mislead balancing most.
   */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void scalingNeverMakesAResultNotablyWorse(Kind kind) {
    Random random = new Random(4);
    for (int trial = 0; trial < 150; trial++) {
      int n = 2 + trial % 6;
      Problem dense = kind.stable(random, n);
      SimpleMatrix weights =
          Structured.of(
              n,
              (i, j) ->
                  i == j || random.nextInt(3) == 0
                      ? 1
                      : random.nextInt(2) * Math.pow(10, -30 * random.nextDouble()));
      Problem problem =
          kind.problem(dense.a().elementMult(weights), dense.e().elementMult(weights));
      SimpleMatrix b =
          kind.op(
              Structured.of(
                  n,
                  (i, j) ->
                      i == 0 && (j == 0 || random.nextBoolean()) ? random.nextGaussian() : 0));
      SimpleMatrix exact = Kronecker.solveFactored(problem, b);
      Matrix c = matrix(kind.gram(b).negative());
      Lyapunov scaled = problem.equation();
      Lyapunov asGiven = scaled.withSchurForm(scaled.schurForm());
      assertThat(Dense.error(scaled.solve(c).x(), exact))
          .isLessThan(1e-13 + 30 * Dense.error(asGiven.solve(c).x(), exact));
      assertThat(Dense.error(scaled.factor(matrix(b)).x(), exact))
          .isLessThan(1e-13 + 30 * Dense.error(asGiven.factor(matrix(b)).x(), exact));
    }
  }

  /** The figures are those of the equation as it was given, whatever units it is solved in. */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void theEstimatesBelongToTheGivenUnits(Kind kind) {
    Random random = new Random(3);
    Problem even = kind.stable(random, 5);
    SimpleMatrix rows = Dense.graded(5, 300);
    SimpleMatrix states = kind.generalized() ? Dense.graded(5, 0.02) : inverse(rows);
    Problem problem =
        kind.problem(rows.mult(even.a()).mult(states), rows.mult(even.e()).mult(states));
    SimpleMatrix c = Dense.symmetric(random, 5);
    Solution solution = problem.equation().solve(matrix(c));
    Kronecker.Condition exact = Kronecker.condition(problem, c, Dense.of(solution.x()));
    Accuracy sharp = solution.accuracy(Estimator.SHARP);
    assertThat(sharp.separation() / exact.separation()).isBetween(0.999, 2.0);
    assertThat(sharp.reciprocalCondition() / exact.reciprocal()).isBetween(0.999, 2.0);
    Lyapunov unscaled = problem.equation().withSchurForm(problem.equation().schurForm());
    assertThat(solution.accuracy(Estimator.SLICOT).separation())
        .isCloseTo(
            unscaled.solve(matrix(c)).accuracy(Estimator.SLICOT).separation(),
            withinPercentage(1e-3));
  }

  @Test
  void aScaledResultOutOfRangeIsRefused() {
    Lyapunov equation = Lyapunov.continuous(matrix("-1e-10 1e20; -1e-40 -1e-10")).transposed();
    assertThatExceptionOfType(OverflowException.class)
        .isThrownBy(() -> equation.solve(matrix("0 0; 0 1e250")));
    assertThat(equation.solve(matrix("0 0; 0 -1e230")).x().get(0, 0))
        .isCloseTo(1.25e299, withinPercentage(1e-11));
    Lyapunov fast = Lyapunov.continuous(matrix("-1e200 1e220; -1e180 -1e200"));
    assertThatExceptionOfType(UnderflowException.class)
        .isThrownBy(() -> fast.solve(matrix("0 0; 0 1e-150")));
  }

  /** Its zeros are exact, whatever the units of the other subsystem. */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void aSubsystemThatNoInputReachesStaysAtRest(Kind kind) {
    Random random = new Random(2);
    Problem dense = kind.stable(random, 40);
    SimpleMatrix oneWay = kind.op(Structured.of(40, (i, j) -> i % 2 == 0 && j % 2 == 1 ? 0 : 1));
    SimpleMatrix b = Structured.of(40, (i, j) -> j % 2 == 0 ? 1e9 * random.nextGaussian() : 0);
    Lyapunov equation =
        kind.problem(dense.a().elementMult(oneWay), dense.e().elementMult(oneWay)).equation();
    for (Matrix x :
        List.of(
            equation.factor(matrix(kind.op(b))).x(),
            equation.solve(matrix(b.transpose().mult(b))).x())) {
      assertThat(x.get(0, 0)).isNotZero();
      assertThat(IntStream.range(0, 20).mapToDouble(k -> x.get(2 * k + 1, 2 * k + 1)))
          .containsOnly(0.0);
    }
  }

  static void check(Family family, Change change, Kind kind, int n, long seed) {
    Random random = new Random(seed);
    Problem even = family.problem(kind, random, n);
    SimpleMatrix states = change.draw(random, n);
    check(even, kind.generalized() ? change.draw(random, n) : inverse(states), states, random);
  }

  /** The changed model is {@code rows (A, E) states}, {@code rows B} and {@code C states}. */
  private static void check(Problem even, SimpleMatrix rows, SimpleMatrix states, Random random) {
    int n = even.order();
    Kind kind = even.kind();
    Kind dual = new Kind(kind.discrete(), kind.generalized(), true);
    SimpleMatrix b = Dense.gaussian(random, n, 3);
    SimpleMatrix c = Dense.gaussian(random, 3, n);
    SimpleMatrix p = exact(dual.problem(even.a(), even.e()), b);
    SimpleMatrix q = exact(even, c);
    Problem changed =
        kind.problem(rows.mult(even.a()).mult(states), rows.mult(even.e()).mult(states));
    StateSpace system = changed.system(rows.mult(b), c.mult(states));
    Lyapunov equation = changed.equation();
    Solution forP = equation.transposed().solve(matrix(dual.gram(rows.mult(b)).negative()));
    Solution forQ = equation.solve(matrix(kind.gram(c.mult(states)).negative()));

    for (Matrix found : List.of(system.controllabilityGramian(), forP.x())) {
      assertThat(Dense.errorInOwnUnits(states.mult(Dense.of(found)).mult(states), p))
          .isLessThan(DIGITS);
    }
    for (Matrix found : List.of(system.observabilityGramian(), forQ.x())) {
      assertThat(Dense.errorInOwnUnits(rows.mult(Dense.of(found)).mult(rows), q))
          .isLessThan(DIGITS);
    }
    RealMatrix root = squareRoot(p);
    RealMatrix product =
        root.multiply(real(even.e().transpose().mult(q).mult(even.e()))).multiply(root);
    double[] squares = new SingularValueDecomposition(product).getSingularValues();
    for (int k = 0; k < n && squares[k] > 1e-3 * squares[0]; k++) {
      assertThat(system.hankelSingularValues()[k])
          .isCloseTo(Math.sqrt(squares[k]), withinPercentage(100 * DIGITS));
    }
    assertThat(system.h2Norm())
        .isCloseTo(
            Math.sqrt(c.mult(p).mult(c.transpose()).trace()), withinPercentage(100 * DIGITS));

    assertThat(forP.error()).isLessThan(DIGITS);
    assertThat(system.observabilityFactor().error()).isLessThan(DIGITS);
    if (n <= LARGEST_KRONECKER) {
      for (Accuracy accuracy :
          List.of(
              forP.accuracy(),
              forQ.accuracy(Estimator.SHARP),
              system.controllabilityFactor().accuracy())) {
        assertThat(accuracy.forwardError()).isLessThan(1e-4);
      }
    }
  }

  /** Past the orders that Kronecker matrices reach, a refined solution in the even units. */
  private static SimpleMatrix exact(Problem even, SimpleMatrix b) {
    if (even.order() <= LARGEST_KRONECKER) {
      return Kronecker.solveFactored(even, b);
    }
    SimpleMatrix c = even.kind().gram(b).negative();
    SimpleMatrix x = Dense.of(even.equation().solve(matrix(c)).refined().x());
    assertThat(even.residual(c, x)).isLessThan(2e-16);
    return x;
  }

  private static RealMatrix squareRoot(SimpleMatrix semidefinite) {
    SingularValueDecomposition parts = new SingularValueDecomposition(real(semidefinite));
    double[] roots = Arrays.stream(parts.getSingularValues()).map(Math::sqrt).toArray();
    return parts
        .getU()
        .multiply(MatrixUtils.createRealDiagonalMatrix(roots))
        .multiply(parts.getUT());
  }

  private static RealMatrix real(SimpleMatrix matrix) {
    return MatrixUtils.createRealMatrix(matrix.toArray2());
  }

  private static SimpleMatrix inverse(SimpleMatrix diagonal) {
    return Structured.of(diagonal.getNumRows(), (i, j) -> i == j ? 1 / diagonal.get(i, i) : 0);
  }
}
