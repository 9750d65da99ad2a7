/** A posed matrix equation: its pencils, its right side and its residual. */
@NullMarked
package org.lyapunov4j.internal.equation;

import org.jspecify.annotations.NullMarked;
