/** Arrays, the checks on their values, and values that are computed once. */
@NullMarked
package org.lyapunov4j.internal.data;

import org.jspecify.annotations.NullMarked;
