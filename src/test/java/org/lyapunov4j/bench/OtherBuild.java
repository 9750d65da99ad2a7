package org.lyapunov4j.bench;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lyapunov4j.NativeRuntime;

/**
 * How many times as fast this build is as another. The first argument is the other build's command
 * jar, and the rest are cases or groups. Each build has a JVM with default flags, and they take
 * turns.
 */
public final class OtherBuild {
  private static final int LEAST_ROUNDS = 5;
  private static final long NANOSECONDS_PER_CASE = 4_000_000_000L;

  private OtherBuild() {}

  public static void main(String[] arguments) throws IOException {
    String classPath = System.getProperty("java.class.path");
    System.out.println(NativeRuntime.describe());
    System.out.println("\n| Case | This (ms) | Other (ms) | Times as fast |\n|---|--:|--:|--:|");
    Map<String, List<Double>> ofModels = new TreeMap<>();
    for (Case spec : Benchmarks.cases(Arrays.asList(arguments).subList(1, arguments.length))) {
      try (Contender own = new Contender(spec, classPath, Map.of());
          Contender other =
              new Contender(spec, arguments[0] + File.pathSeparator + classPath, Map.of())) {
        double ratio = compare(spec, own, other);
        if (spec.model() != null) {
          ofModels.computeIfAbsent(spec.routine(), name -> new ArrayList<>()).add(ratio);
        }
      }
    }
    ofModels.forEach(
        (routine, ratios) ->
            System.out.printf(
                Locale.ROOT,
                "%nGeometric mean of %s over %d models: %.2f%n",
                routine,
                ratios.size(),
                Math.exp(ratios.stream().collect(Collectors.averagingDouble(Math::log)))));
  }

  /** Prints the median times, and returns the median of the rounds' ratios. */
  private static double compare(Case spec, Contender own, Contender other) throws IOException {
    List<double[]> rounds = new ArrayList<>();
    long start = System.nanoTime();
    while (rounds.size() < LEAST_ROUNDS || System.nanoTime() - start < NANOSECONDS_PER_CASE) {
      double ours = own.seconds(1, 0);
      double theirs = other.seconds(1, 0);
      rounds.add(new double[] {1e3 * ours, 1e3 * theirs, theirs / ours});
    }
    double ratio = median(rounds, 2);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.4g | %.4g | %.2f |%n",
        spec,
        median(rounds, 0),
        median(rounds, 1),
        ratio);
    return ratio;
  }

  private static double median(List<double[]> rounds, int column) {
    double[] sorted = rounds.stream().mapToDouble(round -> round[column]).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
