package org.lyapunov4j.internal.schur;

/**
 * What the test for singularity has found. It holds for every right side, so it is kept with the
 * Schur forms.
 *
 * @param error the solver's relative error on a generic right side, or zero if the test did not
 *     need it
 */
public record Solvability(boolean singular, double error) {}
