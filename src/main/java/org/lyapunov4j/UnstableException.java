package org.lyapunov4j;

/** A Cholesky factor was asked for, but not every eigenvalue is stable. */
public final class UnstableException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /** The least stable eigenvalue. */
  private final Eigenvalue eigenvalue;

  /**
   * Creates the exception.
   *
   * @param message the cause
   * @param info SLICOT's INFO
   * @param eigenvalue the least stable eigenvalue
   */
  public UnstableException(String message, int info, Eigenvalue eigenvalue) {
    super(message, info, null);
    this.eigenvalue = eigenvalue;
  }

  /**
   * Returns the eigenvalue at fault.
   *
   * @return the one with the largest real part, or in discrete time the largest modulus
   */
  public Eigenvalue eigenvalue() {
    return eigenvalue;
  }
}
