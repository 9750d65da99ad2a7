package org.lyapunov4j.complex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.SingularEquationException;

/** The three forms against Kronecker solves in high precision. */
class ComplexSylvesterTest {
  private final Random random = new Random(36);

  private void assertSolves(String form, Twin a, Twin b, int mostPower) {
    int n = a.rows();
    int m = b.rows();
    Twin e = Twin.identity(n).plus(form.equals("generalized") ? 0.3 : 0, Twin.disc(random, n));
    Twin f = Twin.identity(m).plus(form.equals("generalized") ? 0.3 : 0, Twin.disc(random, m));
    Twin c = Twin.gaussian(random, n, m);
    Twin exact =
        form.equals("discrete")
            ? Twin.solve(a, b, -1, e, f, c)
            : Twin.solve(e.times(a), f, 1, e, f.times(b), c);
    Twin left = Twin.units(random, n, mostPower);
    Twin right = Twin.units(random, m, mostPower);
    Function<Twin, ComplexMatrix> onLeft = x -> left.times(x).times(left.inverse()).matrix();
    Function<Twin, ComplexMatrix> onRight = x -> right.inverse().times(x).times(right).matrix();
    ComplexSylvester equation =
        switch (form) {
          case "continuous" -> ComplexSylvester.continuous(onLeft.apply(a), onRight.apply(b));
          case "discrete" -> ComplexSylvester.discrete(onLeft.apply(a), onRight.apply(b));
          default ->
              ComplexSylvester.generalized(
                  onLeft.apply(e.times(a)),
                  onRight.apply(f.times(b)),
                  onLeft.apply(e),
                  onRight.apply(f));
        };
    ComplexSolution solution = equation.solve(left.times(c).times(right).matrix());
    Function<ComplexMatrix, Double> error =
        x -> exact.errorOf(left.inverse().times(Twin.of(x)).times(right.inverse()).matrix());
    assertThat(error.apply(solution.x())).isLessThan(1e-12);
    assertThat(error.apply(solution.refined().x())).isLessThan(3e-16);
    assertThat(solution.residual()).isLessThan(1e-15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"continuous", "discrete", "generalized"})
  void eachFormIsRightInAnyUnits(String form) {
    for (int n = 1; n <= 5; n++) {
      Twin a = Twin.disc(random, n).plus(2.5, Twin.identity(n));
      assertSolves(form, a, Twin.disc(random, 6 - n).plus(2.5, Twin.identity(6 - n)), 30);
      assertSolves(form, a, a.adjoint(), 0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"continuous", "discrete", "generalized"})
  void conjugatesThatMeetAreNoObstacle(String form) {
    Twin a = Twin.of("1 0.1; 0 3", "1 0.3; 0 0");
    Twin b =
        form.equals("discrete")
            ? Twin.of("0.5 0; 0.7 2", "0.5 0; 0 1")
            : Twin.of("-1 0; 0.7 2", "1 0; 0 1");
    assertSolves(form, a, b, 0);
    assertSolves(form, a, b, 30);
    // With B = A, the two sides share their pencil.
    Twin both =
        form.equals("discrete")
            ? Twin.of("1 0.1; 0 0.5", "1 0; 0 0.5")
            : Twin.of("0 0.1; 0 3", "1 0; 0 0");
    assertSolves(form, both, both, 0);
  }

  @Test
  void aSingularEquationNamesItsOwnEigenvalues() {
    ComplexMatrix a = Twin.of("1 1; 0 3", "-2 0; 0 0").matrix();
    ComplexSylvester equation = ComplexSylvester.continuous(a, Twin.of("-1", "2").matrix());
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> equation.solve(Twin.of("1; 1", "0; 1").matrix()))
        .withMessageContaining("eigenvalue 1.0-2.0i of A and eigenvalue -1.0+2.0i of B");
  }
}
