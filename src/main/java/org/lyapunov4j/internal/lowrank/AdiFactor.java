package org.lyapunov4j.internal.lowrank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.sparse.ShiftedMatrix;

/**
 * One Gramian's factor Z while it grows, with the factor W of its residual (Benner, Kuerschner and
 * Saak, Numer. Algorithms 62, 2013). Each input, and each part of the model that is coupled to no
 * other, starts with a residual of size one, so that its units do not decide when it is done.
 */
final class AdiFactor {
  final boolean transposed;
  private final SparseBlock e;
  private final PowersOfTwo ofStates;
  private final PowersOfTwo ofInputs;
  private final double first;
  private final List<Block> blocks = new ArrayList<>();
  private final Block residual;
  private final Block product;
  private final Block steadyState;
  private double size;

  /** {@code parts} numbers the uncoupled parts, state by state. */
  AdiFactor(SparseBlock e, Block right, boolean transposed, int[] parts, ShiftedMatrix atRest) {
    int n = right.rows();
    this.transposed = transposed;
    this.e = e;
    this.ofInputs = Algebra.powersOfColumns(right);
    Block even = PowersOfTwo.scaled(PowersOfTwo.all(n, 0), right, ofInputs.negated());
    double[] largest = new double[n];
    for (int k = 0; k < even.data().length; k++) {
      largest[parts[k % n]] = Math.max(largest[parts[k % n]], Math.abs(even.data()[k]));
    }
    this.ofStates =
        PowersOfTwo.of(n, k -> largest[parts[k]] > 0 ? PowersOfTwo.exponent(largest[parts[k]]) : 0);
    this.residual =
        PowersOfTwo.scaled(ofStates.negated(), even, PowersOfTwo.all(right.columns(), 0));
    this.product = Block.zeros(n, right.columns());
    this.steadyState = atRest.factors().solve(residual, transposed);
    this.first = Algebra.norm(residual);
    this.size = first > 0 ? 1 : 0;
  }

  /** The norm of W, over that with which it began. */
  double size() {
    return size;
  }

  Columns columns() {
    return new Columns(residual.rows(), List.copyOf(blocks));
  }

  /** Whether one more step would make Z larger than a matrix may be. */
  boolean isFull() {
    return (long) (blocks.size() + 2) * residual.data().length > Checks.MAX_ENTRIES;
  }

  /** One step with a real z, or two with a complex one and its conjugate, in real arithmetic. */
  void step(Complex z, ShiftedMatrix matrix) {
    if (z.imaginary() == 0) {
      Block v = matrix.factors().solve(residual, transposed);
      reduceResidual(2 * z.real(), v);
      append(Math.sqrt(2 * z.real()), v);
    } else {
      Block v = matrix.factors().solve(ShiftedMatrix.complex(residual), transposed);
      double ratio = z.real() / z.imaginary();
      Block imaginary = ShiftedMatrix.imaginaryPart(v);
      Block mixed = Algebra.plus(ShiftedMatrix.realPart(v), ratio, imaginary);
      reduceResidual(4 * z.real(), mixed);
      append(2 * Math.sqrt(z.real()), mixed);
      append(2 * Math.sqrt(z.real()) * Math.hypot(1, ratio), imaginary);
    }
  }

  private void reduceResidual(double weight, Block v) {
    double[] change = e.times(v, transposed, product).data();
    double[] entries = residual.data();
    for (int k = 0; k < entries.length; k++) {
      entries[k] -= weight * change[k];
    }
    size = Algebra.norm(residual) / first;
  }

  /** The block is taken over. */
  private void append(double weight, Block v) {
    double[] entries = v.data();
    for (int k = 0; k < entries.length; k++) {
      entries[k] *= weight;
    }
    PowersOfTwo.scaleInPlace(ofStates, v, ofInputs);
    blocks.add(v);
  }

  /**
   * Fills a block with the largest column of W, and then with that column of the newest blocks. The
   * steady state counts as the oldest, so that the first shifts see the slow modes too.
   *
   * @return how many columns have been filled
   */
  int findDirections(Block directions) {
    int n = residual.rows();
    int column =
        IntStream.range(0, residual.columns())
            .boxed()
            .max(Comparator.comparingDouble(residual::largestInColumn))
            .orElseThrow();
    int count = Math.min(directions.columns(), blocks.size() + 2);
    for (int k = 1; k < count && k <= blocks.size(); k++) {
      System.arraycopy(
          blocks.get(blocks.size() - k).data(), column * n, directions.data(), k * n, n);
    }
    if (ofStates.spread() > 0) {
      PowersOfTwo.scaleInPlace(
          ofStates.negated(), directions, PowersOfTwo.all(directions.columns(), 0));
    }
    System.arraycopy(residual.data(), column * n, directions.data(), 0, n);
    if (count == blocks.size() + 2) {
      System.arraycopy(steadyState.data(), column * n, directions.data(), (count - 1) * n, n);
    }
    return count;
  }
}
