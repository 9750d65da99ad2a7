package org.lyapunov4j;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.gramians.FactorSearch;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurCheck;
import org.lyapunov4j.internal.solvers.Driver;
import org.lyapunov4j.internal.spectrum.Eigenproblem;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * The left-hand side of a real Lyapunov equation:
 *
 * <pre>
 * continuous:  op(A)' X op(E) + op(E)' X op(A) = C
 * discrete:    op(A)' X op(A) - op(E)' X op(E) = C
 * </pre>
 *
 * <p>{@code op(K)} is K, or K' after {@link #transposed}. An absent E is the identity.
 *
 * <pre>{@code
 * Matrix a = Matrix.ofRows(new double[][] {{-1, 3}, {0, -2}});
 * Matrix x = Lyapunov.continuous(a).solve(Matrix.identity(2).negated()).x();
 * }</pre>
 *
 * <p>The units of the equations and the states do not matter: the default engine chooses its own.
 *
 * <p>The Schur form is computed on first use and kept, so further right-hand sides cost much less
 * than the first. Any method that computes can throw {@link EngineUnavailableException}, {@link
 * NativeMemoryException}, {@link ConvergenceException} and, on the reference engine, {@link
 * ReferenceFailureException}.
 */
public final class Lyapunov {
  /** The largest order of an equation. */
  public static final int MAX_ORDER = Checks.MAX_ORDER;

  private final Shared shared;
  private final boolean transposed;
  private final Engine engine;

  /** What an equation shares with its transpose, on either engine. */
  private record Shared(Eigenproblem eigenproblem, Map<Engine, SchurForm> schurForms) {
    static Shared of(Pencil pencil, @Nullable SchurForm supplied) {
      SchurCache forms = new SchurCache(pencil, supplied == null ? null : supplied.factors());
      Map<Engine, SchurForm> known = new ConcurrentHashMap<>();
      if (supplied != null) {
        Stream.of(Engine.values()).forEach(engine -> known.put(engine, supplied));
      }
      return new Shared(new Eigenproblem(forms), known);
    }
  }

  private Lyapunov(Shared shared, boolean transposed, Engine engine) {
    this.shared = shared;
    this.transposed = transposed;
    this.engine = engine;
  }

  /**
   * Poses {@code A'X + XA = C}. It is solvable if no two eigenvalues of A have a sum of zero.
   *
   * @param a a square matrix
   * @return the equation
   * @throws InvalidInputException if A is null, not square or not finite
   */
  public static Lyapunov continuous(Matrix a) {
    return standard(a, false);
  }

  /**
   * Poses {@code A'XE + E'XA = C}. It is solvable if E is regular and no two eigenvalues have a sum
   * of zero.
   *
   * @param a a square matrix
   * @param e a matrix of the same shape
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static Lyapunov continuous(Matrix a, Matrix e) {
    return generalized(a, e, false);
  }

  /**
   * Poses {@code A'XA - X = C}. It is solvable if no two eigenvalues of A have a product of one.
   *
   * @param a a square matrix
   * @return the equation
   * @throws InvalidInputException if A is null, not square or not finite
   */
  public static Lyapunov discrete(Matrix a) {
    return standard(a, true);
  }

  /**
   * Poses {@code A'XA - E'XE = C}. It is solvable if A or E is regular and no two eigenvalues have
   * a product of one.
   *
   * @param a a square matrix
   * @param e a matrix of the same shape
   * @return the equation
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static Lyapunov discrete(Matrix a, Matrix e) {
    return generalized(a, e, true);
  }

  private static Lyapunov standard(Matrix a, boolean discrete) {
    return of(new Pencil(Operands.square("A", a).block(), null, discrete));
  }

  private static Lyapunov generalized(Matrix a, Matrix e, boolean discrete) {
    int n = Operands.square("A", a).rows();
    return of(new Pencil(a.block(), Operands.shaped("E", e, n, n).block(), discrete));
  }

  private static Lyapunov of(Pencil pencil) {
    return new Lyapunov(Shared.of(pencil, null), false, Engine.FAST);
  }

  /**
   * Switches between {@code op(K) = K} and {@code op(K) = K'}.
   *
   * @return the other equation, which shares this one's Schur form
   */
  public Lyapunov transposed() {
    return new Lyapunov(shared, !transposed, engine);
  }

  /**
   * Chooses the engine. Each engine computes its own Schur form, unless one was supplied.
   *
   * @param engine the engine
   * @return the same equation on that engine
   * @throws InvalidInputException if the engine is null
   */
  public Lyapunov using(Engine engine) {
    return new Lyapunov(shared, transposed, Checks.present("engine", 0, engine));
  }

  /**
   * Supplies the Schur form, so that none is computed. The equation is then solved in the units
   * that it was given in.
   *
   * @param form the form of A and E as they were given, whether or not the equation is transposed
   * @return the same equation with that form
   * @throws InvalidSchurFormException if the form is not that of A and E, to a relative 1e-11
   */
  public Lyapunov withSchurForm(SchurForm form) {
    SchurCheck.requireFormOf(Checks.present("form", 0, form).factors(), pencil());
    return new Lyapunov(Shared.of(pencil(), form), transposed, engine);
  }

  /**
   * Solves the equation. A need not be stable, but if it is not, X is no covariance or Gramian, and
   * is as a rule indefinite. {@link #factor} refuses such an A.
   *
   * @param c the right-hand side, symmetric up to rounding
   * @return the solution
   * @throws InvalidInputException if C is null, of the wrong shape, not finite or not symmetric
   * @throws SingularEquationException if the equation is singular to working precision
   * @throws OverflowException if X is too large for doubles
   * @throws UnderflowException if X is too small for doubles
   */
  public Solution solve(Matrix c) {
    return Driver.solve(pose(c), forms(), engine, Solution::new);
  }

  /**
   * Solves a stable equation with {@code C = -op(B)' op(B)} for the Cholesky factor of X, without
   * forming C or X.
   *
   * @param b a matrix with a column per state, or with a row per state if the equation is
   *     transposed
   * @return the factor
   * @throws InvalidInputException if B is null, of the wrong shape or not finite
   * @throws UnstableException if an eigenvalue has a real part of 0 or more, or in discrete time a
   *     modulus of 1 or more
   * @throws SingularEquationException if E is singular, or the equation is stable only by a
   *     rounding error
   * @throws OverflowException if U is too large for doubles
   * @throws UnderflowException if U is too small for doubles
   */
  public Factor factor(Matrix b) {
    Operands.shaped(
        "B", b, transposed ? order() : Operands.ANY, transposed ? Operands.ANY : order());
    return FactorSearch.solve(
        new Equation(pencil(), transposed, b.block(), true),
        shared.eigenproblem(),
        engine,
        Factor::new);
  }

  /**
   * Judges a solution from anywhere, with the estimator that {@link Solution#accuracy()} uses.
   *
   * @param c the right-hand side, symmetric up to rounding
   * @param x the claimed solution; any asymmetry in it counts as error
   * @return the figures
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite, or C is
   *     not symmetric
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy(Matrix c, Matrix x) {
    return accuracy(c, x, pencil().e() == null ? Estimator.SLICOT : Estimator.SHARP);
  }

  /**
   * Judges a solution from anywhere.
   *
   * @param c the right-hand side, symmetric up to rounding
   * @param x the claimed solution; any asymmetry in it counts as error
   * @param estimator the method
   * @return the figures
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite, or C is
   *     not symmetric
   * @throws SingularEquationException if the equation is singular to working precision
   */
  public Accuracy accuracy(Matrix c, Matrix x, Estimator estimator) {
    Equation equation = pose(c);
    Matrix symmetricX = Operands.symmetricPart(Operands.shaped("X", x, order(), order()));
    Checks.present("estimator", 0, estimator);
    double[] skew = x.toColumnMajor();
    Arrays.setAll(skew, k -> skew[k] - symmetricX.block().data()[k]);
    double asymmetry =
        new Block(skew, order(), order()).largest()
            / Math.max(x.block().largest(), Double.MIN_VALUE);
    return Accuracies.estimate(
        ComputedSolution.claimed(equation, forms(), engine, symmetricX.block()),
        estimator,
        asymmetry);
  }

  /**
   * Returns the Schur form of A and E as they were given, computing it if need be. For an equation
   * that is solved in other units, that is a second Schur decomposition.
   *
   * @return the form
   */
  public SchurForm schurForm() {
    return shared
        .schurForms()
        .computeIfAbsent(engine, own -> new SchurForm(forms().formAsGiven(own)));
  }

  /**
   * Returns the eigenvalues of A, or of the pencil {@code A - lambda E}.
   *
   * @return them all, in no promised order
   * @throws ConvergenceException if they fail their check against A and E
   */
  public List<Eigenvalue> eigenvalues() {
    return shared.eigenproblem().eigenvalues(engine);
  }

  /**
   * Returns the order.
   *
   * @return the number of rows of A
   */
  public int order() {
    return pencil().order();
  }

  /**
   * Tells the kind of equation.
   *
   * @return true for discrete time
   */
  public boolean isDiscrete() {
    return pencil().discrete();
  }

  /**
   * Tells what {@code op} is.
   *
   * @return true if {@code op(K) = K'}
   */
  public boolean isTransposed() {
    return transposed;
  }

  /**
   * Returns the engine.
   *
   * @return {@link Engine#FAST} unless {@link #using} chose another
   */
  public Engine engine() {
    return engine;
  }

  /**
   * Describes the equation, without solving it.
   *
   * @return text such as {@code Lyapunov[A'XE + E'XA = C, order=3]}
   */
  @Override
  public String toString() {
    String e = pencil().e() == null ? "" : "E";
    String term = transposed ? "%sX%s'" : "%s'X%s";
    String left =
        isDiscrete()
            ? term.formatted("A", "A") + " - " + term.formatted(e, e)
            : term.formatted("A", e) + " + " + term.formatted(e, "A");
    return "Lyapunov[" + left.replaceAll("(?<![AE])'", "") + " = C, order=" + order() + "]";
  }

  private SchurCache forms() {
    return shared.eigenproblem().forms();
  }

  private Pencil pencil() {
    return forms().pencil();
  }

  private Equation pose(Matrix c) {
    return new Equation(pencil(), transposed, Operands.symmetric("C", c, order()).block(), false);
  }
}
