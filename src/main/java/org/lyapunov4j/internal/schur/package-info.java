/** The Schur form of a scaled pencil, computed once and shared, and the solves on it. */
@NullMarked
package org.lyapunov4j.internal.schur;

import org.jspecify.annotations.NullMarked;
