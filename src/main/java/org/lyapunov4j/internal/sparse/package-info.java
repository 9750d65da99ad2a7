/** A sparse system in the units and the order in which it is solved, and the solves on it. */
@NullMarked
package org.lyapunov4j.internal.sparse;

import org.jspecify.annotations.NullMarked;
