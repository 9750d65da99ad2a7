package org.lyapunov4j.internal.formats.text;

import java.util.List;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Matrices;

/** A sparse matrix as lines of row, column and value, counted from 1. */
final class Coordinates {
  private Coordinates() {}

  /**
   * Entries in the same place add up, as they do in MATLAB and SciPy.
   *
   * @param mirror 1 or -1 if each entry stands for its mirror image too, with that sign; else 0
   */
  static Matrix read(List<Line> entries, int rows, int columns, int mirror) throws FormatException {
    int[] places = new int[entries.size()];
    double[] numbers = new double[entries.size()];
    int side = 0;
    for (int k = 0; k < places.length; k++) {
      Line line = entries.get(k);
      List<String> words = line.words();
      if (words.size() != 3) {
        throw line.fault(
            "an entry is a row, a column and a value, but there are "
                + words.size()
                + " fields here");
      }
      long i = line.count(words.get(0));
      long j = line.count(words.get(1));
      numbers[k] = line.value(words.get(2));
      if (i < 1 || i > rows || j < 1 || j > columns) {
        throw line.fault(
            "row " + i + ", column " + j + " lies outside the " + rows + "x" + columns + " matrix");
      }
      if (mirror != 0 && (side * (i - j) < 0 || (mirror < 0 && i == j && numbers[k] != 0))) {
        throw line.fault(
            "a symmetric file lists only one triangle, and a skew-symmetric one has no diagonal");
      }
      side = i == j ? side : Long.signum(i - j);
      places[k] = (int) (i - 1 + (j - 1) * rows);
    }
    double[] values = new double[rows * columns];
    for (int k = 0; k < places.length; k++) {
      int i = places[k] % rows;
      int j = places[k] / rows;
      values[places[k]] += numbers[k];
      if (mirror != 0 && i != j) {
        values[j + i * rows] += mirror * numbers[k];
      }
    }
    return Matrices.adopt(rows, columns, values);
  }

  /** Refuses a file that has more or less than its header says. */
  static void requireCount(Line header, long promised, long found) throws FormatException {
    if (promised != found) {
      throw header.fault(
          "the header promises "
              + promised
              + " entries, but the file has "
              + found
              + (found < promised ? ": it is truncated" : ""));
    }
  }
}
