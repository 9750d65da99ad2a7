/** What a system does over a finite time. */
@NullMarked
package org.lyapunov4j.internal.sampling;

import org.jspecify.annotations.NullMarked;
