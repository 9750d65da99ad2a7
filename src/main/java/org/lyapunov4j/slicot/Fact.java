package org.lyapunov4j.slicot;

/** FACT: whether the Schur form is an input. */
public enum Fact {
  /** 'N': the routine computes the form and returns it. */
  NOT_FACTORED,
  /** 'F': the caller supplies the form, and it is not changed. */
  FACTORED
}
