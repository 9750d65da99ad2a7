package org.lyapunov4j.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.script.ScriptFormat;

/**
 * Standard output as text. All but the matrices is a comment, so that it can be read back.
 *
 * @param mark what starts a comment
 * @param isAbridged whether a person reads it, so that large matrices are cut
 * @param file where the result has been written, if anywhere
 */
public record TextOutput(PrintWriter out, String mark, boolean isAbridged, @Nullable Path file) {
  /** So many rows fit a terminal. */
  public static final int ROWS = 20;

  private static final int COLUMNS = 6;

  /** A line break in a file's name must not end the comment. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  public void comment(String format, Object... values) {
    out.println(mark + " " + Text.onOneLine(String.format(Locale.ROOT, format, values)));
  }

  /** The end of a heading. */
  public String destination() {
    return file == null ? "" : ", written to " + file;
  }

  /** As a script, which MATLAB can run and which can be read back as a model. */
  public void printModel(StateSpace system) throws IOException {
    if (file == null && isAbridged && system.a().rows() > COLUMNS) {
      comment("Use -o FILE or --json for the matrices.");
    } else if (file == null) {
      ScriptFormat.write(out, Models.variablesOf(system));
    }
  }

  /** As much as fits a terminal. */
  public void printCorner(Entries entries) {
    Matrix matrix = entries.real();
    Matrix imaginary = entries.imaginary();
    int columns = Math.min(matrix.columns(), imaginary == null ? COLUMNS : COLUMNS / 2);
    boolean wide = matrix.columns() > columns;
    int rows = Math.min(matrix.rows(), wide ? COLUMNS : ROWS);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (imaginary == null) {
          out.printf(Locale.ROOT, " %11.5g", matrix.get(i, j));
        } else {
          out.printf(
              " %24s",
              String.format(Locale.ROOT, "%.5g%+.5gi", matrix.get(i, j), imaginary.get(i, j)));
        }
      }
      out.println(wide ? " ..." : "");
    }
    if (wide || rows < matrix.rows()) {
      comment(
          "Only the leading %dx%d part is shown. Use -o FILE or --json for all of it.",
          rows, columns);
    }
  }
}
