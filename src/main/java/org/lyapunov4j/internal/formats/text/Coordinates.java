package org.lyapunov4j.internal.formats.text;

import java.util.List;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Variable;

/** A sparse matrix as lines of row, column and value, counted from 1. */
final class Coordinates {
  private Coordinates() {}

  /**
   * Entries in the same place add up, as they do in MATLAB and SciPy.
   *
   * @param mirror 1 or -1 if each entry stands for its mirror image too, with that sign; else 0
   */
  static Variable.SparseDecoder read(List<Line> entries, int rows, int columns, int mirror)
      throws FormatException {
    Limits.checkSparseEntries(entries.size());
    // Room that no mirror image takes holds zeros, which are left out.
    int room = entries.size() * (mirror == 0 ? 1 : 2);
    int[] ofRows = new int[room];
    int[] ofColumns = new int[room];
    double[] numbers = new double[room];
    int side = 0;
    for (int k = 0; k < entries.size(); k++) {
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
            "a symmetric file lists only one triangle, a skew-symmetric one has no diagonal, and a"
                + " Hermitian one has a real diagonal");
      }
      side = i == j ? side : Long.signum(i - j);
      ofRows[k] = (int) i - 1;
      ofColumns[k] = (int) j - 1;
      if (mirror != 0 && i != j) {
        ofRows[entries.size() + k] = ofColumns[k];
        ofColumns[entries.size() + k] = ofRows[k];
        numbers[entries.size() + k] = mirror * numbers[k];
      }
    }
    return () -> SparseBlock.ofEntries(rows, columns, ofRows, ofColumns, numbers);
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
