/** Lets the other public packages make the classes of the root package. */
@NullMarked
package org.lyapunov4j.internal.published;

import org.jspecify.annotations.NullMarked;
