package org.lyapunov4j.internal.gramians;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.FactorCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;

/**
 * The product {@code L E R}, where R is the factor of a controllability Gramian. The native code
 * brings each matrix to size one, so in wild units the terms that matter would underflow. Those
 * units are taken out first.
 *
 * @param equations what has been taken out of the columns of L
 * @param states what has been taken out of the rows of R
 */
public record FactorProduct(
    Block left, @Nullable Block middle, Block right, PowersOfTwo equations, PowersOfTwo states) {
  /** If the largest entries multiply to less, a term of ordinary size is far from underflow. */
  private static final double WILD = 0x1p500;

  /** Null is the identity. */
  public static FactorProduct of(Block left, @Nullable Block middle, Block right) {
    if (left.largest() * right.largest() * (middle == null ? 1 : middle.largest()) < WILD) {
      PowersOfTwo none = PowersOfTwo.all(right.rows(), 0);
      return new FactorProduct(left, middle, right, none, none);
    }
    PowersOfTwo states = Algebra.powersOfColumns(right.transposed());
    PowersOfTwo equations = middle == null ? states.negated() : Algebra.powersOfColumns(left);
    return new FactorProduct(
        PowersOfTwo.scaled(PowersOfTwo.all(left.rows(), 0), left, equations.negated()),
        middle == null ? null : PowersOfTwo.scaled(equations, middle, states),
        PowersOfTwo.scaled(states.negated(), right, PowersOfTwo.all(right.columns(), 0)),
        equations,
        states);
  }

  /** For an upper triangular R, and with an E such an L. */
  public double[] singularValues() {
    return new FactorCall(left, middle, right).singularValues();
  }

  /** For an L that is the factor of the observability Gramian. */
  FactorCall.Bases balancingBases() {
    FactorCall.Bases bases =
        isTriangle(left) && isTriangle(right)
            ? new FactorCall(left, middle, right).balancingBases()
            : basesOfAnyShape();
    PowersOfTwo none = PowersOfTwo.all(bases.left().columns(), 0);
    PowersOfTwo.scaleInPlace(equations, bases.left(), none);
    PowersOfTwo.scaleInPlace(states, bases.right(), none);
    return bases;
  }

  /**
   * What the rounding of the factors can do to a singular value. The largest entry of a row or a
   * column stands for its length.
   */
  public static double rounding(Block left, @Nullable Block middle, Block right) {
    double[] ofStates = new double[right.rows()];
    for (int j = 0; j < right.columns(); j++) {
      for (int i = 0; i < ofStates.length; i++) {
        double size = Math.abs(right.get(i, j));
        ofStates[i] = size > ofStates[i] ? size : ofStates[i];
      }
    }
    double[] ofEquations =
        middle == null ? ofStates : Vectors.absoluteTimes(middle, false, ofStates);
    return Math.ulp(1.0)
        * Arrays.stream(
                Vectors.of(ofEquations.length, k -> left.largestInColumn(k) * ofEquations[k]))
            .sum();
  }

  private FactorCall.Bases basesOfAnyShape() {
    FactorCall.Bases inner = basesOf(Algebra.times(left, middle, right));
    int count = Math.min(right.rows(), inner.values().rows());
    int resolved = Math.min(count, inner.left().columns());
    return new FactorCall.Bases(
        Algebra.rows(inner.values(), Algebra.range(0, count)),
        Algebra.transposedTimes(left, Algebra.columns(inner.left(), 0, resolved)),
        Algebra.times(right, Algebra.columns(inner.right(), 0, resolved)),
        rounding(left, middle, right));
  }

  /**
   * For a product that has been formed, the bases by which its two factors are to be multiplied.
   * Padded to a square, it takes the place of E between two identities.
   */
  public static FactorCall.Bases basesOf(Block product) {
    int size = Math.max(product.rows(), product.columns());
    int count = Math.min(product.rows(), product.columns());
    Block one = Block.identity(size);
    FactorCall.Bases padded =
        new FactorCall(one, Block.zeros(size, size).put(0, 0, product), one).balancingBases();
    int[] resolved = Algebra.range(0, Math.min(count, padded.left().columns()));
    return new FactorCall.Bases(
        Algebra.rows(padded.values(), Algebra.range(0, count)),
        Algebra.part(padded.left(), Algebra.range(0, product.rows()), resolved),
        Algebra.part(padded.right(), Algebra.range(0, product.columns()), resolved),
        padded.rounding());
  }

  private static boolean isTriangle(Block factor) {
    for (int j = 0; j < factor.columns(); j++) {
      for (int i = j + 1; i < factor.rows(); i++) {
        if (factor.get(i, j) != 0) {
          return false;
        }
      }
    }
    return factor.rows() == factor.columns();
  }
}
