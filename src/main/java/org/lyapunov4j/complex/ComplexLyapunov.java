package org.lyapunov4j.complex;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.gramians.FactorSearch;
import org.lyapunov4j.internal.spectrum.Eigenproblem;

/**
 * The left side of a complex Lyapunov equation: {@code op(A)* X op(E) + op(E)* X op(A)}, or in
 * discrete time {@code op(A)* X op(A) - op(E)* X op(E)}. Here {@code op(K)} is K, or K* after
 * {@link #adjoint}. It keeps its Schur form for further right sides, as {@link Lyapunov} does.
 *
 * <pre>{@code
 * ComplexMatrix x = ComplexLyapunov.continuous(a).adjoint().solve(c).x();   // A X + X A* = C
 * }</pre>
 */
public final class ComplexLyapunov {
  private final Eigenproblem form;
  private final boolean adjoint;
  private final Engine engine;

  private ComplexLyapunov(Eigenproblem form, boolean adjoint, Engine engine) {
    this.form = form;
    this.adjoint = adjoint;
    this.engine = engine;
  }

  private static ComplexLyapunov of(Block a, @Nullable ComplexMatrix e, boolean discrete) {
    int n = a.rows() / 2;
    return new ComplexLyapunov(
        new Eigenproblem(new Pencil(a, e == null ? null : RealForm.of("E", e, n, n), discrete)),
        false,
        Engine.FAST);
  }

  /**
   * Poses the continuous-time equation with E = I.
   *
   * @param a a square matrix
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexLyapunov continuous(ComplexMatrix a) {
    return of(RealForm.ofSquare("A", a), null, false);
  }

  /**
   * Poses the generalized continuous-time equation.
   *
   * @param a a square matrix
   * @param e one of the same order
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexLyapunov continuous(ComplexMatrix a, ComplexMatrix e) {
    return of(RealForm.ofSquare("A", a), Checks.present("E", 0, e), false);
  }

  /**
   * Poses the discrete-time equation with E = I.
   *
   * @param a a square matrix
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexLyapunov discrete(ComplexMatrix a) {
    return of(RealForm.ofSquare("A", a), null, true);
  }

  /**
   * Poses the generalized discrete-time equation.
   *
   * @param a a square matrix
   * @param e one of the same order
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexLyapunov discrete(ComplexMatrix a, ComplexMatrix e) {
    return of(RealForm.ofSquare("A", a), Checks.present("E", 0, e), true);
  }

  /**
   * Exchanges A and E with their adjoints.
   *
   * @return that equation, which shares the Schur form
   */
  public ComplexLyapunov adjoint() {
    return new ComplexLyapunov(form, !adjoint, engine);
  }

  /**
   * Chooses whose code solves the real form.
   *
   * @param engine the engine
   * @return the same equation on it
   * @throws InvalidInputException if it is null
   */
  public ComplexLyapunov using(Engine engine) {
    return new ComplexLyapunov(form, adjoint, Checks.present("engine", 0, engine));
  }

  /**
   * Solves the equation with the right side C.
   *
   * @param c a matrix that is Hermitian but for rounding errors
   * @return X
   * @throws InvalidInputException if C is null, of the wrong shape, not finite or not Hermitian
   * @throws SingularEquationException if an eigenvalue and the conjugate of one have a sum of 0, or
   *     in discrete time a product of 1
   */
  public ComplexSolution solve(ComplexMatrix c) {
    Block right = RealForm.ofHermitian("C", c, order(), Advice.NOT_HERMITIAN.inJava());
    return ComplexSolution.of(new Equation(pencil(), adjoint, right, false), form.forms(), engine);
  }

  /**
   * Finds the Cholesky factor of the solution for {@code C = -op(B)* op(B)}, without forming C or
   * X.
   *
   * @param b a matrix with a column for each state, or after {@link #adjoint} a row
   * @return U
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   * @throws UnstableException if an eigenvalue is not stable
   * @throws SingularEquationException if one is on the boundary to within rounding, or E is
   *     singular
   */
  public ComplexFactor factor(ComplexMatrix b) {
    Block right =
        RealForm.of("B", b, adjoint ? order() : RealForm.ANY, adjoint ? RealForm.ANY : order());
    Equation equation = new Equation(pencil(), adjoint, right, true);
    try {
      return new ComplexFactor(FactorSearch.solve(equation, form, engine, factor -> factor));
    } catch (UnstableException refusal) {
      Eigenvalue own =
          OwnEigenvalues.nearerToSingular(refusal.eigenvalue(), pencil(), shifted -> shifted);
      throw new UnstableException(
          OwnEigenvalues.renamed(refusal, refusal.eigenvalue(), own), refusal.info(), own);
    } catch (SingularEquationException refusal) {
      throw OwnEigenvalues.named(refusal, equation);
    }
  }

  /**
   * Finds the eigenvalues of the pencil (A, E).
   *
   * @return one for each state, by rising real parts
   */
  public List<Eigenvalue> eigenvalues() {
    return OwnEigenvalues.among(form.eigenvalues(engine), pencil());
  }

  private Pencil pencil() {
    return form.forms().pencil();
  }

  private int order() {
    return pencil().order() / 2;
  }

  @Override
  public String toString() {
    return "ComplexLyapunov[order="
        + order()
        + (pencil().discrete() ? ", discrete" : ", continuous")
        + (pencil().e() == null ? "" : ", with E")
        + (adjoint ? ", adjoint]" : "]");
  }
}
