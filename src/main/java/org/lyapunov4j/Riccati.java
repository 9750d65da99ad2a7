package org.lyapunov4j;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.analysis.Methods;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.riccati.RiccatiEquation;

/**
 * A real algebraic Riccati equation, for a symmetric X and its gain K:
 *
 * <pre>
 * continuous:  A'XE + E'XA - (E'XB + S) K + Q = 0     K = R \ (B'XE + S')
 * discrete:    A'XA - E'XE - (A'XB + S) K + Q = 0     K = (R + B'XB) \ (B'XA + S')
 * </pre>
 *
 * <pre>{@code
 * Matrix k = Riccati.continuous(a, b, q, r).solve().gain();
 * }</pre>
 *
 * <p>Of its many solutions, {@link #solve} finds the one that makes {@code (A - B K, E)} stable. Q
 * and R may be indefinite. In discrete time A and R may be singular. The units of the states and
 * the inputs do not matter: the default engine chooses its own.
 */
public final class Riccati {
  private final RiccatiEquation equation;
  private final Engine engine;

  private Riccati(RiccatiEquation equation, Engine engine) {
    this.equation = equation;
    this.engine = engine;
  }

  /**
   * Poses the equation in continuous time, with E = I and S = 0.
   *
   * @param a the state matrix, n by n
   * @param b the input matrix, n by m
   * @param q the symmetric weight of the states, n by n
   * @param r the symmetric weight of the inputs, m by m
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite, or a
   *     weight is not symmetric
   */
  public static Riccati continuous(Matrix a, Matrix b, Matrix q, Matrix r) {
    return of(a, b, q, r, false);
  }

  /**
   * Poses the equation in discrete time, with E = I and S = 0.
   *
   * @param a the state matrix, n by n
   * @param b the input matrix, n by m
   * @param q the symmetric weight of the states, n by n
   * @param r the symmetric weight of the inputs, m by m
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite, or a
   *     weight is not symmetric
   */
  public static Riccati discrete(Matrix a, Matrix b, Matrix q, Matrix r) {
    return of(a, b, q, r, true);
  }

  private static Riccati of(Matrix a, Matrix b, Matrix q, Matrix r, boolean discrete) {
    int n = Operands.square("A", a).rows();
    Block inputs = Operands.shaped("B", b, n, Operands.ANY).block();
    return of(new Pencil(a.block(), null, discrete), inputs, q, r, Engine.FAST);
  }

  static Riccati of(Pencil pencil, Block b, Matrix q, Matrix r, Engine engine) {
    return new Riccati(
        new RiccatiEquation(
            pencil,
            b,
            Operands.weight("Q", q, b.rows(), "state"),
            Operands.weight("R", r, b.columns(), "input"),
            null,
            false),
        engine);
  }

  /**
   * Sets the descriptor matrix, which must be regular.
   *
   * @param e a matrix of the shape of A
   * @return the equation with that E
   * @throws InvalidInputException if E is null, of the wrong shape or not finite
   */
  public Riccati withE(Matrix e) {
    Pencil old = equation.pencil();
    Block given = Operands.shaped("E", e, old.order(), old.order()).block();
    return with(new Pencil(old.a(), given, old.discrete()), equation.s());
  }

  /**
   * Sets the cross weight, which adds {@code 2 x'S u} to the cost.
   *
   * @param s a matrix of the shape of B
   * @return the equation with that S
   * @throws InvalidInputException if S is null, of the wrong shape or not finite
   */
  public Riccati withS(Matrix s) {
    Block b = equation.b();
    return with(equation.pencil(), Operands.shaped("S", s, b.rows(), b.columns()).block());
  }

  private Riccati with(Pencil pencil, @Nullable Block s) {
    return new Riccati(
        new RiccatiEquation(pencil, equation.b(), equation.q(), equation.r(), s, false), engine);
  }

  /**
   * Chooses the engine. The reference runs SB02OD, or with an E SG02AD.
   *
   * @param engine the engine
   * @return the same equation on that engine
   * @throws InvalidInputException if the engine is null
   */
  public Riccati using(Engine engine) {
    return new Riccati(equation, Checks.present("engine", 0, engine));
  }

  /**
   * Finds the stabilizing solution, anew on each call.
   *
   * @return the solution, which on the default engine is right to the last digit
   * @throws NoStabilizingSolutionException if a mode that is not stable is out of the input's
   *     reach, or the closed loop keeps one on the stability boundary
   * @throws InvalidInputException if R is singular in continuous time
   * @throws SingularEquationException if E is singular
   * @throws ConvergenceException if no solution is found, and no such mode explains it
   * @throws OverflowException if X or K is too large for doubles
   * @throws ReferenceFailureException if the reference fails on an equation that has a solution
   */
  public RiccatiSolution solve() {
    return new RiccatiSolution(Methods.of(engine).solve(equation));
  }

  /**
   * Describes the equation, without solving it.
   *
   * @return text such as {@code Riccati[states=4, inputs=1, continuous, with E]}
   */
  @Override
  public String toString() {
    return "Riccati[states="
        + equation.b().rows()
        + ", inputs="
        + equation.b().columns()
        + (equation.pencil().discrete() ? ", discrete" : ", continuous")
        + (equation.pencil().e() == null ? "" : ", with E")
        + (equation.s() == null ? "" : ", with S")
        + "]";
  }
}
