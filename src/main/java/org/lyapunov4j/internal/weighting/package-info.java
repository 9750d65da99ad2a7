/** Balanced truncation over a band of frequencies, or with weights. */
@NullMarked
package org.lyapunov4j.internal.weighting;

import org.jspecify.annotations.NullMarked;
