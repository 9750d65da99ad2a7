package org.lyapunov4j.internal.formats.text;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Map;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;

/** Writes JSON, which needs no optional dependency. */
public final class JsonOutput {
  private JsonOutput() {}

  /** An object of matrices, with a line for each row. */
  public static void write(Writer out, Map<String, Matrix> matrices) throws IOException {
    String before = "{";
    for (Map.Entry<String, Matrix> entry : matrices.entrySet()) {
      if (!Arrays.stream(entry.getValue().toColumnMajor()).allMatch(Double::isFinite)) {
        throw new FormatException("JSON has no NaN or infinity");
      }
      out.write(before + quoted(entry.getKey()) + ": ");
      writeRows(out, entry.getValue(), ",\n  ");
      before = ",\n ";
    }
    out.write("}\n");
  }

  /** A list of rows. */
  public static void writeRows(Writer out, Matrix matrix, String betweenRows) throws IOException {
    out.write('[');
    for (int i = 0; i < matrix.rows(); i++) {
      out.write((i == 0 ? "" : betweenRows) + "[" + TableFormat.row(matrix, i, ", ") + "]");
    }
    out.write(']');
  }

  /** A string. */
  public static String quoted(String text) {
    return '"' + Text.onOneLine(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
