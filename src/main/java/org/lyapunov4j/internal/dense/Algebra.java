package org.lyapunov4j.internal.dense;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.PencilCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;

/** A few matrix operations. Each makes a new block. */
public final class Algebra {
  private Algebra() {}

  /** One entry of a matrix that is being made. */
  public interface Entry {
    double at(int row, int column);
  }

  public static Block of(int rows, int columns, Entry entry) {
    Block block = Block.zeros(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        block.data()[i + j * rows] = entry.at(i, j);
      }
    }
    return block;
  }

  /** The product, from the left on. A null factor is the identity. */
  public static Block times(Block first, @Nullable Block... others) {
    Block product = first;
    for (Block factor : others) {
      product = factor == null ? product : new DenseCall().multiply(product, factor);
    }
    return product;
  }

  /** {@code left middle right}, rounded only at the end even if it cancels by thirty digits. */
  public static Block exactProduct(Block left, @Nullable Block middle, Block right) {
    Block zeros = Block.zeros(left.rows(), right.columns());
    return new DenseCall(Flags.NONE.with(Flag.THREE_WORDS))
        .productError(left, middle, right, zeros);
  }

  /** {@code a'b} */
  public static Block transposedTimes(Block a, Block b) {
    return new DenseCall(Flags.NONE.with(Flag.TRANSPOSED)).multiply(a, b);
  }

  /** The Frobenius norm, without overflow in its squares. */
  public static double norm(Block a) {
    double largest = a.largest();
    double factor = Math.scalb(1.0, -Math.getExponent(largest));
    double squares = 0;
    for (double entry : a.data()) {
      squares += (factor * entry) * (factor * entry);
    }
    return Double.isFinite(largest) ? Math.sqrt(squares) / factor : largest;
  }

  /** A copy of the columns from the first on. */
  public static Block columns(Block a, int first, int count) {
    return new Block(
        Arrays.copyOfRange(a.data(), first * a.rows(), (first + count) * a.rows()),
        a.rows(),
        count);
  }

  /** {@code a + weight b} */
  public static Block plus(Block a, double weight, Block b) {
    Block sum = Block.zeros(a.rows(), a.columns());
    double[] entries = sum.data();
    for (int k = 0; k < entries.length; k++) {
      entries[k] = a.data()[k] + weight * b.data()[k];
    }
    return sum;
  }

  /** Those of the largest entries, and zero for a column that is zero. */
  public static PowersOfTwo powersOfColumns(Block a) {
    return PowersOfTwo.of(
        a.columns(),
        j -> a.largestInColumn(j) > 0 ? PowersOfTwo.exponent(a.largestInColumn(j)) : 0);
  }

  public static Block times(double factor, Block a) {
    Block product = a.copy();
    double[] entries = product.data();
    for (int k = 0; k < entries.length; k++) {
      entries[k] *= factor;
    }
    return product;
  }

  public static Block negated(Block a) {
    return times(-1, a);
  }

  public static Block absolute(Block a) {
    return of(a.rows(), a.columns(), (i, j) -> Math.abs(a.get(i, j)));
  }

  /** The other numbers from 0 to n. */
  public static int[] others(int[] sorted, int n) {
    return IntStream.range(0, n).filter(k -> Arrays.binarySearch(sorted, k) < 0).toArray();
  }

  public static Block orIdentity(@Nullable Block a, int n) {
    return a == null ? Block.identity(n) : a;
  }

  public static int[] range(int from, int to) {
    return IntStream.range(from, to).toArray();
  }

  public static Block part(Block a, int[] rows, int[] columns) {
    return of(rows.length, columns.length, (i, j) -> a.get(rows[i], columns[j]));
  }

  public static Block rows(Block a, int[] rows) {
    return part(a, rows, range(0, a.columns()));
  }

  public static Block columns(Block a, int[] columns) {
    return part(a, range(0, a.rows()), columns);
  }

  public static Block diagonal(Block first, Block second) {
    return Block.zeros(first.rows() + second.rows(), first.columns() + second.columns())
        .put(0, 0, first)
        .put(first.rows(), first.columns(), second);
  }

  public static Block beside(Block left, Block right) {
    return Block.zeros(left.rows(), left.columns() + right.columns())
        .put(0, 0, left)
        .put(0, left.columns(), right);
  }

  public static Block above(Block top, Block bottom) {
    return Block.zeros(top.rows() + bottom.rows(), top.columns())
        .put(0, 0, top)
        .put(top.rows(), 0, bottom);
  }

  /** In the antidiagonal, which turns {@code U U'} into {@code U'U} in the reverse order. */
  public static Block reflected(Block a) {
    int last = a.rows() - 1;
    return of(a.rows(), a.rows(), (i, j) -> a.get(last - j, last - i));
  }

  /** The U with {@code U'U = F'F} and no negative entry on its diagonal, for a square or tall F. */
  public static Block triangle(Block f) {
    Block r = new DenseCall().triangularize(f);
    return of(
        r.columns(),
        r.columns(),
        (i, j) -> i > j ? 0 : Math.copySign(1, r.get(i, i)) * r.get(i, j));
  }

  /** Whether no change in the last bits of a square matrix's entries can make it singular. */
  public static boolean isRegular(Block a) {
    return isDominant(a) || Rank.of(Rounded.of(a)).isFull();
  }

  /**
   * Whether the matrix, scaled to a unit diagonal, has columns that their diagonal entries plainly
   * dominate. Most weights and mass matrices do, which spares them the test of the rank.
   */
  private static boolean isDominant(Block a) {
    double[] roots = Vectors.of(a.rows(), i -> 1 / Math.sqrt(Math.abs(a.get(i, i))));
    double[] sums = Vectors.absoluteTimes(a, true, roots);
    for (int j = 0; j < sums.length; j++) {
      if (!(sums[j] * roots[j] < 1.99)) {
        return false;
      }
    }
    return true;
  }

  /** {@code a \ b}, whatever the units of a's rows and columns. */
  public static Block divide(Block a, Block b) {
    Block powers = evenPowers(a);
    Block x =
        new DenseCall()
            .divide(
                evened(a, powers),
                of(
                    b.rows(),
                    b.columns(),
                    (i, j) -> Math.scalb(b.get(i, j), (int) powers.get(i, 0))));
    return of(x.rows(), x.columns(), (i, j) -> Math.scalb(x.get(i, j), (int) powers.get(i, 1)));
  }

  /** The same, with one correction from a residual in extra precision. */
  public static Block divideAndRefine(Block a, Block b) {
    Block x = divide(a, b);
    return Double.isFinite(x.largest())
        ? plus(x, -1, divide(a, new DenseCall().productError(a, null, x, b)))
        : x;
  }

  /**
   * The powers of two for the rows and the columns of a square matrix that give them sums near one.
   */
  static Block evenPowers(Block a) {
    return new PencilCall(Flags.NONE.with(Flag.DISCRETE), a, a).equilibratingPowers();
  }

  static Block evened(Block a, Block powers) {
    return of(
        a.rows(),
        a.columns(),
        (i, j) -> Math.scalb(a.get(i, j), (int) (powers.get(i, 0) + powers.get(j, 1))));
  }
}
