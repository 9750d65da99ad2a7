package org.lyapunov4j.slicot;

/** TRANS and TRANA: the meaning of {@code op}. */
public enum Trans {
  /** 'N': {@code op(K) = K}. */
  NO_TRANSPOSE,
  /** 'T' or 'C': {@code op(K) = K'}. */
  TRANSPOSE
}
