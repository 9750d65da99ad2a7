package org.lyapunov4j.internal.equation;

import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;

/**
 * A choice of units for the equations and the states of a pencil. In them A and E are {@code rows A
 * columns} and {@code rows E columns}. Without an E the two sides are each other's inverse.
 */
record Units(Powers rows, Powers columns) {
  /** Units that differ by no more than 2 to this power give results that are about as good. */
  private static final int SLIGHT_SPREAD = 2;

  static Units given(int n) {
    Powers identity = Powers.all(n, 0);
    return new Units(identity, identity);
  }

  /** The units nearest to the given ones in which the pencil is well scaled. */
  static Units balancing(Pencil pencil) {
    return found(pencil, pencil.flags());
  }

  /** Units in which the pencil is well scaled, and that owe nothing to the given ones. */
  static Units balancingAfresh(Pencil pencil) {
    return found(pencil, pencil.flags().with(Flag.UNIT_FREE));
  }

  private static Units found(Pencil pencil, Flags flags) {
    int n = pencil.order();
    if (n < 2) {
      return given(n);
    }
    Block powers = Products.balancingPowers(flags, pencil.a(), pencil.e());
    Units found =
        new Units(
            Powers.of(n, i -> (int) powers.get(i, 0)), Powers.of(n, i -> (int) powers.get(i, 1)));
    return found.isSlight() ? given(n) : found;
  }

  boolean areGiven() {
    return rows.isIdentity() && columns.isIdentity();
  }

  boolean areNear(Units other) {
    return then(new Units(other.rows.negated(), other.columns.negated())).isSlight();
  }

  private boolean isSlight() {
    return spread() <= SLIGHT_SPREAD;
  }

  /** The power of two between the largest factor of a side and its smallest. */
  int spread() {
    return Math.max(rows.spread(), columns.spread());
  }

  /** These units, followed by others for the pencil that these give. */
  Units then(Units next) {
    return new Units(rows.plus(next.rows), columns.plus(next.columns));
  }

  /** Units that divide each state of X on this side by more, and leave the diagonal of A alone. */
  Units dividing(Side side, Powers sizes) {
    return then(
        side.transposed() ? new Units(sizes.negated(), sizes) : new Units(sizes, sizes.negated()));
  }

  /** This side's D of {@code X = D1 Y D2}, where Y is the solution in these units. */
  Powers ofSolution(Side side) {
    return side.transposed() ? columns : rows;
  }

  /** This side's D for which {@code D1 C D2} is the right side in these units. */
  Powers ofRightSide(Side side) {
    return side.transposed() ? rows : columns;
  }

  Pencil scale(Pencil pencil) {
    Block e = pencil.e();
    return new Pencil(
        Powers.scaled(rows, pencil.a(), columns),
        e == null ? null : Powers.scaled(rows, e, columns),
        pencil.discrete());
  }
}
