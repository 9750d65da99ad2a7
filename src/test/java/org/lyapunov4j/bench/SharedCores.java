package org.lyapunov4j.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lyapunov4j.NativeRuntime;

/**
 * The time with the default settings over that with one thread, with several callers and on a busy
 * machine. The arguments choose among the orders, cases and situations, and one such as {@code 20s}
 * sets the time for each figure.
 */
public final class SharedCores {
  private static final List<String> JOBS =
      List.of("solve:standard", "factor:generalized", "SB03QD:F", "hankel:symmetric,generalized");

  /** The default of a quarter is too little for 64 results of the largest order. */
  private static final String LARGE_HEAP = "-XX:MaxRAMPercentage=40";

  private record Situation(String name, int callers, int busyProcesses, int busyThreads) {}

  private static final Situation IDLE = new Situation("idle", 1, 0, 0);
  private static final List<Situation> SITUATIONS =
      Stream.of(
              Stream.of(IDLE),
              Stream.of(2, 8, 64).map(k -> new Situation(k + "-callers", k, 0, 0)),
              Stream.of(1, 2, 4).map(k -> new Situation(k + "-processes", 1, k, 0)),
              Stream.of(1, 2, 4).map(k -> new Situation(k + "-threads", 1, 0, k)))
          .flatMap(group -> group)
          .toList();

  private SharedCores() {}

  public static void main(String[] arguments) throws IOException {
    List<String> words = List.of(arguments);
    List<Situation> named = SITUATIONS.stream().filter(s -> words.contains(s.name())).toList();
    List<Situation> situations = named.isEmpty() ? SITUATIONS : named;
    int seconds =
        words.stream()
            .filter(word -> word.matches("\\d+s"))
            .map(word -> Integer.parseInt(word.replace("s", "")))
            .findAny()
            .orElse(10);
    String classPath = System.getProperty("java.class.path");
    System.out.println(NativeRuntime.describe());
    System.out.println(
        situations.stream()
            .map(Situation::name)
            .collect(Collectors.joining(" | ", "\n| Case | Idle (ms) | ", " |")));
    for (Case spec : cases(words)) {
      try (Contender standard = new Contender(spec, classPath, Map.of(), LARGE_HEAP);
          Contender serial =
              new Contender(spec, classPath, Map.of("OPENBLAS_NUM_THREADS", "1"), LARGE_HEAP)) {
        System.out.printf(Locale.ROOT, "| %s | %.4g |", spec, 1e3 * standard.seconds(1, 0));
        for (Situation situation : situations) {
          System.out.printf(Locale.ROOT, " %.2f |", ratio(standard, serial, situation, seconds));
        }
        System.out.println();
      }
    }
  }

  private static List<Case> cases(List<String> words) {
    List<Case> named = words.stream().filter(w -> w.matches(".*:\\d+")).map(Case::parse).toList();
    List<String> orders = words.stream().filter(word -> word.matches("\\d+")).toList();
    return !named.isEmpty()
        ? named
        : (orders.isEmpty() ? List.of("50", "150", "600", "1357") : orders)
            .stream().flatMap(n -> JOBS.stream().map(job -> Case.parse(job + ":" + n))).toList();
  }

  /** The geometric mean over rounds in which the two take turns, for at least so long. */
  private static double ratio(Contender first, Contender second, Situation situation, int seconds)
      throws IOException {
    List<Process> busy = new ArrayList<>();
    try {
      while (busy.size() < situation.busyProcesses()) {
        busy.add(new ProcessBuilder("sh", "-c", "while :; do :; done").start());
      }
      // Whoever first needs more memory pays for fresh pages, which on a virtual machine are slow.
      first.seconds(situation.callers(), situation.busyThreads());
      second.seconds(situation.callers(), situation.busyThreads());
      DoubleSummaryStatistics logarithms = new DoubleSummaryStatistics();
      long start = System.nanoTime();
      while (1e-9 * (System.nanoTime() - start) < seconds) {
        logarithms.accept(
            Math.log(
                first.seconds(situation.callers(), situation.busyThreads())
                    / second.seconds(situation.callers(), situation.busyThreads())));
      }
      return Math.exp(logarithms.getAverage());
    } finally {
      busy.forEach(Process::destroy);
    }
  }
}
