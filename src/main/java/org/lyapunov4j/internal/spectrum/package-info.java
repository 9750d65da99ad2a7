/** The checked poles of a pencil, its other bases, and its invariant subspaces. */
@NullMarked
package org.lyapunov4j.internal.spectrum;

import org.jspecify.annotations.NullMarked;
