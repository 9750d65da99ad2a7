package org.lyapunov4j;

/** A Cholesky factor was asked for, but not every eigenvalue is stable. */
public final class UnstableException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /** The components of the least stable eigenvalue, in a form that can be serialized. */
  private final double[] components;

  /**
   * Creates the exception.
   *
   * @param message the cause
   * @param info SLICOT's INFO
   * @param eigenvalue the least stable eigenvalue
   */
  public UnstableException(String message, int info, Eigenvalue eigenvalue) {
    super(message, info, null);
    this.components =
        new double[] {eigenvalue.alphaReal(), eigenvalue.alphaImaginary(), eigenvalue.beta()};
  }

  /**
   * Returns the eigenvalue at fault.
   *
   * @return the one with the largest real part, or in discrete time the largest modulus
   */
  public Eigenvalue eigenvalue() {
    return new Eigenvalue(components[0], components[1], components[2]);
  }
}
