package org.lyapunov4j;

import java.util.List;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.HankelValues;

/**
 * A stable linear system {@code E x' = A x + B u, y = C x}, where {@code x'} is the derivative or
 * the next state. Everything comes from one Schur reduction, and is computed once, when it is first
 * asked for.
 *
 * <pre>{@code
 * double[] values = StateSpace.continuous(a, b, c).hankelSingularValues();
 * }</pre>
 *
 * <p>The methods that compute throw what {@link Lyapunov#factor} throws, above all {@link
 * UnstableException}.
 */
public final class StateSpace {
  private final Lyapunov equation;
  private final Matrix b;
  private final Matrix c;
  private final Lazy<Factor> controllability;
  private final Lazy<Factor> observability;
  private final Lazy<double[]> hankelValues;
  private final Lazy<double[]> hankelErrors;

  private StateSpace(Lyapunov equation, Matrix b, Matrix c) {
    this.equation = equation;
    this.b = Operands.shaped("B", b, equation.order(), Operands.ANY);
    this.c = Operands.shaped("C", c, Operands.ANY, equation.order());
    this.controllability = new Lazy<>(() -> equation.transposed().factor(b));
    this.observability = new Lazy<>(() -> equation.factor(c));
    this.hankelValues =
        new Lazy<>(
            () ->
                HankelValues.of(observabilityFactor().result(), controllabilityFactor().result()));
    this.hankelErrors =
        new Lazy<>(
            () ->
                HankelValues.errors(
                    observabilityFactor().result(),
                    controllabilityFactor().result(),
                    hankelSingularValues()));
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
   */
  public static StateSpace continuous(Matrix a, Matrix b, Matrix c, Matrix e) {
    return new StateSpace(Lyapunov.continuous(a, e), b, c);
  }

  /**
   * Creates a discrete-time system with E = I.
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
   */
  public static StateSpace discrete(Matrix a, Matrix b, Matrix c, Matrix e) {
    return new StateSpace(Lyapunov.discrete(a, e), b, c);
  }

  /**
   * Chooses the engine for the Schur form and the factors.
   *
   * @param engine the engine
   * @return the same system on that engine
   * @throws InvalidInputException if the engine is null
   */
  public StateSpace using(Engine engine) {
    return new StateSpace(equation.using(engine), b, c);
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
    return hankelValues.get().clone();
  }

  /**
   * Returns the errors of the Hankel singular values, from the measured errors of both Gramians. A
   * value that is no larger than its error is only noise.
   *
   * @return a new array with an absolute error for each value, which is meant to cover the true one
   */
  public double[] hankelSingularValueErrors() {
    return hankelErrors.get().clone();
  }

  /**
   * Returns the H2 norm, for a system without a direct term.
   *
   * @return the square root of the trace of {@code C P C'}
   */
  public double h2Norm() {
    double norm = 0;
    for (double value :
        Products.singularValues(c.block(), null, controllabilityFactor().u().block())) {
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
   */
  public List<Eigenvalue> poles() {
    return equation.eigenvalues();
  }
}
