package org.lyapunov4j.internal.control;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.calls.RiccatiCall.Results;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.systems.Eigenproblem;
import org.lyapunov4j.internal.verification.ConditionEstimate;
import org.lyapunov4j.internal.verification.SingularityCheck;

/**
 * The checked solution of a Riccati equation, with its figures. Each is computed once, on demand.
 */
public final class StabilizingSolution {
  /**
   * SLICOT's Schur method is not backward stable, and leaves up to half of the digits in the
   * residual of a solution that is roughly right.
   */
  private static final double LARGEST_RESIDUAL_OF_REFERENCE = 1e-6;

  private final RiccatiEquation equation;
  private final Engine engine;
  private final Results results;
  private final Status status;
  private final Lazy<List<Eigenvalue>> poles = new Lazy<>(this::findPoles);
  private final Lazy<Double> residual;

  private StabilizingSolution(
      RiccatiEquation equation, Engine engine, Results results, Status status) {
    this.equation = equation;
    this.engine = engine;
    this.results = results;
    this.status = status;
    // The check of the reference's X has found the residual on its way.
    this.residual =
        new Lazy<>(() -> status.residual().orElseGet(() -> judge(Flags.NONE).residual().orElse(0)));
  }

  /** Solves, or throws the exception that says why there is no solution. */
  public static StabilizingSolution of(RiccatiEquation equation, Engine engine) {
    Refusals.requireRegularWeight(equation);
    if (equation.isFilter()) {
      Covariances.requirePlausible(equation);
    }
    StabilizingSolution solution =
        engine == Engine.FAST ? byDefault(equation) : byReference(equation);
    if (equation.isFilter()) {
      Covariances.requireVariances(equation, solution.results.x());
    }
    return solution;
  }

  private static Results newResults(RiccatiEquation equation) {
    return equation.call().newResults(equation.isFilter() && equation.pencil().discrete());
  }

  private static StabilizingSolution byDefault(RiccatiEquation equation) {
    Results results = newResults(equation);
    RiccatiCall.Outcome outcome = equation.call().solve(results);
    Status status = outcome.status();
    if (!status.isOk()) {
      throw Refusals.of(equation, outcome.obstacle());
    }
    // An E that is singular but for rounding shows as a loop that is stiff or hard to find.
    if (SingularityCheck.hasNearGap(status) || status.detail() > 0) {
      Refusals.requireRegularE(equation.pencil());
    }
    return new StabilizingSolution(equation, Engine.FAST, results, status);
  }

  /**
   * SLICOT answers some equations that have no solution. Whether there is one does not depend on
   * the engine, so if Newton's method does not confirm its X, the default engine is asked, and
   * throws if there is none.
   */
  private static StabilizingSolution byReference(RiccatiEquation equation) {
    RiccatiCall call = equation.call();
    Results results = newResults(equation);
    int info = call.solveByReference(results.x());
    String fault = "returned INFO = " + info;
    if (info == 0) {
      Status status = call.judge(Flags.NONE.with(Flag.WANT_ERROR), results);
      double residual = status.residual().orElse(0);
      if (status.isOk() && residual <= LARGEST_RESIDUAL_OF_REFERENCE) {
        if (status.error().orElse(0) >= 1 || SingularityCheck.hasNearGap(status)) {
          byDefault(equation);
        }
        return new StabilizingSolution(equation, Engine.REFERENCE, results, status);
      }
      fault =
          status.isOk()
              ? "returned an X with the relative residual " + residual + ", which is no solution"
              : "returned an X that does not stabilize";
    }
    byDefault(equation);
    throw new ReferenceFailureException(
        "The reference "
            + (equation.pencil().e() == null ? "SB02OD " : "SG02AD ")
            + fault
            + ". The default engine solves this equation.",
        info);
  }

  /** X and its gains. */
  public Results results() {
    return results;
  }

  /** The poles of the closed loop. */
  public List<Eigenvalue> poles() {
    return poles.get();
  }

  /** The reference's are those of its own gain. */
  private List<Eigenvalue> findPoles() {
    Eigenproblem rounded = new Eigenproblem(equation.closedLoop(results.gain()));
    if (engine == Engine.REFERENCE || results.x().rows() == 0) {
      return rounded.eigenvalues(engine);
    }
    Predicate<List<Eigenvalue>> stable =
        all -> all.stream().allMatch(pole -> Failures.isStable(pole, equation.pencil().discrete()));
    return rounded
        .eigenvaluesSharedWith(equation.joltedLoop(results.gain()))
        .filter(stable)
        .or(() -> polesOfExactLoop().filter(stable))
        .orElseThrow(() -> ScalingSearch.failure("The computation of the poles"));
  }

  /** A multiple pole is resolved in no basis, and is then as good as the last one allows. */
  private Optional<List<Eigenvalue>> polesOfExactLoop() {
    List<Eigenproblem> loops =
        equation.call().closedLoops().stream()
            .map(loop -> new Eigenproblem(new Pencil(loop, null, equation.pencil().discrete())))
            .toList();
    return loops.stream()
        .findFirst()
        .map(
            first -> first.resolvedEigenvalues().orElseGet(() -> loops.get(1).eigenvalues(engine)));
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
    return engine == Engine.FAST ? status.detail() : 0;
  }

  private Status judge(Flags wanted) {
    Block gain = Block.zeros(results.gain().rows(), results.gain().columns());
    return equation.call().judge(wanted, new Results(results.x(), gain, null));
  }
}
