package org.lyapunov4j.slicot;

/** JOB of SB03QD and SB03SD. */
public enum EstimateJob {
  /** 'C': the separation and the reciprocal condition number. */
  CONDITION,
  /** 'E': the forward error bound. */
  ERROR_BOUND,
  /** 'B': all three. */
  BOTH
}
