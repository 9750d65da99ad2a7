package org.lyapunov4j.internal.riccati;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.calls.RiccatiCall.Results;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.Eigenproblem;
import org.lyapunov4j.internal.spectrum.SingularE;
import org.lyapunov4j.internal.verification.ConditionEstimate;
import org.lyapunov4j.internal.verification.SingularityCheck;

/**
 * The checked solution of a Riccati equation, with its figures. Each is computed once, on demand.
 */
public final class StabilizingSolution {
  private final RiccatiEquation equation;
  private final Results results;
  private final Status status;
  private final Lazy<List<Eigenvalue>> poles;
  private final Lazy<Double> residual;

  StabilizingSolution(
      RiccatiEquation equation, Results results, Status status, Supplier<List<Eigenvalue>> poles) {
    this.equation = equation;
    this.poles = new Lazy<>(poles);
    this.results = results;
    this.status = status;
    // The check of the reference's X has found the residual on its way.
    this.residual =
        new Lazy<>(() -> status.residual().orElseGet(() -> judge(Flags.NONE).residual().orElse(0)));
  }

  /** Solves, or throws the exception that says why there is no solution. */
  public static StabilizingSolution of(
      RiccatiEquation equation, Function<RiccatiEquation, StabilizingSolution> solver) {
    Refusals.requireRegularWeight(equation);
    if (equation.isFilter()) {
      Covariances.requirePlausible(equation);
    }
    StabilizingSolution solution = solver.apply(equation);
    if (equation.isFilter()) {
      Covariances.requireVariances(equation, solution.results.x());
    }
    return solution;
  }

  /** The default engine's solver. */
  public static StabilizingSolution byDefault(RiccatiEquation equation) {
    Results results = equation.newResults();
    RiccatiCall.Outcome outcome = equation.call(Flags.NONE).solve(results);
    Status status = outcome.status();
    if (!status.isOk()) {
      throw Refusals.of(equation, outcome.obstacle());
    }
    // An E that is singular but for rounding shows as a loop that is stiff or hard to find.
    if (SingularityCheck.hasNearGap(status) || status.retries() > 0) {
      SingularE.requireRegular(equation.pencil());
    }
    return new StabilizingSolution(
        equation, results, status, () -> checkedPoles(equation, results.gain()));
  }

  /** X and its gains. */
  public Results results() {
    return results;
  }

  /** The poles of the closed loop. */
  public List<Eigenvalue> poles() {
    return poles.get();
  }

  private static List<Eigenvalue> checkedPoles(RiccatiEquation equation, Block gain) {
    if (gain.columns() == 0) {
      return List.of();
    }
    Predicate<List<Eigenvalue>> stable = equation.pencil().boundary()::areStable;
    return new Eigenproblem(equation.closedLoop(gain))
        .eigenvaluesSharedWith(equation.joltedLoop(gain))
        .filter(stable)
        .or(() -> polesOfExactLoop(equation).filter(stable))
        .orElseThrow(() -> ScalingSearch.failure("The computation of the poles"));
  }

  /** A multiple pole is resolved in no basis, and is then as good as the last one allows. */
  private static Optional<List<Eigenvalue>> polesOfExactLoop(RiccatiEquation equation) {
    List<Eigenproblem> loops =
        equation.call(Flags.NONE).closedLoops().stream()
            .map(loop -> new Eigenproblem(new Pencil(loop, null, equation.pencil().discrete())))
            .toList();
    return loops.stream()
        .findFirst()
        .map(
            first ->
                first.resolvedEigenvalues().orElseGet(() -> loops.get(1).eigenvalues(Engine.FAST)));
  }

  /** The relative residual in the given units. */
  public double residual() {
    return residual.get();
  }

  /** The measured error of X, relative to its largest entry. */
  public double error() {
    return status.error().orElse(0);
  }

  /** The separation and the condition, with a bound from the measured error. */
  public ConditionEstimate estimate() {
    return results.x().rows() == 0
        ? ConditionEstimate.EMPTY
        : ConditionEstimate.ofMeasuredError(judge(Flags.NONE.with(Flag.WANT_CONDITION)), error());
  }

  /** How many further tries it took, which is a measure of the heuristics. */
  public int retries() {
    return status.retries();
  }

  private Status judge(Flags wanted) {
    Block gain = Block.zeros(results.gain().rows(), results.gain().columns());
    return equation.call(wanted).judge(results.x(), gain, null);
  }
}
