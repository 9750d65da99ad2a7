package org.lyapunov4j.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.formats.Models;

/**
 * Prints a result. The text form puts all but the matrix in comments, so that it can be read back
 * as a matrix file.
 *
 * @param name X, U or hsv
 */
record Report(String name, Run run, Figures asked, @Nullable CrossCheck crossCheck) {
  private static final int TERMINAL_ROWS = 20;
  private static final int TERMINAL_COLUMNS = 6;

  void printJson(PrintWriter out) {
    Matrix matrix = run.answer().matrix();
    out.print("{\"" + name.toLowerCase(Locale.ROOT) + "\": ");
    if (name.equals("hsv")) {
      out.print(Arrays.toString(matrix.toColumnMajor()));
    } else {
      printRows(out, matrix);
    }
    Answer.Reduced reduced = run.answer().reduced();
    if (reduced != null) {
      StateSpace system = reduced.truncation().system();
      List<Matrix> matrices = List.of(system.a(), system.b(), system.c(), system.d());
      for (int k = 0; k < matrices.size(); k++) {
        out.print(", \"" + "abcd".charAt(k) + "\": ");
        printRows(out, matrices.get(k));
      }
      out.print(
          ", \"dt\": "
              + system.sampleTime()
              + ", \"order\": "
              + reduced.truncation().order()
              + ", \"errorBound\": "
              + reduced.truncation().errorBound());
    }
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

  void printText(PrintWriter out, boolean cornerOnly, @Nullable Path writtenTo) {
    Answer.Reduced reduced = run.answer().reduced();
    if (reduced == null) {
      printMatrix(out, cornerOnly, writtenTo);
    } else {
      printModel(out, reduced, cornerOnly, writtenTo);
    }
    printFigures(out, run);
    if (crossCheck != null) {
      printFigures(out, crossCheck.other());
      out.printf(
          Locale.ROOT,
          "# difference %.2e, tolerance %.2e, scaled difference %.2e: the engines %s%n",
          crossCheck.difference().overall(),
          crossCheck.tolerance(),
          crossCheck.difference().scaled(),
          crossCheck.agrees() ? "agree" : "disagree");
    }
    if (asked.error() != null) {
      out.printf(
          Locale.ROOT,
          "# measured error %.2e%s%n",
          asked.error(),
          asked.valueErrors() == null ? "" : " in the worse Gramian");
    }
    Accuracy accuracy = asked.accuracy();
    if (accuracy != null) {
      out.printf(
          Locale.ROOT,
          "# separation %.5g, reciprocal condition %.4g, forward error %.2e (%s estimator)%n",
          accuracy.separation(),
          accuracy.reciprocalCondition(),
          accuracy.forwardError(),
          estimator(accuracy));
    }
  }

  private void printMatrix(PrintWriter out, boolean cornerOnly, @Nullable Path writtenTo) {
    Matrix matrix = run.answer().matrix();
    out.println(
        "# "
            + name
            + ", "
            + matrix.rows()
            + "x"
            + matrix.columns()
            + (writtenTo == null ? "" : ", written to " + writtenTo));
    // A file has no room for the errors of the values, so they are shown all the same.
    boolean shown = writtenTo == null || asked.valueErrors() != null;
    if (shown && cornerOnly) {
      printCorner(out, matrix);
    } else if (shown) {
      for (int i = 0; i < matrix.rows(); i++) {
        out.println(row(matrix, i, " ") + valueError(i));
      }
    }
  }

  /** As a script, which can be read back as a model. */
  private static void printModel(
      PrintWriter out, Answer.Reduced reduced, boolean cornerOnly, @Nullable Path writtenTo) {
    Truncation truncation = reduced.truncation();
    out.printf(
        Locale.ROOT,
        "# order %d of %d, error bound %.4e%s%n",
        truncation.order(),
        reduced.full().a().rows(),
        truncation.errorBound(),
        writtenTo == null ? "" : ", written to " + writtenTo);
    if (writtenTo == null && cornerOnly && truncation.order() > TERMINAL_COLUMNS) {
      out.println("# Use -o FILE or --json for the matrices.");
    } else if (writtenTo == null) {
      Models.variablesOf(truncation.system())
          .forEach(
              (letter, matrix) -> {
                out.println(letter + " = [");
                IntStream.range(0, matrix.rows()).forEach(i -> out.println(row(matrix, i, " ")));
                out.println("];");
              });
    }
  }

  private static void printRows(PrintWriter out, Matrix matrix) {
    out.print('[');
    for (int i = 0; i < matrix.rows(); i++) {
      out.print((i == 0 ? "[" : ", [") + row(matrix, i, ", ") + "]");
    }
    out.print(']');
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
      out.println(wide ? " ..." : valueError(i));
    }
    if (wide || rows < matrix.rows()) {
      out.println(
          "# Only the leading "
              + rows
              + "x"
              + columns
              + " part is shown. Use -o FILE or --json for all of it.");
    }
  }

  private static void printFigures(PrintWriter out, Run run) {
    out.printf(
        Locale.ROOT,
        "# %s engine: residual %.2e, %.3f s%n",
        Run.name(run.engine()),
        run.residual(),
        run.seconds());
  }

  private static String figures(Run run) {
    return "\"residual\": " + run.residual() + ", \"seconds\": " + run.seconds();
  }

  private static String estimator(Accuracy accuracy) {
    return accuracy.estimator().name().toLowerCase(Locale.ROOT);
  }

  private static StringBuilder row(Matrix matrix, int i, String separator) {
    StringBuilder row = new StringBuilder();
    for (int j = 0; j < matrix.columns(); j++) {
      row.append(j == 0 ? "" : separator).append(matrix.get(i, j));
    }
    return row;
  }
}
