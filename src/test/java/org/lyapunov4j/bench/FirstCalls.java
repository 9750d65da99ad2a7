package org.lyapunov4j.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.lyapunov4j.Engine;

/** How the time of one case, such as {@code solve:standard:4}, falls in a new JVM. */
public final class FirstCalls {
  private static final int CALLS = 1_000_000;

  private FirstCalls() {}

  public static void main(String[] arguments) throws IOException {
    long[] times = new long[CALLS];
    long start = System.nanoTime();
    Workload workload = new Workload(Case.parse(arguments[0]), Engine.FAST);
    for (int k = 0; k < CALLS; k++) {
      workload.restore();
      workload.call();
      long end = System.nanoTime();
      times[k] = end - start;
      start = end;
    }
    System.out.println("| Up to call | Median (ms) | Slowest (ms) |\n|--:|--:|--:|");
    for (int last = 1; last <= CALLS; last *= 10) {
      long[] sorted = Arrays.stream(times, last / 10, last).sorted().toArray();
      System.out.printf(
          Locale.ROOT,
          "| %d | %.3g | %.3g |%n",
          last,
          1e-6 * sorted[sorted.length / 2],
          1e-6 * sorted[sorted.length - 1]);
    }
  }
}
