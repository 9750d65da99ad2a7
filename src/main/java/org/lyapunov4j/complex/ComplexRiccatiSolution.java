package org.lyapunov4j.complex;

import java.util.List;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.Solution;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.riccati.RiccatiEquation;
import org.lyapunov4j.internal.riccati.StabilizingSolution;

/** The stabilizing solution of a complex Riccati equation. */
public final class ComplexRiccatiSolution {
  private final RiccatiSolution figures;
  private final ComplexMatrix x;
  private final ComplexMatrix gain;
  private final Lazy<List<Eigenvalue>> poles;

  ComplexRiccatiSolution(RiccatiEquation form, StabilizingSolution found) {
    Pencil open = form.pencil();
    this.figures = Published.of(found);
    this.x = RealForm.toComplex(found.results().x());
    this.gain = RealForm.toComplex(found.results().gain());
    this.poles =
        new Lazy<>(
            () ->
                OwnEigenvalues.among(
                    found.poles(),
                    new Pencil(
                        Algebra.plus(open.a(), -1, Algebra.times(form.b(), found.results().gain())),
                        open.e(),
                        open.discrete())));
  }

  /**
   * Returns the solution.
   *
   * @return X, which is exactly Hermitian
   */
  public ComplexMatrix x() {
    return x;
  }

  /**
   * Returns the gain of the feedback {@code u = -K x}.
   *
   * @return K
   */
  public ComplexMatrix gain() {
    return gain;
  }

  /**
   * Finds the poles of the closed loop.
   *
   * @return one for each state, by rising real parts
   */
  public List<Eigenvalue> poles() {
    return poles.get();
  }

  /**
   * Returns the relative residual, as {@link Solution#residual} defines it for the real form.
   *
   * @return that residual
   */
  public double residual() {
    return figures.residual();
  }

  /**
   * Measures the error of X, as {@link Solution#error} does.
   *
   * @return the largest error in a real or an imaginary part, over the largest such part
   */
  public double error() {
    return figures.error();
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

  @Override
  public String toString() {
    return "ComplexRiccatiSolution[gain=" + gain + "]";
  }
}
