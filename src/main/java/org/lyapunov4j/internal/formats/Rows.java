package org.lyapunov4j.internal.formats;

import java.util.ArrayList;
import java.util.List;
import org.lyapunov4j.Matrix;

/** Gathers rows of one length. */
final class Rows {
  private final List<double[]> rows = new ArrayList<>();

  void add(Line line, List<String> tokens) throws FormatException {
    double[] row = line.values(tokens);
    if (!rows.isEmpty() && row.length != rows.get(0).length) {
      throw line.fault(
          "this row has " + row.length + " numbers, but the first row has " + rows.get(0).length);
    }
    Variable.checkShape(rows.size() + 1L, row.length);
    rows.add(row);
  }

  Matrix toMatrix() {
    return Matrix.ofRows(rows.toArray(double[][]::new));
  }
}
