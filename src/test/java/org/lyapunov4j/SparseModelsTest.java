package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

/** Models whose zeros let the solvers skip work. */
class SparseModelsTest {
  private final Random random = new Random(22);

  /** The QR factorization has wide panels above order 300. */
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void decoupledSubsystemsInAnyOrder(Kind kind) {
    for (int[] sizes : new int[][] {{50, 1}, {110, 2}, {110, 25}, {310, 3}}) {
      int n = sizes[0];
      SimpleMatrix a = new SimpleMatrix(n, n);
      SimpleMatrix e = new SimpleMatrix(n, n);
      for (int first = 0; first < n; first += sizes[1]) {
        Problem part = kind.stable(random, Math.min(sizes[1], n - first));
        a.insertIntoThis(first, first, part.a().scale(kind.discrete() ? 0.5 : 1));
        e.insertIntoThis(first, first, part.e());
      }
      // One subsystem drives a distant one.
      a.set(n / 3, 2 * n / 3, n == 110 ? 0.1 : 0);
      List<Integer> order = new ArrayList<>(IntStream.range(0, n).boxed().toList());
      Collections.shuffle(order, random);
      assertSolves(
          kind.problem(
              Structured.of(n, (i, j) -> a.get(order.get(i), order.get(j))),
              Structured.of(n, (i, j) -> e.get(order.get(i), order.get(j)))));
    }
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void bandedPencils(Kind kind) {
    int n = 150;
    double diagonal = kind.discrete() ? 0.2 : -2;
    assertSolves(
        kind.problem(
            Structured.of(n, (i, j) -> i == j ? diagonal : Math.abs(i - j) == 1 ? draw() : 0),
            Structured.of(n, (i, j) -> i == j ? 1 : Math.abs(i - j) == 70 ? draw() : 0)));
  }

  private double draw() {
    return random.nextDouble(-0.15, 0.15);
  }

  private void assertSolves(Problem problem) {
    SimpleMatrix known = Dense.symmetric(random, problem.order());
    SimpleMatrix b = problem.kind().op(Dense.gaussian(random, 3, problem.order()));
    Lyapunov equation = problem.equation();
    assertThat(Dense.error(equation.solve(matrix(problem.apply(known))).x(), known))
        .isLessThan(1e-12);
    assertThat(problem.factorResidual(b, Dense.of(equation.factor(matrix(b)).u())))
        .isLessThan(1e-15);
  }

  @ParameterizedTest
  @CsvSource({"membrane_280, 5e-12", "convection_225, 1e-13", "line_100, 1e-13"})
  void oneSchurFormServesAModelWithEDividedOut(String name, double error) throws IOException {
    StateSpace model = ModelFile.read(Needs.shared("physical-models/" + name + ".mat"));
    SimpleMatrix e = Dense.of(model.e());
    StateSpace system =
        StateSpace.continuous(
            matrix(e.solve(Dense.of(model.a()))), matrix(e.solve(Dense.of(model.b()))), model.c());
    assertThat(system.controllabilityFactor().error()).isLessThan(error);
    assertThat(system.observabilityFactor().error()).isLessThan(error);
    assertThat(Probes.retries(system)).isZero();
  }
}
