/**
 * Diagonal scaling by powers of two, which makes the units of a model irrelevant to the solvers.
 */
@NullMarked
package org.lyapunov4j.internal.equilibration;

import org.jspecify.annotations.NullMarked;
