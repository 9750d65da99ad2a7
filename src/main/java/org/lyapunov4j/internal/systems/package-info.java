/** A system with its settings and its Schur forms, and the systems that are made from it. */
@NullMarked
package org.lyapunov4j.internal.systems;

import org.jspecify.annotations.NullMarked;
