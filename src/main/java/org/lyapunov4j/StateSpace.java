package org.lyapunov4j;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Reductions;
import org.lyapunov4j.internal.equation.Units;
import org.lyapunov4j.internal.systems.AlgebraicStates;
import org.lyapunov4j.internal.systems.Parts;
import org.lyapunov4j.internal.systems.Realization;
import org.lyapunov4j.internal.systems.TransferFunction;

/**
 * A linear system {@code E x' = A x + B u, y = C x + D u}, where {@code x'} is the derivative or
 * the next state. Everything comes from one Schur reduction, and is computed once, when it is first
 * asked for.
 *
 * <pre>{@code
 * double[] values = StateSpace.continuous(a, b, c).hankelSingularValues();
 * }</pre>
 *
 * <p>The Gramians, the Hankel values and the H2 norm throw what {@link Lyapunov#factor} throws. For
 * a system that is not stable, take its {@link #stablePart}.
 */
public final class StateSpace {
  private final Lyapunov equation;
  private final Matrix b;
  private final Matrix c;
  private final @Nullable Matrix d;
  private final double sampleTime;
  private final double margin;
  private final @Nullable Parts origin;
  private final Gramians gramians;
  private final Lazy<TransferFunction> transfer;
  private final Lazy<Split> split = new Lazy<>(() -> Split.of(this));
  private final Lazy<Reducer> reducer = new Lazy<>(() -> new Reducer(this, split.get()));

  private StateSpace(Lyapunov equation, Matrix b, Matrix c) {
    this(equation, b, c, null, equation.isDiscrete() ? 1 : 0, 0, null);
  }

  /** {@code origin} is the split whose stable part this is, if it is one. */
  private StateSpace(
      Lyapunov equation,
      Matrix b,
      Matrix c,
      @Nullable Matrix d,
      double sampleTime,
      double margin,
      @Nullable Parts origin) {
    this.d = d;
    this.sampleTime = sampleTime;
    this.margin = margin;
    this.origin = origin;
    this.equation = equation;
    this.b = Operands.shaped("B", b, equation.order(), Operands.ANY);
    this.c = Operands.shaped("C", c, Operands.ANY, equation.order());
    this.gramians = new Gramians(equation, b, c, margin, origin);
    this.transfer = new Lazy<>(() -> new TransferFunction(realization(), reductions(), engine()));
  }

  /**
   * Creates a continuous-time system with E = I.
   *
   * @param a the state matrix, n by n
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static StateSpace continuous(Matrix a, Matrix b, Matrix c) {
    return new StateSpace(Lyapunov.continuous(a), b, c);
  }

  /**
   * Creates a continuous-time descriptor system.
   *
   * @param a the state matrix, n by n
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns
   * @param e the regular descriptor matrix, n by n
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   * @deprecated MATLAB's {@code ss} has D in this place, and a square D would pass for E. Use
   *     {@link #withE}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // The annotation would be one more dependency.
  public static StateSpace continuous(Matrix a, Matrix b, Matrix c, Matrix e) {
    return continuous(a, b, c).withE(e);
  }

  /**
   * Creates a discrete-time system with E = I, and a sample time of 1.
   *
   * @param a the state matrix, n by n
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static StateSpace discrete(Matrix a, Matrix b, Matrix c) {
    return new StateSpace(Lyapunov.discrete(a), b, c);
  }

  /**
   * Creates a discrete-time descriptor system.
   *
   * @param a the state matrix, n by n
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns
   * @param e the regular descriptor matrix, n by n
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   * @deprecated MATLAB's {@code ss} has D in this place, and a square D would pass for E. Use
   *     {@link #withE}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // The annotation would be one more dependency.
  public static StateSpace discrete(Matrix a, Matrix b, Matrix c, Matrix e) {
    return discrete(a, b, c).withE(e);
  }

  /**
   * Creates the continuous-time system {@code M q'' + D q' + K q = B u, y = C q}. Its states are q
   * and then q', with {@code E = diag(I, M)}.
   *
   * @param mass M, n by n
   * @param damping D, n by n
   * @param stiffness K, n by n
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns for q, or 2n for q and q'
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static StateSpace secondOrder(
      Matrix mass, Matrix damping, Matrix stiffness, Matrix b, Matrix c) {
    int n = Operands.square("M", mass).rows();
    Checks.order("M", 0, 2 * n);
    Operands.shaped("D", damping, n, n);
    Operands.shaped("K", stiffness, n, n);
    Operands.shaped("B", b, n, Operands.ANY);
    Operands.shaped("C", c, Operands.ANY, Checks.present("C", 0, c).columns() == 2 * n ? 2 * n : n);
    Block one = Block.identity(n);
    Block a =
        Block.zeros(2 * n, 2 * n)
            .put(0, n, one)
            .put(n, 0, stiffness.negated().block())
            .put(n, n, damping.negated().block());
    Block e = Block.zeros(2 * n, 2 * n).put(0, 0, one).put(n, n, mass.block());
    return new StateSpace(
        Lyapunov.continuous(new Matrix(a), new Matrix(e)),
        new Matrix(Block.zeros(2 * n, b.columns()).put(n, 0, b.block())),
        new Matrix(Block.zeros(c.rows(), 2 * n).put(0, 0, c.block())));
  }

  /**
   * Sets the direct term.
   *
   * @param d a matrix with a row per output and a column per input
   * @return the system with that D
   * @throws InvalidInputException if D is null, of the wrong shape or not finite
   */
  public StateSpace withD(Matrix d) {
    Shape.of(Checks.present("D", 0, d)).requireDirectTerm(c.rows(), b.columns());
    return new StateSpace(
        equation,
        b,
        c,
        Operands.shaped("D", d, Operands.ANY, Operands.ANY),
        sampleTime,
        margin,
        origin);
  }

  /**
   * Sets the descriptor matrix.
   *
   * @param e a matrix of the shape of A
   * @return the system with that E
   * @throws InvalidInputException if E is null, of the wrong shape or not finite
   */
  public StateSpace withE(Matrix e) {
    int n = equation.order();
    return with(
        new Pencil(equation.pencil().a(), Operands.shaped("E", e, n, n).block(), isDiscrete()),
        sampleTime);
  }

  /**
   * Sets the sample time, and with it the kind of time. The matrices stay as they are.
   *
   * @param sampleTime zero for continuous time, or else positive
   * @return the system with that sample time
   * @throws InvalidInputException if it is negative or not finite
   */
  public StateSpace withSampleTime(double sampleTime) {
    Checks.notNegative("sampleTime", sampleTime);
    return with(
        new Pencil(equation.pencil().a(), equation.pencil().e(), sampleTime > 0), sampleTime);
  }

  /**
   * Sets how near to the boundary a pole must lie to count as unstable. Use it for poles that are
   * known to be marginal, such as an integrator whose coefficients were rounded to a few digits.
   * They then belong to the {@link #unstablePart}, and the system has no Gramians.
   *
   * @param margin the distance from the imaginary axis, or from the unit circle; the default is 0
   * @return the system with that margin
   * @throws InvalidInputException if it is negative or not finite
   */
  public StateSpace withStabilityMargin(double margin) {
    Checks.notNegative("margin", margin);
    return new StateSpace(equation, b, c, d, sampleTime, margin, origin);
  }

  private StateSpace with(Pencil pencil, double time) {
    return pencil.equals(equation.pencil())
        ? new StateSpace(equation, b, c, d, time, margin, origin)
        : new StateSpace(Lyapunov.of(pencil).using(engine()), b, c, d, time, margin, null);
  }

  /**
   * Returns the state matrix.
   *
   * @return A
   */
  public Matrix a() {
    return new Matrix(equation.pencil().a());
  }

  /**
   * Returns the input matrix.
   *
   * @return B
   */
  public Matrix b() {
    return b;
  }

  /**
   * Returns the output matrix.
   *
   * @return C
   */
  public Matrix c() {
    return c;
  }

  /**
   * Returns the direct term.
   *
   * @return D, which is zero unless it was set
   */
  public Matrix d() {
    return d != null ? d : Matrix.zeros(c.rows(), b.columns());
  }

  /**
   * Returns the descriptor matrix.
   *
   * @return E, which is the identity unless it was set
   */
  public Matrix e() {
    Block e = equation.pencil().e();
    return e == null ? Matrix.identity(equation.order()) : new Matrix(e);
  }

  /**
   * Returns the sample time.
   *
   * @return zero for continuous time
   */
  public double sampleTime() {
    return sampleTime;
  }

  /**
   * Tells the kind of time.
   *
   * @return true for discrete time
   */
  public boolean isDiscrete() {
    return equation.isDiscrete();
  }

  /**
   * Chooses the engine for the Schur form and the factors.
   *
   * @param engine the engine
   * @return the same system on that engine
   * @throws InvalidInputException if the engine is null
   */
  public StateSpace using(Engine engine) {
    return new StateSpace(equation.using(engine), b, c, d, sampleTime, margin, origin);
  }

  /**
   * Returns the factor of the controllability Gramian.
   *
   * @return the factor, with {@code P = U U'}
   */
  public Factor controllabilityFactor() {
    return gramians.controllability();
  }

  /**
   * Returns the factor of the observability Gramian.
   *
   * @return the factor, with {@code Q = U'U}
   */
  public Factor observabilityFactor() {
    return gramians.observability();
  }

  /**
   * Returns the controllability Gramian.
   *
   * @return the P with {@code A P E' + E P A' + B B' = 0}, or {@code A P A' - E P E' + B B' = 0} in
   *     discrete time
   */
  public Matrix controllabilityGramian() {
    return controllabilityFactor().x();
  }

  /**
   * Returns the observability Gramian.
   *
   * @return the Q with {@code A'Q E + E'Q A + C'C = 0}, or {@code A'Q A - E'Q E + C'C = 0} in
   *     discrete time
   */
  public Matrix observabilityGramian() {
    return observabilityFactor().x();
  }

  /**
   * Returns the Hankel singular values: the square roots of the eigenvalues of {@code P E'Q E},
   * computed from the factors.
   *
   * @return a new array of n values, largest first
   */
  public double[] hankelSingularValues() {
    return gramians.hankelValues().clone();
  }

  /**
   * Returns the errors of the Hankel singular values, from the measured errors of both Gramians
   * and, for a {@link #stablePart}, of the split. A value that is no larger than its error is only
   * noise.
   *
   * @return a new array with an absolute error for each value, which is meant to cover the true one
   */
  public double[] hankelSingularValueErrors() {
    return gramians.hankelErrors().clone();
  }

  /**
   * Returns the H2 norm.
   *
   * @return the square root of the trace of {@code C P C' + D D'}; in continuous time, infinity
   *     unless D is zero
   */
  public double h2Norm() {
    double norm = 0;
    for (double value :
        Products.singularValues(c.block(), null, controllabilityFactor().u().block())) {
      norm = Math.hypot(norm, value);
    }
    for (double value : d == null ? new double[0] : d.block().data()) {
      if (value != 0 && !isDiscrete()) {
        return Double.POSITIVE_INFINITY;
      }
      norm = Math.hypot(norm, value);
    }
    if (!Double.isFinite(norm)) {
      throw Failures.overflow("The H2 norm");
    }
    return norm;
  }

  /**
   * Returns the poles. The system need not be stable for this.
   *
   * @return the eigenvalues of the pencil {@code A - lambda E}
   * @throws ConvergenceException if they fail their check against A and E
   */
  public List<Eigenvalue> poles() {
    return equation.eigenvalues();
  }

  /**
   * Evaluates the transfer matrix, at a cost of order n^2 per frequency and input. The system need
   * not be stable.
   *
   * @param frequencies in radians per unit of time
   * @return its values at {@code i w}, or in discrete time at {@code exp(i w Ts)}
   * @throws InvalidInputException if the array is null, or a frequency is not finite
   * @throws ConvergenceException if a value fails its check against the matrices
   */
  public FrequencyResponse frequencyResponse(double... frequencies) {
    return FrequencyResponse.of(
        points -> transferFunction().at(points, equation::poles),
        d().block(),
        sampleTime,
        frequencies);
  }

  /**
   * Returns the part with the stable poles and D. With {@link #unstablePart} it adds up to the
   * system.
   *
   * @return that part, which is this system if it is stable
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public StateSpace stablePart() {
    return split.get().stable();
  }

  /**
   * Returns the part with the other poles, those on the boundary among them.
   *
   * @return that part, which has no states if the system is stable
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public StateSpace unstablePart() {
    return split.get().unstable();
  }

  /**
   * Eliminates the states that a singular E leaves without dynamics. Their share moves into D.
   *
   * @return a system with the same transfer function and a regular E, which is this one if its E is
   *     regular
   * @throws SingularEquationException if the index is above 1
   */
  public StateSpace withoutAlgebraicStates() {
    return gramians
        .singularE()
        .map(
            verdict ->
                like(
                    AlgebraicStates.eliminate(
                        transferFunction(), reductions(), equation.poles(), verdict)))
        .orElse(this);
  }

  /**
   * Reduces the system by balanced truncation. An unstable part is kept whole, and counts in the
   * order.
   *
   * @param order from 0 to the system's; the result says if it had to be adjusted
   * @return the reduction
   * @throws InvalidInputException if the order is out of range
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public Truncation truncated(int order) {
    if (order < 0 || order > equation.order()) {
      throw new InvalidInputException(
          "order", 0, "is " + order + ", but must be from 0 to " + equation.order());
    }
    return reducer.get().toOrder(order);
  }

  /**
   * Reduces the system to the smallest order whose error bound is within a tolerance. If rounding
   * errors put that out of reach, the result's {@link Truncation#adjustment} says so.
   *
   * @param tolerance an absolute error; a tiny one gives a minimal realization of the stable part
   * @return the reduction
   * @throws InvalidInputException if the tolerance is negative or not finite
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public Truncation truncatedWithin(double tolerance) {
    Checks.notNegative("tolerance", tolerance);
    return reducer.get().within(tolerance);
  }

  Engine engine() {
    return equation.engine();
  }

  Reductions reductions() {
    return equation.reductions();
  }

  Realization realization() {
    return new Realization(equation.pencil(), b.block(), c.block(), d().block());
  }

  Gramians gramians() {
    return gramians;
  }

  TransferFunction transferFunction() {
    return transfer.get();
  }

  /** Another system with this one's sample time, margin and engine. */
  StateSpace like(Realization other) {
    return like(other, margin, null);
  }

  /** The margin has done its work on a stable part, and rounding must not undo it. */
  StateSpace stablePartOf(Parts parts) {
    return like(parts.stable().system(), 0, parts);
  }

  private StateSpace like(Realization other, double newMargin, @Nullable Parts newOrigin) {
    return new StateSpace(
        Lyapunov.of(other.pencil()).using(engine()),
        new Matrix(other.b()),
        new Matrix(other.c()),
        new Matrix(other.d()),
        sampleTime,
        newMargin,
        newOrigin);
  }

  /** The same system, with another first choice of units. */
  StateSpace startingFrom(Function<Pencil, Units> units) {
    return new StateSpace(
        Lyapunov.of(reductions().startingFrom(units)), b, c, d, sampleTime, margin, origin);
  }
}
