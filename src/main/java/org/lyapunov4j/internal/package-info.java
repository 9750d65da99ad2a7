/** Loading, checking and the native calls. Not for users: anything here may change. */
@NullMarked
package org.lyapunov4j.internal;

import org.jspecify.annotations.NullMarked;
