package org.lyapunov4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    group("headline", "Gramian:iss:270 SB03MD:N:1000 SG03BD:N:1000 SB03QD:F:1000");
    group(
        "models",
        "Gramian:building:48 Gramian:line_100:100 Gramian:masses_100:100 Gramian:CDplayer:120"
            + " Gramian:heat-cont:200 Gramian:cantilever_200:200 Gramian:convection_225:225"
            + " Gramian:iss:270 Gramian:membrane_280:280 Gramian:rod_280:280"
            + " Gramian:beam:348 Gramian:rail_371:371"
            + " Gramian:cantilever_1000:1000 Gramian:line_1000:1000 Gramian:masses_1000:1000"
            + " Gramian:convection_1024:1024 Gramian:rail_1357:1357");
    String everyModel = "Gramian:LF10:18 " + GROUPS.get("models");
    group("hankel", everyModel.replace("Gramian", "hsv"));
    group("reductions", everyModel.replace("Gramian", "reduce"));
    String some =
        "@:building:48 @:CDplayer:120 @:cantilever_200:200 @:iss:270 @:beam:348 @:rail_371:371 ";
    group("weighted", some.replace("@", "band") + some.replace("@", "weights"));
    group("norms", everyModel.replace("Gramian", "PeakGain") + " peakError:rail_1357:1357");
    group(
        "standard",
        atOrders("SB03MD:N", 10, 32, 100, 200, 500, 1000)
            + atOrders("SB03OD:N", 10, 32, 100, 200, 500, 1000));
    group(
        "generalized",
        atOrders("SG03BD:N", 10, 32, 200, 1000, 2000)
            + "SG03BD:N,condAE:1000 SG03BD:N,QZ:1000 SG03AD:N:1000");
    group(
        "given",
        "SB03MD:F:1000 SB03OD:F:1000 SG03AD:F:1000 SG03BD:F:1000 "
            + atOrders("SB03QD:F,R", 4, 200, 1000)
            + atOrders("SB03QD:F", 10, 200, 1000));
    group(
        "sylvester",
        atOrders("Sylvester:N", 200, 1000)
            + "Sylvester:N,discrete:1000 Sylvester:N,m=10:2000 sylvester:triangular:2000");
    group(
        "riccati",
        atOrders("Riccati:SB02MD", 50, 200, 500)
            + atOrders("Riccati:SB02MD,discrete", 50, 200, 500)
            + "Riccati:E:200 Riccati:E,discrete:200 "
            + atOrders("Riccati:N", 4, 10)
            + atOrders("Riccati:N,discrete", 4, 10));
    group(
        "complex",
        atOrders("complex:solve", 20, 100, 400)
            + atOrders("complex:factor", 20, 100, 400)
            + "complex:factor,generalized:100 complex:sylvester:100 complex:riccati:100");
    group("schur", atOrders("schur:standard", 32, 100, 200, 500, 1000, 2000));
    group(
        "parts",
        "again:standard:40 again:standard:200 triangular:standard:2000"
            + " Gramian:convection_225,divided:225");
    group(
        "accuracy",
        "check:standard,units:200 check:generalized,units:200 check:standard,units:1000"
            + " check:generalized,units:1000 scaling:standard:200 scaling:standard,units:200"
            + " scaling:generalized,units:200 scaling:standard:1000 scaling:standard,units:1000"
            + " scaling:generalized,units:1000 error:standard:1000 error:generalized:1000"
            + " error:generalized,discrete:1000 refined:standard:1000 sharp:standard:1000"
            + " accuracy:standard:200 accuracy:standard:1000");
    group(
        "small",
        Stream.of(
                "solve:standard",
                "solve:generalized",
                "factor:standard",
                "factor:generalized",
                "Riccati:N",
                "Riccati:N,discrete")
            .map(job -> atOrders(job, 2, 4, 7))
            .collect(Collectors.joining()));
    group("threads", "solve:one-caller:10 solve:two-callers:10");
  }

  private static void group(String name, String cases) {
    GROUPS.put(name, cases.strip());
  }

  private static String atOrders(String name, int... orders) {
    return IntStream.of(orders).mapToObj(n -> name + ":" + n + " ").collect(Collectors.joining());
  }

  private Benchmarks() {}

  /** The cases that the arguments name, less those whose model is absent. */
  static List<Case> cases(List<String> arguments) {
    List<Case> cases = new ArrayList<>();
    for (String argument :
        arguments.contains("all")
            ? GROUPS.keySet()
            : arguments.isEmpty() ? List.of("headline") : arguments) {
      for (String name : GROUPS.getOrDefault(argument, argument).split(" ")) {
        Case spec = Case.parse(name);
        if (spec.model() != null && !Files.exists(spec.model())) {
          System.err.println("Skipping " + spec + ": there is no " + spec.model());
        } else if (!cases.contains(spec)) {
          cases.add(spec);
        }
      }
    }
    return cases;
  }

  public static void main(String[] arguments) throws RunnerException, IOException {
    List<Case> cases = cases(List.of(arguments));
    System.out.println(
        NativeRuntime.describe()
            + "; reference "
            + NativeRuntime.referenceLibrary().orElse("absent"));
    System.out.println(
        "\n| Case | Order | Default (ms) | Yardstick (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    Map<Case, Double> ratios = new LinkedHashMap<>();
    for (Case spec : cases) {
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
    ratios.keySet().stream()
        .filter(spec -> spec.model() != null)
        .mapToDouble(spec -> Math.log(ratios.get(spec)))
        .average()
        .ifPresent(
            mean ->
                System.out.printf(
                    Locale.ROOT, "%nGeometric mean over the models: %.1f%n", Math.exp(mean)));
    if (ratios.size() > 1) {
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
        spec.n() >= (spec.routine().equals("Riccati") ? 500 : 1000)
            && (spec.has("N")
                || spec.model() != null
                || spec.routine()
                    .matches("SB03[QS]D|Riccati|sharp|accuracy|scaling|error|refined|schur")
                || (spec.isRoutine() && spec.n() > 1000));
    int rounds =
        !slow
            ? 11
            : spec.isRoutine() && (spec.n() > 1100 || spec.routine().equals("PeakGain")) ? 1 : 3;
    int callers = spec.has("two-callers") ? 2 : 1;
    var options =
        new OptionsBuilder()
            .include(EngineBenchmark.class.getName())
            .param("name", spec.toString())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .threads(callers)
            .forks(1)
            .warmupIterations(slow ? 1 : 4)
            .warmupTime(TimeValue.milliseconds(slow ? 1000 : 300))
            .measurementIterations(rounds * sides)
            .measurementTime(TimeValue.milliseconds(slow ? 1000 : spec.n() < 1000 ? 100 : 300))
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
