/** The driver that takes an equation through all stages, and the verdict on its result. */
@NullMarked
package org.lyapunov4j.internal.solvers;

import org.jspecify.annotations.NullMarked;
