/** Riccati equations, and the sampling of systems. */
@NullMarked
package org.lyapunov4j.internal.control;

import org.jspecify.annotations.NullMarked;
