package org.lyapunov4j.internal.control;

import java.util.List;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.calls.RiccatiCall.Results;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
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
  private final Lazy<Eigenproblem> closedLoop;
  private final Lazy<Double> residual;

  private StabilizingSolution(
      RiccatiEquation equation, Engine engine, Results results, Status status) {
    this.equation = equation;
    this.engine = engine;
    this.results = results;
    this.status = status;
    this.closedLoop = new Lazy<>(() -> new Eigenproblem(equation.closedLoop(results.gain())));
    // The check of the reference's X has found the residual on its way.
    this.residual =
        new Lazy<>(() -> status.residual().orElseGet(() -> judge(Flags.NONE).residual().orElse(0)));
  }

  /** Solves, or throws the exception that says why there is no solution. */
  public static StabilizingSolution of(RiccatiEquation equation, Engine engine) {
    Refusals.requireRegularWeight(equation);
    return engine == Engine.FAST ? byDefault(equation) : byReference(equation);
  }

  private static Results newResults(RiccatiEquation equation) {
    return equation.call().newResults(equation.isFilter() && equation.pencil().discrete());
  }

  private static StabilizingSolution byDefault(RiccatiEquation equation) {
    Results results = newResults(equation);
    Status status = equation.call().solve(results);
    if (!status.isOk()) {
      throw Refusals.of(equation, status, Optional.empty());
    }
    StabilizingSolution solution = new StabilizingSolution(equation, Engine.FAST, results, status);
    // An ill-conditioned pole on the boundary can lie many rounding errors inside it.
    if (SingularityCheck.hasNearGap(status)) {
      Refusals.requireRegularE(equation.pencil());
      Optional<Eigenvalue> marginal = solution.closedLoop.get().marginalPole();
      if (marginal.isPresent()) {
        throw Refusals.of(equation, status, marginal);
      }
    }
    return solution;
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
    return closedLoop.get().eigenvalues(engine);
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

  /** How many first solutions have failed, which is a measure of the heuristics. */
  public int retries() {
    return engine == Engine.FAST ? status.detail() : 0;
  }

  private Status judge(Flags wanted) {
    Block gain = Block.zeros(results.gain().rows(), results.gain().columns());
    return equation.call().judge(wanted, new Results(results.x(), gain, null));
  }
}
