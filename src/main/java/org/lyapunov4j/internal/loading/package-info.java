/** Loads the native libraries, and admits callers to them. */
@NullMarked
package org.lyapunov4j.internal.loading;

import org.jspecify.annotations.NullMarked;
