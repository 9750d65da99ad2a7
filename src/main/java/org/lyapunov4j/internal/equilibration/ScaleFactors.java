package org.lyapunov4j.internal.equilibration;

import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;

/**
 * The diagonal scaling of a pencil's equations and states, which turns A and E into {@code rows A
 * columns} and {@code rows E columns}. Without an E the two factors are each other's inverse.
 */
public record ScaleFactors(PowersOfTwo rows, PowersOfTwo columns) {
  /** Scalings that differ by a factor of 4 at most give errors of about the same size. */
  private static final int SLIGHT_SPREAD = 2;

  /** The scaling that changes nothing. */
  public static ScaleFactors identity(int n) {
    PowersOfTwo ones = PowersOfTwo.all(n, 0);
    return new ScaleFactors(ones, ones);
  }

  /** Whether the two differ too little on both sides for a new Schur form to be worth its cost. */
  public static boolean areNear(Sides<ScaleFactors> one, Sides<ScaleFactors> other) {
    return one.with(other, ScaleFactors::isNear).all(near -> near);
  }

  /** The same for one side. */
  public boolean isNear(ScaleFactors other) {
    return Math.max(rows.spreadOver(other.rows), columns.spreadOver(other.columns))
        <= SLIGHT_SPREAD;
  }

  /** Whether this scaling changes nothing. */
  public boolean isIdentity() {
    return rows.isIdentity() && columns.isIdentity();
  }

  /** The power of two between the largest factor of the rows or the columns and the smallest. */
  public int spread() {
    return Math.max(rows.spread(), columns.spread());
  }

  /** The factor of each state, as one column. */
  public Block stateFactors() {
    return columns.factors();
  }

  private ScaleFactors then(ScaleFactors next) {
    return new ScaleFactors(rows.plus(next.rows), columns.plus(next.columns));
  }

  /** A scaling that also divides each state of X by its size. The diagonal of A stays as it is. */
  public static Sides<ScaleFactors> dividing(
      Sides<ScaleFactors> current, Sides<Side> sides, Sides<PowersOfTwo> sizes) {
    Sides<ScaleFactors> steps =
        sizes.with(
            sides,
            (size, side) ->
                side.transposed()
                    ? new ScaleFactors(size.negated(), size)
                    : new ScaleFactors(size, size.negated()));
    return current.with(steps, ScaleFactors::then);
  }

  /** This side's D of {@code X = D1 Y D2}, where Y solves the scaled equation. */
  public PowersOfTwo ofSolution(Side side) {
    return side.transposed() ? columns : rows;
  }

  /** This side's D for which {@code D1 C D2} is the scaled right side. */
  PowersOfTwo ofRightSide(Side side) {
    return side.transposed() ? rows : columns;
  }

  /** The scaled pencil. */
  public ScaledPencil scale(Pencil pencil) {
    Block e = pencil.e();
    return new ScaledPencil(
        this,
        new Pencil(
            PowersOfTwo.scaled(rows, pencil.a(), columns),
            e == null ? null : PowersOfTwo.scaled(rows, e, columns),
            pencil.discrete()));
  }
}
