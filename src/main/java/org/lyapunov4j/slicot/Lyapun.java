package org.lyapunov4j.slicot;

/** LYAPUN: which equation SB03QD and SB03SD judge. */
public enum Lyapun {
  /** 'O': that of A. */
  ORIGINAL,
  /** 'R': that of T, for which C and X are {@code U'CU} and {@code U'XU}. This is faster. */
  REDUCED
}
