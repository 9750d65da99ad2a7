/** Hankel singular values, and truncation by any pair of Gramian factors. */
@NullMarked
package org.lyapunov4j.internal.reduction;

import org.jspecify.annotations.NullMarked;
