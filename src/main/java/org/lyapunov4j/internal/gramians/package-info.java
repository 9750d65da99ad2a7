/** The factors of a system's Gramians. */
@NullMarked
package org.lyapunov4j.internal.gramians;

import org.jspecify.annotations.NullMarked;
