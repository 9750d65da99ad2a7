package org.lyapunov4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.lyapunov4j.NativeRuntime;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs cases on both engines, one right after the other, and prints a table. The arguments are
 * cases or groups.
 */
public final class Benchmarks {
  private static final Map<String, String> GROUPS = new LinkedHashMap<>();

  static {
    GROUPS.put("headline", "SG03BD:N:1000 SG03BD:F:1000 SB03QD:F:1000 SB03QD:F,R:1000");
    GROUPS.put(
        "factor",
        "SG03BD:N,discrete:1000 SG03BD:N,T:1000 SG03BD:N,condE:1000 SG03BD:N,condAE:1000"
            + " SG03BD:F,undamped:1000 SG03BD:F,m=n:1000 SG03BD:N,T,rail:1357");
    GROUPS.put(
        "grid",
        "SB03MD:F:1000 SB03MD:F,discrete:1000 SB03MD:N:1000 SB03OD:F:1000 SB03OD:F,discrete:1000"
            + " SB03OD:F,undamped:1000 SB03OD:N:1000 SG03AD:F:1000 SG03AD:F,discrete:1000"
            + " SG03AD:N:1000 SB03SD:F,discrete:1000 SB03SD:N,discrete:1000 SB03QD:N:1000"
            + " sharp:standard:1000 sharp:generalized:1000");
    StringBuilder small = new StringBuilder();
    for (int n : new int[] {4, 10, 32, 200}) {
      small.append(
          " SG03BD:N:"
              + n
              + " SG03BD:F:"
              + n
              + " SB03QD:F:"
              + n
              + " SB03QD:F,R:"
              + n
              + " SB03QD:N:"
              + n);
    }
    GROUPS.put("small", small.toString().strip());
    GROUPS.put("triangular", "triangular:standard:2000 triangular:generalized:2000");
    GROUPS.put(
        "accuracy",
        "scaling:standard:1000 scaling:standard,units:1000 scaling:generalized,units:1000"
            + " error:standard:1000 error:generalized:1000 error:generalized,discrete:1000"
            + " refined:standard:1000");
    GROUPS.put("threads", "solve:one-caller:10 solve:two-callers:10");
    GROUPS.put("large", "SG03BD:F:2000 SG03BD:N:2000");
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws RunnerException, IOException {
    boolean all = Arrays.asList(arguments).contains("all");
    List<Case> cases = new ArrayList<>();
    for (String argument :
        all ? GROUPS.keySet() : arguments.length == 0 ? List.of("headline") : List.of(arguments)) {
      Arrays.stream(GROUPS.getOrDefault(argument, argument).split(" "))
          .map(Case::parse)
          .forEach(cases::add);
    }
    System.out.println(
        NativeRuntime.describe()
            + "; reference "
            + NativeRuntime.referenceLibrary().orElse("absent"));
    System.out.println(
        "\n| Case | Order | Default (ms) | Yardstick (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    Map<Case, Double> ratios = new LinkedHashMap<>();
    for (Case spec : cases) {
      if (spec.has("rail") && !Files.exists(Workload.RAIL)) {
        System.err.println("Skipping " + spec + ": there is no " + Workload.RAIL);
        continue;
      }
      double[] times = milliseconds(spec);
      String comparison = "| |";
      if (spec.isRoutine()) {
        ratios.put(spec, times[1] / times[0]);
        comparison = shown(times[1]) + String.format(Locale.ROOT, " | %.1f |", ratios.get(spec));
      } else if (spec.yardstick() != null) {
        comparison =
            shown(times[1])
                + String.format(
                    Locale.ROOT,
                    " | %.3g of %s |",
                    times[0] / times[1],
                    spec.yardstick().routine());
      }
      System.out.println(
          "| "
              + spec.routine()
              + " "
              + String.join(", ", spec.options())
              + " | "
              + spec.n()
              + " | "
              + shown(times[0])
              + " | "
              + comparison);
    }
    if (all) {
      Files.writeString(Path.of("target/speedup.svg"), SpeedupChart.svg(ratios));
    }
  }

  private static String shown(double milliseconds) {
    return String.format(Locale.ROOT, milliseconds < 100 ? "%.3g" : "%.0f", milliseconds);
  }

  /**
   * The median iteration of each side. With two callers it is the time per call of the pair
   * together.
   */
  private static double[] milliseconds(Case spec) throws RunnerException {
    int sides = spec.isRoutine() || spec.yardstick() != null ? 2 : 1;
    boolean slow =
        spec.n() >= 1000
            && (spec.has("N")
                || spec.routine().matches("SB03[QS]D|sharp|scaling|error|refined")
                || (spec.isRoutine() && spec.n() > 1000));
    int rounds = !slow ? 11 : spec.has("N") && spec.n() > 1000 ? 1 : 3;
    int callers = spec.has("two-callers") ? 2 : 1;
    var options =
        new OptionsBuilder()
            .include(EngineBenchmark.class.getName())
            .param("name", spec.toString())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .threads(callers)
            .forks(1)
            .warmupIterations(slow ? 1 : 6)
            .warmupTime(TimeValue.milliseconds(slow ? 1000 : 300))
            .measurementIterations(rounds * sides)
            .measurementTime(TimeValue.milliseconds(slow ? 1500 : spec.n() < 1000 ? 100 : 300))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    double[] scores =
        new Runner(options.build())
            .runSingle().getAggregatedResult().getIterationResults().stream()
                .mapToDouble(iteration -> iteration.getPrimaryResult().getScore() / callers)
                .toArray();
    return IntStream.range(0, sides)
        .mapToDouble(
            side ->
                IntStream.range(0, rounds)
                    .mapToDouble(round -> scores[round * sides + side])
                    .sorted()
                    .toArray()[rounds / 2])
        .toArray();
  }
}
