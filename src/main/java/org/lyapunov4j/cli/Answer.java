package org.lyapunov4j.cli;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Factor;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;

/**
 * What one engine found. Only the matrix has been computed so far.
 *
 * @param comparable what two right answers have in common; factors of one X can differ widely
 * @param error the measured error of X, or of the worse Gramian
 * @param accuracy by the given estimator, or for null by the default one
 * @param valueErrors those of the Hankel singular values, if the matrix holds them
 * @param model the system whose stable part has those values
 * @param reduced what {@code lyap reduce} has made; the comparable matrix is then its response
 * @param riccati what {@code lyap riccati} has found; the matrix is then its X
 */
record Answer(
    Matrix matrix,
    Supplier<Matrix> comparable,
    DoubleSupplier residual,
    DoubleSupplier error,
    Function<@Nullable Estimator, Accuracy> accuracy,
    @Nullable Supplier<double[]> valueErrors,
    @Nullable StateSpace model,
    @Nullable Reduced reduced,
    @Nullable RiccatiSolution riccati) {
  /** A reduction, and the system that it was made of. */
  record Reduced(StateSpace full, Truncation truncation) {}

  static Answer of(Solution found, boolean refine) {
    Solution solution = refine ? found.refined() : found;
    return new Answer(
        solution.x(),
        solution::x,
        solution::residual,
        solution::error,
        estimator -> estimator == null ? solution.accuracy() : solution.accuracy(estimator),
        null,
        null,
        null,
        null);
  }

  static Answer of(Factor factor) {
    return new Answer(
        factor.u(),
        factor::x,
        factor::residual,
        factor::error,
        estimator -> estimator == null ? factor.accuracy() : factor.accuracy(estimator),
        null,
        null,
        null,
        null);
  }

  static Answer of(RiccatiSolution solution) {
    return new Answer(
        solution.x(),
        solution::x,
        solution::residual,
        solution::error,
        estimator -> solution.accuracy(),
        null,
        null,
        null,
        solution);
  }

  /**
   * The Hankel singular values of the stable part. The other figures are those of the worse
   * Gramian.
   */
  static Answer of(StateSpace system) {
    return of(system, system.stablePart().hankelSingularValues());
  }

  /**
   * The same with a reduction. {@code grid} gives the frequencies at which two reductions are
   * compared.
   */
  static Answer of(StateSpace full, Truncation truncation, Supplier<double[]> grid) {
    Answer values = of(full, truncation.hankelSingularValues());
    return new Answer(
        values.matrix,
        () -> Responses.stacked(truncation.system().stablePart(), grid.get()),
        values.residual,
        values.error,
        values.accuracy,
        values.valueErrors,
        full,
        new Reduced(full, truncation),
        null);
  }

  private static Answer of(StateSpace model, double[] values) {
    StateSpace system = model.stablePart();
    Matrix column = Matrix.ofColumnMajor(values.length, 1, values);
    Factor p = system.controllabilityFactor();
    Factor q = system.observabilityFactor();
    BinaryOperator<Accuracy> worse =
        BinaryOperator.minBy(Comparator.comparingDouble(Accuracy::reciprocalCondition));
    return new Answer(
        column,
        () -> column,
        () -> Math.max(p.residual(), q.residual()),
        () -> Math.max(p.error(), q.error()),
        estimator -> worse.apply(p.accuracy(), q.accuracy()),
        system::hankelSingularValueErrors,
        model,
        null,
        null);
  }

  /** X and K, of a Riccati equation. */
  Map<String, Matrix> solutionAndGain() {
    Map<String, Matrix> both = new LinkedHashMap<>();
    both.put("X", matrix);
    both.put("K", Objects.requireNonNull(riccati).gain());
    return both;
  }

  int unstableOrder() {
    return model == null ? 0 : model.unstablePart().a().rows();
  }
}
