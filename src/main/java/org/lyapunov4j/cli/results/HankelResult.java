package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Factor;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.cli.plots.DecayPlot;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.text.TableFormat;

/** The Hankel singular values of a model's stable part. The figures are the worse Gramian's. */
public sealed class HankelResult extends SolvedResult permits ReductionResult {
  final StateSpace model;

  /** With {@code estimate}, each value gets its error. */
  public HankelResult(StateSpace model, double[] values, boolean estimate) {
    super(
        Matrix.ofColumnMajor(values.length, 1, values),
        figuresOf(model.stablePart()),
        new Asked(estimate, false, null));
    this.model = model;
  }

  private static Figures figuresOf(StateSpace stable) {
    Factor p = stable.controllabilityFactor();
    Factor q = stable.observabilityFactor();
    BinaryOperator<Accuracy> worse =
        BinaryOperator.minBy(Comparator.comparingDouble(Accuracy::reciprocalCondition));
    return new Figures(
        () -> Math.max(p.residual(), q.residual()),
        () -> Math.max(p.error(), q.error()),
        by -> worse.apply(p.accuracy(), q.accuracy()));
  }

  @Override
  public Map<String, Matrix> variables() {
    return Map.of("hsv", matrix);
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
    return " in the worse Gramian";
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
          .forEach(k -> text.out().println(TableFormat.row(matrix, k, " ") + remark.apply(k)));
    }
  }

  String unstableStates() {
    return unstableOrder() + (unstableOrder() == 1 ? " unstable state" : " unstable states");
  }

  private int unstableOrder() {
    return model.unstablePart().a().rows();
  }

  private double[] errors() {
    return model.stablePart().hankelSingularValueErrors();
  }

  private static String remark(double value, double error) {
    return String.format(
        Locale.ROOT, "  # error %.1e%s", error, value <= error ? ", only noise" : "");
  }
}
