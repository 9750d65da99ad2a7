package org.lyapunov4j;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.Block;
import org.lyapunov4j.internal.Checks;
import org.lyapunov4j.internal.Failures;
import org.lyapunov4j.internal.Lazy;
import org.lyapunov4j.internal.NativeCall;
import org.lyapunov4j.internal.Outcome;
import org.lyapunov4j.internal.Routine;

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
 * <p>The Schur form is computed on first use and kept, so further right-hand sides cost much less
 * than the first. Any method that computes can throw {@link EngineUnavailableException}, {@link
 * NativeMemoryException}, {@link ConvergenceException} and, on the reference engine, {@link
 * ReferenceFailureException}.
 */
public final class Lyapunov {
  /** The largest order of an equation. */
  public static final int MAX_ORDER = Checks.MAX_ORDER;

  private final Block a;
  private final @Nullable Block e;
  private final int flags;
  private final Engine engine;
  // Each engine has its own form, so that a cross-check compares independent computations.
  private final Reduction fast;
  private final Reduction reference;
  private final Lazy<Optional<Balanced>> balanced;

  private record Balanced(Balancing balancing, Lyapunov equation) {}

  private Lyapunov(
      Block a,
      @Nullable Block e,
      int flags,
      Engine engine,
      @Nullable SchurForm form,
      boolean mayBalance) {
    this.a = a;
    this.e = e;
    this.flags = flags | Bindings.FLAG_FORM_TRUSTED;
    this.engine = engine;
    this.fast = new Reduction(Engine.FAST, a, e, form);
    this.reference = new Reduction(Engine.REFERENCE, a, e, form);
    this.balanced =
        new Lazy<>(
            () ->
                !mayBalance
                    ? Optional.empty()
                    : Balancing.of(a, e)
                        .map(
                            balancing ->
                                new Balanced(
                                    balancing,
                                    new Lyapunov(
                                        balancing.balancedA(),
                                        e,
                                        flags,
                                        Engine.FAST,
                                        null,
                                        false))));
  }

  private Lyapunov(Lyapunov original, int flags, Engine engine) {
    this.a = original.a;
    this.e = original.e;
    this.flags = flags;
    this.engine = engine;
    this.fast = original.fast;
    this.reference = original.reference;
    this.balanced = original.balanced;
  }

  /**
   * Poses {@code A'X + XA = C}. It is solvable if no two eigenvalues of A have a sum of zero.
   *
   * @param a a square matrix
   * @return the equation
   * @throws InvalidInputException if A is null, not square or not finite
   */
  public static Lyapunov continuous(Matrix a) {
    return standard(a, 0);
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
    return generalized(a, e, 0);
  }

  /**
   * Poses {@code A'XA - X = C}. It is solvable if no two eigenvalues of A have a product of one.
   *
   * @param a a square matrix
   * @return the equation
   * @throws InvalidInputException if A is null, not square or not finite
   */
  public static Lyapunov discrete(Matrix a) {
    return standard(a, Bindings.FLAG_DISCRETE);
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
    return generalized(a, e, Bindings.FLAG_DISCRETE);
  }

  private static Lyapunov standard(Matrix a, int flags) {
    return new Lyapunov(Operands.square("A", a).block(), null, flags, Engine.FAST, null, true);
  }

  private static Lyapunov generalized(Matrix a, Matrix e, int flags) {
    int n = Operands.square("A", a).rows();
    return new Lyapunov(
        a.block(), Operands.shaped("E", e, n, n).block(), flags, Engine.FAST, null, true);
  }

  /**
   * Switches between {@code op(K) = K} and {@code op(K) = K'}.
   *
   * @return the other equation, which shares this one's Schur form
   */
  public Lyapunov transposed() {
    return new Lyapunov(this, flags ^ Bindings.FLAG_TRANSPOSED, engine);
  }

  /**
   * Chooses the engine. Each engine computes its own Schur form, unless one was supplied.
   *
   * @param engine the engine
   * @return the same equation on that engine
   * @throws InvalidInputException if the engine is null
   */
  public Lyapunov using(Engine engine) {
    return new Lyapunov(this, flags, Checks.present("engine", 0, engine));
  }

  /**
   * Supplies the Schur form, so that none is computed.
   *
   * @param form the form of A and E as they were given, whether or not the equation is transposed
   * @return the same equation with that form
   * @throws InvalidSchurFormException if the form is not that of A and E, to a relative 1e-11
   */
  public Lyapunov withSchurForm(SchurForm form) {
    Checks.present("form", 0, form).requireFormOf(a, e);
    return new Lyapunov(a, e, flags, engine, form, false);
  }

  /**
   * Solves the equation.
   *
   * @param c the right-hand side, symmetric up to rounding
   * @return the solution
   * @throws InvalidInputException if C is null, of the wrong shape, not finite or not symmetric
   * @throws SingularEquationException if the equation is singular to working precision
   * @throws OverflowException if X is too large for doubles
   * @throws UnderflowException if X is too small for doubles
   */
  public Solution solve(Matrix c) {
    Matrix symmetric = Operands.symmetric("C", c, order());
    return throughBalancing(
        false,
        symmetric,
        (inner, given) -> inner.solveAsItStands(given).x(),
        Solution::new,
        () -> solveAsItStands(symmetric));
  }

  private Solution solveAsItStands(Matrix symmetric) {
    Block x = Block.zeros(order(), order());
    Outcome outcome =
        reduction()
            .call(flags | Bindings.FLAG_WANT_SOLUTION, call -> call.solve(symmetric.block(), x));
    Verdict verdict = new Verdict(this, false, symmetric, new Matrix(x));
    return conclude(
        e == null ? Routine.SB03MD : Routine.SG03AD,
        outcome,
        x,
        verdict,
        result -> new Solution(result, verdict));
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
   * @throws SingularEquationException if the equation is stable only by a rounding error
   * @throws OverflowException if U is too large for doubles
   * @throws UnderflowException if U is too small for doubles
   */
  public Factor factor(Matrix b) {
    Operands.shaped(
        "B", b, isTransposed() ? order() : Operands.ANY, isTransposed() ? Operands.ANY : order());
    return throughBalancing(
        true,
        b,
        (inner, given) -> inner.factorAsItStands(given).u(),
        (u, verdict) -> new Factor(u, flags, verdict),
        () -> factorAsItStands(b));
  }

  private Factor factorAsItStands(Matrix b) {
    Block u = Block.zeros(order(), order());
    Outcome outcome = reduction().call(flags, call -> call.factor(b.block(), u));
    Verdict verdict = new Verdict(this, true, b, new Matrix(u));
    return conclude(
        e == null ? Routine.SB03OD : Routine.SG03BD,
        outcome,
        u,
        verdict,
        result -> new Factor(result, flags, verdict));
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
    return accuracy(c, x, e == null ? Estimator.SLICOT : Estimator.SHARP);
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
    Matrix symmetricC = Operands.symmetric("C", c, order());
    Matrix symmetricX = Operands.symmetricPart(Operands.shaped("X", x, order(), order()));
    Accuracy accuracy = new Verdict(this, false, symmetricC, symmetricX).accuracy(estimator);
    double[] skew = x.toColumnMajor();
    Arrays.setAll(skew, k -> skew[k] - symmetricX.block().data()[k]);
    double asymmetry =
        new Block(skew, order(), order()).largest()
            / Math.max(x.block().largest(), Double.MIN_VALUE);
    return new Accuracy(
        accuracy.separation(),
        accuracy.reciprocalCondition(),
        Math.min(1, accuracy.forwardError() + asymmetry),
        estimator);
  }

  /**
   * Returns the Schur form of A and E as they were given, computing it if need be.
   *
   * @return the form
   */
  public SchurForm schurForm() {
    return reduction().form();
  }

  /**
   * Returns the eigenvalues of A, or of the pencil {@code A - lambda E}.
   *
   * @return them all, in no promised order
   */
  public List<Eigenvalue> eigenvalues() {
    return balanced().map(Balanced::equation).orElse(this).schurForm().eigenvalues();
  }

  /**
   * Returns the order.
   *
   * @return the number of rows of A
   */
  public int order() {
    return a.rows();
  }

  /**
   * Tells the kind of equation.
   *
   * @return true for discrete time
   */
  public boolean isDiscrete() {
    return (flags & Bindings.FLAG_DISCRETE) != 0;
  }

  /**
   * Tells what {@code op} is.
   *
   * @return true if {@code op(K) = K'}
   */
  public boolean isTransposed() {
    return (flags & Bindings.FLAG_TRANSPOSED) != 0;
  }

  /**
   * Returns the engine.
   *
   * @return {@link Engine#FAST} unless {@link #using} chose another
   */
  public Engine engine() {
    return engine;
  }

  Block a() {
    return a;
  }

  @Nullable Block e() {
    return e;
  }

  int flags() {
    return flags;
  }

  private Optional<Balanced> balanced() {
    return engine == Engine.FAST ? balanced.get() : Optional.empty();
  }

  /**
   * The result by way of the balanced equation, if there is one and that result solves this
   * equation well. Otherwise the plain one.
   */
  private <T> T throughBalancing(
      boolean factors,
      Matrix rightSide,
      BiFunction<Lyapunov, Matrix, Matrix> solver,
      BiFunction<Matrix, Verdict, T> wrap,
      Supplier<T> plain) {
    Optional<Matrix> result;
    try {
      result =
          balanced()
              .flatMap(
                  found ->
                      found
                          .balancing()
                          .through(
                              isTransposed(),
                              factors,
                              rightSide,
                              given ->
                                  solver.apply(
                                      new Lyapunov(found.equation(), flags, Engine.FAST), given)));
    } catch (SingularEquationException singular) {
      // The balanced eigenvalues are the better ones, so their verdict stands even if the plain
      // solve passes.
      throw new SingularEquationException(
          String.valueOf(singular.getMessage()), singular.info(), plain.get());
    }
    if (result.isPresent()) {
      Verdict verdict = new Verdict(this, factors, rightSide, result.get());
      if (verdict.residual() <= Balancing.ACCEPTABLE_RESIDUAL) {
        return wrap.apply(result.get(), verdict);
      }
    }
    return plain.get();
  }

  private Reduction reduction() {
    return engine == Engine.FAST ? fast : reference;
  }

  /**
   * Divides SCALE out of the matrix, and holds the reference to the standards that the default
   * engine keeps itself.
   */
  private <T> T conclude(
      Routine routine, Outcome outcome, Block matrix, Verdict verdict, Function<Matrix, T> wrap) {
    boolean audited = engine == Engine.REFERENCE && outcome.isOk();
    Outcome judged =
        audited
            ? new NativeCall(Engine.FAST, flags, schurForm().arrays()).testSingularity()
            : outcome;
    if (outcome.scale() != 1) {
      double[] values = matrix.data();
      Arrays.setAll(values, k -> values[k] / outcome.scale());
      if (!Double.isFinite(matrix.largest())) {
        throw judged
            .failureWithoutResult(routine)
            .orElseGet(() -> Failures.overflow("The solution"));
      }
    }
    T result = judged.resultOrThrow(routine, () -> wrap.apply(new Matrix(matrix)));
    if (audited) {
      verdict.requireSmallResidual();
    }
    return result;
  }
}
