package org.lyapunov4j.slicot;

import java.util.OptionalDouble;

/**
 * The scalar outputs of SB03MD and SG03AD. Those that the contract leaves unset are empty.
 *
 * @param scale the factor in (0, 1] by which the right-hand side was multiplied to keep X finite
 * @param sep the estimated separation
 * @param ferr the estimated relative error of X in the Frobenius norm
 */
public record SolveResult(double scale, OptionalDouble sep, OptionalDouble ferr) {}
