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
import org.lyapunov4j.Engine;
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
      small.append(" SG03BD:N:" + n + " SG03BD:F:" + n + " SB03QD:F:" + n + " SB03QD:N:" + n);
    }
    GROUPS.put("small", small.toString().strip());
    GROUPS.put("triangular", "dgemm:N:2000 triangular:standard:2000 triangular:generalized:2000");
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
        "\n| Case | Order | Default (ms) | Reference (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    Map<Case, Double> ratios = new LinkedHashMap<>();
    for (Case spec : cases) {
      if (spec.has("rail") && !Files.exists(Workload.RAIL)) {
        System.err.println("Skipping " + spec + ": there is no " + Workload.RAIL);
        continue;
      }
      double fast = milliseconds(spec, Engine.FAST);
      String comparison = "| |";
      if (spec.hasReference()) {
        double reference = milliseconds(spec, Engine.REFERENCE);
        ratios.put(spec, reference / fast);
        comparison = shown(reference) + String.format(Locale.ROOT, " | %.1f |", reference / fast);
      }
      System.out.println(
          "| "
              + spec.routine()
              + " "
              + String.join(", ", spec.options())
              + " | "
              + spec.n()
              + " | "
              + shown(fast)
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
   * The median of the iterations. With two callers it is the time per call of the pair together.
   */
  private static double milliseconds(Case spec, Engine engine) throws RunnerException {
    boolean slow =
        engine == Engine.REFERENCE
            && spec.n() >= 1000
            && (spec.routine().startsWith("SG")
                ? spec.has("N")
                : spec.routine().matches("SB03[QS]D"));
    int callers = spec.has("two-callers") ? 2 : 1;
    var options =
        new OptionsBuilder()
            .include(EngineBenchmark.class.getName())
            .param("name", spec.toString())
            .param("engine", engine.name())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .threads(callers)
            .forks(1)
            .warmupIterations(slow ? 0 : 3)
            .warmupTime(TimeValue.milliseconds(400))
            .measurementIterations(!slow ? 7 : spec.n() > 1000 ? 1 : 3)
            .measurementTime(TimeValue.milliseconds(300))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    return new Runner(options.build())
            .runSingle()
            .getPrimaryResult()
            .getStatistics()
            .getPercentile(50)
        / callers;
  }
}
