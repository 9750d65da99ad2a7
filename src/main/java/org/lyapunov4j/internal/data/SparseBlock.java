package org.lyapunov4j.internal.data;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lyapunov4j.InvalidInputException;

/**
 * A matrix by compressed columns. Column j has the entries from {@code starts[j]} up to {@code
 * starts[j + 1]}, whose rows are the rising {@code indices}.
 */
public final class SparseBlock {
  private final int rows;
  private final int columns;
  private final int[] starts;
  private final int[] indices;
  private final double[] values;
  private final Lazy<SparseBlock> transposed = new Lazy<>(this::transpose);

  /** Nobody may change the arrays afterwards. */
  public SparseBlock(int rows, int columns, int[] starts, int[] indices, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public int[] starts() {
    return starts;
  }

  public int[] indices() {
    return indices;
  }

  public double[] values() {
    return values;
  }

  /** The value of an entry, from its place and its old value. */
  public interface Entry {
    /** The indices count from zero. */
    double at(int row, int column, double value);
  }

  /** Entries in the same place add up, and zeros are left out. The indices have been checked. */
  public static SparseBlock ofEntries(int rows, int columns, int[] i, int[] j, double[] values) {
    // Each pass sorts stably by one index.
    SparseBlock byRows = grouped(columns, rows, j, i, values);
    return byRows.transpose().merged();
  }

  /** The entries of a dense matrix that are not zero. */
  public static SparseBlock of(Block dense) {
    int m = dense.rows();
    int[] places =
        IntStream.range(0, dense.data().length).filter(k -> dense.data()[k] != 0).toArray();
    return ofEntries(
        m,
        dense.columns(),
        Arrays.stream(places).map(k -> k % m).toArray(),
        Arrays.stream(places).map(k -> k / m).toArray(),
        Vectors.of(places.length, k -> dense.data()[places[k]]));
  }

  /** The identity. */
  public static SparseBlock identity(int n) {
    return new SparseBlock(
        n,
        n,
        IntStream.rangeClosed(0, n).toArray(),
        IntStream.range(0, n).toArray(),
        Vectors.of(n, k -> 1));
  }

  private static SparseBlock grouped(int rows, int columns, int[] i, int[] j, double[] values) {
    int[] starts = new int[columns + 1];
    for (int column : j) {
      starts[column + 1]++;
    }
    for (int column = 0; column < columns; column++) {
      starts[column + 1] += starts[column];
    }
    int[] next = starts.clone();
    SparseBlock result =
        new SparseBlock(rows, columns, starts, new int[j.length], new double[j.length]);
    for (int k = 0; k < j.length; k++) {
      result.indices[next[j[k]]] = i[k];
      result.values[next[j[k]]++] = values[k];
    }
    return result;
  }

  private SparseBlock merged() {
    int[] newStarts = new int[columns + 1];
    int count = 0;
    for (int j = 0; j < columns; j++) {
      for (int k = starts[j]; k < starts[j + 1]; ) {
        int row = indices[k];
        double sum = 0;
        while (k < starts[j + 1] && indices[k] == row) {
          sum += values[k++];
        }
        indices[count] = row;
        values[count] = sum;
        count += sum != 0 ? 1 : 0;
      }
      newStarts[j + 1] = count;
    }
    return new SparseBlock(
        rows, columns, newStarts, Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
  }

  /** The column of each entry. */
  public int[] columnIndices() {
    int[] all = new int[values.length];
    for (int j = 0; j < columns; j++) {
      Arrays.fill(all, starts[j], starts[j + 1], j);
    }
    return all;
  }

  /** One entry. */
  public double get(int row, int column) {
    int place = Arrays.binarySearch(indices, starts[column], starts[column + 1], row);
    return place < 0 ? 0 : values[place];
  }

  /** With rows and columns exchanged. */
  public SparseBlock transposed() {
    return transposed.get();
  }

  private SparseBlock transpose() {
    return grouped(columns, rows, columnIndices(), indices, values);
  }

  /** Other values in the same places. */
  public SparseBlock with(double[] others) {
    return new SparseBlock(rows, columns, starts, indices, others);
  }

  /** The same by a rule. */
  public SparseBlock map(Entry entry) {
    double[] others = new double[values.length];
    for (int j = 0; j < columns; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        others[k] = entry.at(indices[k], j, values[k]);
      }
    }
    return with(others);
  }

  /** {@code this + weight other}, with the other's first entry at a place. It grows to hold it. */
  public SparseBlock plus(double weight, SparseBlock other, int row, int column) {
    return ofEntries(
        Math.max(rows, row + other.rows),
        Math.max(columns, column + other.columns),
        IntStream.concat(Arrays.stream(indices), Arrays.stream(other.indices).map(i -> i + row))
            .toArray(),
        IntStream.concat(
                Arrays.stream(columnIndices()),
                Arrays.stream(other.columnIndices()).map(j -> j + column))
            .toArray(),
        DoubleStream.concat(Arrays.stream(values), Arrays.stream(other.values).map(x -> weight * x))
            .toArray());
  }

  /** A square matrix with state k moved to {@code places[k]}. */
  public SparseBlock permuted(int[] places) {
    return ofEntries(
        rows,
        columns,
        Arrays.stream(indices).map(i -> places[i]).toArray(),
        Arrays.stream(columnIndices()).map(j -> places[j]).toArray(),
        values);
  }

  /** Whether the two have the same shape, places and values. */
  public boolean isSameAs(SparseBlock other) {
    return rows == other.rows
        && Arrays.equals(starts, other.starts)
        && Arrays.equals(indices, other.indices)
        && Arrays.equals(values, other.values);
  }

  /** Refuses NaN and infinity. */
  public SparseBlock requireFinite(String name) {
    int[] bad =
        IntStream.range(0, values.length)
            .filter(k -> !Double.isFinite(values[k]))
            .limit(1)
            .toArray();
    if (bad.length > 0) {
      String place = Checks.position(indices[bad[0]], columnIndices()[bad[0]]);
      throw new InvalidInputException(
          name, 0, "has " + values[bad[0]] + " in " + place + " (counting from 1)");
    }
    return this;
  }

  /** {@code op(this) x} */
  public Block times(Block x, boolean transposed) {
    return times(x, transposed, Block.zeros(transposed ? columns : rows, x.columns()));
  }

  /** The same into a block that exists. */
  public Block times(Block x, boolean transposed, Block product) {
    (transposed ? this : transposed()).gather(x, 0, product, 0);
    return product;
  }

  /** Fills columns of a slice, from one on, with the rows of {@code this x} from the first on. */
  public void timesInRows(Block x, int firstRow, Block slice, int firstColumn) {
    transposed().gather(x, firstRow, slice, firstColumn);
  }

  /** Four columns of x share each pass. The last one may be taken several times. */
  private void gather(Block x, int firstRow, Block slice, int firstColumn) {
    double[] from = x.data();
    double[] to = slice.data();
    int stride = x.stride();
    int height = slice.rows();
    for (int first = 0; first < x.columns(); first += 4) {
      int second = Math.min(first + 1, x.columns() - 1);
      int third = Math.min(first + 2, x.columns() - 1);
      int fourth = Math.min(first + 3, x.columns() - 1);
      for (int i = 0; i < height; i++) {
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        double sum4 = 0;
        for (int k = starts[firstRow + i]; k < starts[firstRow + i + 1]; k++) {
          sum1 += values[k] * from[first * stride + indices[k]];
          sum2 += values[k] * from[second * stride + indices[k]];
          sum3 += values[k] * from[third * stride + indices[k]];
          sum4 += values[k] * from[fourth * stride + indices[k]];
        }
        to[(firstColumn + first) * height + i] = sum1;
        to[(firstColumn + second) * height + i] = sum2;
        to[(firstColumn + third) * height + i] = sum3;
        to[(firstColumn + fourth) * height + i] = sum4;
      }
    }
  }

  /** All of its entries. */
  public Block toDense() {
    Block dense = Block.zeros(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        dense.data()[indices[k] + j * rows] = values[k];
      }
    }
    return dense;
  }
}
