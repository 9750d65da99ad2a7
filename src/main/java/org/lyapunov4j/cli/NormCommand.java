package org.lyapunov4j.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.PeakGain;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.Models;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lyap norm}. */
@Command(
    name = "norm",
    description = "Find the H2 norm and the peak gain of a model, or of the difference of two.",
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap norm examples/springs.m",
      "  lyap norm plant.mat --minus small.mat --json"
    })
final class NormCommand extends EngineCommand {
  /** Each engine aims at 1e-8, and this leaves room for a moderate condition. */
  private static final double AGREEMENT = 1e-6;

  @Mixin ModelOptions.WithMargin model = new ModelOptions.WithMargin();

  @Option(names = "-D", paramLabel = "FILE", description = ModelOptions.DIRECT_TERM)
  @Nullable String fileD;

  @Option(names = "--minus", paramLabel = "MODEL", description = "Subtract this model first.")
  @Nullable String minus;

  /** One engine's figures. The H2 norm of an unstable model is infinite. */
  private record Norms(Engine engine, boolean stable, double h2, PeakGain peak, double seconds) {
    static Norms of(StateSpace given, Engine engine, Inputs inputs, Progress progress) {
      progress.stage("Solving on the " + Run.name(engine) + " engine");
      long start = System.nanoTime();
      StateSpace system = ModelOptions.withoutAlgebraicStates(given.using(engine), inputs);
      PeakGain peak = system.peakGain();
      boolean stable = Double.isFinite(system.hInfinityNorm());
      double h2 = stable ? system.h2Norm() : Double.POSITIVE_INFINITY;
      return new Norms(engine, stable, h2, peak, (System.nanoTime() - start) / 1e9);
    }

    String describe() {
      return "Found the H2 norm " + shown(h2) + " and the peak gain " + shown(peak.value()) + ".";
    }

    double differenceFrom(Norms other) {
      return Math.max(relative(h2, other.h2), relative(peak.value(), other.peak.value()));
    }

    private static double relative(double one, double other) {
      return one == other ? 0 : 1 - Math.min(one, other) / Math.max(one, other);
    }

    String json() {
      return "\"stable\": "
          + stable
          + ", \"h2\": "
          + number(h2)
          + ", \"peakGain\": "
          + number(peak.value())
          + ", \"peakFrequency\": "
          + number(peak.frequency())
          + ", \"seconds\": "
          + seconds;
    }

    private static String number(double value) {
      return Double.isFinite(value) ? Double.toString(value) : "null";
    }

    void print(PrintWriter out) {
      out.println("stable          " + (stable ? "yes" : "no"));
      out.println("H2 norm         " + shown(h2));
      out.println(
          "peak gain       "
              + shown(peak.value())
              + (stable ? "  # the H-infinity norm" : "  # the H-infinity norm is infinite"));
      out.println("peak frequency  " + shown(peak.frequency()) + "  # radians per unit of time");
      out.printf(Locale.ROOT, "# %s engine: %.3f s%n", Run.name(engine), seconds);
    }

    private static String shown(double value) {
      return String.format(Locale.ROOT, "%.9g", value);
    }
  }

  NormCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    Interpretation interpretation;
    Norms chosen;
    Norms other = null;
    try (Progress progress = new Progress(streams)) {
      Inputs inputs = inputs();
      Models.Model given = model.read(inputs, fileD, fileE, timeChoice(), /* needsD= */ true);
      interpretation = given.interpretation();
      StateSpace system =
          minus == null
              ? given.system()
              : difference(given.system(), ModelOptions.readAnother(inputs, minus, timeChoice()));
      load(progress);
      Function<Engine, Norms> norms = each -> Norms.of(system, each, inputs, progress);
      if (crossCheck) {
        BothEngines<Norms> both = BothEngines.run(engine, norms, Norms::describe);
        chosen = both.chosen();
        other = both.other();
      } else {
        chosen = norms.apply(engine);
      }
    }
    if (isUnseenGuess(interpretation) || (interpretation.time().isGuess() && !chosen.stable)) {
      tell(interpretation);
    }
    double difference = other == null ? 0 : chosen.differenceFrom(other);
    if (json) {
      printJson(chosen, other, difference, interpretation);
    } else {
      chosen.print(streams.out());
      if (other != null) {
        other.print(streams.out());
        streams
            .out()
            .printf(
                Locale.ROOT,
                "# difference %.2e: the engines %s%n",
                difference,
                difference <= AGREEMENT ? "agree" : "disagree");
      }
      streams.out().println("# " + Text.onOneLine(interpretation.describe()));
    }
    if (difference > AGREEMENT) {
      throw new EnginesDisagreeException(
          String.format(
              Locale.ROOT, "their norms have a relative difference of %.2e.", difference));
    }
    return Lyap.DONE;
  }

  private static StateSpace difference(StateSpace system, StateSpace other) {
    try {
      return system.minus(other);
    } catch (InvalidInputException mismatch) {
      String cause = String.valueOf(mismatch.getMessage());
      throw new InvalidInputException(
          "--minus", 0, cause.substring(mismatch.argument().length() + 1, cause.length() - 1));
    }
  }

  private void printJson(
      Norms chosen, @Nullable Norms other, double difference, Interpretation interpretation) {
    PrintWriter out = streams.out();
    out.print(
        "{"
            + chosen.json()
            + Report.json(interpretation)
            + ", \"engine\": \""
            + Run.name(engine)
            + "\"");
    if (other != null) {
      out.print(
          ", \"crossCheck\": {\"agree\": "
              + (difference <= AGREEMENT)
              + ", \"difference\": "
              + difference
              + ", \"tolerance\": "
              + AGREEMENT);
      for (Norms each : new Norms[] {chosen, other}) {
        out.print(", \"" + Run.name(each.engine) + "\": {" + each.json() + "}");
      }
      out.print('}');
    }
    out.println('}');
  }
}
