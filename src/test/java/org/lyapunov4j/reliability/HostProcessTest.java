package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;

import com.sun.jna.Function;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Problem;

/** What the process around the library may do during a solve. Each scenario runs in a child JVM. */
@Tag("slow")
@Tag("threaded")
final class HostProcessTest {
  private static final int SIGTERM = 15;
  private static final int STATUS = 7;

  /** The delays fall into different stages of the call. */
  @ParameterizedTest
  @CsvSource({"_multiply,0", "_multiply,100", "_solve,30", "_solve,400"})
  @DisabledOnOs(value = OS.MAC, disabledReason = "see docs/platforms.md")
  void exitDoesNotWaitForTheCall(String function, String delay) throws Exception {
    assertThat(new ChildJvm().run(HostProcessTest.class, "exit", function, delay))
        .isEqualTo(new ChildJvm.Result(STATUS, "hook\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"_multiply", "_solve"})
  @EnabledOnOs(OS.LINUX)
  void norDoesSigterm(String function) throws Exception {
    assertThat(new ChildJvm().run(HostProcessTest.class, "signal", function, "50"))
        .isEqualTo(new ChildJvm.Result(128 + SIGTERM, "hook\n"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void norForAThreadThatReadsStandardInputButWhatCHasPrintedIsKept() throws Exception {
    String glibc =
        Function.getFunction("c", "gnu_get_libc_version").invokeString(new Object[0], false);
    assumeTrue(
        glibc.compareTo("2.38") < 0,
        "a newer glibc makes every program's exit wait for the reader");
    assertThat(new ChildJvm().run(HostProcessTest.class, "reader"))
        .isEqualTo(new ChildJvm.Result(STATUS, "hook\nbuffered\n"));
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aProcessCanBeForkedWhileOthersSolve() throws Exception {
    assertThat(
            new ChildJvm()
                .option("-Djdk.lang.Process.launchMechanism=FORK")
                .run(HostProcessTest.class, "fork"))
        .isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void aWorkspaceOfSeventyTimesTheOutputsWouldOverflow() throws Exception {
    assertThat(new ChildJvm().option("-Xmx3g").run(HostProcessTest.class, "outputs"))
        .isEqualTo(SILENT_SUCCESS);
  }

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "fork" -> forkDuringSolves();
      case "reader" -> {
        Function.getFunction("c", "puts").invokeInt(new Object[] {"buffered"});
        Callers.start(() -> Function.getFunction("c", "getchar").invokeInt(new Object[0]));
        Callers.awaitInside("invokeInt");
        endDuringACall(false, "_multiply", 50);
      }
      case "outputs" -> takeTheNormOfManyOutputs();
      default ->
          endDuringACall(arguments[0].equals("signal"), arguments[1], Long.parseLong(arguments[2]));
    }
  }

  private static void endDuringACall(boolean bySignal, String function, long delay)
      throws Exception {
    int n = function.equals("_solve") ? 2500 : 4500;
    Matrix a = Matrix.ofColumnMajor(n, n, new SplittableRandom(1).doubles(n * n, -1, 1).toArray());
    Function kill = bySignal ? Function.getFunction("c", "kill") : null;
    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    Callers.start(
        () -> {
          Object result =
              function.equals("_solve")
                  ? Lyapunov.continuous(a).solve(Matrix.identity(n))
                  : a.times(a);
          System.out.println("The call has ended, with " + result.getClass());
          return null;
        });
    Callers.awaitInside(function);
    // With the cores taken, the threads of the call fall out of step.
    for (int k = 0; k < Runtime.getRuntime().availableProcessors(); k++) {
      Callers.start(() -> LongStream.iterate(1, value -> 3 * value).anyMatch(value -> value == 0));
    }
    Thread.sleep(delay);
    if (kill == null) {
      System.exit(STATUS);
    } else {
      kill.invokeInt(new Object[] {(int) ProcessHandle.current().pid(), SIGTERM});
      Thread.currentThread().join();
    }
  }

  private static void forkDuringSolves() throws Exception {
    Problem problem = new Kind(false, true, false).stable(new Random(1), 250);
    AtomicBoolean forking = new AtomicBoolean(true);
    Callable<Double> solves =
        () -> {
          double worst = 0;
          while (forking.get()) {
            worst = Math.max(worst, problem.equation().solve(Matrix.identity(250)).residual());
          }
          return worst;
        };
    List<FutureTask<Double>> callers = List.of(Callers.start(solves), Callers.start(solves));
    for (int k = 0; k < 20; k++) {
      Callers.awaitInside("_solve");
      assertThat(new ProcessBuilder("true").start().waitFor()).isZero();
    }
    forking.set(false);
    for (FutureTask<Double> caller : callers) {
      assertThat(caller.get()).isBetween(1e-20, 1e-14);
    }
  }

  /** With A = -1/2 and B = 1 the Gramian is 1, so the norm is the length of C. */
  private static void takeTheNormOfManyOutputs() {
    int outputs = 5600 * 5600;
    double[] ones = new double[outputs];
    Arrays.fill(ones, 1);
    Matrix one = Matrix.identity(1);
    StateSpace system =
        StateSpace.continuous(one.times(-0.5), one, Matrix.ofColumnMajor(outputs, 1, ones));
    assertThat(system.h2Norm()).isCloseTo(5600, within(1e-6));
  }
}
