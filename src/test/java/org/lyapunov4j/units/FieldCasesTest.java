package org.lyapunov4j.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.math.BigDecimal;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/** Models from the field, whose right values come from exact or 150-digit solutions. */
class FieldCasesTest {
  @Test
  void twoHeavyMassesWithAFullMassMatrix() {
    assertSolves(
        Lyapunov.continuous(
            matrix("0 0 1 0; 0 0 0 1; -2e10 1e10 -1e6 0; 1e10 -2e10 0 -1e6"),
            matrix("1 0 0 0; 0 1 0 0; 0 0 4e6 1e6; 0 0 1e6 4e6")),
        "0 0 0 0; 0 0 0 0; 0 0 -1 0; 0 0 0 0",
        "1.666694443827174e-17 8.333333333333334e-18 0 4.166574076131641e-18; 8.333333333333334e-18"
            + " 1.666638889506159e-17 -4.166574076131641e-18 0; 0 -4.166574076131641e-18"
            + " 6.666805552469205e-14 -1.6666666666666667e-14; 4.166574076131641e-18 0"
            + " -1.6666666666666667e-14 6.666527780864129e-14");
  }

  @Test
  void threeTinyMassesWithADiagonalE() {
    assertSolves(
        Lyapunov.continuous(
            matrix(
                "0 0 0 1 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1; -2 1 0 -2e-10 1e-10 0; 1 -2 1 1e-10 -2e-10"
                    + " 1e-10; 0 1 -2 0 1e-10 -2e-10"),
            matrix(
                "1 0 0 0 0 0; 0 1 0 0 0 0; 0 0 1 0 0 0; 0 0 0 1e-15 0 0; 0 0 0 0 1e-15 0; 0 0 0 0 0"
                    + " 1e-15")),
        "0 0 0 0 0 0; 0 0 0 0 0 0; 0 0 0 0 0 0; 0 0 0 -1 0 0; 0 0 0 0 0 0; 0 0 0 0 0 0",
        "1250106223.884279 1249975016.9934824 625006249.8750025 0 312448767218681.8"
            + " 59976008924.698814; 1249975016.9934824 1874987500.249995 1250024983.0065176"
            + " -312448767218681.8 0 187451267168682.8; 625006249.8750025 1250024983.0065176"
            + " 1249906275.8657258 -59976008924.698814 -187451267168682.8 0; 0 -312448767218681.8"
            + " -59976008924.698814 1.2502061858983536e24 6.24900043983526e23 6.24987500249995e18;"
            + " 312448767218681.8 0 -187451267168682.8 6.24900043983526e23 1.2499875002499948e24"
            + " 6.250999560164738e23; 59976008924.698814 187451267168682.8 0 6.24987500249995e18"
            + " 6.250999560164738e23 1.249806313851651e24");
  }

  @Test
  void companionMatrixWithAFourfoldFastPole() {
    assertSolves(
        Lyapunov.continuous(matrix("0 1 0 0; 0 0 1 0; 0 0 0 1; -1e28 -4e21 -6e14 -4e7")),
        "0 0 0 0; 0 0 0 0; 0 0 0 0; 0 0 0 -1",
        "1.5625e-50 0 -3.125e-37 0; 0 3.125e-37 0 -3.125e-23; -3.125e-37 0 3.125e-23 0; 0"
            + " -3.125e-23 0 1.5625e-08");
  }

  @Test
  void twoTinyMasses() {
    assertValues(
        StateSpace.continuous(
                matrix("0 0 1 0; 0 0 0 1; -2 1 -1e-10 0; 1 -2 0 -1e-10"),
                matrix("0; 0; 1; 0"),
                matrix("1 0 0 0"))
            .withE(matrix("1 0 0 0; 0 1 0 0; 0 0 4e-15 1e-15; 0 0 1e-15 4e-15")),
        new double[] {176.90166625140478, 176.6516654180749, 79.09845403229512, 79.01512153229164},
        1e-11);
  }

  @Test
  void decayChainWithRatesFarApart() {
    assertValues(
        StateSpace.continuous(matrix("-1e-17 0; 1e-17 -1"), matrix("1; 0"), matrix("0 1")),
        new double[] {0.5, 5e-18},
        1e-11);
  }

  @Test
  void narrowBandPassFilterInCompanionForm() {
    StateSpace filter =
        StateSpace.discrete(
            matrix(
                "7.910093846269446 -27.382326096411003 54.181366921394776 -67.02526673597788"
                    + " 53.08063383514472 -26.28104967333737 7.437729832093997 -0.9211819291912363;"
                    + " 1 0 0 0 0 0 0 0; 0 1 0 0 0 0 0 0; 0 0 1 0 0 0 0 0; 0 0 0 1 0 0 0 0; 0 0 0 0"
                    + " 1 0 0 0; 0 0 0 0 0 1 0 0; 0 0 0 0 0 0 1 0"),
            matrix("1; 0; 0; 0; 0; 0; 0; 0"),
            matrix(
                "4.6235625190984645e-07 -1.8343416591690961e-06 3.166978068780158e-06"
                    + " -3.5670137609242517e-06 3.1026386520800948e-06 -1.7699704836578034e-06"
                    + " 4.347459024783726e-07 4.6070285018289165e-09"));
    assertValues(
        filter,
        new double[] {
          0.8667415883186171,
          0.8664551754599792,
          0.4816909158398178,
          0.4808437635887077,
          0.12910919223527753,
          0.128521123622576,
          0.012385590668823289,
          0.01235826145354789
        },
        0.1);
    assertThat(filter.hankelSingularValueErrors()[0]).isLessThan(0.1);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void autoregressionsWithAUnitRoot(Engine engine) {
    Lyapunov equation =
        Lyapunov.discrete(matrix("1 1 0; 0.5625 0 1; -0.5625 0 0")).using(Needs.engine(engine));
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> equation.transposed().solve(matrix("-1 0 0; 0 0 0; 0 0 0")));
    assertThatThrownBy(
            StateSpace.discrete(
                        matrix("1.75 1 0; -0.875 0 1; 0.125 0 0"),
                        matrix("1; 0; 0"),
                        matrix("1 0 0"))
                    .using(engine)
                ::h2Norm)
        .isInstanceOfAny(SingularEquationException.class, UnstableException.class);
  }

  /**
   * The published values are rounded, so half of their last digit is added to the stated errors.
   */
  @ParameterizedTest
  @CsvSource({
    "cantilever_200, 1e-7, 3.8160278 3.8150996 0.065881323 0.065857689 0.0032420201 0.0032390057",
    "cantilever_1000, 1e-5, 3.816028 3.815100 0.06588132 0.06585769 0.003242019 0.003239004"
  })
  @Tag("slow")
  void aSteelBeam(String name, double tolerance, String published) throws IOException {
    MatrixFile model = MatrixFile.read(Needs.shared("physical-models/" + name + ".mat"));
    StateSpace beam =
        StateSpace.continuous(model.matrix("A"), model.matrix("B"), model.matrix("C"))
            .withE(model.matrix("E"));
    String[] values = published.split(" ");
    for (int k = 0; k < values.length; k++) {
      BigDecimal value = new BigDecimal(values[k]);
      double stated = beam.hankelSingularValueErrors()[k];
      assertThat(beam.hankelSingularValues()[k])
          .isCloseTo(value.doubleValue(), withinPercentage(100 * tolerance))
          .isCloseTo(value.doubleValue(), within(stated + value.ulp().doubleValue() / 2));
      assertThat(stated).isLessThan(tolerance * value.doubleValue());
    }
  }

  /**
   * One multiple in ten misses its target narrowly. Another scaling then has a smaller backward
   * error, and three digits less.
   */
  @Test
  @Tag("slow")
  void aSteelBeamKeepsItsDigitsWhenOtherScalingsAreTried() throws IOException {
    MatrixFile model = MatrixFile.read(Needs.shared("physical-models/cantilever_200.mat"));
    Matrix a = model.matrix("A");
    Matrix b = model.matrix("B");
    Matrix c = model.matrix("C");
    Matrix e = model.matrix("E");
    for (int k = 0; k < 50; k++) {
      double unit = 1 + k / 200.0;
      StateSpace beam = StateSpace.continuous(a.times(unit), b.times(unit), c).withE(e.times(unit));
      assertThat(beam.hankelSingularValues()[0])
          .as("times %s", unit)
          .isCloseTo(3.8160278, withinPercentage(1e-4));
    }
  }

  private static void assertSolves(Lyapunov equation, String c, String x) {
    Solution solution = equation.transposed().solve(matrix(c));
    SimpleMatrix exact = Dense.of(matrix(x));
    assertThat(Dense.errorInOwnUnits(Dense.of(solution.x()), exact)).isLessThan(1e-11);
    assertThat(Dense.errorInOwnUnits(Dense.of(equation.transposed().factor(matrix(c)).x()), exact))
        .isLessThan(1e-11);
    assertThat(Dense.error(solution.refined().x(), exact)).isLessThan(1e-15);
    assertThat(solution.error()).isCloseTo(Dense.error(solution.x(), exact), within(3e-16));
    for (Estimator estimator : Estimator.values()) {
      assertThat(solution.accuracy(estimator).forwardError())
          .isBetween(Dense.error(solution.x(), exact), 1e-9);
    }
  }

  private static void assertValues(StateSpace system, double[] exact, double tolerance) {
    for (int k = 0; k < exact.length; k++) {
      assertThat(system.hankelSingularValues()[k])
          .isCloseTo(exact[k], withinPercentage(100 * tolerance))
          .isCloseTo(exact[k], within(system.hankelSingularValueErrors()[k]));
    }
  }
}
