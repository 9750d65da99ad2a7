package org.lyapunov4j.internal.systems;

import static org.lyapunov4j.internal.systems.Algebra.absolute;
import static org.lyapunov4j.internal.systems.Algebra.columns;
import static org.lyapunov4j.internal.systems.Algebra.divide;
import static org.lyapunov4j.internal.systems.Algebra.part;
import static org.lyapunov4j.internal.systems.Algebra.plus;
import static org.lyapunov4j.internal.systems.Algebra.rows;
import static org.lyapunov4j.internal.systems.Algebra.times;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.calls.SystemCalls;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * Eliminates the states of a singular E that have no dynamics. The others are a choice of the given
 * ones, so a model with zero rows and columns in E keeps its physical states.
 */
public final class AlgebraicStates {
  /** Of a matrix whose rows and columns have been evened out. */
  private static final double RANK_TOLERANCE = 16 * Math.ulp(1.0);

  /** The algebraic equations also carry the errors of E's null spaces. */
  private static final double REGULARITY_TOLERANCE = 1e-12;

  private static final int HIGHEST_NAMED_INDEX = 8;

  private AlgebraicStates() {}

  /**
   * The rows and columns of a largest regular part of a square matrix, and the others.
   *
   * @param rowWeights the other rows as sums of the regular ones
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Rank(
      int[] rows, int[] otherRows, int[] columns, int[] otherColumns, Block rowWeights) {
    static Rank of(Block e) {
      int n = e.rows();
      Block even = Algebra.evened(e, Algebra.evenPowers(e));
      Block byColumns = SystemCalls.orderColumns(even);
      int rank = countAbove(byColumns, n * RANK_TOLERANCE * byColumns.get(0, 1));
      int[] columns = leading(byColumns, rank);
      int[] rows =
          rank == 0 || rank == n
              ? columns
              : leading(
                  SystemCalls.orderColumns(Algebra.columns(even, columns).transposed()), rank);
      int[] otherRows = others(rows, n);
      return new Rank(
          rows,
          otherRows,
          columns,
          others(columns, n),
          divide(part(e, rows, columns).transposed(), part(e, otherRows, columns).transposed())
              .transposed());
    }

    private static int[] leading(Block order, int count) {
      return IntStream.range(0, count).map(k -> (int) order.get(k, 0)).sorted().toArray();
    }

    private static int[] others(int[] sorted, int n) {
      return IntStream.range(0, n).filter(k -> Arrays.binarySearch(sorted, k) < 0).toArray();
    }

    /** The combinations of the matrix's rows that are zero for E, with {@code sign} -1. */
    Block otherRowsOf(Block matrix, double sign) {
      return plus(
          Algebra.rows(matrix, otherRows),
          sign,
          times(sign < 0 ? rowWeights : absolute(rowWeights), Algebra.rows(matrix, rows)));
    }
  }

  private static int countAbove(Block order, double tolerance) {
    return (int) IntStream.range(0, order.rows()).filter(k -> order.get(k, 1) > tolerance).count();
  }

  /** Nothing if E is regular. */
  public static Optional<Realization> eliminate(Realization system) {
    Block a = system.pencil().a();
    Block e = system.pencil().e();
    if (e == null || system.order() == 0) {
      return Optional.empty();
    }
    Rank rank = Rank.of(e);
    if (rank.otherRows().length == 0) {
      return Optional.empty();
    }
    Block regular = part(e, rank.rows(), rank.columns());
    Block weights = divide(regular, part(e, rank.rows(), rank.otherColumns()));
    UnaryOperator<Block> algebraic =
        matrix ->
            plus(
                columns(matrix, rank.otherColumns()),
                -1,
                times(columns(matrix, rank.columns()), weights));
    Block constraints = rank.otherRowsOf(a, -1);
    Block a22 = algebraic.apply(constraints);
    Block sizes = rank.otherRowsOf(absolute(a), 1);
    if (!isRegular(
        a22,
        plus(
            columns(sizes, rank.otherColumns()),
            1,
            times(columns(sizes, rank.columns()), absolute(weights))))) {
      throw new SingularEquationException(explainIndex(a, e), 0, null);
    }
    Block dynamics = rows(a, rank.rows());
    Block a12 = algebraic.apply(dynamics);
    Block c2 = algebraic.apply(system.c());
    Block byStates = divide(a22, columns(constraints, rank.columns()));
    Block byInputs = divide(a22, rank.otherRowsOf(system.b(), -1));
    return Optional.of(
        new Realization(
            new Pencil(
                plus(columns(dynamics, rank.columns()), -1, times(a12, byStates)),
                regular,
                system.pencil().discrete()),
            plus(rows(system.b(), rank.rows()), -1, times(a12, byInputs)),
            plus(columns(system.c(), rank.columns()), -1, times(c2, byStates)),
            plus(system.d(), -1, times(c2, byInputs))));
  }

  /** Against the sizes of the terms that the entries are sums of. */
  private static boolean isRegular(Block matrix, Block sizes) {
    Block powers = Algebra.evenPowers(sizes);
    double tolerance = REGULARITY_TOLERANCE * Algebra.evened(sizes, powers).largest();
    return countAbove(SystemCalls.orderColumns(Algebra.evened(matrix, powers)), tolerance)
        == matrix.rows();
  }

  /**
   * Luenberger's shuffle: the index is how often the algebraic equations must be differentiated.
   */
  private static String explainIndex(Block givenA, Block givenE) {
    Block a = givenA;
    Block e = givenE;
    for (int index = 0; index <= HIGHEST_NAMED_INDEX; index++) {
      Rank rank = Rank.of(e);
      if (rank.otherRows().length == 0) {
        return "E is singular, and the system has index "
            + Math.max(2, index)
            + ". Only the algebraic states of index 1 can be eliminated.";
      }
      Block constraints = rank.otherRowsOf(a, -1);
      Block sizes = rank.otherRowsOf(absolute(a), 1);
      // Evening out would blow the remains of a cancellation up.
      Block clean =
          Algebra.of(
              sizes.rows(),
              sizes.columns(),
              (i, j) ->
                  Math.abs(constraints.get(i, j)) <= REGULARITY_TOLERANCE * sizes.get(i, j)
                      ? 0
                      : constraints.get(i, j));
      e = Algebra.above(rows(e, rank.rows()), clean);
      a = Algebra.above(rows(a, rank.rows()), Block.zeros(clean.rows(), clean.columns()));
    }
    return "E is singular, and the system has an index above "
        + HIGHEST_NAMED_INDEX
        + ", or its pencil A - lambda E is singular for every lambda.";
  }
}
