package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.cli.plots.DecayPlot;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.text.TableFormat;
import org.lyapunov4j.internal.published.Published;

/** The Hankel singular values of a model's stable part. The figures are the worse Gramian's. */
public sealed class HankelResult extends SolvedResult permits ReductionResult {
  final FullModel model;
  private final int computed;

  /** With {@code estimate}, each value gets its error. */
  public HankelResult(FullModel model, double[] values, boolean estimate) {
    super(
        Published.of(Block.column(model.padded(values))),
        model.figures(),
        new Asked(estimate, false, null));
    this.model = model;
    this.computed = values.length;
  }

  @Override
  public Optional<Route> route() {
    return Optional.of(model.route());
  }

  @Override
  public Map<String, Entries> variables() {
    return Map.of("hsv", Entries.of(matrix));
  }

  @Override
  public String svg() {
    return DecayPlot.svg(matrix.toColumnMajor(), errors(), asked.error());
  }

  @Override
  public boolean hasUnstablePoles() {
    return unstableOrder() > 0;
  }

  @Override
  Difference differenceFrom(SolvedResult reference) {
    return Difference.ofValues(matrix, reference.matrix);
  }

  @Override
  String placeOfError() {
    return model.route() == Route.DENSE ? " in the worse Gramian" : " of the largest value";
  }

  @Override
  public Json json() {
    Json json = new Json().with("hsv", matrix.toColumnMajor());
    return json.with("dt", model.sampleTime()).with("unstableOrder", unstableOrder());
  }

  @Override
  public Json estimates() {
    return asked.error() ? super.estimates().with("hsvError", errors()) : new Json();
  }

  @Override
  void printBody(TextOutput text) throws IOException {
    text.comment("hsv, %s%s", Shape.of(matrix), text.destination());
    if (hasUnstablePoles()) {
      text.comment("These belong to the stable part. A reduction also keeps %s.", unstableStates());
    }
    if (computed < matrix.rows()) {
      text.comment(
          "Only the first %d values stand out from rounding errors. The others are given as zeros.",
          computed);
    }
    // A file has no room for the errors of the values, so they are shown all the same.
    if (text.file() != null && !asked.error()) {
      return;
    }
    double[] errors = asked.error() ? errors() : new double[0];
    IntFunction<String> remark = k -> asked.error() ? remark(matrix.get(k, 0), errors[k]) : "";
    if (text.isAbridged()) {
      HankelTable.print(text.out(), matrix.toColumnMajor(), unstableOrder(), remark);
    } else {
      IntStream.range(0, matrix.rows())
          .forEach(
              k ->
                  text.out()
                      .println(TableFormat.row(Entries.of(matrix), k, " ") + remark.apply(k)));
    }
  }

  String unstableStates() {
    return unstableOrder() + (unstableOrder() == 1 ? " unstable state" : " unstable states");
  }

  private int unstableOrder() {
    return model.unstableOrder();
  }

  private double[] errors() {
    return model.errors().get();
  }

  private static String remark(double value, double error) {
    return String.format(
        Locale.ROOT, "  # error %.1e%s", error, value <= error ? ", only noise" : "");
  }
}
