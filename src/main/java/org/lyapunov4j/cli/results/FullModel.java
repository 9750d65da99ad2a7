package org.lyapunov4j.cli.results;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Factor;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.sparse.SparseSystem;

/**
 * What a report says of a model, whichever route has found its Gramians.
 *
 * @param figures those of the worse Gramian
 * @param errors those of the Hankel singular values
 * @param forPlot a dense system with its response
 */
public record FullModel(
    Route route,
    int order,
    double sampleTime,
    int unstableOrder,
    SolvedResult.Figures figures,
    Supplier<double[]> errors,
    Supplier<StateSpace> forPlot) {
  /** On the dense route. */
  public static FullModel of(StateSpace model) {
    Factor p = model.stablePart().controllabilityFactor();
    Factor q = model.stablePart().observabilityFactor();
    BinaryOperator<Accuracy> worse =
        BinaryOperator.minBy(Comparator.comparingDouble(Accuracy::reciprocalCondition));
    return new FullModel(
        Route.DENSE,
        model.a().rows(),
        model.sampleTime(),
        model.unstablePart().a().rows(),
        new SolvedResult.Figures(
            () -> Math.max(p.residual(), q.residual()),
            () -> Math.max(p.error(), q.error()),
            by -> worse.apply(p.accuracy(), q.accuracy())),
        () -> model.stablePart().hankelSingularValueErrors(),
        () -> model);
  }

  /** On the low-rank route, where the error is that of the values over the largest. */
  public static FullModel of(SparseStateSpace model, SparseSystem given) {
    double[] values = model.hankelSingularValues();
    Lazy<Double> error = new Lazy<>(() -> Vectors.largest(model.hankelSingularValueErrors()));
    return new FullModel(
        Route.LOW_RANK,
        given.order(),
        given.sampleTime(),
        0,
        new SolvedResult.Figures(
            () ->
                Math.max(
                    model.controllabilityFactor().residual(),
                    model.observabilityFactor().residual()),
            () -> values.length == 0 ? 0 : error.get() / values[0],
            null),
        () -> Vectors.of(listed(given.order(), values), k -> error.get()),
        () -> model.truncated(values.length).system());
  }

  /** Zeros stand for the values that were not computed, so that both routes list as many. */
  double[] padded(double[] values) {
    return route == Route.DENSE ? values : Arrays.copyOf(values, listed(order, values));
  }

  private static int listed(int order, double[] values) {
    return order <= Checks.MAX_ORDER ? order : values.length;
  }
}
