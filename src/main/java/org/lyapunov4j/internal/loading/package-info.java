/** Loads the native libraries, admits callers to them, and lends those their memory. */
@NullMarked
package org.lyapunov4j.internal.loading;

import org.jspecify.annotations.NullMarked;
