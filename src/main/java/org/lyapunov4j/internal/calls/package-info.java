/** The native calls: their arguments, the copies of their arrays, and their outcomes. */
@NullMarked
package org.lyapunov4j.internal.calls;

import org.jspecify.annotations.NullMarked;
