package org.lyapunov4j.complex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.testing.Kind;

/** The solution is judged by a step of Newton's method in high precision. */
class ComplexRiccatiTest {
  private final Random random = new Random(37);

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void xIsTheCostOfItsOwnStableLoop(boolean discrete, boolean generalized) {
    for (int n = 1; n <= 5; n++) {
      Twin a = Twin.disc(random, n).times(1.2, 0);
      Twin e = Twin.identity(n).plus(generalized ? 0.3 : 0, Twin.disc(random, n));
      Twin b = Twin.gaussian(random, n, 2);
      Twin q = Twin.identity(n).plus(0.1, Twin.disc(random, n).hermitian());
      Twin r = Twin.of("2 0.5; 0.5 1", "0 0.3; -0.3 0");
      Twin s = Twin.gaussian(random, n, 2).times(generalized ? 0.05 : 0, 0);
      Twin units = Twin.units(random, n, 30);
      Twin back = units.inverse();
      ComplexMatrix[] data = {
        back.times(a).times(units).matrix(),
        back.times(b).matrix(),
        units.times(q).times(units).matrix(),
        r.matrix()
      };
      ComplexRiccati plain =
          discrete
              ? ComplexRiccati.discrete(data[0], data[1], data[2], data[3])
              : ComplexRiccati.continuous(data[0], data[1], data[2], data[3]);
      ComplexRiccatiSolution found =
          (generalized
                  ? plain.withE(back.times(e).times(units).matrix()).withS(units.times(s).matrix())
                  : plain)
              .solve();
      Twin x = back.times(Twin.of(found.x())).times(back);
      Twin k = Twin.of(found.gain()).times(back);
      Twin loop = a.plus(-1, b.times(k));
      Twin cost = q.plus(1, k.adjoint().times(r).times(k)).plus(-1, s.times(k).hermitian());
      assertThat(
              Twin.lyapunov(new Kind(discrete, true, false), loop, e, cost.times(-1, 0))
                  .errorOf(x.matrix()))
          .isLessThan(1e-13);
      Twin weight = discrete ? r.plus(1, b.adjoint().times(x).times(b)) : r;
      assertThat(
              b.adjoint()
                  .times(x)
                  .times(discrete ? a : e)
                  .plus(1, s.adjoint())
                  .errorOf(weight.times(k).matrix()))
          .isLessThan(1e-13);
      ComplexLyapunovTest.assertHermitian(found.x());
      assertThat(found.poles())
          .hasSize(n)
          .allSatisfy(
              pole ->
                  assertThat(discrete ? Math.hypot(pole.real(), pole.imaginary()) - 1 : pole.real())
                      .isNegative());
      if (!generalized) {
        assertThat(found.poles().stream().mapToDouble(Eigenvalue::imaginary).sum())
            .isCloseTo(loop.im().trace(), within(1e-12));
      }
    }
  }

  /** A is real, so both 1 + 2i and 1 - 2i are its modes, and the input reaches only one. */
  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void theModeInTheWayIsNotItsConjugate(int sign) {
    ComplexMatrix one = Twin.identity(1).matrix();
    ComplexRiccati unreachable =
        ComplexRiccati.continuous(
            Twin.of("1 2; -2 1", "0 0; 0 0").matrix(),
            Twin.of("1; 0", "0; " + -sign).matrix(),
            Twin.identity(2).matrix(),
            one);
    assertThatExceptionOfType(NoStabilizingSolutionException.class)
        .isThrownBy(unreachable::solve)
        .withMessageContaining(sign > 0 ? "1.0+2.0i" : "1.0-2.0i")
        .satisfies(
            refusal ->
                assertThat(refusal.eigenvalue().imaginary()).isCloseTo(2 * sign, within(1e-9)));
    ComplexRiccati unweighted =
        ComplexRiccati.continuous(
            Twin.of("0", "" + 3 * sign).matrix(), one, Twin.of("0", "0").matrix(), one);
    assertThatExceptionOfType(NoStabilizingSolutionException.class)
        .isThrownBy(unweighted::solve)
        .satisfies(
            refusal ->
                assertThat(refusal.eigenvalue().imaginary()).isCloseTo(3 * sign, within(1e-9)));
  }
}
