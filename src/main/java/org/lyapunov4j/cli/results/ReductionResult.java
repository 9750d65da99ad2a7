package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.cli.plots.ResponsePlot;
import org.lyapunov4j.cli.plots.Responses;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.script.ScriptFormat;

/** A reduced model, beside the Hankel singular values of the full one. */
public final class ReductionResult extends HankelResult {
  /** A truncation magnifies rounding errors by the closeness of the values at its cut. */
  private static final double ALWAYS_ACCEPTABLE = 1e-7;

  private final Truncation truncation;
  private final Band band;
  private final Supplier<double[]> grid;
  private final Lazy<Double> peakError;

  /** Two reductions are compared at the frequencies of the grid. */
  public ReductionResult(
      FullModel full,
      Truncation truncation,
      Band band,
      Supplier<double[]> grid,
      Consumer<String> warnings) {
    super(full, truncation.hankelSingularValues(), false);
    this.truncation = truncation;
    this.band = band;
    this.grid = grid;
    this.peakError = new Lazy<>(() -> peakErrorOrNan(truncation, warnings));
  }

  private static double peakErrorOrNan(Truncation truncation, Consumer<String> warnings) {
    try {
      return truncation.peakError();
    } catch (ConvergenceException | OverflowException failure) {
      warnings.accept("The peak error could not be measured. " + failure.getMessage());
      return Double.NaN;
    }
  }

  @Override
  public boolean isAsAsked() {
    return truncation.adjustment().isEmpty();
  }

  @Override
  public String commentMark() {
    return ScriptFormat.COMMENT;
  }

  @Override
  public Map<String, Entries> variables() {
    return Models.variablesOf(truncation.system());
  }

  @Override
  public String svg() {
    return ResponsePlot.svg(
        model.forPlot().get(), model.order(), truncation, band, !peakError.get().isNaN());
  }

  @Override
  Matrix comparable() {
    return Responses.stacked(truncation.system().stablePart(), grid.get());
  }

  @Override
  Difference differenceFrom(SolvedResult reference) {
    return Difference.ofEntries(comparable(), reference.comparable());
  }

  @Override
  double leastTolerance() {
    return ALWAYS_ACCEPTABLE;
  }

  @Override
  public Json json() {
    Json json = new Json().with("hsv", matrix.toColumnMajor()).with(truncation.system());
    json.with("order", truncation.order()).with("errorBound", truncation.errorBound());
    return json.with("peakError", peakError.get()).with(super.json());
  }

  @Override
  void printBody(TextOutput text) throws IOException {
    double peak = peakError.get();
    boolean isPlain = Double.isFinite(truncation.errorBound());
    text.comment(
        "order %d of %d, %s%s, %s kept%s",
        truncation.order(),
        model.order(),
        isPlain
            ? String.format(Locale.ROOT, "error bound %.4e", truncation.errorBound())
            : "no error bound",
        Double.isNaN(peak)
            ? ""
            : String.format(
                Locale.ROOT,
                ", peak error %.2e%s",
                peak,
                isPlain ? "" : band.equals(Band.ALL) ? " with the weights" : " in the band"),
        unstableStates(),
        text.destination());
    text.printModel(truncation.system());
  }
}
