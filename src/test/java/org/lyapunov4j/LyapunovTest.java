package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;

class LyapunovTest {
  private static final Matrix A = matrix("-1 3; 0 -2");
  private static final Matrix I = Matrix.identity(2);

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void findsAKnownSolutionAndAgreesWithSeventyDigits(Kind kind) {
    Random random = new Random(5);
    Problem large = kind.stable(random, 150);
    SimpleMatrix known = Dense.symmetric(random, 150);
    Problem small = kind.stable(random, 7);
    SimpleMatrix b = kind.op(Dense.gaussian(random, 2, 7));
    for (Engine engine : Engine.values()) {
      Solution solution =
          large.equation().using(Needs.engine(engine)).solve(matrix(large.apply(known)));
      assertThat(Dense.gap(Dense.of(solution.x()), known)).isLessThan(1e-12);
      assertThat(solution.x()).isEqualTo(solution.x().transposed());
      assertThat(solution.accuracy().estimator())
          .isEqualTo(kind.generalized() ? Estimator.SHARP : Estimator.SLICOT);
      assertThat(solution.accuracy().forwardError()).isStrictlyBetween(0.0, 1e-9);
      assertThat(
              Dense.gap(
                  Dense.of(small.equation().using(engine).factor(matrix(b)).x()),
                  Kronecker.solveFactored(small, b)))
          .isLessThan(2e-14);
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void documentedFactor(Engine engine) {
    Factor factor =
        Lyapunov.continuous(matrix("-1 3 -4; 0 5 -2; -4 4 1"), matrix("2 1 3; 2 0 1; 4 5 1"))
            .using(Needs.engine(engine))
            .factor(matrix("2 -1 7"));
    assertThat(factor.u().toColumnMajor())
        .containsExactly(
            new double[] {1.6003, 0, 0, -0.4418, 0.6795, 0, -0.1523, -0.2499, 0.2041},
            within(5e-5));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void theUnitsOfTheStatesDoNotMatter(Kind kind) {
    Random random = new Random(7);
    Problem even = kind.problem(kind.stable(random, 12).a(), Dense.graded(12, 1.2));
    SimpleMatrix units = Dense.graded(12, 1e-30);
    SimpleMatrix back = Dense.graded(12, 1e30);
    Lyapunov uneven = kind.problem(back.mult(even.a()).mult(units), even.e()).equation();
    SimpleMatrix forth = kind.transposed() ? back : units;
    SimpleMatrix undo = kind.transposed() ? units : back;
    SimpleMatrix b = Dense.gaussian(random, 2, 12);
    SimpleMatrix x = Dense.of(even.equation().factor(matrix(kind.op(b))).x());
    SimpleMatrix unevenB = kind.op(b.mult(forth));
    for (Matrix found :
        new Matrix[] {
          uneven.factor(matrix(unevenB)).x(),
          uneven.solve(matrix(kind.gram(unevenB).negative())).x()
        }) {
      assertThat(Dense.gap(undo.mult(Dense.of(found)).mult(undo), x)).isLessThan(1e-12);
    }
  }

  @Test
  void aSingularEquationIsFoundWhateverTheUnits() {
    Random random = new Random(9);
    for (int trial = 0; trial < 20; trial++) {
      // The eigenvalues of a skew matrix come in pairs of opposite sign.

      SimpleMatrix g = Dense.gaussian(random, 8, 8);
      SimpleMatrix a =
          Dense.graded(8, 1e-20).mult(g.minus(g.transpose())).mult(Dense.graded(8, 1e20));
      assertThatExceptionOfType(SingularEquationException.class)
          .isThrownBy(() -> Lyapunov.continuous(matrix(a)).solve(Matrix.identity(8)));
    }
  }

  /**
   * Rounding decides whether a double eigenvalue is real, and SLICOT's reduction and solver can
   * decide apart.
   */
  @Test
  void aDoubleEigenvalueIsNeverBlamedOnTheCaller() {
    Random random = new Random(10);
    for (int trial = 0; trial < 3000; trial++) {
      SimpleMatrix q = Dense.orthogonal(random, 2);
      SimpleMatrix z = Dense.orthogonal(random, 2);
      SimpleMatrix e = Dense.of(matrix("1 0.3; 0 1"));
      Lyapunov equation =
          Lyapunov.continuous(
              matrix(q.mult(e).mult(Dense.of(matrix("-0.5 1; 0 -0.5"))).mult(z)),
              matrix(q.mult(e).mult(z)));
      assertThat(equation.factor(I).residual()).isLessThan(1e-14);
      Lyapunov reference = equation.using(Needs.engine(Engine.REFERENCE));
      assertThat(reference.withSchurForm(equation.schurForm()).factor(I).residual())
          .isLessThan(1e-10);
      assertThat(reference.solve(I).accuracy().forwardError()).isLessThan(1e-10);
      Throwable failure = catchThrowable(() -> reference.factor(I));
      assertThat(failure == null || failure instanceof ReferenceFailureException)
          .as("%s", failure)
          .isTrue();
    }
  }

  @Test
  void theSchurFormIsComputedOncePerEngine() {
    Lyapunov equation = Lyapunov.continuous(matrix("-1 3; -2 -2"));
    equation.transposed().solve(I);
    assertThat(equation.schurForm()).isSameAs(equation.transposed().schurForm());
    assertThat(equation.transposed().transposed().isTransposed()).isFalse();
    assertThat(equation.eigenvalues())
        .map(Eigenvalue::toString)
        .containsExactly("-1.5+2.39792i", "-1.5-2.39792i");
    Lyapunov reference = equation.using(Needs.engine(Engine.REFERENCE));
    assertThat(reference.schurForm()).isNotSameAs(equation.schurForm());
    assertThat(reference.using(Engine.FAST).schurForm()).isSameAs(equation.schurForm());
  }

  @Test
  void aSuppliedFormIsCheckedAndUsed() {
    SchurForm form = SchurForm.of(matrix("-2 3; 0 -1"), matrix("0 1; 1 0"));
    Lyapunov equation = Lyapunov.continuous(A.transposed()).withSchurForm(form);
    assertThat(equation.transposed().schurForm()).isSameAs(form);
    assertThat(equation.solve(I).residual()).isLessThan(1e-16);
    assertRefused(() -> Lyapunov.continuous(A).withSchurForm(form), "form does not reproduce A");
    assertRefused(() -> Lyapunov.continuous(A, I).withSchurForm(form), "without an E");
    assertRefused(
        () -> Lyapunov.continuous(A, A).withSchurForm(SchurForm.of(A, I, I, I)),
        "does not reproduce E");
    assertRefused(() -> SchurForm.of(A, A), "Q is not orthogonal");
    assertRefused(() -> SchurForm.of(A, A.transposed(), I, I), "T is not triangular");
    assertRefused(() -> SchurForm.of(matrix("1 2; 3 4"), I), "real eigenvalues");
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void emptyProblems(Engine engine) {
    Matrix empty = Matrix.identity(0);
    Lyapunov equation = Lyapunov.discrete(empty, empty).using(Needs.engine(engine));
    assertThat(equation.solve(empty).x()).isEqualTo(empty);
    assertThat(equation.factor(Matrix.ofColumnMajor(3, 0, new double[0])).x()).isEqualTo(empty);
    assertThat(equation.solve(empty).accuracy().reciprocalCondition()).isEqualTo(1);
    assertThat(equation.eigenvalues()).isEmpty();
    Factor noInputs =
        Lyapunov.continuous(A).using(engine).factor(Matrix.ofColumnMajor(0, 2, new double[0]));
    assertThat(noInputs.u().toColumnMajor()).containsOnly(0);
    assertThat(noInputs.residual()).isZero();
    assertThat(noInputs.accuracy().forwardError()).isZero();
  }

  @Test
  void resultsOutOfRangeAreRefused() {
    Factor huge = Lyapunov.continuous(A).factor(matrix("1e200 1e200"));
    assertThat(huge.u().get(0, 0)).isCloseTo(1e200 / Math.sqrt(2), withinPercentage(1e-12));
    assertThatExceptionOfType(OverflowException.class).isThrownBy(huge::x);
    assertThatExceptionOfType(UnderflowException.class)
        .isThrownBy(Lyapunov.continuous(A).factor(matrix("1e-200 0"))::x);
    assertThatExceptionOfType(UnderflowException.class)
        .isThrownBy(() -> Lyapunov.continuous(matrix("1e200")).solve(matrix("1e-200")));
    assertThat(
            Lyapunov.continuous(matrix("-1 0; 0 -1")).factor(matrix("1 0; 0 1e-200")).u().get(1, 1))
        .isCloseTo(1e-200 / Math.sqrt(2), withinPercentage(1e-12));
    assertThat(Lyapunov.continuous(matrix("1.7e308")).solve(matrix("1.7e308")).x().get(0, 0))
        .isEqualTo(0.5);
    assertThat(Lyapunov.continuous(matrix("4.9e-324")).solve(matrix("4.9e-324")).x().get(0, 0))
        .isEqualTo(0.5);
  }

  @Test
  void nonFiniteValuesFromTheReferenceAreNamed() {
    Lyapunov equation =
        Lyapunov.continuous(matrix("-1e200 1e200; -1e200 -1e200"), matrix("1e200 0; 0 1e200"));
    Matrix c = matrix("1e300 0; 0 1e300");
    assertThat(equation.solve(c).residual()).isLessThan(1e-15);
    Lyapunov reference = equation.using(Needs.engine(Engine.REFERENCE));
    assertThatExceptionOfType(ReferenceFailureException.class)
        .isThrownBy(() -> reference.solve(c))
        .withMessageContaining("reference SLICOT returned non-finite values");
  }

  @Test
  void badInputIsRefusedByName() {
    Lyapunov equation = Lyapunov.continuous(A);
    assertRefused(() -> Lyapunov.continuous(null), "A is null");
    assertRefused(() -> Lyapunov.discrete(A, null), "E is null");
    assertRefused(() -> Lyapunov.continuous(matrix("1 2")), "A is 1x2, but must be square");
    assertRefused(() -> Lyapunov.continuous(A, matrix("1")), "E is 1x1, but must be 2x2");
    assertRefused(() -> Lyapunov.continuous(matrix("1 2; NaN 4")), "A has NaN in row 2, column 1");
    assertRefused(() -> equation.solve(null), "C is null");
    assertRefused(
        () -> equation.solve(matrix("1 0; 0 Infinity")), "C has Infinity in row 2, column 2");
    assertRefused(() -> equation.solve(matrix("1e-30 1e-30; 2e-30 1e-30")), "C is not symmetric");
    assertRefused(() -> equation.factor(matrix("1; 2")), "B is 2x1, but must have 2 columns");
    assertRefused(
        () -> equation.transposed().factor(matrix("1 2")), "B is 1x2, but must have 2 rows");
    assertRefused(() -> equation.accuracy(I, matrix("1")), "X is 1x1");
    assertRefused(() -> equation.using(null), "engine is null");
    assertRefused(() -> equation.solve(I).accuracy(null), "estimator is null");
    assertRefused(() -> Matrix.ofRows(new double[][] {{1, 2}, {3}}), "rows is ragged");
    assertRefused(() -> Matrix.ofRows(new double[][] {{1}, null}), "rows[1] is null");
    assertRefused(() -> Matrix.ofColumnMajor(2, 2, new double[3]), "values has 3 entries");
    assertRefused(() -> Matrix.ofColumnMajor(65536, 65536, new double[0]), "65536x65536");
    assertRefused(() -> Matrix.identity(Lyapunov.MAX_ORDER + 1), "20001x20001");
    assertRefused(() -> NativeRuntime.setBlasThreads(0), "count is 0");
  }

  @Test
  void matricesShareNoArrays() {
    double[] values = {1, 2, 3, 4, 5, 6};
    Matrix matrix = Matrix.ofColumnMajor(2, 3, values);
    values[0] = 9;
    matrix.toColumnMajor()[1] = 9;
    matrix.toRows()[0][1] = 9;
    assertThat(matrix)
        .isEqualTo(matrix("1 3 5; 2 4 6"))
        .hasSameHashCodeAs(matrix("1 3 5; 2 4 6"))
        .isNotEqualTo(matrix("1 4; 2 5; 3 6"));
    assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> matrix.get(2, 0));
  }

  private static void assertRefused(ThrowingCallable call, String message) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(call)
        .withMessageContaining(message);
  }
}
