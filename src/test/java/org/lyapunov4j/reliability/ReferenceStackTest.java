package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Regulated;

/** Every routine of the reference, on two threads of OpenBLAS, from a thread with little stack. */
@Tag("slow")
@Tag("threaded")
final class ReferenceStackTest {
  private static final int STACK_BYTES = 256 * 1024;

  @Test
  void noRoutineOverflowsTheStackOfItsCaller() throws Exception {
    Needs.engine(Engine.REFERENCE);
    assertThat(new ChildJvm().run(ReferenceStackTest.class)).isEqualTo(SILENT_SUCCESS);
  }

  public static void main(String[] arguments) throws Exception {
    NativeRuntime.setBlasThreads(2);
    Callers.start(STACK_BYTES, ReferenceStackTest::everyRoutine).get();
  }

  /** The smaller sizes are the largest that stay on the caller's own stack. */
  private static Void everyRoutine() {
    Random random = new Random(1);
    for (int n : new int[] {300, 49, 24}) {
      equations(random, n);
    }
    for (int[] shape : new int[][] {{300, 3}, {47, 1}, {3, 150}}) {
      systems(random, shape[0], shape[1]);
    }
    for (int[] shape : new int[][] {{300, 100}, {30, 19}, {3, 150}}) {
      // SB02OD and SG02AD
      Regulated plant = Regulated.random(random, false, shape[0], shape[1]);
      for (Regulated each : List.of(plant, plant.withRandomE(random))) {
        assertThat(each.equation().using(Engine.REFERENCE).solve().error()).isLessThan(1e-9);
      }
    }
    return null;
  }

  private static void equations(Random random, int n) {
    Matrix c = matrix(Dense.symmetric(random, n));
    for (Kind kind :
        List.of(
            new Kind(false, false, false),
            new Kind(true, false, false),
            new Kind(false, true, false))) {
      // SB03MD and SB03OD, or SG03AD and SG03BD
      Problem problem = kind.stable(random, n);
      Lyapunov equation = problem.equation().using(Engine.REFERENCE);
      Solution solution = equation.solve(c);
      assertThat(solution.residual()).isLessThan(1e-14);
      assertThat(equation.factor(c).residual()).isLessThan(1e-14);
      if (!kind.generalized()) {
        // SB03QD and SB04MD, or SB03SD and SB04QD
        assertThat(solution.accuracy().forwardError()).isLessThan(1e-8);
        Matrix a = matrix(problem.a());
        Sylvester twoSided =
            kind.discrete() ? Sylvester.discrete(a, a) : Sylvester.continuous(a, a);
        assertThat(twoSided.using(Engine.REFERENCE).solve(c).residual()).isLessThan(1e-14);
      }
    }
  }

  private static void systems(Random random, int n, int channels) {
    SimpleMatrix b = Dense.gaussian(random, n, channels);
    StateSpace fast =
        new Kind(false, false, false)
            .stable(random, n)
            .system(b, Dense.gaussian(random, channels, n));
    StateSpace system = fast.using(Engine.REFERENCE);
    // AB09AD, AB09BD and AB13DD
    Truncation reduced = system.truncated(2);
    assertThat(reduced.matchingDcGain().peakError()).isLessThan(1.001 * reduced.errorBound());
    assertThat(system.peakGain().value())
        .isCloseTo(fast.peakGain().value(), withinPercentage(1e-4));
  }
}
