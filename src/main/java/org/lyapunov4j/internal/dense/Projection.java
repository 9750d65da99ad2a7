package org.lyapunov4j.internal.dense;

import static org.lyapunov4j.internal.dense.Algebra.times;

import org.lyapunov4j.internal.data.Block;

/**
 * A system that was taken out of a larger one.
 *
 * @param left a row for each of its states, and a column for each equation of the larger one
 * @param right a column for each of its states, and a row for each state of the larger one
 */
public record Projection(Realization system, Block left, Block right) {
  /** The same, of the system that {@code outer} took this one's larger system out of. */
  public Projection within(Projection outer) {
    return new Projection(system, times(left, outer.left), times(outer.right, right));
  }

  /** The sum of two parts of one system, which have E = I. */
  public Projection plus(Projection other) {
    return new Projection(
        system.plus(1, other.system),
        Algebra.above(left, other.left),
        Algebra.beside(right, other.right));
  }

  /** The same with E divided out. */
  public Projection withoutE() {
    Block e = system.pencil().e();
    return e == null ? this : new Projection(system.withoutE(), Algebra.divide(e, left), right);
  }
}
