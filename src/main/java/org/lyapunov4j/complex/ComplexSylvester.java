package org.lyapunov4j.complex;

import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.schur.SchurCache;

/**
 * The left side of a complex Sylvester equation, in the three forms of {@link Sylvester}. Nothing
 * in it is conjugated.
 */
public final class ComplexSylvester {
  private final SchurCache forms;
  private final Engine engine;

  private ComplexSylvester(SchurCache forms, Engine engine) {
    this.forms = forms;
    this.engine = engine;
  }

  private static ComplexSylvester of(Pencil left, Pencil right) {
    return new ComplexSylvester(new SchurCache(Side.ofSylvester(left, right)), Engine.FAST);
  }

  /**
   * Poses {@code A X + X B = C}.
   *
   * @param a the square matrix on the left of X
   * @param b that on its right
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexSylvester continuous(ComplexMatrix a, ComplexMatrix b) {
    return of(
        new Pencil(RealForm.ofSquare("A", a), null, false),
        new Pencil(RealForm.ofSquare("B", b), null, false));
  }

  /**
   * Poses {@code A X B - X = C}.
   *
   * @param a the square matrix on the left of X
   * @param b that on its right
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexSylvester discrete(ComplexMatrix a, ComplexMatrix b) {
    return of(
        new Pencil(RealForm.ofSquare("A", a), null, true),
        new Pencil(RealForm.ofSquare("B", b), null, true));
  }

  /**
   * Poses {@code A X F + E X B = C}.
   *
   * @param a the square matrix on the left of X
   * @param b that on its right
   * @param e a matrix of the order of A
   * @param f one of the order of B
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static ComplexSylvester generalized(
      ComplexMatrix a, ComplexMatrix b, ComplexMatrix e, ComplexMatrix f) {
    return of(
        new Pencil(RealForm.ofSquare("A", a), RealForm.of("E", e, a.rows(), a.rows()), false),
        new Pencil(RealForm.ofSquare("B", b), RealForm.of("F", f, b.rows(), b.rows()), false));
  }

  /**
   * Chooses whose code solves the real form.
   *
   * @param engine the engine
   * @return the same equation on it
   * @throws InvalidInputException if it is null
   */
  public ComplexSylvester using(Engine engine) {
    return new ComplexSylvester(forms, Checks.present("engine", 0, engine));
  }

  /**
   * Solves the equation with the right side C.
   *
   * @param c a matrix with the rows of A and the columns of B
   * @return X
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   * @throws SingularEquationException if an eigenvalue of each side have a sum of 0, or in the
   *     discrete form a product of 1
   */
  public ComplexSolution solve(ComplexMatrix c) {
    Block right =
        RealForm.of("C", c, forms.sides().left().order() / 2, forms.sides().right().order() / 2);
    return ComplexSolution.of(
        new Equation(forms.sides(), right, Equation.Kind.SYLVESTER), forms, engine);
  }

  @Override
  public String toString() {
    return "ComplexSylvester[X is "
        + new Shape(forms.sides().left().order() / 2, forms.sides().right().order() / 2)
        + "]";
  }
}
