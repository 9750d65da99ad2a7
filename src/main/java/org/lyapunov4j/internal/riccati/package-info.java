/** Riccati equations, their closed loops and their refusals. */
@NullMarked
package org.lyapunov4j.internal.riccati;

import org.jspecify.annotations.NullMarked;
