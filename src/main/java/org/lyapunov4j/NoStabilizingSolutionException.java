package org.lyapunov4j;

/**
 * A Riccati equation has no solution whose closed loop is stable. The mode that it names is in the
 * way to within the last bits of the data. A failure without such a mode is a {@link
 * ConvergenceException}.
 */
public final class NoStabilizingSolutionException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  /** What stands in the way. */
  public enum Reason {
    /** A mode is not stable, and no input reaches it. For a filter, no output shows it. */
    UNREACHABLE_MODE,
    /** The closed loop keeps a mode on the imaginary axis, or on the unit circle. */
    MODE_ON_BOUNDARY
  }

  /** The cause. */
  private final Reason reason;

  /** The components of the eigenvalue, in a form that can be serialized. */
  private final double[] components;

  /**
   * Creates the exception.
   *
   * @param message the cause, in words
   * @param reason the cause
   * @param eigenvalue that of the mode at fault
   */
  public NoStabilizingSolutionException(String message, Reason reason, Eigenvalue eigenvalue) {
    super(message, 0, null);
    this.reason = reason;
    this.components =
        new double[] {eigenvalue.alphaReal(), eigenvalue.alphaImaginary(), eigenvalue.beta()};
  }

  /**
   * Returns the cause. A mode that is both out of reach and on the boundary counts as unreachable.
   *
   * @return what stands in the way
   */
  public Reason reason() {
    return reason;
  }

  /**
   * Returns the eigenvalue of the mode at fault.
   *
   * @return one such eigenvalue, if there are several
   */
  public Eigenvalue eigenvalue() {
    return new Eigenvalue(components[0], components[1], components[2]);
  }
}
