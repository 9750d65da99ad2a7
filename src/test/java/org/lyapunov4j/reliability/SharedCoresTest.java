package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.reliability.Callers.start;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;

import com.sun.jna.Function;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.loading.BlasGate;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;

/** How many threads run, and that it shows in no result. Each scenario runs in a child JVM. */
@Tag("slow")
@Tag("threaded")
final class SharedCoresTest {

  @ParameterizedTest
  @ValueSource(strings = {"2", "7"})
  void otherCallersChangeNoBitOfAResult(String threads) throws Exception {
    assertThat(new ChildJvm().run(SharedCoresTest.class, "bits", threads))
        .isEqualTo(SILENT_SUCCESS);
  }

  /** OpenBLAS is given 16 threads behind the library's back, as on a large host. */
  @ParameterizedTest
  @CsvSource({"1, 0, 1", "3, 0, 3", "32, 0, 16", "32, 2, 2", "1, 4, 4"})
  @EnabledOnOs(OS.LINUX)
  void aCallUsesNoMoreThreadsThanProcessorsUnlessAsked(int processors, String asked, String used)
      throws Exception {
    assertThat(
            new ChildJvm()
                .option("-XX:ActiveProcessorCount=" + processors, "-XX:+UseSerialGC")
                .run(SharedCoresTest.class, "limit", asked, used))
        .isEqualTo(SILENT_SUCCESS);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void openBlasGetsItsCountBack() throws Exception {
    assertThat(new ChildJvm().run(SharedCoresTest.class, "restore")).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theReferenceAloneKeepsOpenBlasThreads() throws Exception {
    Needs.engine(Engine.REFERENCE);
    assertThat(new ChildJvm().run(SharedCoresTest.class, "reference")).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void changingTheCountBackAndForthLeaksNothing() throws Exception {
    assertThat(new ChildJvm().run(SharedCoresTest.class, "toggle")).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCallerThatWaitsIsNotWokenForEachOfTheOthers() throws Exception {
    assertThat(
            new ChildJvm().option("-XX:ActiveProcessorCount=2").run(SharedCoresTest.class, "line"))
        .isEqualTo(SILENT_SUCCESS);
  }

  public static void main(String[] arguments) throws Exception {
    NativeLibrary.require();
    switch (arguments[0]) {
      case "bits" -> compareBits(Integer.parseInt(arguments[1]));
      case "limit" -> countThreads(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]));
      case "restore" -> watchTheCount();
      case "reference" -> watchTheReference();
      case "line" -> letALinePass();
      default -> toggle();
    }
  }

  private static void compareBits(int threads) throws Exception {
    NativeRuntime.setBlasThreads(threads);
    int n = 230;
    Random random = new Random(1);
    Problem dense = new Kind(false, true, false).stable(random, n);
    Problem large = new Kind(false, false, false).stable(random, 610);
    Matrix b = Dense.matrix(Dense.gaussian(random, n, 3));
    Matrix c = Dense.matrix(Dense.symmetric(random, n));
    Callable<List<Object>> work =
        () ->
            List.of(
                large.equation().solve(Matrix.identity(610)).x(),
                dense.equation().factor(c).u(),
                dense.equation().solve(c).accuracy().forwardError(),
                Arrays.toString(
                    StateSpace.continuous(symmetricPart(dense.a()), b, b.transposed())
                        .withE(symmetricPart(dense.e()))
                        .hankelSingularValues()));
    List<Object> alone = work.call();
    List<FutureTask<List<Object>>> crowd = Stream.generate(() -> start(work)).limit(3).toList();
    for (FutureTask<List<Object>> caller : crowd) {
      assertThat(caller.get().equals(alone)).isTrue();
    }
  }

  private static Matrix symmetricPart(SimpleMatrix matrix) {
    return Dense.matrix(matrix.plus(matrix.transpose()));
  }

  /** A new thread has the name of the one that started it. */
  private static void countThreads(int asked, int expected) throws Exception {
    setOpenBlasCount(16);
    if (asked > 0) {
      NativeRuntime.setBlasThreads(asked);
    }
    assertThat(NativeRuntime.blasThreads()).isEqualTo(expected);
    Matrix a = Dense.matrix(Dense.symmetric(new Random(1), 500));
    FutureTask<Set<Path>> product =
        start(
            () -> {
              a.times(a);
              return threadsNamed("caller");
            });
    assertThat(product.get()).hasSize(expected);
  }

  private static Set<Path> threadsNamed(String name) throws IOException {
    try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
      return threads.filter(thread -> nameOf(thread).equals(name)).collect(Collectors.toSet());
    }
  }

  private static String nameOf(Path thread) {
    try {
      return Files.readString(thread.resolve("comm")).strip();
    } catch (IOException hasEnded) {
      return "";
    }
  }

  private static void watchTheCount() {
    setOpenBlasCount(5);
    BlasGate.enter();
    BlasGate.enter();
    BlasGate.leave();
    assertThat(openBlasCount()).isEqualTo(1);
    BlasGate.leave();
    assertThat(openBlasCount()).isEqualTo(5);

    BlasGate.enter();
    setOpenBlasCount(3);
    BlasGate.leave();
    assertThat(openBlasCount()).as("what another user has set meanwhile").isEqualTo(3);
  }

  private static void watchTheReference() throws Exception {
    NativeRuntime.setBlasThreads(2);
    Lyapunov equation = new Kind(false, true, false).stable(new Random(1), 400).equation();
    FutureTask<?> solve = start(() -> equation.using(Engine.REFERENCE).solve(Matrix.identity(400)));
    List<Integer> counts = new ArrayList<>();
    while (!solve.isDone() && !counts.contains(2)) {
      boolean before = Callers.isInside("_reference_solve");
      int count = openBlasCount();
      if (before && Callers.isInside("_reference_solve")) {
        counts.add(count);
      }
    }
    assertThat(counts).contains(2);
    BlasGate.enter();
    assertThat(openBlasCount()).as("beside a caller of the default engine").isEqualTo(1);
    BlasGate.leave();
    solve.get();
  }

  /** Takes the eight seats of two processors, and frees one when all callers have come. */
  private static void letALinePass() throws Exception {
    for (int seat = 0; seat < 8; seat++) {
      BlasGate.enter();
    }
    int callers = 200;
    CountDownLatch arrived = new CountDownLatch(callers);
    Callable<Long> pass =
        () -> {
          long before = timesAsleep();
          arrived.countDown();
          BlasGate.enter();
          // Whoever was woken in vain has time to go back to sleep.
          Thread.sleep(2);
          BlasGate.leave();
          return timesAsleep() - before;
        };
    List<FutureTask<Long>> line = Stream.generate(() -> start(pass)).limit(callers).toList();
    arrived.await();
    BlasGate.leave();
    long sleeps = 0;
    for (FutureTask<Long> caller : line) {
      sleeps += caller.get();
    }
    assertThat(sleeps / callers).isBetween(2L, 15L);
  }

  private static long timesAsleep() throws IOException {
    return ProcStatus.ofThread("voluntary_ctxt_switches");
  }

  private static void toggle() throws IOException {
    Matrix a = Dense.matrix(Dense.symmetric(new Random(1), 200));
    long afterWarmUp = 0;
    for (int round = 0; round < 700; round++) {
      for (int count : new int[] {64, 1}) {
        NativeRuntime.setBlasThreads(count);
        if (round % 100 == 0) {
          a.times(a);
        }
      }
      afterWarmUp = round == 1 ? Resident.bytes("VmSize") : afterWarmUp;
    }
    // The JVM's own threads may add a few arenas. One leaked buffer a round would be 87 GiB.
    assertThat(Resident.bytes("VmSize") - afterWarmUp).isLessThan(1L << 30);
  }

  private static int openBlasCount() {
    return openBlas("openblas_get_num_threads").invokeInt(new Object[0]);
  }

  private static void setOpenBlasCount(int count) {
    openBlas("openblas_set_num_threads").invokeVoid(new Object[] {count});
  }

  private static Function openBlas(String name) {
    return Function.getFunction("libopenblas.so.0", name);
  }
}
