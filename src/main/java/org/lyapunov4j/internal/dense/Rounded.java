package org.lyapunov4j.internal.dense;

import static org.lyapunov4j.internal.dense.Algebra.absolute;
import static org.lyapunov4j.internal.dense.Algebra.range;

import org.lyapunov4j.internal.data.Block;

/**
 * A matrix with a running error analysis (Wilkinson): each entry is known to a few roundings of its
 * size, which is the sum of the magnitudes that went into it. No change of units alters whether an
 * entry has cancelled, and one that has is set to zero.
 */
public record Rounded(Block value, Block size) {
  /** The sizes are worst cases already. This allows for data that are sums themselves. */
  private static final double CANCELLED = 8 * Math.ulp(1.0);

  /** Data, whose last bits may be rounded. */
  public static Rounded of(Block data) {
    return new Rounded(data, absolute(data));
  }

  private static Rounded cleaned(Block value, Block size) {
    return new Rounded(
        Algebra.of(
            value.rows(),
            value.columns(),
            (i, j) -> Math.abs(value.get(i, j)) < CANCELLED * size.get(i, j) ? 0 : value.get(i, j)),
        size);
  }

  public Rounded minus(Rounded other) {
    return cleaned(Algebra.plus(value, -1, other.value), Algebra.plus(size, 1, other.size));
  }

  public Rounded times(Rounded other) {
    return new Rounded(
        Algebra.times(value, other.value),
        Algebra.plus(
            Algebra.times(size, absolute(other.value)),
            1,
            Algebra.times(absolute(value), other.size)));
  }

  /** {@code this \ right}, with Skeel's bound for its size. */
  public Rounded solve(Rounded right) {
    int n = value.rows();
    Block inverse = Algebra.divide(value, Block.identity(n));
    Block rough = Algebra.divide(value, right.value);
    // One step of refinement makes the errors of elimination small entry by entry.
    Block step = Algebra.times(inverse, Algebra.plus(right.value, -1, Algebra.times(value, rough)));
    Block terms = Algebra.plus(Algebra.times(size, absolute(rough)), 1, right.size);
    return cleaned(Algebra.plus(rough, 1, step), Algebra.times(absolute(inverse), terms));
  }

  public Rounded transposed() {
    return new Rounded(value.transposed(), size.transposed());
  }

  public Rounded part(int[] rows, int[] columns) {
    return new Rounded(Algebra.part(value, rows, columns), Algebra.part(size, rows, columns));
  }

  public Rounded rows(int[] rows) {
    return part(rows, range(0, value.columns()));
  }

  public Rounded columns(int[] columns) {
    return part(range(0, value.rows()), columns);
  }
}
