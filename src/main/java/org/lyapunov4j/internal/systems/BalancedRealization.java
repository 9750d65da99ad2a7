package org.lyapunov4j.internal.systems;

import static org.lyapunov4j.internal.systems.Algebra.divide;
import static org.lyapunov4j.internal.systems.Algebra.plus;
import static org.lyapunov4j.internal.systems.Algebra.range;
import static org.lyapunov4j.internal.systems.Algebra.times;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.SystemCalls;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;

/** The balanced coordinates of a stable system, and the reduced systems that they give. */
public final class BalancedRealization {
  /** Values that agree to this share are equal. */
  private static final double EQUAL = 1e-8;

  /**
   * Under this share of the largest value, it takes the measured errors to tell a value from noise.
   */
  private static final double MAY_BE_NOISE = 1e-9;

  private final Realization system;
  private final SystemCalls.Bases bases;
  private final double[] values;
  private final Supplier<double[]> errors;

  /** From the factors of {@code Q = L'L} and {@code P = R R'}. */
  public BalancedRealization(Realization system, Block l, Block r, Supplier<double[]> errors) {
    this.system = system;
    this.bases = SystemCalls.balancingBases(l, system.pencil().e(), r);
    this.values = bases.values().data();
    this.errors = errors;
  }

  /** Twice the sum of the values that an order drops. */
  public double errorBound(int order) {
    double sum = 0;
    for (int k = values.length - 1; k >= order; k--) {
      sum += values[k];
    }
    return 2 * sum;
  }

  /** The Hankel singular values. */
  public double[] values() {
    return values.clone();
  }

  /** The smallest order whose bound is within the tolerance. */
  public int orderWithin(double tolerance) {
    int order = values.length;
    while (order > 0 && errorBound(order - 1) <= tolerance) {
      order--;
    }
    return order;
  }

  /** The order, or the numerical rank if that is less. */
  public int withinRank(int order) {
    int kept = Math.min(order, bases.left().columns());
    if (kept > 0 && values[kept - 1] < MAY_BE_NOISE * values[0]) {
      double[] noise = errors.get();
      return IntStream.range(0, kept)
          .filter(k -> values[k] < MAY_BE_NOISE * values[0] && values[k] <= noise[k])
          .findFirst()
          .orElse(kept);
    }
    return kept;
  }

  /** Whether the order cuts between equal values. */
  public boolean splitsEqualValues(int order) {
    return order > 0
        && order < bases.left().columns()
        && values[order - 1] - values[order] <= EQUAL * values[order - 1];
  }

  /** The leading states. */
  public Projection truncated(int order) {
    Block left = Algebra.columns(bases.left(), range(0, order)).transposed();
    Block right = Algebra.columns(bases.right(), range(0, order));
    return new Projection(system.projected(left, right), left, right);
  }

  /**
   * The singular perturbation of a truncation. It is the truncation of the reciprocal system (Liu
   * and Anderson, Int. J. Control 50, 1989), so the states whose values are noise are never formed.
   */
  public Realization matchingDcGain(Projection truncated) {
    Pencil pencil = system.pencil();
    Block e = pencil.e();
    int order = truncated.system().order();
    double point = pencil.discrete() ? 1 : 0;
    Block shifted = plus(pencil.a(), -point, e == null ? Block.identity(pencil.order()) : e);
    Block solved =
        divide(
            shifted,
            Algebra.beside(
                e == null ? truncated.right() : times(e, truncated.right()), system.b()));
    Block inner = times(truncated.left(), e, solved);
    Block outer = times(system.c(), solved);
    int[] states = range(0, order);
    int[] inputs = range(order, solved.columns());
    Block inverse =
        divide(
            Algebra.columns(inner, states),
            Algebra.beside(Block.identity(order), Algebra.columns(inner, inputs)));
    Block mapped = times(Algebra.columns(outer, states), inverse);
    return system.with(
        plus(Algebra.columns(inverse, states), point, Block.identity(order)),
        Algebra.columns(inverse, inputs),
        Algebra.columns(mapped, states),
        plus(
            plus(system.d(), -1, Algebra.columns(outer, inputs)),
            1,
            Algebra.columns(mapped, inputs)));
  }

  /**
   * SLICOT's own reduction of a system without E, to an order of at least 1. It may choose a
   * smaller one.
   */
  public Realization byReference(int order, boolean matchDcGain) {
    Block[] copies =
        Stream.of(system.pencil().a(), system.b(), system.c(), system.d())
            .map(block -> plus(block, 0, block))
            .toArray(Block[]::new);
    Flags flags = Flags.NONE.with(Flag.DISCRETE, system.pencil().discrete());
    int[] states =
        range(
            0,
            SystemCalls.truncateByReference(
                flags, order, copies[0], copies[1], copies[2], matchDcGain ? copies[3] : null));
    Realization reduced =
        system.with(
            Algebra.part(copies[0], states, states),
            Algebra.rows(copies[1], states),
            Algebra.columns(copies[2], states),
            copies[3]);
    if (!Stream.of(reduced.pencil().a(), reduced.b(), reduced.c(), reduced.d())
        .allMatch(block -> Double.isFinite(block.largest()))) {
      throw new ReferenceFailureException(
          "The reference SLICOT returned non-finite values. The default engine may reduce this"
              + " model.",
          0);
    }
    return reduced;
  }
}
