package org.lyapunov4j.slicot;

/** UPLO: which triangle of a symmetric right-hand side is read. */
public enum Uplo {
  /** 'U': the upper one. */
  UPPER,
  /** 'L': the lower one. */
  LOWER
}
