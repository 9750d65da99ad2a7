package org.lyapunov4j;

import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.Driver;

/**
 * The left-hand side of a real Sylvester equation, for an n by m matrix X:
 *
 * <pre>
 * continuous:   A X + X B = C
 * discrete:     A X B - X = C
 * generalized:  A X F + E X B = C
 * </pre>
 *
 * <pre>{@code
 * Matrix a = Matrix.ofRows(new double[][] {{-1, 3}, {0, -2}});
 * Matrix b = Matrix.ofRows(new double[][] {{-4}});
 * Matrix x = Sylvester.continuous(a, b).solve(Matrix.ofRows(new double[][] {{1}, {6}})).x();
 * }</pre>
 *
 * <p>The units of the rows and the columns do not matter: the default engine chooses its own.
 *
 * <p>It computes the Schur form of each side on first use and keeps it, so further right-hand sides
 * cost much less than the first. If B is A or A', and F likewise E, one form serves both. Solving
 * can throw {@link EngineUnavailableException}, {@link NativeMemoryException}, {@link
 * ConvergenceException} and, on the reference engine, {@link ReferenceFailureException}.
 */
public final class Sylvester {
  private final SchurCache forms;
  private final Engine engine;

  Sylvester(SchurCache forms, Engine engine) {
    this.forms = forms;
    this.engine = engine;
  }

  /**
   * Poses {@code A X + X B = C}. It is solvable if no eigenvalue of A is minus one of B.
   *
   * @param a an n by n matrix
   * @param b an m by m matrix
   * @return the equation
   * @throws InvalidInputException if a matrix is null, not square or not finite
   */
  public static Sylvester continuous(Matrix a, Matrix b) {
    return standard(a, b, false);
  }

  /**
   * Poses {@code A X B - X = C}. It is solvable if no eigenvalue of A is the reciprocal of one of
   * B.
   *
   * @param a an n by n matrix
   * @param b an m by m matrix
   * @return the equation
   * @throws InvalidInputException if a matrix is null, not square or not finite
   */
  public static Sylvester discrete(Matrix a, Matrix b) {
    return standard(a, b, true);
  }

  /**
   * Poses {@code A X F + E X B = C}. It is solvable if the pencils {@code A - lambda E} and {@code
   * B + lambda F} are regular and have no eigenvalue in common. So E or F may be singular, but not
   * both.
   *
   * @param a an n by n matrix
   * @param b an m by m matrix
   * @param e a matrix of the shape of A
   * @param f a matrix of the shape of B
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static Sylvester generalized(Matrix a, Matrix b, Matrix e, Matrix f) {
    int n = Operands.square("A", a).rows();
    int m = Operands.square("B", b).rows();
    return of(
        new Pencil(a.block(), Operands.shaped("E", e, n, n).block(), false),
        new Pencil(b.block(), Operands.shaped("F", f, m, m).block(), false));
  }

  private static Sylvester standard(Matrix a, Matrix b, boolean discrete) {
    return of(
        new Pencil(Operands.square("A", a).block(), null, discrete),
        new Pencil(Operands.square("B", b).block(), null, discrete));
  }

  private static Sylvester of(Pencil left, Pencil right) {
    return new Sylvester(new SchurCache(Side.ofSylvester(left, right)), Engine.FAST);
  }

  /**
   * Chooses the engine. The reference runs SB04MD or SB04QD anew for each right-hand side, and has
   * no routine for the generalized equation.
   *
   * @param engine the engine
   * @return the same equation on that engine
   * @throws InvalidInputException if the engine is null
   */
  public Sylvester using(Engine engine) {
    return new Sylvester(forms, Checks.present("engine", 0, engine));
  }

  /**
   * Solves the equation.
   *
   * @param c the right-hand side, any n by m matrix
   * @return the solution
   * @throws InvalidInputException if C is null, of the wrong shape or not finite
   * @throws SingularEquationException if the equation is singular to working precision
   * @throws OverflowException if X is too large for doubles
   * @throws UnderflowException if X is too small for doubles
   */
  public Solution solve(Matrix c) {
    Sides<Side> sides = forms.sides();
    Operands.shaped("C", c, sides.left().pencil().order(), sides.right().pencil().order());
    return Driver.solve(
        new Equation(sides, c.block(), Equation.Kind.SYLVESTER), forms, engine, Solution::new);
  }

  /**
   * Describes the equation, without solving it.
   *
   * @return text such as {@code Sylvester[AX + XB = C, X is 3x2]}
   */
  @Override
  public String toString() {
    Pencil left = forms.sides().left().pencil();
    String equation = left.discrete() ? "AXB - X" : left.e() == null ? "AX + XB" : "AXF + EXB";
    return "Sylvester["
        + equation
        + " = C, X is "
        + left.order()
        + "x"
        + forms.sides().right().order()
        + "]";
  }

  SchurCache forms() {
    return forms;
  }
}
