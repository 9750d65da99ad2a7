/** The checked values of a transfer function, and the comparison of two. */
@NullMarked
package org.lyapunov4j.internal.response;

import org.jspecify.annotations.NullMarked;
