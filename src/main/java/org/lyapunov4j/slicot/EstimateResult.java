package org.lyapunov4j.slicot;

import java.util.OptionalDouble;

/**
 * The scalar outputs of SB03QD and SB03SD. Those that the contract leaves unset are empty.
 *
 * @param sep the estimated separation (SEP or SEPD)
 * @param rcond the estimated reciprocal condition number
 * @param ferr the bound on the largest error in X, relative to the largest entry of X
 */
public record EstimateResult(OptionalDouble sep, OptionalDouble rcond, OptionalDouble ferr) {}
