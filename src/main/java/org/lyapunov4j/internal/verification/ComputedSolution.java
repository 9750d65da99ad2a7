package org.lyapunov4j.internal.verification;

import java.util.Optional;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.ScaledEquation;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * The unknown of an equation, and the figures on it. Each is computed when it is first asked for.
 */
public final class ComputedSolution {
  private final Equation equation;
  private final SchurCache forms;
  private final SchurSolver solver;
  private final SchurSolver forEstimates;
  private final Block unknown;
  private final boolean nearSingular;
  private final double assuredError;
  private final Lazy<Double> residual;
  private final Lazy<Double> error;

  /**
   * {@code solver} has found the unknown, and the estimates use the forms of {@code forEstimates}.
   */
  public ComputedSolution(
      Equation equation,
      SchurCache forms,
      SchurSolver solver,
      SchurSolver forEstimates,
      Block unknown,
      boolean nearSingular) {
    this(equation, forms, solver, forEstimates, unknown, nearSingular, 1);
  }

  /** {@code assuredError} stands if the error cannot be measured. */
  private ComputedSolution(
      Equation equation,
      SchurCache forms,
      SchurSolver solver,
      SchurSolver forEstimates,
      Block unknown,
      boolean nearSingular,
      double assuredError) {
    this.assuredError = assuredError;
    this.nearSingular = nearSingular;
    this.equation = equation;
    this.forms = forms;
    this.solver = solver;
    this.forEstimates = forEstimates;
    this.unknown = unknown;
    this.residual = new Lazy<>(() -> equation.residual(unknown));
    this.error =
        new Lazy<>(
            () ->
                Optional.of(measureError())
                    .filter(ForwardError::isKnown)
                    .map(ForwardError::relative)
                    .orElse(assuredError));
  }

  /** A solution that was computed elsewhere. */
  public static ComputedSolution claimed(
      Equation equation, SchurCache forms, Engine engine, Block unknown) {
    SchurSolver solver = forms.first(engine);
    return new ComputedSolution(equation, forms, solver, solver, unknown, false);
  }

  /** With an unknown that was made from this one, and gets figures of its own. */
  public ComputedSolution with(Block other) {
    return new ComputedSolution(
        equation, forms, solver, forEstimates, other, nearSingular, assuredError);
  }

  /** X, or U. */
  public Block unknown() {
    return unknown;
  }

  /** Whether the eigenvalues or the size of X called for the test of singularity. */
  public boolean isNearSingular() {
    return nearSingular;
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

  /** X to the last digit, by the engine that found it. */
  public ComputedSolution refined() {
    return tryRefining()
        .orElseThrow(
            () ->
                new ConvergenceException(
                    "Refinement did not converge: the equation is too close to singular for the "
                        + solver.name()
                        + " to gain digits on it.",
                    0));
  }

  /** The same, or nothing if refinement does not converge. */
  public Optional<ComputedSolution> tryRefining() {
    ScaledEquation scaling = ScaledEquation.forChecking(equation, solver.pencils(), unknown);
    Optional<Block> refined =
        new Refinement(
                scaling.scaled(),
                solver,
                scaling.ofSolution(),
                scaling.scale(unknown),
                nearSingular)
            .refined()
            .filter(x -> BackwardError.of(scaling, x).isAcceptable(forms));
    Optional<LyapunovException> outOfRange = refined.flatMap(x -> scaling.unscale(x, 1));
    if (outOfRange.isPresent()) {
      throw outOfRange.get();
    }
    return refined.map(
        x ->
            new ComputedSolution(
                equation, forms, solver, forEstimates, x, nearSingular, Math.ulp(1.0)));
  }

  /** The equation as it was given. */
  public Equation equation() {
    return equation;
  }

  /** Whether the backward error is small. */
  public boolean isAcceptable() {
    ScaledEquation scaling =
        ScaledEquation.forChecking(equation, solver.checker().pencils(), unknown);
    return BackwardError.of(scaling, scaling.scale(unknown)).isAcceptable(forms);
  }

  /** Measures the error anew on each call, since its matrices are too large to keep. */
  public ForwardError measureError() {
    return ForwardError.of(equation, solver.checker(), unknown, forms, nearSingular);
  }

  /** The solver whose forms the condition estimates use. */
  SchurSolver forEstimates() {
    return forEstimates;
  }
}
