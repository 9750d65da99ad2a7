package org.lyapunov4j.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

/**
 * Both sides of every switch between a shortcut and QZ. Whichever runs must be as accurate as the
 * reference.
 */
class SchurRouteTest {
  private static final Kind PENCIL = new Kind(false, true, false);

  @ParameterizedTest
  @ValueSource(ints = {16, 40, 110})
  void eachStructureTakesItsRoute(int n) {
    Random random = new Random(n);
    Problem dense = PENCIL.stable(random, n);
    SchurForm form = dense.equation().schurForm();
    SimpleMatrix symmetric = Dense.positiveDefinite(random, n, 10).negative();
    assertThat(check(dense.a(), dense.e())).isEqualTo(Bindings.ROUTE_DIVIDE_BY_E);
    assertThat(check(dense.a().scale(1e-90), dense.e().scale(1e70)))
        .isEqualTo(Bindings.ROUTE_DIVIDE_BY_E);
    assertThat(check(dense.a(), Dense.identity(n))).isEqualTo(Bindings.ROUTE_QR);
    assertThat(check(symmetric, Dense.identity(n))).isEqualTo(Bindings.ROUTE_SYMMETRIC);
    assertThat(check(symmetric, Dense.positiveDefinite(random, n, 5)))
        .isEqualTo(Bindings.ROUTE_SYMMETRIC);
    assertThat(check(symmetric.negative(), Dense.positiveDefinite(random, n, 5).negative()))
        .isEqualTo(Bindings.ROUTE_DIVIDE_BY_E);
    assertThat(check(Dense.of(form.s()), Dense.of(form.t()))).isEqualTo(Bindings.ROUTE_TRIANGULAR);
    assertThat(check(dense.a(), Dense.positiveDefinite(random, n, 1e8)))
        .isEqualTo(Bindings.ROUTE_DIVIDE_BY_A);
    assertThat(check(dense.a(), Dense.positiveDefinite(random, n, 1e13)))
        .isIn(qz(n), Bindings.ROUTE_DIVIDE_BY_A);
    SimpleMatrix root = Dense.positiveDefinite(random, n, 30);
    assertThat(check(root.mult(dense.a()).mult(root), Dense.positiveDefinite(random, n, 1e3)))
        .isEqualTo(Bindings.ROUTE_SHIFTED);
    assertThat(check(dense.a().mult(root).mult(root), dense.e().mult(root).mult(root)))
        .isEqualTo(qz(n));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 40, 110})
  void accuracyHoldsAcrossTheSwitch(int n) {
    Random random = new Random(n);
    Set<Integer> routes = new TreeSet<>();
    for (double condition : new double[] {1, 2, 4, 7, 10, 20, 50, 1e3, 1e6}) {
      Problem dense = PENCIL.stable(random, n);
      SimpleMatrix root = Dense.positiveDefinite(random, n, Math.sqrt(condition));
      SimpleMatrix definite = Dense.positiveDefinite(random, n, condition);
      routes.add(check(root.mult(dense.a()).mult(root), definite));
      routes.add(check(Dense.positiveDefinite(random, n, condition).negative(), definite));
      SimpleMatrix grading = Dense.graded(n, condition);
      routes.add(check(grading.mult(dense.a()), grading.mult(dense.e())));
      routes.add(check(dense.a().mult(grading), dense.e().mult(grading)));
    }
    assertThat(routes).contains(Bindings.ROUTE_DIVIDE_BY_E, Bindings.ROUTE_SYMMETRIC, qz(n));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 12, 40, 110})
  void aSingularEGoesToQz(int n) {
    Random random = new Random(n);
    for (int trial = 0; trial < 10; trial++) {
      SimpleMatrix a = PENCIL.stable(random, n).a();
      SimpleMatrix root = Dense.gaussian(random, n, n - 1 - trial % 2);
      SimpleMatrix e = root.mult(root.transpose());
      assertThat(route(a, e)).isEqualTo(qz(n));
      Lyapunov equation = PENCIL.problem(a, e).equation();
      assertThatThrownBy(() -> equation.solve(Matrix.identity(n)))
          .isInstanceOf(SingularEquationException.class)
          .hasMessageContaining("E is");
      assertThatThrownBy(() -> equation.factor(Matrix.identity(n)))
          .isInstanceOfAny(UnstableException.class, SingularEquationException.class);
      // In discrete time an infinite eigenvalue is no obstacle.
      Problem discrete = new Kind(true, true, false).problem(a, e);
      assertThat(
              discrete.residual(
                  Dense.identity(n), Dense.of(discrete.equation().solve(Matrix.identity(n)).x())))
          .isLessThan(1e-14);
    }
  }

  /** DGGES3 leaves rounding errors under the diagonal of T for these. */
  @ParameterizedTest
  @ValueSource(ints = {12, 40, 76, 100, 130})
  void aDiscreteEquationWithManyInfiniteEigenvaluesIsSolved(int n) {
    Random random = new Random(n);
    int regular = n - n / 4;
    for (int trial = 0; trial < 6; trial++) {
      SimpleMatrix a = Dense.gaussian(random, n, n);
      SimpleMatrix e = Dense.identity(n);
      a.insertIntoThis(regular, regular, new SimpleMatrix(n / 4, n / 4));
      e.insertIntoThis(regular, regular, new SimpleMatrix(n / 4, n / 4));
      Problem problem = new Kind(true, true, trial % 2 == 0).problem(a, e);
      SimpleMatrix known = Dense.symmetric(random, n);
      SimpleMatrix x = Dense.of(problem.equation().solve(Dense.matrix(problem.apply(known))).x());
      assertThat(problem.residual(problem.apply(known), x)).isLessThan(1e-15);
      assertThat(Dense.gap(x, known)).isLessThan(1e-6);
      assertIsFormOf(a, e, problem.equation().schurForm());
      assertThat(route(a, e)).isEqualTo(qz(n));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 17, 76, 130})
  void everyRouteReducesSingularAndStructuredPencils(int n) {
    Random random = new Random(n);
    List<SimpleMatrix> matrices = Structured.matrices(random, n);
    Set<Integer> routes = new TreeSet<>();
    for (SimpleMatrix a : matrices) {
      assertIsFormOf(a, Dense.identity(n), Lyapunov.discrete(Dense.matrix(a)).schurForm());
      for (SimpleMatrix e : matrices) {
        assertIsFormOf(a, e, PENCIL.problem(a, e).equation().schurForm());
        routes.add(route(a, e));
      }
    }
    assertThat(routes).contains(Bindings.ROUTE_TRIANGULAR, Bindings.ROUTE_QR, qz(n));
    if (n >= 16) {
      assertThat(routes)
          .contains(
              Bindings.ROUTE_SYMMETRIC, Bindings.ROUTE_DIVIDE_BY_E, Bindings.ROUTE_DIVIDE_BY_A);
    }
  }

  /** An undamped structure with a double mode. LAPACK's QZ stalls on one multiple in 400. */
  @Test
  void aStalledQzIterationGetsAnotherStart() {
    SimpleMatrix a =
        Dense.of(
            Dense.matrix(
                """
                5634.700848885171 -4780.021828659875 -1.4488213587589788E10 \
                -2.8627085300428174E11 -2.5739948610681997E12 -8.56739543761682E11; \
                1272.2670943858652 339.55084955577297 -5.104717079181293E9 \
                -9.638300096668796E10 -2.265279648986739E12 -7.248335094472762E11; \
                -0.15413216646675823 0.45301619009033123 -3949.469802303418 \
                -4559049.810283755 -2.3638486532945693E8 -7.460453133120817E7; \
                -3.364704383188325 9.55002352457101 21.55640475377333 \
                -9.418449878275706E7 -4.986799700292079E9 -1.573491448475998E9; \
                -5.61552202553615 15.937807282235047 35.975722715821 \
                -1.571667282094251E8 -8.321479947289845E9 -2.625687651020195E9; \
                17.998420289061546 -51.08264837758933 -115.30637000366127 \
                5.037394746658463E8 2.6671400088826572E10 8.415662421290704E9\
                """));
    SimpleMatrix e =
        Dense.of(
            Dense.matrix(
                """
                1.9999999999998108 3.01875588281466E-13 3.061250410391457E-7 \
                -2.3406208567446534E-8 2.422945476318484E-9 -8.99878386315892E-10; \
                3.01875588281466E-13 1.9999999999995195 -4.869139417826806E-7 \
                2.8989556871857793E-8 -4.0427885606549555E-9 -1.6820575668692827E-10; \
                3.061250410391457E-7 -4.869139417826806E-7 1.5064802167902926 \
                0.048380827162033596 -0.003661982643993056 0.0035175033739380506; \
                -2.3406208567446534E-8 2.898955687185779E-8 0.048380827162033596 \
                2.976938870718626 -0.05197887871384813 0.16687159928937678; \
                2.422945476318484E-9 -4.0427885606549555E-9 -0.0036619826439930575 \
                -0.051978878713848146 2.9229611772429926 0.2782128455341597; \
                -8.998783863158921E-10 -1.6820575668692848E-10 0.003517503373938053 \
                0.16687159928937684 0.2782128455341597 2.118033797748759\
                """));
    for (int k = 0; k < 2000; k++) {
      SimpleMatrix multiple = a.scale(1 + k / 2000.0);
      Lyapunov equation = PENCIL.problem(multiple, e).equation();
      assertThat(equation.eigenvalues()).hasSize(6);
      assertIsFormOf(multiple, e, equation.schurForm());
    }
  }

  private static int qz(int n) {
    return n > 75 ? Bindings.ROUTE_QZ : Bindings.ROUTE_CLASSIC_QZ;
  }

  private static void assertIsFormOf(SimpleMatrix a, SimpleMatrix e, SchurForm form) {
    assertReduces(a, e, form, 5e-14);
    assertThat(SchurForm.of(form.s(), form.t(), form.q(), form.z()).eigenvalues())
        .hasSize(a.getNumRows());
  }

  private static void assertReduces(SimpleMatrix a, SimpleMatrix e, SchurForm form, double limit) {
    SimpleMatrix right = Dense.of(form.z()).transpose();
    assertThat(Dense.gap(Dense.of(form.q()).mult(Dense.of(form.s())).mult(right), a))
        .isLessThan(limit);
    assertThat(Dense.gap(Dense.of(form.q()).mult(Dense.of(form.t())).mult(right), e))
        .isLessThan(limit);
  }

  /** Returns the route. */
  private static int check(SimpleMatrix a, SimpleMatrix e) {
    int n = a.getNumRows();
    Problem problem = PENCIL.problem(a, e);
    SchurForm form = problem.equation().schurForm();
    assertReduces(a, e, form, 1.5e-14);

    SimpleMatrix b = Dense.gaussian(new Random(n), 4, n);
    Lyapunov reference = problem.equation().using(Needs.engine(Engine.REFERENCE));
    double limit =
        Math.min(
            1e-14,
            10
                * Math.max(
                    1e-16,
                    problem.factorResidual(b, Dense.of(reference.factor(Dense.matrix(b)).u()))));
    assertThat(problem.factorResidual(b, Dense.of(problem.equation().factor(Dense.matrix(b)).u())))
        .isLessThan(limit);
    assertThat(
            problem.factorResidual(
                b, Dense.of(reference.withSchurForm(form).factor(Dense.matrix(b)).u())))
        .as("SLICOT on our form")
        .isLessThan(1e-14);
    return route(a, e);
  }

  private static int route(SimpleMatrix a, SimpleMatrix e) {
    int n = a.getNumRows();
    return SchurCall.on(
            Engine.FAST,
            Flags.NONE,
            SchurFactors.wanted(
                new Block(Dense.columns(a), n, n), new Block(Dense.columns(e), n, n)))
        .computeForm()
        .route();
  }
}
