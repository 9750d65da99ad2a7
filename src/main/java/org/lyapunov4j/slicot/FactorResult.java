package org.lyapunov4j.slicot;

/**
 * The scalar output of SB03OD and SG03BD.
 *
 * @param scale the factor in (0, 1] by which B was multiplied to keep U finite
 */
public record FactorResult(double scale) {}
