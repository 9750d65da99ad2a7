package org.lyapunov4j.internal.lowrank;

import java.util.Arrays;
import java.util.Optional;
import org.lyapunov4j.internal.calls.FactorCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.gramians.FactorProduct;
import org.lyapunov4j.internal.sparse.ScaledSystem;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * A sparse system, projected on all the balanced states that two thin factors resolve.
 *
 * @param divisor {@code left' E right}, by which the equations have been divided
 * @param values the singular values of the factors' product, those that were cut off included
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BalancedSubspace(
    Block left, Block right, Block divisor, LinearSystem system, double[] values) {
  /**
   * States are kept down to the first of these shares of the largest value that gives a stable
   * model.
   */
  private static final double[] CUTS = {1e-13, 1e-12, 1e-11};

  /** Nothing if no such model is stable. */
  static Optional<BalancedSubspace> of(
      ScaledSystem full, Columns p, Columns q, LinearSystem.Settings settings) {
    FactorCall.Bases bases = FactorProduct.basesOf(q.transposedTimes(full.pencil().e(), p));
    double[] values = bases.values().data();
    int[] orders =
        Arrays.stream(CUTS)
            .mapToInt(
                cut ->
                    (int)
                        Arrays.stream(values)
                            .limit(Math.min(p.rows(), bases.left().columns()))
                            .filter(value -> value > cut * values[0])
                            .count())
            .distinct()
            .toArray();
    for (int order : orders) {
      Block left = q.times(Algebra.columns(bases.left(), 0, order));
      Block right = p.times(Algebra.columns(bases.right(), 0, order));
      Block divisor = Columns.of(left).transposedTimes(full.pencil().e(), Columns.of(right));
      LinearSystem system = projected(full, left, right, divisor, settings);
      if (system.realization().isFinite()
          && system.boundary().areStable(system.forms().first().eigenvalues())) {
        return Optional.of(new BalancedSubspace(left, right, divisor, system, values));
      }
    }
    return Optional.empty();
  }

  private static LinearSystem projected(
      ScaledSystem full, Block left, Block right, Block divisor, LinearSystem.Settings settings) {
    // The poles of a sampled model crowd at 1, and A - E keeps the digits of their distances.
    boolean discrete = settings.sampleTime() > 0;
    Block rates =
        Algebra.divide(
            divisor,
            Columns.of(left).transposedTimes(full.inContinuousTime().a(), Columns.of(right)));
    return new LinearSystem(
            new Pencil(
                discrete ? Algebra.plus(rates, 1, Block.identity(rates.rows())) : rates,
                null,
                discrete),
            Algebra.divide(divisor, Columns.of(left).transposedTimes(full.rightFactor(false))),
            Columns.of(full.rightFactor(true)).transposedTimes(right),
            settings)
        .withD(full.given().d())
        .startingFrom(balanced -> ScaleFactors.identity(balanced.order()));
  }

  /** A part of the projected system, as one of the system that was given. */
  Projection ofGiven(ScaledSystem full, Projection part) {
    Block toLeft = Algebra.divide(divisor.transposed(), part.left().transposed());
    return new Projection(
        part.system(),
        full.asGiven(Columns.of(left).times(toLeft), true).transposed(),
        full.asGiven(Columns.of(right).times(part.right()), false));
  }
}
