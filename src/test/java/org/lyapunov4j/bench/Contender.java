package org.lyapunov4j.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lyapunov4j.Engine;

/** A JVM of its own that times a case whenever it is asked to, and is idle in between. */
final class Contender implements AutoCloseable {
  private static final long WARM_UP_NANOSECONDS = 3_000_000_000L;
  private static final long SLICE_NANOSECONDS = 200_000_000;

  private final Process process;
  private final PrintStream requests;
  private final BufferedReader answers;

  Contender(Case spec, String classPath, Map<String, String> environment, String... options)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            classPath,
            Contender.class.getName(),
            spec.toString());
    builder.command().addAll(1, List.of(options));
    builder.environment().putAll(environment);
    process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    requests = new PrintStream(process.getOutputStream(), true, UTF_8);
    answers = process.inputReader(UTF_8);
    answers.readLine();
  }

  /** The time per call of all callers together, beside so many busy threads of the same JVM. */
  double seconds(int callers, int busyThreads) throws IOException {
    requests.println(callers + " " + busyThreads);
    return Double.parseDouble(answers.readLine());
  }

  @Override
  public void close() {
    process.destroy();
  }

  public static void main(String[] arguments) throws Exception {
    Workload workload = new Workload(Case.parse(arguments[0]), Engine.FAST);
    ExecutorService threads = Executors.newCachedThreadPool();
    callUntil(System.nanoTime() + WARM_UP_NANOSECONDS, workload);
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] counts = line.split(" ");
      AtomicBoolean busy = new AtomicBoolean(true);
      for (int k = 0; k < Integer.parseInt(counts[1]); k++) {
        threads.execute(() -> spinWhile(busy));
      }
      long start = System.nanoTime();
      Callable<Integer> caller = () -> callUntil(start + SLICE_NANOSECONDS, workload);
      int calls = 0;
      for (Future<Integer> each :
          threads.invokeAll(Collections.nCopies(Integer.parseInt(counts[0]), caller))) {
        calls += each.get();
      }
      double seconds = 1e-9 * (System.nanoTime() - start) / calls;
      busy.set(false);
      awaitQuiet();
      System.out.println(seconds);
    }
    threads.shutdown();
  }

  /**
   * OpenBLAS's threads spin for a tenth of a second after a call, which would slow the next
   * contender.
   */
  private static void awaitQuiet() throws InterruptedException {
    Optional<Duration> used;
    do {
      used = ProcessHandle.current().info().totalCpuDuration();
      Thread.sleep(40);
    } while (!used.equals(ProcessHandle.current().info().totalCpuDuration()));
  }

  private static int callUntil(long deadline, Workload workload) {
    int calls = 0;
    do {
      workload.restore();
      workload.call();
      calls++;
    } while (System.nanoTime() < deadline);
    return calls;
  }

  private static long spinWhile(AtomicBoolean busy) {
    long turns = 0;
    while (busy.get()) {
      turns++;
    }
    return turns;
  }
}
