package org.lyapunov4j.cli.results;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Optional;
import org.lyapunov4j.PeakGain;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;

/** The norms of a model. The H2 norm of an unstable one is infinite. */
public record NormResult(Route taken, boolean stable, double h2, PeakGain peak)
    implements Result<NormResult> {
  /** Each engine aims at 1e-8, and this leaves room for a moderate condition. */
  private static final double TOLERANCE = 1e-6;

  /** Computes them. */
  public static NormResult of(StateSpace system) {
    PeakGain peak = system.peakGain();
    boolean stable = Double.isFinite(system.hInfinityNorm());
    return new NormResult(
        Route.DENSE, stable, stable ? system.h2Norm() : Double.POSITIVE_INFINITY, peak);
  }

  /** Computes them from factors of low rank. */
  public static NormResult of(SparseStateSpace system) {
    return new NormResult(Route.LOW_RANK, true, system.h2Norm(), system.peakGain());
  }

  @Override
  public Optional<Route> route() {
    return Optional.of(taken);
  }

  @Override
  public Json json() {
    Json json = new Json().with("stable", stable).with("h2", h2);
    return json.with("peakGain", peak.value()).with("peakFrequency", peak.frequency());
  }

  @Override
  public Json figures(boolean inDispute) {
    return json();
  }

  @Override
  public void print(TextOutput text, Report<NormResult> report) {
    report.printRuns(
        text,
        run -> {
          run.result().print(text.out());
          text.comment("%s engine: %.3f s", Report.name(run.engine()), run.seconds());
        });
    text.comment("%s", report.interpretation.describe());
  }

  private void print(PrintWriter out) {
    String norm = stable ? "" : " is infinite";
    out.println("stable          " + (stable ? "yes" : "no"));
    out.println("H2 norm         " + shown(h2));
    out.println("peak gain       " + shown(peak.value()) + "  # the H-infinity norm" + norm);
    out.println("peak frequency  " + shown(peak.frequency()) + "  # radians per unit of time");
  }

  @Override
  public boolean hasUnstablePoles() {
    return !stable;
  }

  @Override
  public String summary() {
    return "Found the H2 norm " + shown(h2) + " and the peak gain " + shown(peak.value()) + ".";
  }

  @Override
  public Comparison compare(NormResult other) {
    double gap = Math.max(relative(h2, other.h2), relative(peak.value(), other.peak.value()));
    String difference = String.format(Locale.ROOT, "%.2e", gap);
    return new Comparison(
        gap <= TOLERANCE,
        new Json().with("difference", gap).with("tolerance", TOLERANCE),
        "difference " + difference,
        () -> "their norms have a relative difference of " + difference + ".");
  }

  private static double relative(double one, double other) {
    return one == other ? 0 : 1 - Math.min(one, other) / Math.max(one, other);
  }

  private static String shown(double value) {
    return String.format(Locale.ROOT, "%.9g", value);
  }
}
