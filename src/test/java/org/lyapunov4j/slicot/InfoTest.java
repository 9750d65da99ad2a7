package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Factor;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Structured;

/** The positive INFO values and the special cases of the contracts. */
@ParameterizedClass
@EnumSource(Engine.class)
class InfoTest {
  private static final String ZERO = "0 0 0; 0 0 0; 0 0 0";
  private static final String IDENTITY = "1 0 0; 0 1 0; 0 0 1";

  @Parameter Engine engine;

  @BeforeEach
  void requireEngine() {
    Needs.engine(engine);
  }

  @ParameterizedTest
  @CsvSource({
    "sg03bd, CONTINUOUS, NOT_FACTORED, 5", "sg03bd, DISCRETE, NOT_FACTORED, 6",
        "sg03bd, CONTINUOUS, FACTORED, 5",
    "sg03bd, DISCRETE, FACTORED, 6", "sb03od, CONTINUOUS, NOT_FACTORED, 2",
        "sb03od, DISCRETE, NOT_FACTORED, 2",
    "sb03od, CONTINUOUS, FACTORED, 3", "sb03od, DISCRETE, FACTORED, 3"
  })
  void unstable(String routine, Dico dico, Fact fact, int info) {
    Call call =
        new Call(routine)
            .with("DICO", dico)
            .with("FACT", fact)
            .with("A", "-0.5 1 1; 0 0.3 2; 0 -2 0.3");
    double[] b = call.array("B").clone();
    UnstableException failure =
        catchThrowableOfType(UnstableException.class, () -> call.run(engine));
    assertThat(failure.info()).isEqualTo(info);
    assertThat(failure)
        .hasMessageContaining(
            "eigenvalue 0.3+2.0i has "
                + (dico == Dico.DISCRETE ? "modulus 2.02" : "a positive real part"));
    assertThat(failure.eigenvalue().imaginary()).isCloseTo(2, within(1e-14));
    assertThat(call.array("B")).isEqualTo(b);
    if (routine.equals("sg03bd")) {
      assertThat(call.array("ALPHAR")[0] / call.array("BETA")[0]).isCloseTo(-0.5, within(1e-15));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sb03md, CONTINUOUS, -2, 4",
    "sb03md, DISCRETE, 0.5, 4",
    "sg03ad, CONTINUOUS, -2, 4",
    "sg03ad, DISCRETE, 0.5, 3",
    "sb03qd, CONTINUOUS, -2, 4",
    "sb03sd, DISCRETE, 0.5, 4"
  })
  void singularWithAResult(String routine, Dico dico, double partner, int info) {
    Call call = new Call(routine).with("DICO", dico).with("A", "2 1 1; 0 " + partner + " 1; 0 0 3");
    SingularEquationException failure =
        catchThrowableOfType(SingularEquationException.class, () -> call.run(engine));
    assertThat(failure.info()).isEqualTo(info);
    assertThat(failure).hasMessageContaining(dico == Dico.DISCRETE ? "product of 1" : "sum of 0");
    assertThat(failure.result(Object.class)).isPresent();
    assertThat(Arrays.stream(call.array(routine.equals("sb03md") ? "C" : "X")))
        .allMatch(Double::isFinite);
    failure
        .result(EstimateResult.class)
        .ifPresent(result -> assertThat(result.rcond().orElseThrow()).isLessThan(1e-14));
  }

  @Test
  void theDocumentedDifferencesAtTheLimits() {
    double[] a = Structured.of(100, (i, j) -> i != j ? 0 : i == 0 ? -1e-15 : -1).getDDRM().data;
    double[] c = Matrix.identity(100).toColumnMajor();
    Slicot slicot = Slicot.using(engine);
    Throwable warning =
        catchThrowable(
            () ->
                slicot.sb03qd(
                    EstimateJob.CONDITION,
                    Fact.NOT_FACTORED,
                    Trans.NO_TRANSPOSE,
                    Uplo.UPPER,
                    Lyapun.ORIGINAL,
                    100,
                    1,
                    a,
                    100,
                    new double[10_000],
                    100,
                    new double[10_000],
                    100,
                    c,
                    100,
                    c,
                    100));
    assertThat(warning instanceof SingularEquationException singular ? singular.info() : warning)
        .isEqualTo(engine == Engine.FAST ? (Object) 101 : null);
    double[] u = {1e-310};
    Throwable underflow =
        catchThrowable(
            () ->
                slicot.sb03od(
                    Dico.CONTINUOUS,
                    Fact.NOT_FACTORED,
                    Trans.NO_TRANSPOSE,
                    1,
                    1,
                    new double[] {-2},
                    1,
                    new double[1],
                    1,
                    u,
                    1,
                    new double[1],
                    new double[1]));
    if (engine == Engine.FAST) {
      assertThat(underflow).isInstanceOf(UnderflowException.class);
    } else {
      assertThat(u[0]).isCloseTo(5e-311, withinPercentage(1e-8));
    }
  }

  @Test
  void barelyStable() {
    // The default engine finds that this one is merely stiff.
    Lyapunov equation = Lyapunov.continuous(Dense.matrix("-1e-20 1; 0 -1")).using(engine);
    Factor factor =
        engine == Engine.FAST
            ? equation.factor(Dense.matrix("1 1"))
            : catchThrowableOfType(
                    SingularEquationException.class, () -> equation.factor(Dense.matrix("1 1")))
                .result(Factor.class)
                .orElseThrow();
    assertThat(factor.x().get(0, 0)).isCloseTo(5e19, withinPercentage(1e-12));
    // Routine for routine, only the default engine warns of this.

    Call call = new Call("sb03od").with("A", "-1e-20 1 1; 0 -1e-20 1; 0 0 -1");
    SingularEquationException failure =
        catchThrowableOfType(SingularEquationException.class, () -> call.run(Engine.FAST));
    assertThat(failure.info()).isEqualTo(1);
    assertThat(failure.result(FactorResult.class)).isPresent();
    Call generalized =
        new Call("sg03bd").with("A", "-1e-20 1 1; -1 -1e-20 1; 0 0 -1").with("FACT", Fact.FACTORED);
    assertThat(
            catchThrowableOfType(
                    SingularEquationException.class, () -> generalized.run(Engine.FAST))
                .info())
        .isEqualTo(1);
  }

  @Test
  void specialCasesOfTheEstimates() {
    String x = "0.625 0 0; 0 0.5 0; 0 0 0.5";
    assertThat(new Call("sb03qd").with("A", IDENTITY).with("X", x).run(engine))
        .isEqualTo(result(2, 1, 0.2));
    assertThat(new Call("sb03qd").with("A", ZERO).run(engine)).isEqualTo(result(0, 0, 1));
    assertThat(new Call("sb03sd").with("A", IDENTITY).run(engine)).isEqualTo(result(0, 0, 1));
    assertThat(
            new Call("sb03sd").with("A", ZERO).with("X", "-1.25 0 0; 0 -1 0; 0 0 -1").run(engine))
        .isEqualTo(result(1, 1, 0.2));
    for (String routine : new String[] {"sb03qd", "sb03sd"}) {
      Call zeroX = new Call(routine).with("X T", ZERO);
      assertThat(zeroX.run(engine))
          .isEqualTo(
              new EstimateResult(
                  OptionalDouble.empty(), OptionalDouble.of(0), OptionalDouble.of(0)));
      assertThat(zeroX.array("T")).isEqualTo(zeroX.array("A"));
      assertThat(new Call(routine).with("N", 0).run(engine))
          .isEqualTo(
              new EstimateResult(
                  OptionalDouble.empty(), OptionalDouble.of(1), OptionalDouble.of(0)));
      assertThat(((EstimateResult) new Call(routine).with("SCALE", 0.0).run(engine)).ferr())
          .hasValue(1);
    }
  }

  @Test
  void theFormIsReturnedInTheSpecialCasesToo() {
    for (String routine : new String[] {"sb03qd", "sb03sd"}) {
      for (String a : new String[] {ZERO, IDENTITY}) {
        Call call = new Call(routine).with("A", a).with("T U", "7 7 7; 7 7 7; 7 7 7");
        call.run(engine);
        assertThat(call.array("T")).isEqualTo(call.array("A"));
        assertThat(call.array("U")).containsExactly(1, 0, 0, 0, 1, 0, 0, 0, 1);
      }
    }
    Call reduced =
        new Call("sb03qd").with("LYAPUN", Lyapun.REDUCED).with("U", null).with("X T", ZERO);
    reduced.run(engine);
    assertThat(reduced.array("T")).isEqualTo(reduced.array("A"));
  }

  private static EstimateResult result(double sep, double rcond, double ferr) {
    return new EstimateResult(
        OptionalDouble.of(sep), OptionalDouble.of(rcond), OptionalDouble.of(ferr));
  }
}
