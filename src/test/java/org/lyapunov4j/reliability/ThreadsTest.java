package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.reliability.Callers.start;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Regulated;

/**
 * Each test runs one of the scenarios below in a child JVM, which must end well and print nothing.
 */
@Tag("slow")
@Tag("threaded")
final class ThreadsTest {

  @ParameterizedTest
  @EnumSource(Engine.class)
  void twoHundredCallersRacingOnFirstUseGetOneCallersResults(Engine engine) throws Exception {
    assertThat(new ChildJvm().run(ThreadsTest.class, "crowd", Needs.engine(engine).name()))
        .isEqualTo(SILENT_SUCCESS);
  }

  /**
   * {@code bin/bench stack} runs the same on the kernels that OpenBLAS picks for the processor, and
   * adds SLICOT's slow QZ.
   */
  @ParameterizedTest
  @EnumSource(Engine.class)
  void order1000NeedsNoMoreThanHalfAMebibyteOfStack(Engine engine) throws Exception {
    assertThat(new ChildJvm().run(ThreadsTest.class, "stack", Needs.engine(engine).name()))
        .isEqualTo(SILENT_SUCCESS);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void theCollectorRunsDuringASolve(Engine engine) throws Exception {
    assertThat(new ChildJvm().run(ThreadsTest.class, "collector", Needs.engine(engine).name()))
        .isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void theNumberOfBlasThreadsCanBeReadAndSetWhileOthersSolve() throws Exception {
    assertThat(
            new ChildJvm()
                .environment("OPENBLAS_NUM_THREADS", "1")
                .run(ThreadsTest.class, "count", "FAST"))
        .isEqualTo(SILENT_SUCCESS);
  }

  public static void main(String[] arguments) throws Exception {
    Engine engine = Engine.valueOf(arguments[1]);
    switch (arguments[0]) {
      case "crowd" -> crowd(engine);
      case "stack" -> start(512 * 1024, () -> everyRoute(engine, arguments.length > 2)).get();
      case "collector" -> collect(engine);
      default -> changeCount();
    }
  }

  private static void crowd(Engine engine) throws Exception {
    Random random = new Random(1);
    CyclicBarrier gate = new CyclicBarrier(200);
    Problem sharedProblem = new Kind(false, true, false).stable(random, 120);
    Lyapunov shared = sharedProblem.equation().using(engine);
    List<FutureTask<SimpleMatrix>> crowd = new ArrayList<>();
    List<Callable<SimpleMatrix>> alone = new ArrayList<>();
    for (int k = 0; k < 200; k++) {
      Problem problem =
          k % 20 == 0
              ? sharedProblem
              : Kind.all()
                  .get(random.nextInt(8))
                  .stable(random, 1 + random.nextInt(k % 20 == 1 ? 180 : 40));
      Matrix c = Dense.matrix(Dense.symmetric(random, problem.order()));
      boolean factored = k % 3 == 0;
      Function<Lyapunov, SimpleMatrix> job =
          equation -> {
            if (factored) {
              return Dense.of(equation.factor(c).x());
            }
            Solution solution = equation.solve(c);
            return Dense.of(solution.x()).scale(solution.accuracy().separation());
          };
      alone.add(() -> job.apply(problem.equation().using(engine)));
      crowd.add(
          start(
              () -> {
                gate.await();
                return job.apply(
                    problem == sharedProblem ? shared : problem.equation().using(engine));
              }));
    }
    for (FutureTask<SimpleMatrix> caller : crowd) {
      caller.get();
    }
    for (int k = 0; k < 200; k++) {
      assertThat(Dense.gap(crowd.get(k).get(), alone.get(k).call())).isLessThan(1e-11);
    }
  }

  private static Void everyRoute(Engine engine, boolean all) {
    int n = 1000;
    Random random = new Random(2);
    Problem dense = new Kind(false, true, false).stable(random, n);
    SimpleMatrix symmetricA = dense.a().plus(dense.a().transpose());
    Matrix b = Dense.matrix(Dense.gaussian(random, n, 3));
    Matrix c = Dense.matrix(Dense.symmetric(random, n));
    List<Lyapunov> equations =
        new ArrayList<>(List.of(Lyapunov.continuous(Dense.matrix(dense.a()))));
    if (engine == Engine.FAST) {
      equations.add(Lyapunov.continuous(Dense.matrix(symmetricA)));
      equations.add(dense.equation());
      equations.add(
          Lyapunov.continuous(
              Dense.matrix(symmetricA), Dense.matrix(dense.e().plus(dense.e().transpose()))));
      // An ill-conditioned basis leaves only QZ.
      SimpleMatrix basis = Dense.positiveDefinite(random, n, 1e3);
      equations.add(
          Lyapunov.continuous(
              Dense.matrix(dense.a().mult(basis)), Dense.matrix(dense.e().mult(basis))));
      assertThat(
              StateSpace.continuous(Dense.matrix(symmetricA), b, b.transposed())
                  .hankelSingularValues()[0])
          .isPositive();
      assertThat(equations.get(0).solve(c).accuracy().forwardError()).isLessThan(1e-8);
    } else if (all) {
      equations.add(dense.equation());
    }
    for (Lyapunov equation : equations) {
      Lyapunov chosen = equation.using(engine);
      assertThat(chosen.transposed().factor(b).residual()).isLessThan(1e-14);
      assertThat(chosen.solve(c).residual()).isLessThan(1e-14);
    }
    Regulated plant = Regulated.random(random, false, 110, 30);
    for (Regulated each : List.of(plant, plant.withRandomE(random))) {
      assertThat(each.equation().using(engine).solve().error()).isLessThan(1e-9);
    }
    return null;
  }

  private static void collect(Engine engine) throws Exception {
    Lyapunov equation =
        new Kind(false, false, false).stable(new Random(3), 1000).equation().using(engine);
    FutureTask<Solution> solve = start(() -> equation.solve(Matrix.identity(1000)));
    boolean collectedInside = false;
    while (!solve.isDone() && !collectedInside) {
      if (Callers.isInside("_solve")) {
        WeakReference<Object> garbage = new WeakReference<>(new Object());
        System.gc();
        collectedInside = garbage.get() == null && Callers.isInside("_solve");
      }
      Thread.sleep(1);
    }
    assertThat(collectedInside).isTrue();
    assertThat(solve.get().residual()).isLessThan(1e-14);
  }

  private static void changeCount() throws Exception {
    Problem problem = new Kind(true, true, false).stable(new Random(4), 200);
    assertThat(problem.equation().solve(Matrix.identity(200)).residual()).isLessThan(1e-14);
    assertThat(NativeRuntime.blasThreads()).as("solving leaves the count alone").isEqualTo(1);
    for (int count : new int[] {2, 1, 3}) {
      FutureTask<Double> other =
          start(() -> problem.equation().solve(Matrix.identity(200)).residual());
      Thread.sleep(10);
      NativeRuntime.setBlasThreads(count);
      assertThat(NativeRuntime.blasThreads()).isEqualTo(count);
      assertThat(problem.equation().factor(Matrix.identity(200)).residual()).isLessThan(1e-14);
      assertThat(other.get()).isLessThan(1e-14);
    }
  }
}
