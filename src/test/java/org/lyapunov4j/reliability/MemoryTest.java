package org.lyapunov4j.reliability;

import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;

import com.sun.jna.Function;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Grid;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Regulated;

/**
 * Each test runs one of the scenarios below in a child JVM, which must end well and print nothing.
 */
@Tag("slow")
@EnabledOnOs(value = OS.LINUX, disabledReason = "it reads /proc and sets limits")
final class MemoryTest {
  private static final long MEBIBYTE = 1 << 20;
  private static final int RLIMIT_AS = 9;
  private static final long UNLIMITED = -1;

  @ParameterizedTest
  @CsvSource({"cap, FAST", "cap, REFERENCE", "sparse, FAST"})
  @Tag("threaded")
  void runningOutOfNativeMemoryIsAnException(String calls, Engine engine) throws Exception {
    // With one arena and a fixed threshold, every large block needs new address space.
    ChildJvm child =
        new ChildJvm()
            .option("-Xms512m", "-Xmx512m", "-XX:+UseSerialGC")
            .withoutOptimizingCompiler()
            .environment("MALLOC_ARENA_MAX", "1")
            .environment("MALLOC_MMAP_THRESHOLD_", "131072");
    assertThat(child.run(MemoryTest.class, calls, Needs.engine(engine).name()))
        .isEqualTo(SILENT_SUCCESS);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aMillionSolvesAndAThousandFailuresLeaveMemoryFlat(Engine engine) throws Exception {
    ChildJvm child =
        new ChildJvm()
            .option("-Xms32m", "-Xmx32m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC")
            .withoutOptimizingCompiler();
    assertThat(child.run(MemoryTest.class, "leaks", Needs.engine(engine).name()))
        .isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void smallSolvesNeedLittleDirectMemoryAndCanDoWithout() throws Exception {
    ChildJvm child = new ChildJvm().option("-XX:MaxDirectMemorySize=8m");
    assertThat(child.run(MemoryTest.class, "direct", "FAST")).isEqualTo(SILENT_SUCCESS);
    assertThat(child.run(MemoryTest.class, "no-direct", "FAST")).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void aFactorOfOrder2000AddsAtMost16Squares() throws Exception {
    assertThat(runForPeak("peak", "FAST")).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void aRiccatiEquationAddsAtMost55Squares() throws Exception {
    assertThat(runForPeak("riccati", "FAST")).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void aReductionAddsUnderOneSquareToThePeakOfTheHankelValues() throws Exception {
    String model = Needs.shared("models/rail_1357.mat").toString();
    double values = Double.parseDouble(runForPeak("rail", "FAST", model, "0").output());
    double reduction = Double.parseDouble(runForPeak("rail", "FAST", model, "20").output());
    assertThat(reduction).isLessThan(values + 1).isLessThan(19);
  }

  @Test
  void theBlocksKeptForReuseAreBounded() throws Exception {
    assertThat(
            new ChildJvm()
                .environment("MALLOC_MMAP_THRESHOLD_", "131072")
                .run(MemoryTest.class, "sizes", "FAST"))
        .isEqualTo(SILENT_SUCCESS);
  }

  private static ChildJvm.Result runForPeak(String... arguments) throws Exception {
    return ChildJvm.withoutCollector().withoutOptimizingCompiler().run(MemoryTest.class, arguments);
  }

  public static void main(String[] arguments) throws Exception {
    Engine engine = Engine.valueOf(arguments[1]);
    switch (arguments[0]) {
      case "cap" -> raiseTheCapStepByStep(engine);
      case "sparse" -> raiseTheCapForSparseModels();
      case "leaks" -> repeat(engine);
      case "rail" -> {
        StateSpace rail = ModelFile.read(Path.of(arguments[2]));
        int order = Integer.parseInt(arguments[3]);
        // Loading the classes takes half a matrix of this order, and does not grow with it.
        Matrix one = Matrix.identity(2);
        StateSpace.continuous(Dense.matrix(Dense.of(one).negative()), one, one).truncated(1);

        long peak =
            Resident.peakAddedBy(
                order == 0 ? rail::hankelSingularValues : () -> rail.truncated(order));
        System.out.println(peak / (8.0 * 1357 * 1357));
      }
      case "riccati" -> {
        Random random = new Random(1);
        Regulated.random(random, true, 10, 1).equation().solve();
        Riccati equation = Regulated.random(random, true, 700, 70).withRandomE(random).equation();
        assertThat(Resident.peakAddedBy(equation::solve) / (8.0 * 700 * 700)).isBetween(10.0, 55.0);
      }
      case "direct" -> solveOnManyThreads();
      case "no-direct" -> solveWithDirectMemoryFull();
      case "sizes" -> varyTheSize();
      default -> measurePeak();
    }
  }

  private static void solveOnManyThreads() throws Exception {
    solveSmall(1);
    BufferPoolMXBean direct =
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .filter(pool -> pool.getName().equals("direct"))
            .findAny()
            .orElseThrow();
    long before = direct.getMemoryUsed();
    ExecutorService threads = Executors.newFixedThreadPool(200);
    for (var each : threads.invokeAll(nCopies(200, Executors.callable(() -> solveSmall(200))))) {
      each.get();
    }
    threads.shutdown();
    assertThat(direct.getMemoryUsed() - before).isLessThan(2 * MEBIBYTE);
  }

  private static void solveWithDirectMemoryFull() {
    NativeRuntime.describe();
    List<ByteBuffer> taken = new ArrayList<>();
    assertThatExceptionOfType(OutOfMemoryError.class)
        .isThrownBy(
            () -> Stream.generate(() -> ByteBuffer.allocateDirect(8192)).forEach(taken::add));
    solveSmall(1000);
    assertThat(taken).isNotEmpty();
  }

  private static void solveSmall(int times) {
    for (int k = 0; k < times; k++) {
      Matrix x = Lyapunov.continuous(Dense.matrix("-1 1; 0 -2")).solve(Matrix.identity(2)).x();
      assertThat(Dense.gap(x, Dense.matrix(Dense.of(Dense.matrix("3 1; 1 2")).divide(-6))))
          .isLessThan(1e-15);
    }
  }

  /** Each step lets the calls get further, so that they fail at one allocation after another. */
  private static void raiseTheCapStepByStep(Engine engine) throws IOException {
    int n = 520;
    Problem problem = new Kind(false, engine == Engine.FAST, false).stable(new Random(1), n);
    Matrix c = Matrix.identity(n);
    NativeRuntime.referenceLibrary();
    Lyapunov reduced = problem.equation().using(engine);
    raiseTheCapFor(
        24,
        List.of(
            () -> assertThat(reduced.factor(c).residual()).isLessThan(1e-14),
            () ->
                assertThat(problem.equation().using(engine).solve(c).residual()).isLessThan(1e-14),
            () -> assertThat(reduced.accuracy(c, c).forwardError()).isGreaterThan(0.1)));
  }

  /** Each kind of sparse factorization, the growth of its factors, and its solves. */
  private static void raiseTheCapForSparseModels() throws IOException {
    SparseStateSpace warm = Grid.flow(12, 3, 0, 1).sparse();
    warm.frequencyResponse(0, 1);
    SparseStateSpace cube = Grid.flow(19, 3, 0, 1).sparse();
    Grid square = Grid.flow(170, 2, 0, 1);
    raiseTheCapFor(
        16,
        List.of(
            () -> assertThat(cube.frequencyResponse(1).real(0).get(0, 0)).isPositive(),
            () -> assertThat(cube.isProvedStable()).isTrue(),
            () -> assertThat(square.sparse().frequencyResponse(0).real(0).get(0, 0)).isPositive()));
  }

  private static void raiseTheCapFor(int firstMebibytes, List<Runnable> calls) throws IOException {
    Function setLimit = Function.getFunction("c", "setrlimit");
    for (Runnable call : calls) {
      int failures = 0;
      for (long room = firstMebibytes * MEBIBYTE; ; room += 2 * MEBIBYTE) {
        // A very large block drives out those kept for reuse, which would add to the room.
        Bindings.lyapunov4j_release(Bindings.lyapunov4j_allocate(8 * MEBIBYTE));
        long before = Resident.bytes("VmSize");
        assertThat(
                setLimit.invokeInt(new Object[] {RLIMIT_AS, new long[] {before + room, UNLIMITED}}))
            .isZero();
        try {
          call.run();
          break;
        } catch (NativeMemoryException expected) {
          failures++;
        } finally {
          setLimit.invokeInt(new Object[] {RLIMIT_AS, new long[] {UNLIMITED, UNLIMITED}});
        }
      }
      assertThat(failures).isGreaterThan(5);
    }
  }

  private static void repeat(Engine engine) throws IOException {
    Random random = new Random(2);
    List<Matrix[]> pencils =
        Kind.all().stream()
            .map(kind -> kind.stable(random, 2))
            .map(problem -> new Matrix[] {Dense.matrix(problem.a()), Dense.matrix(problem.e())})
            .toList();
    List<Kind> kinds = Kind.all();
    Matrix c = Matrix.identity(2);
    Matrix large = Matrix.identity(60);
    IntConsumer step =
        k -> {
          Lyapunov equation =
              kinds.get(k % 8).equation(pencils.get(k % 8)[0], pencils.get(k % 8)[1]).using(engine);
          assertTrue((k % 16 < 8 ? equation.solve(c).x() : equation.factor(c).u()).get(0, 0) != 0);
          if (k % 2000 < 8) {
            assertThat(equation.solve(c).accuracy().forwardError()).isLessThan(1e-10);
          }
          if (k % 2000 == 0) {
            assertThatExceptionOfType(UnstableException.class)
                .isThrownBy(() -> Lyapunov.continuous(large, large).using(engine).factor(large));
            assertThatExceptionOfType(SingularEquationException.class)
                .isThrownBy(() -> Lyapunov.discrete(large).using(engine).solve(large));
          }
        };
    for (int k = 0; k < 20_000; k++) {
      step.accept(k);
    }
    long before = Resident.bytes("VmRSS");
    for (int k = 0; k < 1_000_000; k++) {
      step.accept(k);
    }
    // The smallest block that malloc hands out, lost in each call, would come to 32 MiB.
    assertThat(Resident.bytes("VmRSS") - before).isLessThan(8 * MEBIBYTE);
  }

  private static void varyTheSize() throws IOException {
    NativeRuntime.blasThreads();
    long before = Resident.bytes("VmSize");
    long[] addresses =
        new Random(4)
            .longs(200, MEBIBYTE / 4, 2 * MEBIBYTE)
            .map(Bindings::lyapunov4j_allocate)
            .toArray();
    assertThat(addresses).doesNotContain(0).doesNotHaveDuplicates();
    Arrays.stream(addresses).forEach(Bindings::lyapunov4j_release);
    // 192 MiB are kept, and aligning each block takes up to as much address space again.
    assertThat(Resident.bytes("VmSize") - before).isLessThan(512 * MEBIBYTE);
  }

  private static void measurePeak() throws IOException {
    int n = 2000;
    Random random = new Random(3);
    Problem dense = new Kind(false, true, true).stable(random, n);
    Problem symmetric =
        dense
            .kind()
            .problem(dense.a().plus(dense.a().transpose()), dense.e().plus(dense.e().transpose()));
    Matrix b = Dense.matrix(Dense.gaussian(random, n, 4));
    for (Problem problem : List.of(dense, symmetric)) {
      Lyapunov equation = problem.equation();
      assertThat(Resident.peakAddedBy(() -> equation.factor(b)) / (8.0 * n * n))
          .isBetween(5.0, 16.0);
    }
  }
}
