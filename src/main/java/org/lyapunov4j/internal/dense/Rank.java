package org.lyapunov4j.internal.dense;

import static org.lyapunov4j.internal.dense.Algebra.others;
import static org.lyapunov4j.internal.dense.Algebra.range;

import java.util.stream.IntStream;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.data.Block;

/** The rows and columns of a largest regular part of a square matrix, and the others. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Rank(int[] rows, int[] otherRows, int[] columns, int[] otherColumns) {

  /**
   * A pivot under n times this share of the largest entry may be zero. The factor covers the growth
   * in an equilibrated matrix, and {@link #of} confirms the rank.
   */
  private static final double TOLERANCE = 16 * Math.ulp(1.0);

  /**
   * The rank to within the last bits of each entry. Pivoting proposes it, and it holds if all that
   * is left after eliminating the regular part has cancelled.
   */
  public static Rank of(Rounded matrix) {
    int n = matrix.value().rows();
    Block powers = Algebra.evenPowers(matrix.size());
    Block even = Algebra.evened(matrix.value(), powers);
    Block order = new DenseCall().orderColumns(even);
    double negligible = n * TOLERANCE * Algebra.evened(matrix.size(), powers).largest();
    return IntStream.of(countAbove(order, negligible), countAbove(order, 0))
        .distinct()
        .mapToObj(rank -> leading(even, order, rank))
        .filter(rank -> rank.isFull() || rank.remainder(matrix).value().largest() == 0)
        .findFirst()
        .orElseGet(() -> leading(even, order, n));
  }

  /** The rank to within the last bits of the largest entry, in the units that the matrix has. */
  public static Rank normwise(Block matrix) {
    Block order = new DenseCall().orderColumns(matrix);
    return leading(matrix, order, countAbove(order, Math.ulp(1.0) * order.get(0, 1)));
  }

  /** The regular part that pivoting chooses for a known rank, in the units that the matrix has. */
  public static Rank pivoted(Block matrix, int rank) {
    return leading(matrix, new DenseCall().orderColumns(matrix), rank);
  }

  /** As many independent rows of a tall matrix as it has columns, in rising order. */
  public static int[] independentRows(Block tall) {
    return first(new DenseCall().orderColumns(tall.transposed()), tall.columns());
  }

  private static Rank leading(Block matrix, Block order, int rank) {
    int n = matrix.rows();
    int[] columns = rank == n ? range(0, n) : first(order, rank);
    int[] rows =
        rank == 0 || rank == n ? columns : independentRows(Algebra.columns(matrix, columns));
    return new Rank(rows, others(rows, n), columns, others(columns, n));
  }

  private static int[] first(Block order, int count) {
    return IntStream.range(0, count).map(k -> (int) order.get(k, 0)).sorted().toArray();
  }

  private static int countAbove(Block order, double tolerance) {
    return (int) IntStream.range(0, order.rows()).filter(k -> order.get(k, 1) > tolerance).count();
  }

  public boolean isFull() {
    return otherRows.length == 0;
  }

  /** The other columns of the matrix as sums of the regular ones. */
  public Rounded columnWeights(Rounded matrix) {
    return matrix.part(rows, columns).solve(matrix.part(rows, otherColumns));
  }

  /** The same for its rows. */
  public Rounded rowWeights(Rounded matrix) {
    Rounded regular = matrix.part(rows, columns).transposed();
    return regular.solve(matrix.part(otherRows, columns).transposed()).transposed();
  }

  /** Any matrix times the null vectors that the column weights give. */
  public Rounded onNullSpace(Rounded any, Rounded columnWeights) {
    return any.columns(otherColumns).minus(any.columns(columns).times(columnWeights));
  }

  /** The Schur complement of the regular part. */
  private Rounded remainder(Rounded matrix) {
    return onNullSpace(matrix.rows(otherRows), columnWeights(matrix));
  }
}
