package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.published.Published;

/** A result that rests on solved equations, and so has a residual, an error and a condition. */
public abstract class SolvedResult implements Result<SolvedResult> {
  private static final double ALWAYS_ACCEPTABLE = 1e-10;

  /** Results further apart do not agree, however ill-conditioned their equation is. */
  private static final double NEVER_ACCEPTABLE = 1e-4;

  /** An engine is blamed if its error is this many times the other's. */
  private static final double CLEARLY_WORSE = 10;

  final Matrix matrix;
  final Asked asked;
  private final Figures figures;
  private final Lazy<Accuracy> accuracy;

  /** Which figures are wanted. A null estimator is the default one. */
  public record Asked(boolean error, boolean accuracy, @Nullable Estimator estimator) {
    /** A refined result always shows its error. */
    public Asked refined(boolean refine) {
      return new Asked(error || refine, accuracy, estimator);
    }
  }

  /** How to find each. */
  record Figures(
      DoubleSupplier residual,
      DoubleSupplier error,
      @Nullable Function<@Nullable Estimator, Accuracy> accuracy) {
    static Figures of(
        DoubleSupplier residual,
        DoubleSupplier error,
        Supplier<Accuracy> byDefault,
        Function<Estimator, Accuracy> chosen) {
      return new Figures(residual, error, by -> by == null ? byDefault.get() : chosen.apply(by));
    }
  }

  SolvedResult(Matrix matrix, Figures figures, Asked asked) {
    this.matrix = matrix;
    this.figures = figures;
    this.asked = asked;
    this.accuracy =
        new Lazy<>(() -> Objects.requireNonNull(figures.accuracy).apply(asked.estimator));
  }

  /** The result itself, as text. */
  abstract void printBody(TextOutput text) throws IOException;

  /** What two right results have in common. */
  Matrix comparable() {
    return matrix;
  }

  Difference differenceFrom(SolvedResult reference) {
    try {
      return Difference.ofSolutions(comparable(), reference.comparable());
    } catch (OverflowException | UnderflowException onlyFactorsFit) {
      return Difference.ofEntries(matrix, reference.matrix);
    }
  }

  /** The difference that is no disagreement, whatever the condition. */
  double leastTolerance() {
    return ALWAYS_ACCEPTABLE;
  }

  /** What the measured error is that of, unless it is the result. */
  String placeOfError() {
    return "";
  }

  @Override
  public Json estimates() {
    Json json = new Json();
    if (asked.error) {
      json.with("error", error());
    }
    if (asked.accuracy) {
      json.with(
          "accuracy",
          new Json()
              .with("separation", accuracy.get().separation())
              .with("reciprocalCondition", accuracy.get().reciprocalCondition())
              .with("forwardError", accuracy.get().forwardError())
              .with("estimator", Report.name(accuracy.get().estimator())));
    }
    return json;
  }

  @Override
  public final void print(TextOutput text, Report<SolvedResult> report) throws IOException {
    printBody(text);
    text.comment("%s", report.interpretation.describe());
    report.printRuns(
        text,
        run ->
            text.comment(
                "%s engine: residual %.2e, %.3f s",
                Report.name(run.engine()), run.result().residual(), run.seconds()));
    if (asked.error) {
      text.comment("measured error %.2e%s", error(), placeOfError());
    }
    if (asked.accuracy) {
      Accuracy found = accuracy.get();
      text.comment(
          "separation %.5g, reciprocal condition %.4g, forward error %.2e (%s estimator)",
          found.separation(),
          found.reciprocalCondition(),
          found.forwardError(),
          Report.name(found.estimator()));
    }
  }

  @Override
  public final Json figures(boolean inDispute) {
    Json json = new Json().with("residual", residual());
    return inDispute ? json.with("error", error()) : json;
  }

  @Override
  public final String summary() {
    return String.format(
        Locale.ROOT,
        "Solved, with the residual %.2e and the measured error %.2e.",
        residual(),
        error());
  }

  @Override
  public final Comparison compare(SolvedResult reference) {
    Difference gap = differenceFrom(reference);
    double tolerance = leastTolerance();
    if (gap.overall() > tolerance) {
      int order = Math.max(matrix.rows(), matrix.columns());
      // The low-rank route has no estimate of the condition.
      var accuracy = Objects.requireNonNullElse(figures.accuracy, reference.figures.accuracy);
      double rcond = accuracy.apply(Estimator.SHARP).reciprocalCondition();
      tolerance =
          Math.max(tolerance, Math.min(NEVER_ACCEPTABLE, 100 * Math.ulp(1.0) * order / rcond));
    }
    return new Comparison(
        gap.overall() <= tolerance && gap.scaled() <= NEVER_ACCEPTABLE,
        new Json()
            .with("difference", gap.overall())
            .with("scaledDifference", gap.scaled())
            .with("tolerance", tolerance),
        String.format(
            Locale.ROOT,
            "difference %.2e, tolerance %.2e, scaled difference %.2e",
            gap.overall(),
            tolerance,
            gap.scaled()),
        () -> explain(gap, error(), reference.error()));
  }

  /** Says how the results differ, and whose error that is. */
  private static String explain(Difference gap, double ofFast, double ofReference) {
    double least = Math.min(ofFast, ofReference);
    double most = Math.max(ofFast, ofReference);
    String worse = ofFast > ofReference ? "fast" : "reference";
    // An error far under the difference cannot be what caused it.
    boolean blamed = most > CLEARLY_WORSE * least && CLEARLY_WORSE * most > gap.overall();
    return String.format(
        Locale.ROOT,
        "their results differ by %.2e of the largest entry, and by %.2e of an entry's own size. The"
            + " measured error is %.2e on the %s engine and %.2e on the %s engine%s.",
        gap.overall(),
        gap.scaled(),
        least,
        ofFast > ofReference ? "reference" : "fast",
        most,
        worse,
        blamed ? ", so the " + worse + " engine is the inaccurate one" : "");
  }

  /** A complex matrix is compared by its real form, which is symmetric if it is Hermitian. */
  static Matrix comparable(Entries entries) {
    if (entries.imaginary() == null) {
      return entries.real();
    }
    Block real = Published.blockOf(entries.real());
    Block imaginary = Published.blockOf(entries.imaginary());
    return Published.of(
        Algebra.diagonal(real, real)
            .put(real.rows(), 0, imaginary)
            .put(0, real.columns(), Algebra.negated(imaginary)));
  }

  private double residual() {
    return figures.residual.getAsDouble();
  }

  private double error() {
    return figures.error.getAsDouble();
  }
}
