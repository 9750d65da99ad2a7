package org.lyapunov4j.internal.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.SparseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;

/** The powers of two for the equations and the states of a sparse system. */
record SparseScaling(PowersOfTwo rows, PowersOfTwo columns) {
  /**
   * A flow whose coefficients happen to differ by a power of two can be made symmetric too, but
   * only by a scaling that grows along it. That shows as a wider spread than this from the even
   * one.
   */
  private static final int MOST_DRIFT = 16;

  /** A model that is symmetric but for its units becomes so, since it then needs only Cholesky. */
  static SparseScaling of(SparseSystem system) {
    SparseBlock e = system.eOrIdentity();
    Optional<PowersOfTwo> symmetrizer = symmetrizer(system.a(), e);
    Optional<SparseScaling> symmetric = symmetrizer.map(d -> withUnitDiagonal(e, d));
    if (symmetrizer.filter(d -> d.spread() == 0).isPresent()) {
      return symmetric.orElseThrow();
    }
    SparseScaling even = even(system, e);
    return symmetric
        .filter(found -> found.columns.plus(even.columns.negated()).spread() <= MOST_DRIFT)
        .orElse(even);
  }

  SparseBlock scale(SparseBlock matrix) {
    return matrix.map((i, j, value) -> Math.scalb(value, rows.get(i) + columns.get(j)));
  }

  /** The powers for the rows that make both matrices symmetric, found along a spanning tree. */
  private static Optional<PowersOfTwo> symmetrizer(SparseBlock a, SparseBlock e) {
    int n = a.rows();
    int[] powers = new int[n];
    boolean[] reached = new boolean[n];
    int[] queue = new int[n];
    for (int root = 0, next = 0, end = 0; next < n; next++) {
      if (next == end) {
        while (reached[root]) {
          root++;
        }
        reached[root] = true;
        queue[end++] = root;
      }
      int j = queue[next];
      for (SparseBlock matrix : List.of(a, e)) {
        for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
          int i = matrix.indices()[k];
          double mirror = matrix.get(j, i);
          if (!reached[i]) {
            reached[i] = true;
            queue[end++] = i;
            powers[i] = powers[j] + Math.getExponent(mirror) - Math.getExponent(matrix.values()[k]);
          }
          if (mirror == 0 || Math.scalb(matrix.values()[k], powers[i] - powers[j]) != mirror) {
            return Optional.empty();
          }
        }
      }
    }
    return Optional.of(PowersOfTwo.of(n, k -> powers[k]))
        .filter(found -> IntStream.range(0, n).allMatch(k -> e.get(k, k) != 0));
  }

  private static SparseScaling withUnitDiagonal(SparseBlock e, PowersOfTwo symmetrizer) {
    PowersOfTwo both =
        PowersOfTwo.of(
            e.rows(), k -> -Math.floorDiv(symmetrizer.get(k) + Math.getExponent(e.get(k, k)), 2));
    return new SparseScaling(symmetrizer.plus(both), both);
  }

  /** By the sweeps that dense matrices get. A pencil's A is first divided by a middle rate. */
  private static SparseScaling even(SparseSystem system, SparseBlock e) {
    boolean isPencil = system.e() != null;
    boolean discrete = system.boundary().discrete();
    int rate = isPencil && !discrete ? powerOfRate(system.a(), e) : 0;
    Block powers =
        new SparseCall(
                Flags.NONE
                    .with(Flag.GENERALIZED, isPencil)
                    .with(Flag.DISCRETE, isPencil || discrete))
            .equilibratingPowers(system.a().map((i, j, value) -> Math.scalb(value, -rate)), e);
    return new SparseScaling(
        PowersOfTwo.of(e.rows(), k -> (int) powers.get(k, 0)),
        PowersOfTwo.of(e.rows(), k -> (int) powers.get(k, 1)));
  }

  /** The median quotient of the entries that A and E both have, which no units alter. */
  private static int powerOfRate(SparseBlock a, SparseBlock e) {
    double[] quotients =
        Arrays.stream(e.map((i, j, value) -> Math.abs(a.get(i, j) / value)).values())
            .filter(rate -> rate > 0)
            .sorted()
            .toArray();
    return Math.getExponent(
        quotients.length > 0
            ? quotients[quotients.length / 2]
            : Vectors.largest(a.values()) / Vectors.largest(e.values()));
  }
}
