package org.lyapunov4j;

/** How the norms behind an {@link Accuracy} are estimated. */
public enum Estimator {
  /**
   * The method of SB03QD and SB03SD, with their digits. It is the default for the solution of a
   * standard equation. Its condition number is often too small.
   */
  SLICOT,

  /**
   * A block 1-norm estimator on the true operators and their adjoints. It is the default where
   * SLICOT has no figures: for generalized equations and for factors. It is this library's code on
   * either engine.
   */
  SHARP
}
