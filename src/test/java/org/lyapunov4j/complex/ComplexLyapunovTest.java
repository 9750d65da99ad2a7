package org.lyapunov4j.complex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Structured;

/** Against Kronecker solves in high precision, and known solutions. */
class ComplexLyapunovTest {
  private final Random random = new Random(35);

  private Twin descriptor(Kind kind, int n) {
    return kind.generalized() ? Twin.identity(n).plus(0.3, Twin.disc(random, n)) : Twin.identity(n);
  }

  private Twin stable(Kind kind, int n) {
    return kind.discrete()
        ? Twin.disc(random, n).times(0.4, 0)
        : Twin.disc(random, n).plus(1, Twin.identity(n).times(-2, 1));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void solutionsAndFactorsAreRightInAnyUnits(Kind kind) {
    for (int n = 1; n <= 5; n++) {
      Twin e = descriptor(kind, n);
      Twin a = e.times(stable(kind, n));
      Twin b =
          Twin.real(Structured.shortened(Dense.gaussian(random, n, n)).cols(0, 1))
              .plus(
                  1,
                  Twin.real(Structured.shortened(Dense.gaussian(random, n, n)).cols(0, 1))
                      .times(0, 1));
      Twin c = b.times(b.adjoint()).times(-1, 0);
      Twin exact = Twin.lyapunov(kind, a, e, c);
      Twin columns = Twin.units(random, n, n % 2 * 40);
      Twin rows = kind.generalized() ? Twin.units(random, n, n % 2 * 40) : columns.inverse();
      Twin ofRightSide = kind.transposed() ? rows : columns;
      Twin ofX = kind.transposed() ? columns : rows;
      ComplexLyapunov equation =
          Twin.equation(kind, rows.times(a).times(columns), rows.times(e).times(columns));
      ComplexSolution solution = equation.solve(ofRightSide.times(c).times(ofRightSide).matrix());
      ComplexFactor factor =
          equation.factor(
              (kind.transposed() ? ofRightSide.times(b) : b.adjoint().times(ofRightSide)).matrix());
      Function<ComplexMatrix, Double> error =
          x -> exact.errorOf(ofX.times(Twin.of(x)).times(ofX).matrix());
      assertThat(error.apply(solution.x())).isLessThan(1e-12);
      assertThat(error.apply(solution.refined().x())).isLessThan(3e-16);
      assertThat(error.apply(factor.x())).isLessThan(1e-12);
      assertHermitian(solution.x());
      assertHermitian(factor.x());
      assertIsFactor(kind, factor);
    }
  }

  /** A thin B leaves X singular to working precision, so the real factor is no real form. */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void largerEquationsAgreeWithTheReference(Kind kind) {
    for (int n : new int[] {0, 31, 33, 70}) {
      Twin e = descriptor(kind, n);
      ComplexLyapunov equation = Twin.equation(kind, n == 0 ? e : e.times(stable(kind, n)), e);
      Twin b = Twin.gaussian(random, n, 1);
      ComplexFactor factor = equation.factor((kind.transposed() ? b : b.adjoint()).matrix());
      ComplexSolution reference =
          equation
              .using(Needs.engine(Engine.REFERENCE))
              .solve(b.times(b.adjoint()).times(-1, 0).matrix());
      assertThat(Math.max(factor.residual(), reference.residual())).isLessThan(1e-14);
      assertThat(equation.eigenvalues()).hasSize(n);
      if (n > 0) {
        assertThat(Twin.of(reference.x()).errorOf(factor.x())).isLessThan(1e-12);
        assertIsFactor(kind, factor);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void theMeasuredErrorIsThatOfTheComplexSolution(Kind kind) {
    Twin e = descriptor(kind, 4);
    Twin a =
        e.times(
            withEigenvalues(
                kind.discrete() ? "0.6 0.2 -0.1 0.3" : "-1e-9 -1 -2 -3",
                kind.discrete() ? "0.799999999 0 0.5 0.1" : "1 2 -1 0"));
    Twin c = Twin.gaussian(random, 4, 4).hermitian();
    Twin exact = Twin.lyapunov(kind, a, e, c);
    ComplexSolution solution = Twin.equation(kind, a, e).solve(c.matrix());
    double error = exact.errorOf(solution.x());
    assertThat(solution.error()).isBetween(error / 3 - 1e-15, 3 * error + 1e-15);
    assertThat(solution.accuracy().forwardError()).isGreaterThan(error);
    assertThat(exact.errorOf(solution.refined().x())).isLessThan(1e-15);
  }

  /** Dense and not normal. The similarity has whole entries and a whole inverse. */
  private static Twin withEigenvalues(String real, String imaginary) {
    Twin values = Twin.of(real, imaginary);
    int n = values.re().getNumCols();
    Twin step =
        Twin.real(Structured.of(n, (i, j) -> i >= n / 2 && j < n / 2 ? 1 + i - j : 0)).times(1, 1);
    Twin triangle =
        new Twin(
            Structured.of(n, (i, j) -> i == j ? values.re().get(i) : i < j ? 0.25 : 0),
            Structured.of(n, (i, j) -> i == j ? values.im().get(i) : 0));
    return Twin.identity(n).plus(1, step).times(triangle).times(Twin.identity(n).plus(-1, step));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void anEquationThatIsSingularOnlyInItsRealFormIsSolved(Kind kind) {
    for (double gap : new double[] {0, 1e-15, 1e-13, 1e-11}) {
      Twin e = descriptor(kind, 4);
      Twin plain =
          kind.discrete()
              ? withEigenvalues("1 0.5 0.25 -2", "1 -0.5 0 3")
              : withEigenvalues("1 -1 -3 -1e3", "1 -1 0 0.1");
      Twin a = e.times(plain.plus(gap, Twin.identity(4)));
      Twin c = Twin.gaussian(random, 4, 4).hermitian();
      Twin exact = Twin.lyapunov(kind, a, e, c);
      for (Engine engine : Engine.values()) {
        ComplexSolution solution =
            Twin.equation(kind, a, e).using(Needs.engine(engine)).solve(c.matrix());
        double error = exact.errorOf(solution.x());
        assertThat(error)
            .as("%s %s", engine, gap)
            .isLessThan(engine == Engine.FAST ? 1e-11 : 1e-9)
            .isLessThan(3 * solution.error() + 1e-14);
        assertThat(exact.errorOf(solution.refined().x())).isLessThan(1e-15);
        assertThat(solution.residual()).isLessThan(1e-14);
        assertHermitian(solution.x());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aRefusalNamesTheOwnEigenvalue(int sign) {
    ComplexMatrix one = Twin.identity(4).matrix();
    String imaginary = sign > 0 ? "+2.0i" : "-2.0i";
    ComplexLyapunov unstable =
        ComplexLyapunov.continuous(withEigenvalues("0.5 -1 -2 -3", 2 * sign + " 1 0 -1").matrix());
    assertThatExceptionOfType(UnstableException.class)
        .isThrownBy(() -> unstable.adjoint().factor(one))
        .withMessageContaining("0.5" + imaginary)
        .satisfies(
            refusal ->
                assertThat(refusal.eigenvalue().imaginary()).isCloseTo(2 * sign, within(1e-12)));
    assertThat(unstable.eigenvalues())
        .map(Eigenvalue::imaginary)
        .zipSatisfy(
            List.of(-1, 0, 1, 2 * sign),
            (actual, exact) -> assertThat(actual).isCloseTo(exact, within(1e-12)));
    ComplexLyapunov singular =
        ComplexLyapunov.continuous(
            withEigenvalues("1 -1 -2 -3", 2 * sign + " " + 2 * sign + " 0 -1").matrix());
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> singular.solve(one))
        .withMessageContainingAll(" 1.0" + imaginary, "-1.0" + imaginary, "sum of 0");
  }

  /**
   * Optical cavities at 190 THz, each with a loss of 1 MHz and coupled by 30 MHz. In a thermal
   * bath, each holds its quanta.
   */
  @Test
  void coupledCavitiesReachTheirBath() {
    int n = 5;
    double loss = 2 * Math.PI * 1e6;
    Twin a =
        new Twin(
            Dense.identity(n).scale(-loss / 2),
            Structured.of(
                n,
                (i, j) ->
                    -2 * Math.PI * (i == j ? 190e12 + 1e7 * i : Math.abs(i - j) == 1 ? 3e7 : 0)));
    Twin bath = Twin.identity(n).times(Math.sqrt(3 * loss), 0);
    ComplexLyapunov equation = ComplexLyapunov.continuous(a.matrix()).adjoint();
    Twin quanta = Twin.identity(n).times(3, 0);
    ComplexSolution solution = equation.solve(bath.times(bath).times(-1, 0).matrix());
    assertThat(quanta.errorOf(solution.refined().x())).isLessThan(1e-15);
    ComplexFactor factor = equation.factor(bath.matrix());
    // The last bit of a frequency is 1e-7 of the loss.
    assertThat(quanta.errorOf(factor.x())).isLessThan(1e-6).isLessThan(3 * factor.error() + 1e-14);
  }

  /**
   * A disc of 20 kg on a shaft at 3000 rpm, whose tilt whirls forward and backward at different
   * rates.
   */
  @Test
  void aRotorInComplexCoordinates() {
    Twin e = Twin.real(SimpleMatrix.diag(1, 1, 20, 0.3));
    Twin a =
        Twin.of(
            "0 0 1 0; 0 0 0 1; -4e6 3e5 -200 0; 3e5 -9e4 0 -2",
            "0 0 0 0; 0 0 0 0; 1e4 0 0 0; 0 0 0 170");
    Twin b = Twin.of("0; 0; 1; 0", "0; 0; 0; 0.125");
    Kind kind = new Kind(false, true, true);
    Twin exact = Twin.lyapunov(kind, a, e, b.times(b.adjoint()).times(-1, 0));
    Twin sizes =
        Twin.real(Structured.of(4, (i, j) -> i == j ? 1 / Math.sqrt(exact.re().get(i, i)) : 0));
    Twin found = Twin.of(Twin.equation(kind, a, e).factor(b.matrix()).x());
    assertThat(sizes.times(exact).times(sizes).errorOf(sizes.times(found).times(sizes).matrix()))
        .isLessThan(1e-11);
  }

  /**
   * Equal lags, shifted to a carrier. The noise gain of the last is a sum over its known impulse
   * response.
   */
  @Test
  void aBasebandFilterHasItsNoiseGain() {
    int n = 6;
    Twin lags =
        Twin.real(Structured.of(n, (i, j) -> i == j ? 0.875 : i == j + 1 ? 0.125 : 0))
            .times(0.6, 0.8);
    Twin state = Twin.real(Dense.identity(n).cols(0, 1));
    ComplexFactor factor = ComplexLyapunov.discrete(lags.matrix()).adjoint().factor(state.matrix());
    double sum = 0;
    for (int k = 0; k < 1000; k++) {
      sum += Math.pow(Math.hypot(state.re().get(n - 1), state.im().get(n - 1)), 2);
      state = lags.times(state);
    }
    assertThat(factor.x().real().get(n - 1, n - 1)).isCloseTo(sum, within(1e-13 * sum));
  }

  @Test
  void badInputIsNamedInComplexTerms() {
    ComplexLyapunov equation = ComplexLyapunov.continuous(Twin.identity(2).matrix());
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> equation.solve(Twin.of("1 0; 0 1", "0 2; 2 0").matrix()))
        .withMessageContainingAll("not Hermitian", "row 2, column 1", "ComplexSylvester");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> equation.solve(Twin.of("1 0; 0 1", "0 0; 0 1").matrix()))
        .withMessageContaining("row 2, column 2 is not real");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> equation.solve(Twin.identity(3).matrix()))
        .withMessageContainingAll("3x3", "2x2");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> equation.factor(Twin.of("1 0", "0 NaN").matrix()))
        .withMessageContaining("NaN in row 1, column 2");
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> ComplexMatrix.ofInterleaved(1, 2, new double[2]));
    assertThat(ComplexMatrix.ofInterleaved(1, 2, new double[] {1, 2, 3, 4}).adjoint())
        .isEqualTo(Twin.of("1; 3", "-2; -4").matrix());
  }

  static void assertHermitian(ComplexMatrix x) {
    assertThat(Twin.of(x).plus(-1, Twin.of(x).adjoint()).largest()).isZero();
  }

  private static void assertIsFactor(Kind kind, ComplexFactor factor) {
    Twin u = Twin.of(factor.u());
    for (int i = 0; i < u.rows(); i++) {
      assertThat(u.re().get(i, i)).isNotNegative();
      for (int j = 0; j <= i; j++) {
        assertThat(Math.abs(u.im().get(i, j)) + (j < i ? Math.abs(u.re().get(i, j)) : 0)).isZero();
      }
    }
    assertThat(
            (kind.transposed() ? u.times(u.adjoint()) : u.adjoint().times(u)).errorOf(factor.x()))
        .isLessThan(1e-14);
  }
}
