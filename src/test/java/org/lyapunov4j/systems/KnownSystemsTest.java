package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Probes;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Structured;

/** Circuits, integrators and repeated poles, whose right answers are known. */
class KnownSystemsTest {
  /** A source, 1 mH and 50 ohm, by modified nodal analysis. */
  private static final StateSpace LOW_PASS =
      continuous("0 0 -1 -1; 0 -0.02 0 1; 1 0 0 0; 1 -1 0 0", "0; 0; -1; 0", "0 1 0 0")
          .withE(diagonal(0, 0, 0, 1e-3));

  private static StateSpace continuous(String a, String b, String c) {
    return StateSpace.continuous(matrix(a), matrix(b), matrix(c));
  }

  private static Matrix diagonal(double... entries) {
    return matrix(SimpleMatrix.diag(entries));
  }

  /** {@code 1 / (z^n - row[0] z^(n - 1) - ...)} */
  private static StateSpace companion(double... row) {
    int n = row.length;
    SimpleMatrix one = Dense.identity(n);
    return StateSpace.discrete(
        matrix(Structured.of(n, (i, j) -> i == 0 ? row[j] : i == j + 1 ? 1 : 0)),
        matrix(one.getColumn(0)),
        matrix(one.getRow(n - 1)));
  }

  /** Each row has a frequency, and the real and the imaginary part of the sum there. */
  private static void assertResponse(String rows, StateSpace... sum) {
    Matrix table = matrix(rows);
    for (int k = 0; k < table.rows(); k++) {
      double[] gap = {table.get(k, 1), table.get(k, 2)};
      for (StateSpace part : sum) {
        FrequencyResponse response = part.frequencyResponse(table.get(k, 0));
        gap[0] -= response.real(0).get(0, 0);
        gap[1] -= response.imaginary(0).get(0, 0);
      }
      assertThat(Math.hypot(gap[0], gap[1]))
          .isLessThan(1e-11 * Math.hypot(table.get(k, 1), table.get(k, 2)));
    }
  }

  private static void assertFinitePoles(StateSpace system, double... rising) {
    assertThat(system.poles()).allMatch(pole -> pole.imaginary() == 0);
    assertThat(
            system.poles().stream()
                .filter(pole -> pole.beta() != 0)
                .mapToDouble(Eigenvalue::real)
                .sorted()
                .toArray())
        .containsExactly(rising, within(1e-13 * -rising[0]));
  }

  private static int unstableOrder(StateSpace system) {
    return system.unstablePart().a().rows();
  }

  @Test
  void aCircuitInNodalForm() {
    assertResponse(
        "0 1 0; 100 0.999996000016 -0.001999992000032; 1e4 0.9615384615384616 -0.19230769230769232;"
            + " 5e4 0.5 -0.5",
        LOW_PASS);
    assertFinitePoles(LOW_PASS, -50000);
  }

  @Test
  void threeStatesOfWhichOneIsDynamic() {
    StateSpace system =
        continuous("-1 0 -1; 0 -1 1; 1 -1 0", "1; 0; 0", "0 1 0").withE(diagonal(0, 0, 1));
    assertResponse("0 0.5 0; 1 0.4 -0.2", system);
    assertFinitePoles(system, -2);
  }

  @Test
  void aMomentOfACircuit() {
    Solution moment =
        Sylvester.generalized(LOW_PASS.a(), matrix("-314"), LOW_PASS.e(), matrix("1"))
            .solve(LOW_PASS.b());
    assertThat(moment.x().toColumnMajor())
        .containsExactly(
            new double[] {-1, -0.9937591922725285, 0.019875183845450572, -0.019875183845450572},
            within(1e-14));
  }

  @Test
  void theSteadyStateOfAnRcCircuit() {
    double[] g = {1 / 270.0, 1 / 820.0, 1 / 1800.0, 1 / 150.0, 1 / 4700.0};
    Matrix a =
        Matrix.ofRows(
            new double[][] {
              {-g[0] - g[1] - g[4], g[0], 0, g[1], -1},
              {g[0], -g[0] - g[2], g[2], 0, 0},
              {0, g[2], -g[2] - g[3], g[3], 0},
              {g[1], 0, g[3], -g[1] - g[3], 0},
              {1, 0, 0, 0, 0}
            });
    Matrix e =
        matrix("1.8e-9 0 -1.8e-9 0 0; 0 0 0 0 0; -1.8e-9 0 1.8e-9 0 0; 0 0 0 4.7e-8 0; 0 0 0 0 0");
    Solution steady =
        Sylvester.generalized(a, matrix("0 -1e6; 1e6 0"), e, Matrix.identity(2))
            .solve(matrix("0 0; 0 0; 0 0; 0 0; -1 0"));
    Matrix exact =
        matrix(
            "-1 0; -0.888122990515134 -0.02321021926511042; -0.14227626061602766"
                + " -0.17794501436584656; -0.03207721257899023 0.04074582900943127;"
                + " 0.0021278199208900786 0.0015076289912125409");
    assertThat(steady.x().toColumnMajor()).containsExactly(exact.toColumnMajor(), within(1e-13));
    assertThat(steady.error()).isLessThan(1e-13);
  }

  @Test
  void twoIntegratorsAndAFullE() {
    StateSpace system =
        continuous("-1 0 0; 0 0 0; 0 0 0", "1; 1; 1", "1 1 1").withE(matrix("2 1 0; 1 2 1; 0 1 2"));
    String response = "1 0.16 -0.88; 10 0.002486016159105034 -0.09981354878806713";
    assertResponse(response, system);
    assertResponse(response, system.stablePart(), system.unstablePart());
    assertFinitePoles(system, -0.75, 0, 0);
    assertThat(unstableOrder(system)).isEqualTo(2);
  }

  @Test
  void equalStablePolesBesideAFastOneAndAnIntegrator() {
    StateSpace system =
        StateSpace.continuous(diagonal(-1e5, -1, -1, 0), matrix("1; 1; 1; 1"), matrix("1 1 1 1"));
    assertThat(unstableOrder(system)).isOne();
    assertThat(system.stablePart().h2Norm()).isCloseTo(1.414229472044761, within(1e-14));
  }

  /** The poles are 1, 1, 31/32 and 63/64. */
  @Test
  void anExactDoubleUnitRoot() {
    StateSpace system = companion(3.953125, -5.85986328125, 3.8603515625, -0.95361328125);
    assertThat(unstableOrder(system)).isEqualTo(2);
    assertThat(system.stablePart().hankelSingularValues())
        .containsExactly(new double[] {7525230.173221, 135790.205217}, within(1e-3));
    assertThat(system.stablePart().h2Norm()).isCloseTo(1243151.253249073, withinPercentage(1e-8));
  }

  /** The poles are 1, 0.95 and 0.95. */
  @Test
  void aUnitRootTypedInDecimals() {
    Truncation truncation = companion(2.9, -2.8025, 0.9025).truncatedWithin(1e-3);
    assertThat(truncation.order()).isEqualTo(3);
    assertThat(truncation.errorBound()).isZero();
    assertThat(truncation.adjustment()).isEmpty();
  }

  @Test
  void aLeakyIntegratorDoesNotEraseTheOtherValue() {
    Truncation truncation = continuous("-1e-15 0; 0 -1", "1; 1", "1 1").truncatedWithin(1e-6);
    assertThat(truncation.order()).isEqualTo(2);
    assertThat(truncation.adjustment()).isEmpty();
    assertThat(truncation.hankelSingularValues()[1]).isCloseTo(0.5, within(1e-13));
    assertResponse("1 0.5 -1.5", truncation.system());
  }

  /** The poles are 1, 127/128 and 127/128. */
  @Test
  void theErrorsOfAStablePartIncludeTheSplit() {
    StateSpace system = companion(2.984375, -2.96881103515625, 0.98443603515625);
    assertThat(unstableOrder(system)).isOne();
    double[] exact = {2226645.1717189136, 125397.2347100708};
    for (int k = 0; k < 2; k++) {
      double error = system.stablePart().hankelSingularValueErrors()[k];
      assertThat(system.stablePart().hankelSingularValues()[k]).isCloseTo(exact[k], within(error));
      assertThat(error).isLessThan(1e-7 * exact[0]);
    }
  }

  @Test
  void aFlowAndAnIntegratorInUnitsThatDrift() {
    int n = 21;
    SimpleMatrix a =
        Structured.of(
            n, (i, j) -> i == j ? -2 : i == j + 1 ? 0.2375 : j == i + 1 ? 0.7999999999999998 : 0);
    a.set(n - 2, n - 1, 0);
    a.set(n - 1, n - 2, 0.125);
    a.set(n - 1, n - 1, 0);
    SimpleMatrix ends = Dense.identity(n).scale(0x1p30);
    StateSpace system =
        StateSpace.continuous(matrix(a), matrix(ends.getColumn(0)), matrix(ends.getRow(n - 1)));
    assertThat(unstableOrder(system)).isOne();
    assertResponse(
        "0.001 -5.509256062266304 -498.58283882809064; 0.01 -5.49625469321321 -49.54071900358168;"
            + " 0.1 -4.304108115901726 -2.1720253815290422; 1 0.013804869202663312"
            + " 0.027527930264174535",
        system.stablePart(),
        system.unstablePart());
  }

  @Test
  void twoHeatCapacitiesWithTinyRates() {
    StateSpace system = continuous("-1 1; 1 -1", "1; 0", "0 1").withE(diagonal(1e16, 2e16));
    assertThat(unstableOrder(system)).isOne();
    assertFinitePoles(system, -1.5e-16, 0);
  }

  @Test
  void aFloatingCapacitorMakesESingular() {
    StateSpace system =
        continuous(
                "-0.001046099290780142 0.0008333333333333334 1 -1; 0.0008333333333333334"
                    + " -0.0008333333333333334 0 0; -1 0 0 0; 1 0 0 0",
                "1; 0; 0; 0",
                "0 1 0 0")
            .withE(matrix("6.8e-8 -6.8e-8 0 0; -6.8e-8 6.8e-8 0 0; 0 0 1e-4 0; 0 0 0 0.0068"));
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> system.truncated(1))
        .withMessageContainingAll("rank 3 of 4", "withoutAlgebraicStates");
    assertThat(system.withoutAlgebraicStates().truncated(1).system().poles())
        .allMatch(pole -> pole.real() <= 0);
  }

  @Test
  void aTinyMassIsTreatedAsNoneIs() {
    StateSpace system =
        continuous("0 0 1 0; 0 0 0 1; -2 1 -0.04 0.02; 1 -1 0.02 -0.02", "0; 0; 1; 0", "0 1 0 0");
    Truncation tiny = system.withE(diagonal(1, 1, 1, 1e-20)).withoutAlgebraicStates().truncated(2);
    Truncation none = system.withE(diagonal(1, 1, 1, 0)).withoutAlgebraicStates().truncated(2);
    assertThat(tiny.order()).isEqualTo(2);
    assertThat(Arrays.copyOf(tiny.hankelSingularValues(), 2))
        .containsExactly(Arrays.copyOf(none.hankelSingularValues(), 2), within(1e-9));
  }

  @Test
  void onlyTheChannelWithThePoleIsInfinite() {
    Matrix gains = continuous("-1 0; 0 0", "1 0; 0 1", "1 1").frequencyResponse(0).magnitude(0);
    assertThat(gains.get(0, 0)).isCloseTo(1, within(1e-15));
    assertThat(gains.get(0, 1)).isInfinite();
    // The second channel is 1/(s + 1) + 1e-20/s.
    Matrix weak = continuous("-1 0; 0 0", "1 1; 0 1e-20", "1 1").frequencyResponse(0).magnitude(0);
    assertThat(weak.get(0, 0)).isCloseTo(1, within(1e-15));
    assertThat(weak.get(0, 1)).isInfinite();
    Matrix resonant =
        continuous("0 2 0; -2 0 0; 0 0 -2", "0 0; 1 0; 2 2", "1 0 1")
            .frequencyResponse(-2)
            .magnitude(0);
    assertThat(resonant.get(0, 0)).isInfinite();
    assertThat(resonant.get(0, 1)).isCloseTo(Math.sqrt(0.5), within(1e-15));
  }

  @Test
  void aSystemMinusItselfHasNoStates() {
    Truncation nothing =
        continuous("-3 -2 0 0; 1 0 0 0; 0 0 -3 -2; 0 0 1 0", "1; 0; 1; 0", "0 1 0 -1")
            .truncatedWithin(0);
    assertThat(nothing.order()).isZero();
    assertThat(nothing.adjustment())
        .get()
        .asString()
        .containsPattern("The tolerance 0.0 (is not|may not be) met");
  }

  /** Its entries range over 43 decades, and those of X are 0, 1 and -1. */
  @Test
  void theCrossGramianOfAPadeDelayIsRefinedRightlyOrNotAtAll() {
    double[] row = {
      -1795401252.093567,
      -1.504283972808936e18,
      -7.202115542094532e26,
      -1.93960308929986e35,
      -2.3215772100623467e43
    };
    Matrix a = companion(row).a();
    Matrix c = matrix(Structured.of(5, (i, j) -> i == 0 && j % 2 == 0 ? 2 * row[j] : 0));
    double[] exact = diagonal(1, -1, 1, -1, 1).toColumnMajor();
    Solution solution = Sylvester.continuous(a, a).solve(c);
    double error = Dense.gap(solution.x(), diagonal(1, -1, 1, -1, 1));
    assertThat(Math.min(1, error)).isLessThanOrEqualTo(10 * solution.error() + 1e-15);
    try {
      assertThat(solution.refined().x().toColumnMajor()).containsExactly(exact, within(1e-15));
    } catch (ConvergenceException refusal) {
      assertThat(refusal).hasMessageContaining("Refinement did not converge");
    }
  }

  /** A unit root whose coefficients were rounded to seven digits. */
  @Test
  void aMarginMakesANearlyMarginalPoleUnstable() {
    StateSpace system = companion(1.6666666, -0.6666667);
    assertThat(unstableOrder(system)).isZero();
    StateSpace marginal = system.withStabilityMargin(1e-5);
    assertThat(unstableOrder(marginal)).isOne();
    assertThat(unstableOrder(marginal.withD(matrix("1")).withSampleTime(0.1))).isOne();
    assertThat(marginal.stablePart().hankelSingularValues())
        .containsExactly(new double[] {5.4}, within(1e-4));
    assertThat(marginal.truncated(1).system().poles().get(0).real()).isCloseTo(1, within(1e-6));
    assertThatExceptionOfType(UnstableException.class)
        .isThrownBy(marginal::hankelSingularValues)
        .withMessageContainingAll("stability margin 1.0E-5", "stablePart");
    assertThat(system.withStabilityMargin(1e-8).hankelSingularValues()).hasSize(2);

    StateSpace lags = continuous("-1e-7 0; 1 -1", "1; 0", "0 1");
    assertThat(unstableOrder(lags.withStabilityMargin(1e-6))).isOne();
    assertThat(unstableOrder(lags.withStabilityMargin(2))).isEqualTo(2);
    for (double bad : new double[] {-1e-9, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatExceptionOfType(InvalidInputException.class)
          .isThrownBy(() -> lags.withStabilityMargin(bad));
    }
  }

  /**
   * Solves near such a pole overflow, and a Schur form that is not exact would scatter it widely.
   */
  @Test
  void aLongCascadeKeepsItsPoles() {
    for (int n : new int[] {30, 200}) {
      SimpleMatrix a = Structured.of(n, (i, j) -> i == j + 1 ? 1 : i == j && i < n - 2 ? -1 : 0);
      SimpleMatrix one = Dense.identity(n);
      StateSpace system =
          StateSpace.continuous(matrix(a), matrix(one.getColumn(0)), matrix(one.getRow(n - 1)));
      assertThat(system.poles()).allMatch(pole -> pole.real() == -1 || pole.real() == 0);
      assertThat(unstableOrder(system)).isEqualTo(2);
    }
  }

  @Test
  void aChainOfFortyEqualLagsHasItsPolesAtTheFirstTry() {
    SimpleMatrix one = Dense.identity(40);
    SimpleMatrix a = Structured.of(40, (i, j) -> i == j ? -1 : i == j + 1 ? 1 : 0);
    StateSpace chain =
        StateSpace.continuous(matrix(a), matrix(one.getColumn(0)), matrix(one.getRow(39)));
    assertThat(chain.poles()).hasSize(40).allMatch(pole -> pole.real() == -1);
    assertThat(Probes.retries(chain)).isZero();
  }

  @Test
  void anIndexTooHighToBeCountedIsSaidToBeSo() {
    Matrix one = Matrix.identity(12);
    StateSpace differentiators =
        StateSpace.continuous(one, one, one)
            .withE(matrix(Structured.of(12, (i, j) -> j == i + 1 ? 1 : 0)));
    assertThatThrownBy(differentiators::withoutAlgebraicStates)
        .hasMessageContaining("an index above 8");
  }

  /**
   * At a rate of 1 the response has rolled off to 1e-30 of its peak, and no realization keeps its
   * digits.
   */
  @Test
  void aSlowSystemThatIsKeptWholeIsCheckedAtItsOwnRates() {
    StateSpace slow =
        continuous(
            "-1.5e-5 -8.5e-11 -2.25e-16 -2.74e-22 -1.2e-28; 1 0 0 0 0; 0 1 0 0 0; 0 0 1 0 0; 0 0 0"
                + " 1 0",
            "1.2e-28; 0; 0; 0; 0",
            "0 0 0 0 1");
    Truncation kept = slow.withStabilityMargin(1e-3).truncated(0);
    assertThat(kept.order()).isEqualTo(5);
    assertThat(kept.system().frequencyResponse(0).real(0).get(0, 0)).isCloseTo(1, within(1e-10));
  }
}
