package org.lyapunov4j;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.analysis.Analysis;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.norms.H2Norm;
import org.lyapunov4j.internal.norms.PeakError;
import org.lyapunov4j.internal.riccati.RiccatiEquation;
import org.lyapunov4j.internal.sampling.Sampling;
import org.lyapunov4j.internal.sampling.Tustin;
import org.lyapunov4j.internal.systems.Connections;
import org.lyapunov4j.internal.systems.LinearSystem;
import org.lyapunov4j.internal.systems.Sections;
import org.lyapunov4j.internal.weighting.Emphasis;
import org.lyapunov4j.internal.weighting.WeightedTruncation;

/**
 * A linear system {@code E x' = A x + B u, y = C x + D u}, where {@code x'} is the derivative or
 * the next state. Everything comes from one Schur form, and is computed once, when it is first
 * asked for.
 *
 * <pre>{@code
 * double[] values = StateSpace.continuous(a, b, c).hankelSingularValues();
 * }</pre>
 *
 * <p>The Gramians and the Hankel values throw what {@link Lyapunov#factor} throws. For a system
 * that is not stable, take its {@link #stablePart}.
 */
public final class StateSpace {
  private final Analysis analysis;
  private final LinearSystem system;
  private final Lazy<Factor> controllability;
  private final Lazy<Factor> observability;
  private final Lazy<StateSpace> stablePart;
  private final Lazy<StateSpace> unstablePart;

  StateSpace(LinearSystem system) {
    this(new Analysis(system));
  }

  private StateSpace(Analysis analysis) {
    this.analysis = analysis;
    this.system = analysis.system();
    this.controllability = new Lazy<>(() -> new Factor(analysis.gramians().controllability()));
    this.observability = new Lazy<>(() -> new Factor(analysis.gramians().observability()));
    this.stablePart = new Lazy<>(() -> wrap(new Analysis(analysis.split().stable())));
    this.unstablePart = new Lazy<>(() -> new StateSpace(analysis.split().unstable()));
  }

  private static StateSpace of(Matrix a, Matrix b, Matrix c, boolean discrete) {
    int n = Operands.square("A", a).rows();
    return of(
        new Pencil(a.block(), null, discrete),
        Operands.shaped("B", b, n, Operands.ANY).block(),
        Operands.shaped("C", c, Operands.ANY, n).block());
  }

  private static StateSpace of(Realization made) {
    return of(made.pencil(), made.b(), made.c()).withD(new Matrix(made.d()));
  }

  private static StateSpace of(Pencil pencil, Block b, Block c) {
    var settings =
        new LinearSystem.Settings(Engine.FAST, pencil.discrete() ? 1 : 0, 0, Factor::new);
    return new StateSpace(new LinearSystem(pencil, b, c, settings));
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
    return of(a, b, c, false);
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
    return of(a, b, c, true);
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
    return of(Operands.secondOrder(mass, damping, stiffness, b, c));
  }

  /**
   * Creates the continuous-time system of a transfer function with one input and one output. For a
   * function of z, add {@link #withSampleTime}. Common factors are not cancelled. The polynomials
   * of a narrow filter or one of high order have lost their digits, so use {@link #ofZerosAndPoles}
   * for those.
   *
   * @param numerator the coefficients, with the highest power first
   * @param denominator likewise, of at least the same degree
   * @return the system, in controllable canonical form
   * @throws InvalidInputException if an array is null, empty or not finite, the denominator is
   *     zero, or the numerator has the higher degree
   */
  public static StateSpace ofTransferFunction(double[] numerator, double[] denominator) {
    return of(Operands.transferFunction(numerator, denominator));
  }

  /**
   * Creates the continuous-time system {@code gain (s - z1) (s - z2) ... / ((s - p1) (s - p2)
   * ...)}, as a cascade of sections of order 1 and 2. For a function of z, add {@link
   * #withSampleTime}.
   *
   * @param zeros with both members of each conjugate pair
   * @param poles likewise, and at least as many
   * @param gain the leading coefficient of the numerator
   * @return the system
   * @throws InvalidInputException if an argument is null or not finite, a conjugate is missing, or
   *     there are more zeros than poles
   */
  public static StateSpace ofZerosAndPoles(
      List<Eigenvalue> zeros, List<Eigenvalue> poles, double gain) {
    return of(Sections.of(zeros, poles, gain));
  }

  /**
   * Sets the direct term.
   *
   * @param d a matrix with a row per output and a column per input
   * @return the system with that D
   * @throws InvalidInputException if D is null, of the wrong shape or not finite
   */
  public StateSpace withD(Matrix d) {
    Shape.of(Checks.present("D", 0, d)).requireDirectTerm(system.c().rows(), system.b().columns());
    return new StateSpace(
        system.withD(Operands.shaped("D", d, Operands.ANY, Operands.ANY).block()));
  }

  /**
   * Sets the descriptor matrix.
   *
   * @param e a matrix of the shape of A
   * @return the system with that E
   * @throws InvalidInputException if E is null, of the wrong shape or not finite
   */
  public StateSpace withE(Matrix e) {
    Block given = Operands.shaped("E", e, order(), order()).block();
    return new StateSpace(
        system.with(new Pencil(system.pencil().a(), given, isDiscrete()), sampleTime()));
  }

  /**
   * Sets the sample time, and with it the kind of time. This does not discretize: the matrices stay
   * as they are, so they must be those of the {@link #sampled} system already.
   *
   * @param sampleTime zero for continuous time, or else positive
   * @return the system with that sample time
   * @throws InvalidInputException if it is negative or not finite
   */
  public StateSpace withSampleTime(double sampleTime) {
    Checks.notNegative("sampleTime", sampleTime);
    return new StateSpace(
        system.with(
            new Pencil(system.pencil().a(), system.pencil().e(), sampleTime > 0), sampleTime));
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
    return new StateSpace(system.with(system.engine(), margin));
  }

  /**
   * Returns the state matrix.
   *
   * @return A
   */
  public Matrix a() {
    return new Matrix(system.pencil().a());
  }

  /**
   * Returns the input matrix.
   *
   * @return B
   */
  public Matrix b() {
    return new Matrix(system.b());
  }

  /**
   * Returns the output matrix.
   *
   * @return C
   */
  public Matrix c() {
    return new Matrix(system.c());
  }

  /**
   * Returns the direct term.
   *
   * @return D, which is zero unless it was set
   */
  public Matrix d() {
    return new Matrix(system.d());
  }

  /**
   * Returns the descriptor matrix.
   *
   * @return E, which is the identity unless it was set
   */
  public Matrix e() {
    Block e = system.pencil().e();
    return e == null ? Matrix.identity(order()) : new Matrix(e);
  }

  /**
   * Returns the sample time.
   *
   * @return zero for continuous time
   */
  public double sampleTime() {
    return system.settings().sampleTime();
  }

  /**
   * Tells the kind of time.
   *
   * @return true for discrete time
   */
  public boolean isDiscrete() {
    return system.pencil().discrete();
  }

  /**
   * Chooses the engine for the Schur form and the factors.
   *
   * @param engine the engine
   * @return the same system on that engine
   * @throws InvalidInputException if the engine is null
   */
  public StateSpace using(Engine engine) {
    return new StateSpace(
        system.with(Checks.present("engine", 0, engine), system.settings().margin()));
  }

  /**
   * Returns the factor of the controllability Gramian.
   *
   * @return the factor, with {@code P = U U'}
   */
  public Factor controllabilityFactor() {
    return controllability.get();
  }

  /**
   * Returns the factor of the observability Gramian.
   *
   * @return the factor, with {@code Q = U'U}
   */
  public Factor observabilityFactor() {
    return observability.get();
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
   * Returns the controllability Gramian over a finite time. The system need not be stable. It is
   * the covariance that unit white noise at the input builds up in the state, so over one sample
   * time it is the process noise of the {@link #sampled} system.
   *
   * @param horizon the time, which in discrete time is a whole multiple of the sample time
   * @return the integral of {@code exp(F t) G G' exp(F' t)}, or the sum of {@code F^k G G' F'^k},
   *     where {@code [F G] = E \ [A B]}
   * @throws InvalidInputException if the horizon is negative, not finite or no such multiple
   * @throws ConvergenceException if the result cannot be confirmed to 12 digits
   */
  public Matrix controllabilityGramian(double horizon) {
    return new Matrix(Sampling.controllabilityGramian(system, horizon));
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
   * Returns the observability Gramian over a finite time. The system need not be stable.
   *
   * @param horizon as for {@link #controllabilityGramian(double)}
   * @return the controllability Gramian of A', E' and C' over that time
   */
  public Matrix observabilityGramian(double horizon) {
    return new Matrix(Sampling.observabilityGramian(system, horizon));
  }

  /**
   * Returns the Hankel singular values: the square roots of the eigenvalues of {@code P E'Q E},
   * computed from the factors.
   *
   * @return a new array of n values, largest first
   */
  public double[] hankelSingularValues() {
    return analysis.hankelValues().clone();
  }

  /**
   * Returns the errors of the Hankel singular values, from the measured errors of both Gramians
   * and, for a {@link #stablePart}, of the split. A value that is no larger than its error is only
   * noise.
   *
   * @return a new array with an absolute error for each value, which is meant to cover the true one
   */
  public double[] hankelSingularValueErrors() {
    return analysis.hankelErrors().clone();
  }

  /**
   * Returns the H2 norm.
   *
   * @return the square root of the trace of {@code C P C' + D D'}; in continuous time, infinity
   *     unless D is zero
   * @throws UnstableException if the system is not stable, so that the norm is not finite
   * @throws SingularEquationException if E is singular, or a pole lies on the stability boundary
   */
  public double h2Norm() {
    return H2Norm.of(analysis.gramians());
  }

  /**
   * Finds the largest singular value of the transfer matrix over all frequencies, to a relative
   * 1e-8 where the data determine that many digits. The system need not be stable, and a singular E
   * of index 1 is allowed.
   *
   * @return that gain and its frequency; the gain is infinite if a pole lies on the stability
   *     boundary or within the margin of it
   * @throws SingularEquationException if E is singular with an index above 1
   * @throws ConvergenceException if a response fails its check against the matrices
   */
  public PeakGain peakGain() {
    return new PeakGain(analysis.peak());
  }

  /**
   * Returns the H-infinity norm. It throws what {@link #peakGain} throws.
   *
   * @return the peak gain if the system is stable, and otherwise infinity
   */
  public double hInfinityNorm() {
    return analysis.hInfinityNorm();
  }

  /**
   * Connects another system in parallel.
   *
   * @param other a system with the same numbers of inputs and outputs, and the same sample time
   * @return the sum, with the states of both, this system's engine and the larger stability margin
   * @throws InvalidInputException if the other system is null or does not match
   */
  public StateSpace plus(StateSpace other) {
    return new StateSpace(system.plus(1, Operands.matching(this, other).system));
  }

  /**
   * Subtracts another system, so that the two can be compared. Poles that they share are not
   * cancelled.
   *
   * @param other a system that matches, as for {@link #plus}
   * @return the difference
   * @throws InvalidInputException if the other system is null or does not match
   */
  public StateSpace minus(StateSpace other) {
    return new StateSpace(system.plus(-1, Operands.matching(this, other).system));
  }

  /**
   * Connects another system in series. The states of this one come first.
   *
   * @param next the system that this one's outputs drive
   * @return the system from this one's inputs to the other's outputs
   * @throws InvalidInputException if it is null, or its inputs, outputs or sample time do not fit
   */
  public StateSpace then(StateSpace next) {
    return new StateSpace(Connections.inSeries(system, Checks.present("next", 0, next).system));
  }

  /**
   * Closes a loop with negative feedback, {@code y = this(r - sensor(y))}. The states of this
   * system come first.
   *
   * @param sensor the system from this one's outputs back to its inputs
   * @return the system from r to y
   * @throws InvalidInputException if it is null, or its inputs, outputs or sample time do not fit,
   *     or if the two direct terms make an algebraic loop without a solution
   */
  public StateSpace feedback(StateSpace sensor) {
    return new StateSpace(Connections.inLoop(system, Checks.present("sensor", 0, sensor).system));
  }

  /**
   * Keeps some of the inputs, and holds the others at zero.
   *
   * @param indices from zero, in the new order
   * @return the system with those inputs, and all of its states
   * @throws InvalidInputException if the array is null, or there is no such input
   */
  public StateSpace inputs(int... indices) {
    return new StateSpace(
        system.channels(
            Algebra.range(0, system.c().rows()),
            Operands.channels("inputs", indices, system.b().columns())));
  }

  /**
   * Keeps some of the outputs.
   *
   * @param indices from zero, in the new order
   * @return the system with those outputs, and all of its states
   * @throws InvalidInputException if the array is null, or there is no such output
   */
  public StateSpace outputs(int... indices) {
    return new StateSpace(
        system.channels(
            Operands.channels("outputs", indices, system.c().rows()),
            Algebra.range(0, system.b().columns())));
  }

  /**
   * Returns the poles. The system need not be stable for this.
   *
   * @return the eigenvalues of the pencil {@code A - lambda E}
   * @throws ConvergenceException if they fail their check against A and E
   */
  public List<Eigenvalue> poles() {
    return system.eigenvalues();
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
        system::responseAt, system::pointAt, system.c().rows(), system.b().columns(), frequencies);
  }

  /**
   * Returns the part with the stable poles and D. With {@link #unstablePart} it adds up to the
   * system.
   *
   * @return that part, which is this system if it is stable
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public StateSpace stablePart() {
    return stablePart.get();
  }

  /**
   * Returns the part with the other poles, those on the boundary among them.
   *
   * @return that part, which has no states if the system is stable
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public StateSpace unstablePart() {
    return unstablePart.get();
  }

  /**
   * Eliminates the states that a singular E leaves without dynamics. Their share moves into D.
   *
   * @return a system with the same transfer function and a regular E, which is this one if its E is
   *     regular
   * @throws SingularEquationException if the index is above 1
   */
  public StateSpace withoutAlgebraicStates() {
    return wrap(analysis.withoutAlgebraicStates());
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
    Operands.requireOrder(order, order());
    return new Truncation(analysis.truncation().toOrder(order), PeakError::of);
  }

  /**
   * Reduces the system so that it is accurate in a band, or between weights. There is no error
   * bound, and {@link Truncation#peakError} is the error that the weighting counts. A stable system
   * gets a stable model. That can cost up to a few states, and {@link Truncation#adjustment} says
   * what was done.
   *
   * @param order from 0 to the order of the system
   * @param weighting what counts in the error
   * @return the reduction
   * @throws InvalidInputException if the order is out of range, or the weighting is null, does not
   *     fit or is not stable
   */
  public Truncation truncated(int order, Weighting weighting) {
    Operands.requireOrder(order, order());
    Emphasis emphasis = Checks.present("weighting", 0, weighting).emphasisFor(system);
    return new Truncation(
        new WeightedTruncation(analysis.stability(), emphasis).toOrder(order), emphasis::peakError);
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
    return new Truncation(analysis.truncation().within(tolerance), PeakError::of);
  }

  /**
   * Samples a system in continuous time, with its input held constant between the samples.
   *
   * @param time the sample time
   * @return the system in discrete time, with the same states, C and D, and E = I; a stability
   *     margin m becomes {@code 1 - exp(-m time)}, so that it holds the same poles
   * @throws ConvergenceException if the result cannot be confirmed to 12 digits
   * @throws InvalidInputException if the time is not positive and finite, or the system is discrete
   * @throws SingularEquationException if E is singular: see {@link #withoutAlgebraicStates}
   */
  public StateSpace sampled(double time) {
    return new StateSpace(Sampling.byZeroOrderHold(system, time));
  }

  /**
   * Discretizes by Tustin's rule, {@code s = (2 / time) (z - 1) / (z + 1)}, which keeps stability
   * and the peak gain.
   *
   * @param time the sample time
   * @return the system in discrete time, without an E
   * @throws InvalidInputException if the system is discrete already, or an argument is out of range
   * @throws SingularEquationException if E is singular, or the rule would move a pole to infinity
   */
  public StateSpace sampledByTustin(double time) {
    return sampledByTustin(time, 0);
  }

  /**
   * Discretizes by Tustin's rule, warped so that the response at one frequency stays exactly as it
   * is.
   *
   * @param time the sample time
   * @param frequency in radians per unit of time, and under {@code pi / time}
   * @return the system in discrete time, without an E
   * @throws InvalidInputException if the system is discrete already, or an argument is out of range
   * @throws SingularEquationException if E is singular, or the rule would move a pole to infinity
   */
  public StateSpace sampledByTustin(double time, double frequency) {
    return new StateSpace(Tustin.of(system, time, frequency));
  }

  /**
   * Designs the feedback {@code u = -K x} that minimizes the integral, or in discrete time the sum,
   * of {@code x'Q x + u'R u}. It poses a {@link Riccati} equation, and throws what that throws.
   *
   * @param q the symmetric weight of the states
   * @param r the symmetric weight of the inputs
   * @return the solution, whose {@link RiccatiSolution#gain} is K
   */
  public RiccatiSolution regulator(Matrix q, Matrix r) {
    return Riccati.of(system.pencil(), system.b(), q, r, system.engine()).solve();
  }

  /**
   * Designs the steady-state Kalman filter. It throws what {@link Riccati#solve} throws.
   *
   * @param w the covariance of the noise in the state equation, or its spectral density
   * @param v the same of the noise in the outputs
   * @return the filter, whose class gives the equations
   * @throws InvalidInputException if W or V is no covariance
   */
  public KalmanFilter kalmanFilter(Matrix w, Matrix v) {
    return filter(w, v, null);
  }

  /**
   * Designs the steady-state Kalman filter for two noises that are correlated.
   *
   * @param w the covariance of the noise in the state equation, or its spectral density
   * @param v the same of the noise in the outputs
   * @param n their cross covariance, with a row for each state and a column for each output
   * @return the filter
   * @throws InvalidInputException if {@code [W N; N' V]} is no covariance
   */
  public KalmanFilter kalmanFilter(Matrix w, Matrix v, Matrix n) {
    return filter(w, v, Operands.shaped("N", n, order(), system.c().rows()).block());
  }

  private KalmanFilter filter(Matrix w, Matrix v, @Nullable Block n) {
    Block ofStates = Operands.weight("W", w, order(), "state");
    Block ofOutputs = Operands.weight("V", v, system.c().rows(), "output");
    var dual = RiccatiEquation.ofFilter(system.pencil(), system.c(), ofStates, ofOutputs, n);
    return new KalmanFilter(analysis.methods().solve(dual));
  }

  /**
   * Describes the size and the time domain of the system, without computing anything.
   *
   * @return text such as {@code StateSpace[states=6, inputs=1, outputs=1, continuous, with E]}
   */
  @Override
  public String toString() {
    return "StateSpace"
        + Operands.describe(system.b(), system.c(), sampleTime(), system.pencil().e() != null);
  }

  LinearSystem system() {
    return system;
  }

  private int order() {
    return system.pencil().order();
  }

  private StateSpace wrap(Analysis other) {
    return other.system().equals(system) ? this : new StateSpace(other);
  }
}
