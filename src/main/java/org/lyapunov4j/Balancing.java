package org.lyapunov4j;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Block;
import org.lyapunov4j.internal.Products;

/**
 * A change of the states' units by powers of two, {@code D^-1 A D}, for an A whose states differ
 * vastly in size. The Schur form of a companion matrix as it stands can be so far off that a stable
 * system looks unstable.
 */
final class Balancing {
  /**
   * Milder scaling does little harm, and is not worth a Schur form that differs from the caller's.
   */
  private static final double WORTHWHILE_SPREAD = 0x1p16;

  /** Undoing the scaling can magnify errors too. A result with a larger residual is not used. */
  static final double ACCEPTABLE_RESIDUAL = 4e-15;

  private final Block a;
  private final int[] powers;

  private Balancing(Block a, int[] powers) {
    this.a = a;
    this.powers = powers;
  }

  /** Nothing if A is scaled well enough, or if E is not diagonal and so would change too. */
  static Optional<Balancing> of(Block a, @Nullable Block e) {
    if (a.rows() < 2 || (e != null && !isDiagonal(e))) {
      return Optional.empty();
    }
    double[] diagonal = Products.balancingDiagonal(a);
    DoubleSummaryStatistics range = Arrays.stream(diagonal).summaryStatistics();
    if (range.getMax() < WORTHWHILE_SPREAD * range.getMin()) {
      return Optional.empty();
    }
    int middle = (Math.getExponent(range.getMax()) + Math.getExponent(range.getMin())) / 2;
    return Optional.of(
        new Balancing(
            a,
            Arrays.stream(diagonal).mapToInt(entry -> Math.getExponent(entry) - middle).toArray()));
  }

  Block balancedA() {
    return scaled(new Matrix(a), -1, 1).block();
  }

  /**
   * Takes C or B to the balanced equation, and its X or U back.
   *
   * @return nothing if the scaled data leave the range of doubles
   */
  Optional<Matrix> through(
      boolean transposed, boolean factors, Matrix rightSide, UnaryOperator<Matrix> solver) {
    int side = transposed ? -1 : 1;
    int rows = factors && !transposed ? 0 : side;
    int columns = factors && transposed ? 0 : side;
    try {
      return Optional.of(scaled(rightSide, rows, columns))
          .filter(Balancing::isFinite)
          .map(solver)
          .map(result -> scaled(result, -rows, -columns))
          .filter(Balancing::isFinite);
    } catch (OverflowException | UnderflowException leftToThePlainEquation) {
      return Optional.empty();
    }
  }

  /** D^rows M D^columns */
  private Matrix scaled(Matrix matrix, int rows, int columns) {
    double[] values = matrix.toColumnMajor();
    int height = matrix.rows();
    Arrays.setAll(
        values,
        k ->
            Math.scalb(
                values[k],
                (rows == 0 ? 0 : rows * powers[k % height])
                    + (columns == 0 ? 0 : columns * powers[k / height])));
    return new Matrix(new Block(values, height, matrix.columns()));
  }

  private static boolean isFinite(Matrix matrix) {
    return Double.isFinite(matrix.block().largest());
  }

  private static boolean isDiagonal(Block e) {
    for (int j = 0; j < e.columns(); j++) {
      for (int i = 0; i < e.rows(); i++) {
        if (i != j && e.get(i, j) != 0) {
          return false;
        }
      }
    }
    return true;
  }
}
