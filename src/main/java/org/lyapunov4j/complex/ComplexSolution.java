package org.lyapunov4j.complex;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.Driver;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * The X of a complex Lyapunov or Sylvester equation. Each figure is computed when it is first asked
 * for.
 */
public final class ComplexSolution {
  private final ComplexMatrix x;
  private final Lazy<Double> residual;
  private final Solution figures;
  private final @Nullable ComputedSolution improvable;

  private ComplexSolution(
      Block x, Supplier<Double> residual, Solution figures, @Nullable ComputedSolution improvable) {
    this.x = RealForm.toComplex(x);
    this.residual = new Lazy<>(residual);
    this.figures = figures;
    this.improvable = improvable;
  }

  private static ComplexSolution of(ComputedSolution found) {
    ComputedSolution own = found.with(RealForm.nearestTo(found.unknown()));
    return new ComplexSolution(own.unknown(), own::residual, Published.of(own), own);
  }

  /** One that has been refined to its last digit. */
  static ComplexSolution exact(Block x, Supplier<Double> residual, Solution figures) {
    return new ComplexSolution(x, residual, figures, null);
  }

  /** Solves a real form. If that is singular, or nearly, the complex equation need not be. */
  static ComplexSolution of(Equation equation, SchurCache forms, Engine engine) {
    try {
      ComputedSolution found = Driver.solve(equation, forms, engine, solution -> solution);
      return found.isNearSingular()
          ? MovedEquation.solve(equation, forms, engine).orElseGet(() -> of(found))
          : of(found);
    } catch (SingularEquationException refusal) {
      return MovedEquation.solve(equation, forms, engine)
          .orElseThrow(() -> OwnEigenvalues.named(refusal, equation));
    } catch (ConvergenceException | ReferenceFailureException | OverflowException failure) {
      return MovedEquation.solve(equation, forms, engine).orElseThrow(() -> failure);
    }
  }

  /**
   * Returns the solution.
   *
   * @return X, which is exactly Hermitian for a Lyapunov equation
   */
  public ComplexMatrix x() {
    return x;
  }

  /**
   * Returns the relative residual, as {@link Solution#residual} defines it for the real form.
   *
   * @return that residual
   */
  public double residual() {
    return residual.get();
  }

  /**
   * Measures the error of X, as {@link Solution#error} does.
   *
   * @return the largest error in a real or an imaginary part, over the largest such part
   */
  public double error() {
    return improvable == null ? Math.ulp(1.0) : improvable.error();
  }

  /**
   * Refines X to the last digit, as {@link Solution#refined} does.
   *
   * @return the refined solution
   * @throws ConvergenceException if the equation is too close to singular for that
   */
  public ComplexSolution refined() {
    return improvable == null ? this : of(improvable.refined());
  }

  /**
   * Estimates the condition of the real form of the equation. That has the conjugate eigenvalues
   * too, so the complex equation may be better conditioned, but not worse.
   *
   * @return the figures of that real equation
   */
  public Accuracy accuracy() {
    return figures.accuracy();
  }

  /**
   * Estimates the same by a chosen method.
   *
   * @param estimator the method
   * @return the figures of the real form
   * @throws InvalidInputException if the estimator is null, or does not cover the equation
   */
  public Accuracy accuracy(Estimator estimator) {
    return figures.accuracy(estimator);
  }

  @Override
  public String toString() {
    return "ComplexSolution[x=" + x + "]";
  }
}
