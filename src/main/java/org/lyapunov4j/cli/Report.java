package org.lyapunov4j.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.script.ScriptFormat;
import org.lyapunov4j.internal.formats.text.JsonOutput;
import org.lyapunov4j.internal.formats.text.TableFormat;

/**
 * Prints a result. The text form puts all but the matrix in comments, so that it can be read back
 * as a matrix file or a model.
 *
 * @param name X, U or hsv
 */
record Report(
    String name,
    Run run,
    Interpretation interpretation,
    Figures asked,
    @Nullable CrossCheck crossCheck) {
  private static final int TERMINAL_ROWS = 20;
  static final int TERMINAL_COLUMNS = 6;
  static final String TOO_LARGE = "Use -o FILE or --json for the matrices.";

  void printJson(PrintWriter out) throws IOException {
    Matrix matrix = run.answer().matrix();
    out.print("{\"" + name.toLowerCase(Locale.ROOT) + "\": ");
    if (name.equals("hsv")) {
      out.print(Arrays.toString(matrix.toColumnMajor()));
    } else {
      JsonOutput.writeRows(out, matrix, ", ");
    }
    RiccatiSolution riccati = run.answer().riccati();
    if (riccati != null) {
      out.print(", \"k\": ");
      JsonOutput.writeRows(out, riccati.gain(), ", ");
      out.print(
          ", \"poles\": "
              + riccati.poles().stream()
                  .map(pole -> List.of(pole.real(), pole.imaginary()))
                  .toList());
    }
    Answer.Reduced reduced = run.answer().reduced();
    if (reduced != null) {
      printJson(out, reduced.truncation().system());
      out.print(
          ", \"order\": "
              + reduced.truncation().order()
              + ", \"errorBound\": "
              + reduced.truncation().errorBound()
              + ", \"peakError\": "
              + asked.peakError());
    }
    StateSpace model = run.answer().model();
    if (model != null) {
      out.print(
          ", \"dt\": "
              + model.sampleTime()
              + ", \"unstableOrder\": "
              + run.answer().unstableOrder());
    }
    out.print(json(interpretation));
    out.print(", \"engine\": \"" + Run.name(run.engine()) + "\", " + figures(run));
    if (asked.error() != null) {
      out.print(", \"error\": " + asked.error());
    }
    if (asked.valueErrors() != null) {
      out.print(", \"hsvError\": " + asked.valueErrors());
    }
    Accuracy accuracy = asked.accuracy();
    if (accuracy != null) {
      out.print(
          ", \"accuracy\": {\"separation\": "
              + accuracy.separation()
              + ", \"reciprocalCondition\": "
              + accuracy.reciprocalCondition()
              + ", \"forwardError\": "
              + accuracy.forwardError()
              + ", \"estimator\": \""
              + estimator(accuracy)
              + "\"}");
    }
    if (crossCheck != null) {
      out.print(
          ", \"crossCheck\": {\"agree\": "
              + crossCheck.agrees()
              + ", \"difference\": "
              + crossCheck.difference().overall()
              + ", \"scaledDifference\": "
              + crossCheck.difference().scaled()
              + ", \"tolerance\": "
              + crossCheck.tolerance());
      for (Run each : new Run[] {crossCheck.chosen(), crossCheck.other()}) {
        out.print(
            ", \""
                + Run.name(each.engine())
                + "\": {"
                + figures(each)
                + (crossCheck.agrees() ? "" : ", \"error\": " + each.error())
                + "}");
      }
      out.print('}');
    }
    out.println('}');
  }

  /** The members a, b, c and d, each after a comma. */
  static void printJson(PrintWriter out, StateSpace system) throws IOException {
    List<Matrix> matrices = List.of(system.a(), system.b(), system.c(), system.d());
    for (int k = 0; k < matrices.size(); k++) {
      out.print(", \"" + "abcd".charAt(k) + "\": ");
      JsonOutput.writeRows(out, matrices.get(k), ", ");
    }
  }

  /** The members that say how the files were read, each after a comma. */
  static String json(Interpretation interpretation) {
    return ", \"timeDomain\": \""
        + interpretation.domain()
        + "\", \"timeReason\": "
        + JsonOutput.quoted(interpretation.time().reason())
        + ", \"hasE\": "
        + interpretation.hasE();
  }

  void printText(PrintWriter out, boolean cornerOnly, @Nullable Path writtenTo) throws IOException {
    Answer.Reduced reduced = run.answer().reduced();
    RiccatiSolution riccati = run.answer().riccati();
    if (riccati != null) {
      printDesign(out, riccati, cornerOnly, writtenTo);
    } else if (reduced == null) {
      printMatrix(out, cornerOnly, writtenTo);
    } else {
      printModel(out, reduced, cornerOnly, writtenTo);
    }
    comment(out, "%s", interpretation.describe());
    printFigures(out, run);
    if (crossCheck != null) {
      printFigures(out, crossCheck.other());
      comment(
          out,
          "difference %.2e, tolerance %.2e, scaled difference %.2e: the engines %s",
          crossCheck.difference().overall(),
          crossCheck.tolerance(),
          crossCheck.difference().scaled(),
          crossCheck.agrees() ? "agree" : "disagree");
    }
    if (asked.error() != null) {
      comment(
          out,
          "measured error %.2e%s",
          asked.error(),
          asked.valueErrors() == null ? "" : " in the worse Gramian");
    }
    Accuracy accuracy = asked.accuracy();
    if (accuracy != null) {
      comment(
          out,
          "separation %.5g, reciprocal condition %.4g, forward error %.2e (%s estimator)",
          accuracy.separation(),
          accuracy.reciprocalCondition(),
          accuracy.forwardError(),
          estimator(accuracy));
    }
  }

  /** A line break in a file's name must not end the comment. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private void comment(PrintWriter out, String format, Object... values) {
    String mark =
        run.answer().reduced() == null && run.answer().riccati() == null
            ? "#"
            : ScriptFormat.COMMENT;
    out.println(mark + " " + Text.onOneLine(String.format(Locale.ROOT, format, values)));
  }

  private static String unstableStates(int count) {
    return count + (count == 1 ? " unstable state" : " unstable states");
  }

  static String destination(@Nullable Path writtenTo) {
    return writtenTo == null ? "" : ", written to " + writtenTo;
  }

  private void printMatrix(PrintWriter out, boolean cornerOnly, @Nullable Path writtenTo) {
    Matrix matrix = run.answer().matrix();
    comment(out, "%s, %s%s", name, Shape.of(matrix), destination(writtenTo));
    // A file has no room for the errors of the values, so they are shown all the same.
    boolean shown = writtenTo == null || asked.valueErrors() != null;
    int unstable = run.answer().unstableOrder();
    if (unstable > 0) {
      comment(
          out,
          "These belong to the stable part. A reduction also keeps %s.",
          unstableStates(unstable));
    }
    if (shown && cornerOnly && run.answer().model() != null) {
      HankelTable.print(out, matrix.toColumnMajor(), unstable, this::valueError);
    } else if (shown && cornerOnly) {
      printCorner(out, matrix);
    } else if (shown) {
      for (int i = 0; i < matrix.rows(); i++) {
        out.println(TableFormat.row(matrix, i, " ") + valueError(i));
      }
    }
  }

  /** As a script, which MATLAB can run and which can be read back as a model. */
  private void printModel(
      PrintWriter out, Answer.Reduced reduced, boolean cornerOnly, @Nullable Path writtenTo)
      throws IOException {
    Truncation truncation = reduced.truncation();
    comment(
        out,
        "order %d of %d, error bound %.4e%s, %s kept%s",
        truncation.order(),
        reduced.full().a().rows(),
        truncation.errorBound(),
        asked.peakError() == null
            ? ""
            : String.format(Locale.ROOT, ", peak error %.2e", asked.peakError()),
        unstableStates(run.answer().unstableOrder()),
        destination(writtenTo));
    if (writtenTo == null && cornerOnly && truncation.order() > TERMINAL_COLUMNS) {
      comment(out, "%s", TOO_LARGE);
    } else if (writtenTo == null) {
      ScriptFormat.write(out, Models.variablesOf(truncation.system()));
    }
  }

  /**
   * As a script too. The gain is shown even beside a file, whose format may have room for X alone.
   */
  private void printDesign(
      PrintWriter out, RiccatiSolution solution, boolean cornerOnly, @Nullable Path writtenTo)
      throws IOException {
    comment(
        out,
        "X, %s, and K, %s%s",
        Shape.of(solution.x()),
        Shape.of(solution.gain()),
        destination(writtenTo));
    Map<String, Matrix> shown = run.answer().solutionAndGain();
    if (writtenTo != null) {
      shown.remove("X");
    }
    if (cornerOnly) {
      shown.forEach(
          (letter, matrix) -> {
            out.println(letter + " =");
            printCorner(out, matrix);
          });
    } else {
      ScriptFormat.write(out, shown);
    }
    List<Eigenvalue> poles = solution.poles();
    boolean cut = cornerOnly && poles.size() > TERMINAL_ROWS;
    comment(
        out,
        "closed-loop poles %s%s",
        cut ? poles.subList(0, TERMINAL_ROWS) : poles,
        cut ? " ..." : "");
  }

  /** The comment after a Hankel singular value, if its error was asked for. */
  private String valueError(int i) {
    List<Double> errors = asked.valueErrors();
    if (errors == null) {
      return "";
    }
    boolean noise = run.answer().matrix().get(i, 0) <= errors.get(i);
    return String.format(
        Locale.ROOT, "  # error %.1e%s", errors.get(i), noise ? ", only noise" : "");
  }

  private void printCorner(PrintWriter out, Matrix matrix) {
    boolean wide = matrix.columns() > TERMINAL_COLUMNS;
    int rows = Math.min(matrix.rows(), wide ? TERMINAL_COLUMNS : TERMINAL_ROWS);
    int columns = Math.min(matrix.columns(), TERMINAL_COLUMNS);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        out.printf(Locale.ROOT, " %11.5g", matrix.get(i, j));
      }
      out.println(wide ? " ..." : "");
    }
    if (wide || rows < matrix.rows()) {
      comment(
          out,
          "Only the leading %dx%d part is shown. Use -o FILE or --json for all of it.",
          rows,
          columns);
    }
  }

  private void printFigures(PrintWriter out, Run each) {
    comment(
        out,
        "%s engine: residual %.2e, %.3f s",
        Run.name(each.engine()),
        each.residual(),
        each.seconds());
  }

  private static String figures(Run run) {
    return "\"residual\": " + run.residual() + ", \"seconds\": " + run.seconds();
  }

  private static String estimator(Accuracy accuracy) {
    return accuracy.estimator().name().toLowerCase(Locale.ROOT);
  }
}
