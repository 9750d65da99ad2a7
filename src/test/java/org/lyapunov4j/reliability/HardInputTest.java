package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Factor;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.ExactHankel;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;

/** Hard input gets the right answer or a typed failure. */
@Tag("slow")
class HardInputTest {
  private static final String SEED = "1982";

  /** With a graded E, elimination can lose all of the usual 70 digits. */
  private static final int DIGITS = 150;

  /**
   * For each kind of call in the running property, how often it was made and how often it worked.
   */
  private final Map<String, int[]> counts = new TreeMap<>();

  /** About a third of the hard equations are singular or unstable by design. */
  private double leastShare = 0.6;

  @AfterProperty
  void mostCallsHaveSucceeded() {
    assertThat(counts)
        .isNotEmpty()
        .allSatisfy(
            (call, count) ->
                assertThat((double) count[1]).as(call).isGreaterThan(leastShare * count[0]));
  }

  @Provide
  Arbitrary<Kind> kinds() {
    return Arbitraries.of(Kind.all());
  }

  @Property(seed = SEED, tries = 6000)
  void aResultHasASmallResidual(
      @ForAll("kinds") Kind kind,
      @ForAll Hardship hardship,
      @ForAll Engine engine,
      @ForAll @IntRange(min = 1, max = 36) int n,
      @ForAll long seed) {
    Random random = new Random(seed);
    Problem problem = hardship.problem(kind, random, n);
    SimpleMatrix b = kind.op(Hardship.rightFactor(random, n));
    SimpleMatrix c = kind.gram(b).negative();
    Lyapunov equation = problem.equation().using(Needs.engine(engine));
    Optional<Solution> solution = attempt("solve", engine, () -> equation.solve(Dense.matrix(c)));
    Optional<Factor> factor = attempt("factor", engine, () -> equation.factor(Dense.matrix(b)));
    // The reference is refused only when it is plainly wrong.
    double limit = engine == Engine.FAST ? 1e-14 : 1e-10;
    solution.ifPresent(
        found -> {
          double size = Math.max(1, Dense.of(found.x()).elementMaxAbs());
          assertThat(problem.residual(c.divide(size), Dense.of(found.x()).divide(size)))
              .isLessThan(limit);
          attempt("accuracy", engine, found::accuracy).ifPresent(HardInputTest::assertInRange);
        });
    factor.ifPresent(
        found -> {
          double size = Math.max(1, Dense.of(found.u()).elementMaxAbs());
          assertThat(problem.factorResidual(b.divide(size), Dense.of(found.u()).divide(size)))
              .isLessThan(limit);
          attempt("accuracy", engine, found::accuracy).ifPresent(HardInputTest::assertInRange);
        });
    if (engine == Engine.FAST && hardship.isAlwaysSolvable()) {
      assertThat(List.of(solution, factor)).allMatch(Optional::isPresent);
    }
  }

  @Property(seed = SEED, tries = 1500)
  void theSharpBoundTheMeasuredErrorAndRefinementMeetTheTruth(
      @ForAll("kinds") Kind kind,
      @ForAll Hardship hardship,
      @ForAll @IntRange(min = 1, max = 6) int n,
      @ForAll long seed) {
    Random random = new Random(seed);
    Problem problem = hardship.problem(kind, random, n);
    SimpleMatrix c = Dense.symmetric(random, n);
    attempt("solve", Engine.FAST, () -> problem.equation().solve(Dense.matrix(c)))
        .ifPresent(
            solution -> {
              double bound =
                  attempt(
                          "accuracy",
                          Engine.FAST,
                          () -> solution.accuracy(Estimator.SHARP).forwardError())
                      .orElse(1.0);
              SimpleMatrix x = Dense.of(solution.x());
              SimpleMatrix exact = Kronecker.solve(problem, c, DIGITS);
              double error = Dense.error(solution.x(), exact);
              if (error > 1e-14) {
                assertThat(solution.error()).isBetween(error / 3, error * 3);
              }
              try {
                assertThat(Dense.error(solution.refined().x(), exact)).isLessThan(1e-15);
              } catch (ConvergenceException allowedPastTheLimit) {
                assertThat(Kronecker.operatorCondition(problem)).isGreaterThan(1e12);
              }
              if (bound < 1) {
                assertThat(x.minus(exact).elementMaxAbs() / x.elementMaxAbs())
                    .isLessThanOrEqualTo(bound);
              }
            });
  }

  /**
   * Close pairs of values, and Gramians with errors up to 0.1, next to which small values are hard.
   */
  @Example
  void theErrorsOfHankelValuesHoldNextToTheBoundary() {
    for (int k : new int[] {1359, 2832, 2994, 3488, 3594, 6504, 6751, 6918, 6919}) {
      theStatedErrorsOfHankelValuesCoverTheTrueOnes(
          Kind.all().get(k % 8), Hardship.NEXT_TO_THE_BOUNDARY, 2 + k / 8 % 5, 7919L * k);
    }
  }

  @Property(seed = SEED, tries = 1000)
  void theStatedErrorsOfHankelValuesCoverTheTrueOnes(
      @ForAll("kinds") Kind kind,
      @ForAll Hardship hardship,
      @ForAll @IntRange(min = 1, max = 6) int n,
      @ForAll long seed) {
    checkHankelErrors(kind, hardship, n, seed);
  }

  /** In truth that one is smaller than the next, so each of those stands in the wrong place. */
  @Example
  void soDoThoseOfValuesAfterOneThatIsNoise() {
    Kind kind = new Kind(false, true, false);
    checkHankelErrors(kind, Hardship.GRADED_E, 4, 1121);
    checkHankelErrors(kind, Hardship.GRADED_E, 4, 9652);
    checkHankelErrors(kind, Hardship.GRADED_E, 6, 101);
    checkHankelErrors(kind, Hardship.GRADED_E, 6, 9562);
  }

  /** They need the errors of the Gramians to far more digits than one correction has. */
  @Example
  void soDoThoseOfSmallValuesFarFromBalancedCoordinates() {
    checkHankelErrors(new Kind(false, true, false), Hardship.GRADED_E, 6, 2459);
    checkHankelErrors(new Kind(true, true, false), Hardship.GRADED_E, 4, 8619);
  }

  /** The first correction looks sound, and only the later ones show that refinement stalls. */
  @Example
  void soDoThoseFromGramiansThatRefinementCannotMeasure() {
    checkHankelErrors(new Kind(false, true, true), Hardship.LOPSIDED_PAIRS, 6, 25158);
    checkHankelErrors(new Kind(true, true, false), Hardship.LOPSIDED_PAIRS, 5, 118587);
  }

  /** Magnified, its rounding moves values up to their neighbours, or is no longer linear. */
  @Example
  void soDoThoseAfterAChangeOfBasis() {
    Kind kind = new Kind(false, true, false);
    checkHankelErrors(kind, Hardship.GRADED_E, 4, 11662);
    checkHankelErrors(kind, Hardship.GRADED_E, 5, 45708);
    checkHankelErrors(kind, Hardship.GRADED_E, 5, 57826);
  }

  private void checkHankelErrors(Kind kind, Hardship hardship, int n, long seed) {
    Random random = new Random(seed);
    Problem problem = hardship.problem(kind, random, n);
    SimpleMatrix b = Dense.gaussian(random, n, n).mult(Dense.graded(n, 1e6));
    SimpleMatrix c = Dense.gaussian(random, 1 + random.nextInt(2), n);
    StateSpace system = problem.system(b, c);
    attempt("hankel", Engine.FAST, system::hankelSingularValues)
        .ifPresent(
            values -> {
              ExactHankel exact = new ExactHankel(problem, b, c);
              double[] errors = system.hankelSingularValueErrors();
              for (int k = 0; k < n; k++) {
                assertThat(exact.countAbove(values[k] + errors[k])).isLessThanOrEqualTo(k);
                if (values[k] > errors[k]) {
                  assertThat(exact.countAbove(values[k] - errors[k])).isGreaterThan(k);
                }
              }
              assertThat(errors[0] < 1e-13 * values[0] || !hardship.isAlwaysSolvable()).isTrue();
            });
  }

  @Property(seed = SEED, tries = 3000)
  void scalingTheDataScalesTheResult(
      @ForAll("kinds") Kind kind,
      @ForAll Engine engine,
      @ForAll @IntRange(min = 1, max = 20) int n,
      @ForAll @IntRange(min = -150, max = 150) int powerA,
      @ForAll @IntRange(min = -150, max = 150) int powerE,
      @ForAll @IntRange(min = -150, max = 150) int powerB) {
    leastShare = 0.9;
    Random random = new Random(n);
    Problem plain = kind.stable(random, n);
    SimpleMatrix b = kind.op(Dense.gaussian(random, 2, n));
    SimpleMatrix x = Dense.of(plain.equation().factor(Dense.matrix(b)).x());
    // A discrete equation keeps its solution only if A and E are scaled alike.
    int ofE = kind.generalized() ? powerE : 0;
    int ofA = kind.discrete() ? ofE : powerA;
    Lyapunov scaled =
        kind.problem(times(plain.a(), ofA), times(plain.e(), ofE))
            .equation()
            .using(Needs.engine(engine));
    int ofX = 2 * powerB - ofA - ofE;

    Optional<Factor> factor =
        attempt("factor", engine, () -> scaled.factor(Dense.matrix(times(b, powerB))));
    Optional<Solution> solution =
        attempt(
            "solve",
            engine,
            () -> scaled.solve(Dense.matrix(kind.gram(times(b, powerB)).negative())));
    factor.ifPresent(
        found ->
            assertThat(Dense.gap(kind.gram(times(Dense.of(found.u()), -ofX / 2.0)), x))
                .isLessThan(1e-9));
    solution.ifPresent(
        found -> assertThat(Dense.gap(times(Dense.of(found.x()), -ofX), x)).isLessThan(1e-9));
    if (engine == Engine.FAST) {
      assertThat(factor.orElseThrow().residual()).isLessThan(1e-14);
      assertThat(factor.orElseThrow().accuracy().forwardError()).isLessThan(1e-10);
      assertThat(solution.isPresent() || Math.abs(ofX) > 300).isTrue();
    }
  }

  @Property(seed = SEED, tries = 1500)
  void discreteDataScaledApartKeepASmallResidual(
      @ForAll boolean generalized,
      @ForAll boolean transposed,
      @ForAll Engine engine,
      @ForAll @IntRange(min = 1, max = 20) int n,
      @ForAll @IntRange(min = -150, max = 150) int powerA,
      @ForAll @IntRange(min = -150, max = 150) int powerE) {
    // Half of these are unstable, and so have no factor.
    leastShare = 0.45;
    Kind kind = new Kind(true, generalized, transposed);
    Random random = new Random(n);
    Problem plain = kind.stable(random, n);
    Problem problem = kind.problem(times(plain.a(), powerA), times(plain.e(), powerE));
    SimpleMatrix c = Dense.symmetric(random, n);
    Lyapunov equation = problem.equation().using(Needs.engine(engine));
    Optional<Solution> solution = attempt("solve", engine, () -> equation.solve(Dense.matrix(c)));
    solution.ifPresent(
        found ->
            assertThat(problem.residual(c, Dense.of(found.x())))
                .isLessThan(engine == Engine.FAST ? 1e-14 : 1e-10));
    Optional<Factor> factor = attempt("factor", engine, () -> equation.factor(Dense.matrix(c)));
    factor.ifPresent(
        found ->
            assertThat(problem.factorResidual(c, Dense.of(found.u())))
                .isLessThan(engine == Engine.FAST ? 1e-14 : 1e-10));
    if (engine == Engine.FAST) {
      assertThat(solution).isPresent();
      assertThat(factor.isPresent() || powerA > (generalized ? powerE : 0)).isTrue();
    }
  }

  @Property(seed = SEED, tries = 300)
  void transposingTheEquationIsTransposingItsMatrices(
      @ForAll("kinds") Kind kind, @ForAll @IntRange(min = 1, max = 40) int n, @ForAll long seed) {
    Random random = new Random(seed);
    Problem problem = kind.stable(random, n);
    Lyapunov same =
        kind.problem(problem.a().transpose(), problem.e().transpose()).equation().transposed();
    Matrix c = Dense.matrix(Dense.symmetric(random, n));
    Solution solution = problem.equation().solve(c);
    assertThat(Dense.gap(same.solve(c).x(), solution.x())).isLessThan(1e-11);
    assertThat(same.solve(c).accuracy(Estimator.SHARP).separation())
        .isCloseTo(solution.accuracy(Estimator.SHARP).separation(), withinPercentage(50));
    attempt("factor", Engine.FAST, () -> problem.equation().factor(c))
        .ifPresent(
            factor -> assertThat(Dense.gap(same.factor(c).x(), factor.x())).isLessThan(1e-11));
  }

  private <T> Optional<T> attempt(String name, Engine engine, Supplier<T> call) {
    int[] count = counts.computeIfAbsent(name + " on " + engine, key -> new int[2]);
    count[0]++;
    try {
      T result = call.get();
      count[1]++;
      return Optional.of(result);
    } catch (SingularEquationException
        | UnstableException
        | OverflowException
        | UnderflowException typed) {
      return Optional.empty();
    } catch (ReferenceFailureException failure) {
      assertThat(engine).isEqualTo(Engine.REFERENCE);
      return Optional.empty();
    }
  }

  private static void assertInRange(Accuracy accuracy) {
    assertThat(accuracy.separation()).isBetween(0.0, Double.MAX_VALUE);
    assertThat(accuracy.reciprocalCondition()).isBetween(0.0, 1.0);
    assertThat(accuracy.forwardError()).isBetween(0.0, 1.0);
  }

  private static SimpleMatrix times(SimpleMatrix matrix, double powerOfTen) {
    return matrix.scale(Math.pow(10, powerOfTen / 2)).scale(Math.pow(10, powerOfTen / 2));
  }
}
