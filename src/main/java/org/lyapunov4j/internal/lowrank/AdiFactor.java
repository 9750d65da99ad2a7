package org.lyapunov4j.internal.lowrank;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  /** The next shift is found on so many of the newest blocks. */
  private static final int REMEMBERED = 10;

  final boolean transposed;
  private final SparseBlock e;
  private final PowersOfTwo ofStates;
  private final PowersOfTwo ofInputs;
  private final double first;
  private final List<Block> blocks = new ArrayList<>();
  private final Deque<Block> newest = new ArrayDeque<>();
  private Block residual;
  private double size;

  /** {@code parts} numbers the uncoupled parts, state by state. */
  AdiFactor(SparseBlock e, Block right, boolean transposed, int[] parts) {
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
      append(Math.sqrt(2 * z.real()), v);
      residual = Algebra.plus(residual, -2 * z.real(), e.times(v, transposed));
    } else {
      Block v = matrix.factors().solve(ShiftedMatrix.complex(residual), transposed);
      double ratio = z.real() / z.imaginary();
      Block imaginary = ShiftedMatrix.imaginaryPart(v);
      Block mixed = Algebra.plus(ShiftedMatrix.realPart(v), ratio, imaginary);
      append(2 * Math.sqrt(z.real()), mixed);
      append(2 * Math.sqrt(z.real()) * Math.hypot(1, ratio), imaginary);
      residual = Algebra.plus(residual, -4 * z.real(), e.times(mixed, transposed));
    }
    size = Algebra.norm(residual) / first;
  }

  private void append(double weight, Block v) {
    Block block = Algebra.times(weight, v);
    remember(v);
    PowersOfTwo.scaleInPlace(ofStates, block, ofInputs);
    blocks.add(block);
  }

  /** Lets the first shifts see the slow modes too. */
  void rememberSteadyState(ShiftedMatrix atRest) {
    remember(atRest.factors().solve(residual, transposed));
  }

  private void remember(Block v) {
    newest.addFirst(v);
    if (newest.size() > REMEMBERED) {
      newest.removeLast();
    }
  }

  /** The largest column of W, and then that column of the newest blocks. */
  List<double[]> directions() {
    int column =
        IntStream.range(0, residual.columns())
            .boxed()
            .max(Comparator.comparingDouble(residual::largestInColumn))
            .orElseThrow();
    return Stream.concat(Stream.of(residual), newest.stream())
        .map(block -> Algebra.columns(block, column, 1).data())
        .toList();
  }
}
