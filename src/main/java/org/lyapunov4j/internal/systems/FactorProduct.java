package org.lyapunov4j.internal.systems;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.calls.SystemCalls;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;

/**
 * The product {@code L E R}, where R is the factor of a controllability Gramian. The native code
 * brings each matrix to size one, so in wild units the terms that matter would underflow. Those
 * units are taken out first.
 *
 * @param equations what has been taken out of the columns of L
 * @param states what has been taken out of the rows of R
 */
record FactorProduct(
    Block left, @Nullable Block middle, Block right, PowersOfTwo equations, PowersOfTwo states) {
  /** If the largest entries multiply to less, a term of ordinary size is far from underflow. */
  private static final double WILD = 0x1p500;

  /** Null is the identity. */
  static FactorProduct of(Block left, @Nullable Block middle, Block right) {
    PowersOfTwo none = PowersOfTwo.all(right.rows(), 0);
    if (left.largest() * right.largest() * (middle == null ? 1 : middle.largest()) < WILD) {
      return new FactorProduct(left, middle, right, none, none);
    }
    PowersOfTwo states = Algebra.powersOfColumns(right.transposed());
    PowersOfTwo equations = middle == null ? states.negated() : Algebra.powersOfColumns(left);
    return new FactorProduct(
        PowersOfTwo.scaled(PowersOfTwo.all(left.rows(), 0), left, equations.negated()),
        middle == null ? null : PowersOfTwo.scaled(equations, middle, states),
        PowersOfTwo.scaled(states.negated(), right, none),
        equations,
        states);
  }

  double[] singularValues() {
    return Products.singularValues(left, middle, right);
  }

  /** For an L that is the factor of the observability Gramian. */
  SystemCalls.Bases balancingBases() {
    SystemCalls.Bases bases = SystemCalls.balancingBases(left, middle, right);
    PowersOfTwo none = PowersOfTwo.all(bases.left().columns(), 0);
    PowersOfTwo.scaleInPlace(equations, bases.left(), none);
    PowersOfTwo.scaleInPlace(states, bases.right(), none);
    return bases;
  }
}
