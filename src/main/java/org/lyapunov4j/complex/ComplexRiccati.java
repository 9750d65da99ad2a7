package org.lyapunov4j.complex;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.internal.analysis.Methods;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.riccati.RiccatiEquation;

/**
 * A complex algebraic Riccati equation. It is that of {@link Riccati}, with the adjoint for each
 * transpose.
 */
public final class ComplexRiccati {
  private final RiccatiEquation form;
  private final Engine engine;

  private ComplexRiccati(RiccatiEquation form, Engine engine) {
    this.form = form;
    this.engine = engine;
  }

  private static ComplexRiccati of(
      ComplexMatrix a, ComplexMatrix b, ComplexMatrix q, ComplexMatrix r, boolean discrete) {
    return new ComplexRiccati(
        new RiccatiEquation(
            new Pencil(RealForm.ofSquare("A", a), null, discrete),
            RealForm.of("B", b, a.rows(), RealForm.ANY),
            RealForm.ofHermitian("Q", q, a.rows(), ""),
            RealForm.ofHermitian("R", r, b.columns(), ""),
            null,
            false),
        Engine.FAST);
  }

  /**
   * Poses the continuous-time equation.
   *
   * @param a the state matrix
   * @param b the input matrix
   * @param q the Hermitian weight of the states
   * @param r that of the inputs
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite, or a
   *     weight is not Hermitian
   */
  public static ComplexRiccati continuous(
      ComplexMatrix a, ComplexMatrix b, ComplexMatrix q, ComplexMatrix r) {
    return of(a, b, q, r, false);
  }

  /**
   * Poses the discrete-time equation.
   *
   * @param a the state matrix
   * @param b the input matrix
   * @param q the Hermitian weight of the states
   * @param r that of the inputs
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite, or a
   *     weight is not Hermitian
   */
  public static ComplexRiccati discrete(
      ComplexMatrix a, ComplexMatrix b, ComplexMatrix q, ComplexMatrix r) {
    return of(a, b, q, r, true);
  }

  /**
   * Sets the descriptor matrix.
   *
   * @param e a regular matrix of the order of A
   * @return the equation with it
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public ComplexRiccati withE(ComplexMatrix e) {
    return with(
        new Pencil(
            form.pencil().a(), RealForm.of("E", e, states(), states()), form.pencil().discrete()),
        form.s());
  }

  /**
   * Sets the cross weight.
   *
   * @param s a matrix of the shape of B
   * @return the equation with it
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public ComplexRiccati withS(ComplexMatrix s) {
    return with(form.pencil(), RealForm.of("S", s, states(), form.b().columns() / 2));
  }

  /**
   * Chooses whose code solves the real form.
   *
   * @param engine the engine
   * @return the same equation on it
   * @throws InvalidInputException if it is null
   */
  public ComplexRiccati using(Engine engine) {
    return new ComplexRiccati(form, Checks.present("engine", 0, engine));
  }

  /**
   * Finds the stabilizing solution.
   *
   * @return X, its gain and the poles of the closed loop
   * @throws NoStabilizingSolutionException if a mode is shown to be in the way
   * @throws ConvergenceException if there is neither a solution nor such a mode
   */
  public ComplexRiccatiSolution solve() {
    try {
      return new ComplexRiccatiSolution(form, Methods.of(engine).solve(form));
    } catch (NoStabilizingSolutionException refusal) {
      Eigenvalue own =
          OwnEigenvalues.nearerToSingular(
              refusal.eigenvalue(),
              form.pencil(),
              shifted -> optimalityMatrix(shifted, refusal.reason()));
      throw new NoStabilizingSolutionException(
          OwnEigenvalues.renamed(refusal, refusal.eigenvalue(), own), refusal.reason(), own);
    }
  }

  /**
   * {@code [0 F; F* W]} with {@code F = [A - z E, B]}. It is singular at a mode on the boundary if
   * W holds the weights, and only at one that is out of reach if W is the identity.
   */
  private Block optimalityMatrix(Block shifted, NoStabilizingSolutionException.Reason reason) {
    Block f = Algebra.beside(shifted, form.b());
    Block s = Objects.requireNonNullElse(form.s(), Block.zeros(f.rows(), form.b().columns()));
    Block weights =
        reason == NoStabilizingSolutionException.Reason.UNREACHABLE_MODE
            ? Block.identity(f.columns())
            : Algebra.above(Algebra.beside(form.q(), s), Algebra.beside(s.transposed(), form.r()));
    return Algebra.diagonal(Block.zeros(f.rows(), f.rows()), weights)
        .put(0, f.rows(), f)
        .put(f.rows(), 0, f.transposed());
  }

  private ComplexRiccati with(Pencil pencil, @Nullable Block s) {
    return new ComplexRiccati(
        new RiccatiEquation(pencil, form.b(), form.q(), form.r(), s, false), engine);
  }

  private int states() {
    return form.b().rows() / 2;
  }

  @Override
  public String toString() {
    return "ComplexRiccati[states="
        + states()
        + ", inputs="
        + form.b().columns() / 2
        + (form.pencil().discrete() ? ", discrete]" : ", continuous]");
  }
}
