package org.lyapunov4j;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.lowrank.LowRankAnalysis;
import org.lyapunov4j.internal.sparse.SparseSystem;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * A large stable system {@code E x' = A x + B u, y = C x + D u}, whose A and E are sparse and whose
 * E is regular. Its Gramians get factors of low rank, so no matrix of its full order is ever dense.
 * Everything is computed once, when it is first asked for.
 *
 * <pre>{@code
 * StateSpace small = SparseStateSpace.continuous(a, b, c).withE(e).truncated(20).system();
 * }</pre>
 *
 * <p>All that rests on the Gramians throws {@link SingularEquationException} for a singular E,
 * {@link UnstableException} if it meets an unstable pole, and {@link ConvergenceException} if the
 * factors have no low rank, as those of a lightly damped model do not. Use {@link StateSpace} for
 * such models.
 */
public final class SparseStateSpace {
  private final SparseSystem system;
  private final DoubleConsumer progress;
  private final LowRankAnalysis analysis;
  private final Lazy<LowRankFactor> controllability;
  private final Lazy<LowRankFactor> observability;

  private SparseStateSpace(SparseSystem system, DoubleConsumer progress) {
    this.system = system;
    this.progress = progress;
    this.analysis =
        new LowRankAnalysis(
            system,
            new LinearSystem.Settings(Engine.FAST, system.sampleTime(), 0, Factor::new),
            progress);
    this.controllability = new Lazy<>(() -> new LowRankFactor(analysis.factor(false)));
    this.observability = new Lazy<>(() -> new LowRankFactor(analysis.factor(true)));
  }

  /**
   * Creates a continuous-time system with E = I.
   *
   * @param a the state matrix, n by n with n at least 1
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static SparseStateSpace continuous(SparseMatrix a, Matrix b, Matrix c) {
    int n = new Shape(Checks.present("A", 0, a).rows(), a.columns()).requireSquare("A");
    Checks.sparseOrder("A", n);
    if (n == 0) {
      throw new InvalidInputException("A", 0, "is empty, but a sparse system must have a state");
    }
    Block inputs = Operands.shaped("B", b, n, Operands.ANY).block();
    Block outputs = Operands.shaped("C", c, Operands.ANY, n).block();
    Block d = Matrix.zeros(c.rows(), b.columns()).block();
    return new SparseStateSpace(
        new SparseSystem(a.block().requireFinite("A"), null, inputs, outputs, d, 0),
        residual -> {});
  }

  /**
   * Creates a discrete-time system with E = I, and a sample time of 1.
   *
   * @param a the state matrix, n by n with n at least 1
   * @param b the input matrix, with n rows
   * @param c the output matrix, with n columns
   * @return the system
   * @throws InvalidInputException if a matrix is null, of the wrong shape or not finite
   */
  public static SparseStateSpace discrete(SparseMatrix a, Matrix b, Matrix c) {
    return continuous(a, b, c).withSampleTime(1);
  }

  /**
   * Sets the descriptor matrix.
   *
   * @param e a regular matrix of the shape of A
   * @return the system with that E
   * @throws InvalidInputException if E is null, of the wrong shape or not finite
   */
  public SparseStateSpace withE(SparseMatrix e) {
    new Shape(Checks.present("E", 0, e).rows(), e.columns())
        .require("E", system.order(), system.order());
    return with(e.block().requireFinite("E"), system.d(), system.sampleTime());
  }

  /**
   * Sets the direct term.
   *
   * @param d a matrix with a row per output and a column per input
   * @return the system with that D
   * @throws InvalidInputException if D is null, of the wrong shape or not finite
   */
  public SparseStateSpace withD(Matrix d) {
    Shape.of(Checks.present("D", 0, d)).requireDirectTerm(system.c().rows(), system.b().columns());
    return with(
        system.e(),
        Operands.shaped("D", d, Operands.ANY, Operands.ANY).block(),
        system.sampleTime());
  }

  /**
   * Sets the sample time, and with it the kind of time. This does not discretize.
   *
   * @param sampleTime zero for continuous time, or else positive
   * @return the system with that sample time
   * @throws InvalidInputException if it is negative or not finite
   */
  public SparseStateSpace withSampleTime(double sampleTime) {
    Checks.notNegative("sampleTime", sampleTime);
    return with(system.e(), system.d(), sampleTime);
  }

  /**
   * Sets who is told how the iteration is getting on.
   *
   * @param listener gets the residual over the first one after each factorization, on the thread
   *     that computes. The iteration aims at 1e-12. An exception from the listener ends it.
   * @return the system with that listener
   * @throws InvalidInputException if the listener is null
   */
  public SparseStateSpace withProgress(DoubleConsumer listener) {
    return new SparseStateSpace(system, Checks.present("listener", 0, listener));
  }

  /**
   * Tells whether the stability of all poles has been proved. Otherwise the results only show that
   * the poles which B and C touch are stable. The proof needs a symmetric positive definite E and a
   * negative definite {@code A + A'}, or in discrete time the same of {@code A + E} and {@code A -
   * E}.
   *
   * @return false if there is no such proof, though the system may well be stable
   */
  public boolean isProvedStable() {
    return analysis.isProvedStable();
  }

  /**
   * Returns the factor of the controllability Gramian.
   *
   * @return the factor, with {@code P = Z Z'}
   */
  public LowRankFactor controllabilityFactor() {
    return controllability.get();
  }

  /**
   * Returns the factor of the observability Gramian.
   *
   * @return the factor, with {@code Q = Z Z'}
   */
  public LowRankFactor observabilityFactor() {
    return observability.get();
  }

  /**
   * Returns the leading Hankel singular values, each to 1e-10 of the largest where the data
   * determine that many digits.
   *
   * @return a new array, largest first, that ends where the values are lost in that error
   */
  public double[] hankelSingularValues() {
    return analysis.hankelValues().clone();
  }

  /**
   * Returns the errors of those values, from a comparison with sparse solves at a few frequencies.
   *
   * @return a new array with an absolute error for each value, which is meant to cover the true one
   */
  public double[] hankelSingularValueErrors() {
    return analysis.hankelErrors();
  }

  /**
   * Returns the H2 norm.
   *
   * @return as {@link StateSpace#h2Norm}
   */
  public double h2Norm() {
    return analysis.h2Norm();
  }

  /**
   * Finds the largest singular value of the transfer matrix over all frequencies, to a relative
   * 1e-8 where the data determine that many digits.
   *
   * @return that gain and its frequency
   */
  public PeakGain peakGain() {
    return new PeakGain(analysis.peak());
  }

  /**
   * Evaluates the transfer matrix, at the cost of one sparse factorization per frequency. The
   * system need not be stable or well damped, and E may be singular.
   *
   * @param frequencies in radians per unit of time
   * @return its values at {@code i w}, or in discrete time at {@code exp(i w Ts)}
   * @throws InvalidInputException if the array is null, or a frequency is not finite
   * @throws SingularEquationException if a frequency is that of a pole
   * @throws ConvergenceException if a value fails its check against the matrices
   */
  public FrequencyResponse frequencyResponse(double... frequencies) {
    return FrequencyResponse.of(
        analysis::responseAt,
        system::pointAt,
        system.c().rows(),
        system.b().columns(),
        frequencies);
  }

  /**
   * Reduces the system by balanced truncation. The error bound includes the Hankel singular values
   * that were not computed.
   *
   * @param order from 0 to the system's; the result says if it had to be adjusted
   * @return the reduction, whose system is dense
   * @throws InvalidInputException if the order is out of range
   */
  public Truncation truncated(int order) {
    Operands.requireOrder(order, system.order());
    return new Truncation(analysis.truncated(all -> all.toOrder(order)), analysis::peakError);
  }

  /**
   * Reduces the system to the smallest order whose error bound is within a tolerance. If that is
   * out of reach, the result's {@link Truncation#adjustment} says so.
   *
   * @param tolerance an absolute error
   * @return the reduction, whose system is dense
   * @throws InvalidInputException if the tolerance is negative or not finite
   */
  public Truncation truncatedWithin(double tolerance) {
    Checks.notNegative("tolerance", tolerance);
    return new Truncation(analysis.truncated(all -> all.within(tolerance)), analysis::peakError);
  }

  /**
   * Describes the size and the time domain of the system, without computing anything.
   *
   * @return text such as {@code SparseStateSpace[states=5177, inputs=7, outputs=6, continuous, with
   *     E]}
   */
  @Override
  public String toString() {
    return "SparseStateSpace"
        + Operands.describe(system.b(), system.c(), system.sampleTime(), system.e() != null);
  }

  private SparseStateSpace with(@Nullable SparseBlock e, Block d, double sampleTime) {
    return new SparseStateSpace(
        new SparseSystem(system.a(), e, system.b(), system.c(), d, sampleTime), progress);
  }
}
