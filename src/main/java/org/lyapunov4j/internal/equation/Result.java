package org.lyapunov4j.internal.equation;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;

/**
 * The unknown of an equation, and the figures on it. Each is computed when it is first asked for.
 */
public final class Result {
  private final Equation equation;
  private final Reductions reductions;
  private final Reduction solver;
  private final Reduction forEstimates;
  private final Block unknown;
  private final OptionalDouble doubt;
  private final Lazy<Double> residual;
  private final Lazy<Double> error;

  Result(
      Equation equation,
      Reductions reductions,
      Reduction solver,
      Reduction forEstimates,
      Block unknown,
      OptionalDouble doubt) {
    this.doubt = doubt;
    this.equation = equation;
    this.reductions = reductions;
    this.solver = solver;
    this.forEstimates = forEstimates;
    this.unknown = unknown;
    this.residual = new Lazy<>(() -> equation.residual(unknown));
    this.error = new Lazy<>(() -> measureError().relative());
  }

  /** A result from anywhere. */
  public static Result claimed(
      Equation equation, Reductions reductions, Engine engine, Block unknown) {
    Reduction reduction = reductions.first(engine);
    return new Result(equation, reductions, reduction, reduction, unknown, OptionalDouble.empty());
  }

  /** X, or U. */
  public Block unknown() {
    return unknown;
  }

  /** Whether the eigenvalues or the size of X hinted at a singular equation. */
  public boolean wasDoubted() {
    return doubt.isPresent();
  }

  /** The solver's relative error on a generic right side, if such a hint had it measured. */
  public double solverError() {
    return doubt.orElse(0);
  }

  /** X, multiplied out anew for a factor. */
  public Block solution() {
    return equation.solution(unknown);
  }

  /** The relative residual in the given units. */
  public double residual() {
    return residual.get();
  }

  /** The measured error of X, relative to its largest entry. */
  public double error() {
    return error.get();
  }

  /** SLICOT's estimator where SLICOT has figures, and otherwise the sharp one. */
  public Estimator defaultEstimator() {
    return equation.kind() == Equation.Kind.LYAPUNOV && equation.pencil().e() == null
        ? Estimator.SLICOT
        : Estimator.SHARP;
  }

  /** Estimates anew. {@code wrap} makes the public figures, which an exception carries too. */
  public <T> T estimate(Estimator estimator, Function<Estimate, T> wrap) {
    return Estimate.of(this, estimator, wrap);
  }

  /** X to the last digit, by the engine that found it. */
  public Result refined() {
    return tryRefining()
        .orElseThrow(
            () ->
                new ConvergenceException(
                    "Refinement did not converge: the equation is too close to singular for the "
                        + (solver.engine() == Engine.FAST ? "solver" : "reference SLICOT")
                        + " to gain digits on it.",
                    0));
  }

  Optional<Result> tryRefining() {
    Scaling scaling = Scaling.forJudging(equation, solver, unknown);
    Optional<Block> refined =
        new Refinement(scaling.scaled(), solver, scaling.ofSolution(), scaling.scale(unknown))
            .refined()
            .filter(x -> BackwardError.of(scaling, x).isAcceptable(reductions));
    Optional<LyapunovException> outOfRange = refined.flatMap(x -> scaling.unscale(x, 1));
    if (outOfRange.isPresent()) {
      throw outOfRange.get();
    }
    return refined.map(x -> new Result(equation, reductions, solver, forEstimates, x, doubt));
  }

  Equation equation() {
    return equation;
  }

  /** Whether the backward error is small. */
  boolean isAcceptable() {
    Scaling scaling = Scaling.forJudging(equation, judge(solver), unknown);
    return BackwardError.of(scaling, scaling.scale(unknown)).isAcceptable(reductions);
  }

  /** Measures anew, since what it takes is too large to keep. */
  MeasuredError measureError() {
    return MeasuredError.of(equation, judge(solver), unknown, reductions);
  }

  Reduction forEstimates() {
    return forEstimates;
  }

  /** The default engine judges the reference's results, whose own form may be what is wrong. */
  Reduction judge(Reduction used) {
    return used.engine() == Engine.FAST ? used : reductions.first(Engine.FAST);
  }
}
