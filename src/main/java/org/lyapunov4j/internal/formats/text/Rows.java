package org.lyapunov4j.internal.formats.text;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Matrices;

/** Gathers rows of one length. Making a matrix of them takes twice its size at the most. */
public final class Rows {
  private static final int CHUNK = 1 << 12;

  private final Deque<double[]> chunks = new ArrayDeque<>();
  private final Map<Integer, double[]> imaginary = new HashMap<>();
  private double[] last = new double[0];
  private int filled;
  private int rows;
  private int columns;

  /** Refuses a token that is no number, and a row of another length. */
  public void add(Line line, List<String> tokens) throws FormatException {
    boolean isComplex = tokens.stream().anyMatch(ComplexText::isComplex);
    double[][] parts =
        isComplex ? ComplexText.parts(line, tokens) : new double[][] {line.values(tokens)};
    double[] row = parts[0];
    if (rows > 0 && row.length != columns) {
      throw line.fault("this row has " + row.length + " numbers, but the first row has " + columns);
    }
    if (isComplex) {
      imaginary.put(rows, parts[1]);
    }
    add(row);
  }

  /** The row has the length of the others. */
  void add(double[] row) throws FormatException {
    Limits.checkShape(rows + 1L, row.length);
    for (double value : row) {
      if (filled == last.length) {
        last = new double[Math.min(CHUNK, 2 * last.length + row.length)];
        chunks.add(last);
        filled = 0;
      }
      last[filled++] = value;
    }
    columns = row.length;
    rows++;
  }

  /** Gives the rows up, so it can be called only once. */
  public Entries toEntries() throws FormatException {
    double[] values = new double[rows * columns];
    for (int k = 0; k < values.length; ) {
      double[] chunk = chunks.remove();
      for (int i = 0; i < chunk.length && k < values.length; i++, k++) {
        values[k / columns + k % columns * rows] = chunk[i];
      }
    }
    double[] others = new double[imaginary.isEmpty() ? 0 : values.length];
    imaginary.forEach(
        (i, row) -> IntStream.range(0, columns).forEach(j -> others[i + j * rows] = row[j]));
    return Matrices.adopt(rows, columns, values, imaginary.isEmpty() ? null : others);
  }
}
