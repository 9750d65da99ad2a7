package org.lyapunov4j.internal.formats.text;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;

/** Writes JSON, which needs no optional dependency. */
public final class JsonOutput {
  /** JSON has no complex numbers, so the imaginary part of x is under x and this. */
  static final String IMAGINARY = "Imaginary";

  private JsonOutput() {}

  /** The real matrices that stand for these. */
  public static Map<String, Matrix> parts(Map<String, Entries> matrices) {
    Map<String, Matrix> parts = new LinkedHashMap<>();
    matrices.forEach(
        (name, entries) -> {
          parts.put(name, entries.real());
          if (entries.imaginary() != null) {
            parts.put(name + IMAGINARY, entries.imaginary());
          }
        });
    return parts;
  }

  /** An object of matrices, with a line for each row. */
  public static void write(Writer out, Map<String, Entries> matrices) throws IOException {
    String before = "{";
    for (Map.Entry<String, Matrix> entry : parts(matrices).entrySet()) {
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
      out.write(
          (i == 0 ? "" : betweenRows) + "[" + TableFormat.row(Entries.of(matrix), i, ", ") + "]");
    }
    out.write(']');
  }

  /** A string. */
  public static String quoted(String text) {
    return '"' + Text.onOneLine(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
