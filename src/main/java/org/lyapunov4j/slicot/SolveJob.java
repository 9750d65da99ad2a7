package org.lyapunov4j.slicot;

/** JOB of SB03MD and SG03AD. */
public enum SolveJob {
  /** 'X': the solution alone. */
  SOLUTION,
  /** 'S': the separation alone. */
  SEPARATION,
  /** 'B': both, and an error estimate. */
  BOTH
}
