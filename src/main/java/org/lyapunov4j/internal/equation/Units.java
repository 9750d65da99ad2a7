package org.lyapunov4j.internal.equation;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/**
 * A choice of units for the equations and the states of a pencil. In them A and E are {@code rows A
 * columns} and {@code rows E columns}. Without an E the two sides are each other's inverse.
 */
public record Units(Powers rows, Powers columns) {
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
  public static Units balancingAfresh(Pencil pencil) {
    return found(pencil, pencil.flags().with(Flag.UNIT_FREE));
  }

  /**
   * Units in which {@code z E - A} is well scaled for z of this modulus. No one choice serves all z
   * when they lie far apart, unless E is the identity.
   */
  public static Units atRate(Pencil pencil, double rate) {
    Block e = pencil.e();
    if (e == null) {
      return balancing(pencil);
    }
    int n = pencil.order();
    Powers weight = Powers.all(n, rate > 0 ? Powers.exponent(rate) : 0);
    Block weighed = rate > 0 ? Powers.scaled(weight, e, Powers.all(n, 0)) : pencil.a();
    // Discrete time asks for no weight of the balancing's own choice.
    Pencil fixed = new Pencil(pencil.a(), weighed, true);
    return fixed.isFinite() ? balancing(fixed) : given(n);
  }

  /**
   * Units in which states of these sizes are all about 1, and so are the terms of each equation at
   * this rate (Skeel, J. ACM 26, 1979). A state without a size gets that of the smallest, as these
   * units see it.
   */
  public Units ofStates(Pencil pencil, double[] sizes, double rate) {
    int n = sizes.length;
    IntPredicate known = j -> sizes[j] > 0 && Double.isFinite(sizes[j]);
    int least =
        IntStream.range(0, n)
            .filter(known)
            .map(j -> Powers.exponent(sizes[j]) - columns.get(j))
            .min()
            .orElse(0);
    Powers states =
        Powers.of(n, j -> known.test(j) ? Powers.exponent(sizes[j]) : columns.get(j) + least);
    Powers centred = states.plus(states.spread() / 2 - states.most());
    Block e = pencil.e();
    if (e == null) {
      return new Units(centred.negated(), centred);
    }
    double[] factors = centred.factors().data();
    double[] ofA = Vectors.absoluteTimes(pencil.a(), false, factors);
    double[] ofE = Vectors.absoluteTimes(e, false, factors);
    double[] terms = Vectors.of(n, i -> ofA[i] + rate * ofE[i]);
    return new Units(Powers.of(n, i -> terms[i] > 0 ? -Powers.exponent(terms[i]) : 0), centred);
  }

  /** The unit of each state, as one column. */
  public Block stateFactors() {
    return columns.factors();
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

  static boolean areNear(Sides<Units> one, Sides<Units> other) {
    return one.with(other, (x, y) -> x.areNear(y)).all(near -> near);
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

  /** The pencil in these units. */
  public Pencil scale(Pencil pencil) {
    Block e = pencil.e();
    return new Pencil(
        Powers.scaled(rows, pencil.a(), columns),
        e == null ? null : Powers.scaled(rows, e, columns),
        pencil.discrete());
  }
}
