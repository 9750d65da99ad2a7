/** The H2 norm, the peak gain and the peak error. */
@NullMarked
package org.lyapunov4j.internal.norms;

import org.jspecify.annotations.NullMarked;
